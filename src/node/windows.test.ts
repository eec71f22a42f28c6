// Windows and macOS, as far as Linux can imitate them: the platform's name, a disk that ignores case, and a busy file.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { runCommandLine } from '../../cli/command-line.ts';
import { inThisProcess } from '../../scripts/testing/cli.ts';
import { scratch } from '../../scripts/testing/scratch.ts';

const disk = vi.hoisted(() => ({ ignoresCase: false, busyFor: 0 }));
vi.mock('node:fs', async (original) => {
  const fs = await original();
  return {
    ...fs,
    readFileSync: (path, ...rest) =>
      fs.readFileSync(
        disk.ignoresCase ? String(path).replace(/\w+\.json$/, (name) => name.toLowerCase()) : path,
        ...rest,
      ),
    renameSync(from, to) {
      if (disk.busyFor-- > 0) throw Object.assign(new Error('busy'), { code: 'EPERM' });
      fs.renameSync(from, to);
    },
  };
});

/** From the source, since the build cannot be given another disk. */
const aixsim = (args) => inThisProcess(args, { run: runCommandLine });
const output = async (args) => (await aixsim(args)).stdout;
const { platform } = process;
const pretend = (value) => Object.defineProperty(process, 'platform', { value });
const onProfile = (name, commands) => ['--profile', name, '--memory', '64M', '-c', commands];

beforeEach(() => {
  process.env.AIXSIM_HOME = scratch();
  pretend('win32');
});
afterEach(() => {
  pretend(platform);
  Object.assign(disk, { ignoresCase: false, busyFor: 0 });
});

test.each([['exec', '--', 'true'], ['serve'], ['attach'], ['shims', 'bin']])(
  '%s says in one line that it cannot work',
  async (...args) => {
    expect(await aixsim(args)).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^.*Windows lacks.*\n$/),
    });
  },
);

test('a save waits for a file that is open elsewhere', async () => {
  await output(onProfile('prod', ':'));
  disk.busyFor = 3;
  await output(onProfile('prod', 'vmo -p -o minfree=999'));
  expect([await output(onProfile('prod', 'vmo -o minfree')), disk.busyFor < 0]).toEqual(['minfree = 999\n', true]);
});

test('a name that differs only by case, or is a device, replaces nothing', async () => {
  disk.ignoresCase = true;
  await output(onProfile('prod', ':'));
  expect((await aixsim(onProfile('prod', 'profile save PROD'))).stderr).toContain('differs only by case');
  expect((await aixsim(onProfile('nul', ':'))).stderr).toContain('for a device');
});
