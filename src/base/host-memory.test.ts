import { afterEach, expect, test, vi } from 'vitest';
import { aixsim, NO_TRACE, PROGRAM, start } from '../../scripts/testing/cli.ts';

const SHORT = 'there is too little host memory for';
afterEach(() => vi.unstubAllGlobals());

/** A table of a million rows is 4G of frames. */
function refuseLargeTables() {
  const construct = (target, args) => {
    if (args[0] > 1e6) throw new RangeError('Array buffer allocation failed');
    return new target(...args);
  };
  vi.stubGlobal('Int32Array', new Proxy(Int32Array, { construct }));
}

test('a machine that the host has no memory for is named, and leaves no profile', async () => {
  refuseLargeTables();
  expect(await aixsim(['--profile', 'big', '--memory', '8G', '-c', ':'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`${SHORT} a machine of 8G; close other programs, or give the machine less memory`),
  });
  expect((await aixsim(['--memory', '64M', '-c', 'profile list'])).stdout).not.toContain('big');
});

test.each(['sim memory 8G', 'sim start heap size=8G'])('%s without the memory changes nothing', async (command) => {
  const run = (first) => aixsim(['--memory', '256M', '-c', `${first}; echo $?; sleep 2; vmstat -v; svmon -G`]);
  const untouched = await run('false');
  refuseLargeTables();
  expect(await run(command)).toEqual({ ...untouched, stderr: expect.stringContaining(`sim: ${SHORT}`) });
});

test('a rewind without the memory leaves the profile and the machine', async () => {
  const clone = structuredClone;
  let copies = 0;
  vi.stubGlobal('structuredClone', (value) => {
    if (value.machine && ++copies > 1) throw new DOMException('Data cannot be cloned, out of memory.');
    return clone(value);
  });
  const commands = 'sim mark a; echo new > /f; sim rewind a || sim mark b || sim whatif : || cat /f';
  const { stdout, stderr } = await aixsim(['--profile', 'kept', '--memory', '64M', '-c', commands]);
  expect([stdout, stderr.split(`${SHORT} a copy of the machine; drop a mark`).length - 1]).toEqual(['new\n', 3]);
  expect((await aixsim(['--profile', 'kept', '-c', 'cat /f'])).stdout).toBe('new\n');
});

// 64G takes 320M, so seven marks cannot fit in 2G.
test.runIf(process.platform === 'linux')('under ulimit -v, marks and sim tune are refused in words', async () => {
  const commands = 'sim start heap size=1M; for n in 1 2 3 4 5 6 7; do sim mark $n || break; done; echo on';
  const args = [process.execPath, PROGRAM, '--memory', '64G', '-c', `${commands}; sim tune`];
  const { status, stdout, stderr } = await start('sh', ['-c', 'ulimit -v 2000000; exec "$@"', 'sh', ...args]).done;
  expect([status, stdout]).toEqual([1, 'on\n']);
  expect(stderr).toMatch(/memory for a copy of the machine;.*\n.*memory for a copy of the machine on another thread/);
  expect(stderr).not.toMatch(NO_TRACE);
});
