import { expect, test } from 'vitest';
import { tiny } from '../../scripts/testing/aix.ts';
import { isUnfinished, withoutPrompt } from './syntax.ts';

test.each([
  'a=(k=2)',
  'echo ${a^^}',
  'echo {1..9..2%x}',
  'cat <(echo)',
  'echo 3<>f',
  'trap : DEBUG',
  'coproc a',
  'echo $((1 << 70))',
  'if true; then',
  'echo $(fi)',
])('%s is an error, and nothing after it runs', async (line) => {
  expect(await (await tiny()).run(`${line}\necho after`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^ksh: /),
  });
});

test('only what more lines could finish asks for them', () => {
  for (const text of ['echo "a', 'for i in 1; do', 'a |', 'a \\', 'cat <<E\nx', '{ a'])
    expect(isUnfinished(text), text).toBe(true);
  for (const text of ['echo a', 'fi', 'echo >', 'a \\\\', 'cat <<E\nx\nE', 'echo "<<"', ''])
    expect(isUnfinished(text), text).toBe(false);
});

test('a pasted prompt is dropped before a command, and stays a comment before anything else', () => {
  expect(['# vmo -a', '# this is nice'].map((line) => withoutPrompt(line, (name) => name === 'vmo'))).toEqual([
    'vmo -a',
    '# this is nice',
  ]);
});

test('$- has the letters of the options that are on', async () => {
  expect(await (await tiny()).run('set -fu; echo $-; set +f; echo $-')).toMatchObject({ stdout: 'uf\nu\n' });
});
