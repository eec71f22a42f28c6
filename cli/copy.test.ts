import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { aixsim } from '../scripts/testing/cli.ts';
import { scratch } from '../scripts/testing/scratch.ts';

function kit(files) {
  const folder = join(scratch(), 'kit');
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const run = (...args) => aixsim(['--memory', '64M', ...args]);

test('a folder arrives with its modes, as plain text, and without what is not text', async () => {
  const folder = kit({
    'a.sh': '\ufeffecho one\r\n',
    'sub/b': Buffer.from('\ufefftwo\r\n', 'utf16le'),
    c: '\x7fELF\x02\x01\x01\0\0\0\0\0',
  });
  chmodSync(join(folder, 'a.sh'), 0o750);
  const commands = 'cd /tmp/kit; ./a.sh; cat sub/b; ls; ls -l a.sh | cut -c1-10; test -x a.sh -a ! -x sub/b';
  const { stdout, stderr, status } = await run('--copy', folder, '-c', commands);
  expect([stdout, status]).toEqual(['one\ntwo\na.sh\nsub\n-rwxr-x---\n', 0]);
  expect(stderr).toContain('c is not text');
});

test('a script finds its neighbour with --copy, and is told of it without', async () => {
  const folder = kit({ 'main.sh': '. $(dirname $0)/lib.sh\n. ./lib.sh\n', 'lib.sh': 'echo here\n' });
  const [main, lib] = ['main.sh', 'lib.sh'].map((name) => join(folder, name));
  for (const copied of [folder, lib]) expect((await run('--copy', copied, main)).stdout).toBe('here\nhere\n');
  for (const args of [[main], ['-c', lib], ['-c', `cat < ${lib}`], ['-c', `ksh ${lib}`]])
    expect((await run(...args)).stderr).toContain(`aixsim --copy ${lib}`);
  expect((await run('-c', 'cat /etc/hosts /no/such')).stderr).not.toContain('--copy');
});

test.each([
  [['none'], 'cannot read'],
  [['binary'], 'is not text'],
  [['large'], 'limit of 4M'],
  [['same', 'sub/same'], 'would both be /tmp/same'],
])('--copy %s is refused', async (names, message) => {
  const folder = kit({ binary: '\x7fELF\0', large: 'x'.repeat(2 ** 22 + 1), same: '1', 'sub/same': '2' });
  const result = await run(...names.flatMap((name) => ['--copy', join(folder, name)]), '-c', 'echo ran');
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test("a file's time and mode are kept in the profile", async () => {
  await run('--profile', 'p', '-c', 'env TZ=UTC0 touch -t 200102030405 /etc/x; chmod 600 /etc/x');
  const { stdout } = await run('--profile', 'p', '-c', 'env TZ=UTC0 ls -l /etc/x');
  expect(stdout).toMatch(/^-rw------- .* Feb 03 2001 {2}\/etc\/x\n$/);
});
