import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare, programFor, SUBJECTS } from '../../scripts/compare/compare.ts';
import { boot } from '../../scripts/testing/aix.ts';
import { NO_TRACE } from '../../scripts/testing/cli.ts';
import { describeWith } from '../../scripts/testing/outside.ts';
import { scratch } from '../../scripts/testing/scratch.ts';
import { isUnfinished, withoutPrompt } from './syntax.ts';

const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1) * 100;
const tiny = () => boot({ memory: '64M' });

const BIG = 'a=x; for ((n = 0; n < 19; n++)); do a=$a$a; done; a=$a.';
const BIG_IN_AWK = 'BEGIN { s = "x"; for (i = 0; i < 20; i++) s = s s }';

const SCRIPTS = String.raw`
a='x  y'; printf '[%s]' $a "$a" '$a' \$a "" a""b
set -- 'a b' '' c; printf '[%s]' "$@" $* "x$@y" $#; shift 2; printf '[%s]' "$1"; set --; printf '[%s]' a "$@" b
IFS=:; a=a::b:; printf '[%s]' $a; IFS=' ,'; a=' a , b  c'; printf '[%s]' $a
p=/a/b.c.d; echo @{p##*/} @{p#*.} @{p%.*} @{p%%.*} @{#p} @{u:-d} @{p:+s} @{v:=w} $v "@{u-}" @{p#"*"}
echo $((7 / 2)) $((-7 % 3)) $((1 << 40)) $((2 + 3 * 4 > 13 ? 1 : 2)) $((0x10)); i=5; echo $((i++ + 1)) $((i *= 2)) $(($i - $(echo 2)))
false && echo a || echo b; ! true; echo $?; (exit 3); echo $?; a=$(exit 4); echo $?; false | true; echo $?
for i in 1 2 3; do for j in a b c; do [ $j = b ] && continue 2; [ $i = 3 ] && break 2; echo $i$j; done; done
i=0; while [ $i -lt 3 ]; do i=$((i + 1)); done; until ((i == 0)); do ((i -= 1)); echo $i; done; for ((k = 0; k < 2; k++)); do echo $k; done
for w in abc x.y 7 '*'; do case $w in a*c) echo 1 ;; *.? | z) echo 2 ;; [0-9]) echo 3 ;; "*") echo 4 ;; esac; done
f() { echo "$1-$#"; return 5; }; f a b; echo $?; x=1; (x=2); echo $x; { x=3; }; echo $x
if [[ abc == a* && ! 3 -gt 4 ]]; then echo y; elif true; then echo n; fi; [ a = b -o \( 1 -le 1 -a -n x \) ]; echo $?; [ -z "" ]; echo $?
echo one two three | read a b; echo "$b/$a"; printf 'a:b:c\n' | while IFS=: read x y; do echo $y; done
echo a > f; echo b >> f; cat < f; cat nothing 2>/dev/null || echo none; { echo e >&2; } 2>&1 | tr e E; echo * f? [e-g]
echo "$(echo "in $(echo side)")"; echo $'a\tb'; x=1 eval 'echo $((x + 1))'
set -e; false || echo tested; if false; then :; fi; false; echo never
printf '%5s|%-5s|%05d|%x|%.2f|%c|%%|%+d|%e\n' a b 42 255 2.345 xyz 3 1234.5; printf '%s-%s\n' 1 2 3; print -n a; print -r 'b\n'; print 'c\td'
(sleep 0.1; echo late; exit 7) & echo early; wait $!; echo $?`
  .trim()
  .replaceAll('@{', '${')
  .split('\n');

describeWith('ksh')('against the real ksh', () => {
  test.each([...SCRIPTS, 'x=1; cat <<E\na $x \\$x $((x + 1))\nE\ncat <<-"E"\n\t$x\n\tE'])('%s', async (script) => {
    const real = spawnSync('ksh', ['-c', script], { encoding: 'utf8', cwd: scratch() });
    const { stdout, status } = await (await tiny()).run(`cd /tmp\n${script}`);
    expect({ stdout, status }).toEqual({ stdout: real.stdout, status: real.status });
  });
});

describeWith('ksh')('generated programs', () => {
  test.each(SUBJECTS)("of the subject %s give ksh's output and status, or are refused", async (subject) => {
    const programs = Array.from({ length: 60 }, (_, index) => programFor(subject, FIRST_SEED + index));
    const { same, different } = await compare(programs, boot);
    expect(different).toEqual([]);
    expect(same).toBeGreaterThan(40);
  });
});

// Each result is ksh93's, but for the last, which is a refusal.
test.each([
  [`echo $(( $(echo 'memory 512' | awk '$1=="memory" {print $2}') / 256 ))`, '2\n', 0],
  [`echo $(( $(echo '7 free pages' | grep "free pages" | awk '{print $1}') * 4 ))`, '28\n', 0],
  ['mkdir d; echo keep > notes; rm -r */; ls', 'notes\n', 0],
  ['echo keep > notes; rmdir notes; rm notes/; ls', 'notes\n', 0],
  ['echo 5 > v; x=$(<v); echo "[$x]"', '[5]\n', 0],
  ['set -e; [[ a = b ]]; echo survived', '', 1],
  ['set -o pipefail; set -e; false | true; echo survived', '', 1],
  ['set -- a "b c"; for w in ${1+"$@"}; do echo "[$w]"; done', '[a]\n[b c]\n', 0],
  ['IFS=:; set -- a b; echo "$*"', 'a:b\n', 0],
  [String.raw`echo 'a minperm b' | sed 's/\</[/g; s/\>/]/g'`, '[a] [minperm] [b]\n', 0],
  ['echo minfree > f; grep minfree nofile f 2>/dev/null', 'f:minfree\n', 2],
  [String.raw`printf 'a\\ b c\n' | { read x y; echo "$x|$y"; }`, 'a b|c\n', 0],
  [String.raw`echo a-b | tr 'a\-z' 123`, '12b\n', 0],
  ['echo "[$LINENO]"\necho "[$LINENO]"', '[1]\n[2]\n', 0],
  ['echo $((1 +)); echo after', '', 1],
  ['PATH=/nowhere; vmo -a', '', 127],
  ['echo echo mine > s; PATH=$PATH:/tmp; s', 'mine\n', 0],
  ['x=$(trap : INT); echo after', '', 2],
])('%s', async (line, stdout, status) => {
  const aix = await tiny();
  await aix.run('cd /tmp');
  expect(await aix.run(line)).toMatchObject({ stdout, status });
});

