// Input that would run away.
import { expect, test } from 'vitest';
import { tiny } from '../../scripts/testing/aix.ts';
import { NO_TRACE } from '../../scripts/testing/cli.ts';

const BIG = 'a=x; for ((n = 0; n < 19; n++)); do a=$a$a; done; a=$a.';
const BIG_IN_AWK = 'BEGIN { s = "x"; for (i = 0; i < 20; i++) s = s s }';

test.each([
  ['yes > /tmp/f', 'File too large'],
  ['f() { f; }; f', 'nested more than 100'],
  ['f() { f | f; }; f', 'more than'],
  ['f() { (f); (f); }; f', 'nested more than 100'],
  ['while :; do sleep 9 & done', 'at most 128 jobs'],
  ['a=$(yes)', '16M'],
  ['a=x; while :; do a=$a$a; done', '16M'],
  ['yes | sort', '16M'],
  ["yes | tr -d '\\n' | wc", 'longer than'],
  ["awk 'BEGIN { while (1) x++ }'", 'steps'],
  ["awk 'function f() { f() } BEGIN { f() }'", 'nested'],
  ["awk 'BEGIN { s = 1; while (1) s = s s }'", '16M'],
  ['printf %999999999d 1', 'wider'],
  [`echo ${'/*/..'.repeat(7)}/*`, 'file names'],
  [`yes | head -3000 | awk '${BIG_IN_AWK} { a[NR] = toupper(s NR) }'`, '128M'],
  [`awk '${BIG_IN_AWK} BEGIN { gsub(/x/, s, s) }'`, '16M'],
  [`awk '${BIG_IN_AWK} BEGIN { while (1) n = s == s "y" }'`, 'steps'],
  [`${BIG}; while :; do i=$((i + 1)); eval "v$i=\\$a"; done`, '64M'],
  [`${BIG}; f() { f "$a" "$a"; }; f`, 'arguments'],
  [`${BIG}; f() { x=$(echo "$a"; f); }; f`, '16M'],
  [`${BIG}; echo "$a" | egrep '(x{1,100}){1,9}y'`, 'steps'],
  [`${BIG}; [[ $a = ${'*x'.repeat(20)}y ]]`, 'steps'],
  ['set -- a; while :; do set -- "$@" "$@"; done', 'fields'],
  ['a=b+b b=a+a; echo $((a))', 'recursion too deep'],
  [`${'('.repeat(5000)}:${')'.repeat(4999)} )`, 'ksh: '],
])('the runaway %.40s is refused', async (line, message) => {
  const aix = await tiny();
  const { stderr } = await aix.run(line);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(NO_TRACE);
  await aix.close();
});

test.each([
  'while :; do :; done',
  'while :; do sim mark a; done',
  'yes | tail',
  'yes > /dev/null',
  'f() { f & f & }; f; sleep 9999999',
])('%s can be interrupted, and outlasted', async (line) => {
  const aix = await tiny();
  expect((await aix.run(line, { signal: AbortSignal.timeout(100) })).status).toBe(130);
  expect((await aix.run(`{ ${line}; } 2>/dev/null & sleep 0.05; echo outlasted`)).stdout).toBe('outlasted\n');
  await aix.close();
});

test('a pattern that would backtrack for years is answered', async () => {
  const line = `${'a'.repeat(200)}b`;
  const script = `echo ${line} | egrep -c '^(a+)+$'; echo ${line} | awk '/^(a|a)*$/ { print "no" }'; case ${line} in ${'*a'.repeat(40)}) echo no ;; esac`;
  expect(await (await tiny()).out(script)).toBe('0\n');
});
