// At the limits on text files, a writer that fails leaves what was there.
import { expect, test } from 'vitest';
import { aixsim } from '../../scripts/testing/cli.ts';

const run = (commands) => aixsim(['--memory', '64M', '-c', `cd /tmp; ${commands}`]);
/** Four files of 4M would fill it; the last takes what is left, in ever smaller steps. */
const FULL = `echo old > target; echo 'something longer' > source
printf %8192s x > a; for n in 1 2 3 4 5 6 7 8 9; do cat a a > b; cp b a; done; cp b c; echo > a; cp b d
for ((n = 8192; n > 0; n /= 2)); do while printf %\${n}s x >> a; do :; done; done 2>/dev/null`;

test.each([
  'cp source target',
  'tunsave -A -F /tmp/target',
  'nmon -F /tmp/target -s 1 -c 1',
  'echo more >> target',
  'echo more | tee -a target',
])('with no room left, %s fails and keeps the file', async (command) => {
  const { stdout, stderr } = await run(`${FULL}; ${command}; echo $?; cat target`);
  expect([stdout, stderr]).toEqual(['1\nold\n', expect.stringContaining('16M in all')]);
});

test('a copy that fails leaves no empty file', async () => {
  expect((await run(`${FULL}; cp source new; ls`)).stdout).toBe('a\nb\nc\nd\nsource\ntarget\n');
});

test('mv needs no room, nor does a copy that is no longer than its target', async () => {
  expect(await run(`${FULL}; cp target b; cp c b; mv source target; mv b e; cat target; ls -l e; ls`)).toMatchObject({
    stdout: expect.stringMatching(/^something longer\n.* 4194304 .* e\na\nc\nd\ne\ntarget\n$/),
  });
});

test('mv works at the limit on the number of files', async () => {
  const { stdout } = await run('echo old > a; n=0; while touch f$((n += 1)); do :; done; mv a b; cat b');
  expect(stdout).toBe('old\n');
});

test('a move is stored, out of /tmp and into it', async () => {
  await aixsim(['--profile', 'moves', '--memory', '64M', '-c', 'echo 1 >/tmp/a; echo 2 >/b; mv /tmp/a /a; mv /b /tmp']);
  expect((await aixsim(['--profile', 'moves', '-c', 'cat /a /b /tmp/b'])).stdout).toBe('1\n');
});

test('tee fills the files that it can open', async () => {
  expect(await run('echo old > a; echo new | tee a /none/b c; echo $?; cat a c')).toMatchObject({
    stdout: 'new\n2\nnew\nnew\n',
    stderr: 'tee: /none/b: No such file or directory\n',
  });
});