test('pipes stream: each row arrives in its own second', async () => {
  const aix = await tiny();
  const seconds = await aix.out(
    "vmstat 1 | awk 'NR > 6 { print $4 }' | sed s/x/y/ | grep . | head -3 | while read row; do date +%s; done",
  );
  const [first, second, third] = seconds.trim().split('\n').map(Number);
  expect([second - first, third - second]).toEqual([1, 1]);
});

test('a background job prints while other commands run, until it is killed', async () => {
  const aix = await tiny();
  const text = await aix.out(
    'vmstat 1 | tail +7 | sed s/.*/row/ & sleep 2.5; echo middle; jobs; sleep 1; kill %1; sleep 5; jobs',
  );
  expect(text).toMatch(/^row\nrow\nmiddle\n\[1\] \+ +Running .*\nrow\n\[1\] \+ +Terminated .*\n$/);
});

test.each([
  'a=(1 2)',
  'echo ${a/b/c}',
  'echo {a,b}',
  'cat <(echo)',
  'echo 3>f',
  'trap : INT',
  'select a in b; do :; done',
  'echo $((1.5))',
  'if true; then',
  'echo $(fi)',
])('%s is an error, and nothing after it runs', async (line) => {
  expect(await (await tiny()).run(`${line}\necho after`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^ksh: /),
  });
});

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
  expect((await aix.run(`{ ${line}; } 2>/dev/null & sleep 0.2; echo outlasted`)).stdout).toBe('outlasted\n');
  await aix.close();
});

test('a pattern that would backtrack for years is answered', async () => {
  const line = `${'a'.repeat(200)}b`;
  const script = `echo ${line} | egrep -c '^(a+)+$'; echo ${line} | awk '/^(a|a)*$/ { print "no" }'; case ${line} in ${'*a'.repeat(40)}) echo no ;; esac`;
  expect(await (await tiny()).out(script)).toBe('0\n');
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

const soup = (words, joiner) =>
  fc
    .array(fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...words) }, fc.string({ maxLength: 3 })), {
      maxLength: 12,
    })
    .map((parts) => parts.join(joiner));

test.each([
  [
    'shell',
    '',
    soup(
      'echo a $a ${a ${#a} ${a%*} } { ( ) $( $(( )) ` " \' \\ ; & | && || < > >> 2>&1 <<E if then fi for in do done case esac ;; [ ] [[ ]] = * ? ~ 1 read set break return .'.split(
        ' ',
      ),
      ' ',
    ),
  ],
  [
    'awk',
    'awk',
    soup(
      'BEGIN END { } ( ) [ ] print printf "%s%d" $ 1 0 - NF a b = += ++ / /a/ ~ , ; ? : in if else for do while delete next exit split( substr( sub( length function f( > < ^ !'.split(
        ' ',
      ),
      ' ',
    ),
  ],
  ['sed', 'sed', soup('s / a \\ \\( \\) \\1 & [ ] * ^ $ , 1 ! { } ; p d y g n N x q a\\ \n'.split(' '), '')],
  ['grep', 'egrep', soup('a ( ) | * + ? { } 2 , [ ] [:alpha:] ^ $ \\ - .'.split(' '), '')],
])('no %s text crashes or hangs the shell', async (_, command, texts) => {
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      const aix = await tiny();
      const line = command ? `${command} -- '${text.replaceAll("'", '')}'` : text;
      const { status, stderr } = await aix.run(line, { input: 'a b\n1 2\n', signal: AbortSignal.timeout(2000) });
      await aix.close();
      expect(stderr).not.toMatch(NO_TRACE);
      expect(status).toSatisfy((value) => value >= 0 && value < 256);
    }),
    { numRuns: 400 },
  );
});

test('no flags or words crash a command', async () => {
  const names = (await (await tiny()).out('ls /usr/bin; ls /usr/sbin'))
    .trim()
    .split('\n')
    .filter((name) => name !== 'yes');
  const word = fc.oneof(
    fc.constantFrom(...'acdfFhilLmnoOpPrstuvx'.split('').map((letter) => `-${letter}`)),
    fc.constantFrom(
      '0',
      '1',
      '-1',
      '1e99',
      "''",
      '/',
      '/data',
      '/data/big',
      'hd6',
      'rootvg',
      'constructor',
      '__proto__',
      'a=b',
      'minfree',
      'nextboot',
      '--',
      '-',
      'start',
      'heap',
      'size=1M',
    ),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...names, 'sim', 'kill', 'lab', 'printf', 'test'),
      fc.array(word, { maxLength: 4 }),
      async (name, words) => {
        const aix = await tiny();
        const { stderr } = await aix.run(`{ ${name} ${words.join(' ')}; } & sleep 1`);
        await aix.close();
        expect(stderr).not.toMatch(NO_TRACE);
      },
    ),
    { numRuns: 1000 },
  );
});
