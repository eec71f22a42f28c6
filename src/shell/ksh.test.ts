// The language, against the real ksh93.

import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { compare, programFor, SUBJECTS } from '../../scripts/compare/compare.ts';
import { boot, tiny } from '../../scripts/testing/aix.ts';
import { describeWith } from '../../scripts/testing/outside.ts';
import { scratch } from '../../scripts/testing/scratch.ts';

const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1) * 100;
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
  [`o=1; set -a; a=1; ((b = 2)); function f { set +a; }; f; c=3; set +a; d=4; ksh -c 'echo $o$a$b$c$d'`, '123\n', 0],
  [`echo 'echo $1; exit 3' | sh -s a; echo $?; echo 'echo b' | sh`, 'a\n3\nb\n', 0],
  ['PATH=/nowhere; vmo -a', '', 127],
  ['echo echo mine > s; PATH=$PATH:/tmp; s', 'mine\n', 0],
  ['x=$(trap : DEBUG); echo after', '', 2],
])('%s', async (line, stdout, status) => {
  const aix = await tiny();
  await aix.run('cd /tmp');
  expect(await aix.run(line)).toMatchObject({ stdout, status });
});

test.each([
  ['SECONDS=0; sleep 2; echo $SECONDS; SECONDS=100; sleep 3; echo $SECONDS', '2\n103\n'],
  ['(( half = 3 / 2.0 )); echo $half $((1 / 3.))', '1.5 0.333333333333333\n'],
  ['RANDOM=7; a=$RANDOM; RANDOM=7; echo $((a == RANDOM)); umask 77; umask', '1\n0077\n'],
  ['x=1; f() { local x=2; g; }; g() { echo $x; }; f; echo $x', '2\n1\n'],
  [`grep -p /tmp: /etc/filesystems | awk '$1 == "dev" { print $3 }'`, '/dev/hd3\n'],
  ['kill -l 33 137 usr1 SIGTERM; kill -l | grep DANGER', 'DANGER\nKILL\n30\n15\n33) DANGER\n'],
  [
    String.raw`printf '%s\n' {1..12} | tail -r | xargs; printf 'a\nb\nc' | tail -r -2`,
    '12 11 10 9 8 7 6 5 4 3 2 1\nc\nb\n',
  ],
  ['su - app <<E\nwhoami\nE\nwhoami', 'app\nroot\n'],
  ['[ $(oslevel -sq | head -1) = $(oslevel -s) ] && echo newest', 'newest\n'],
  ['getopt vw:c: -vw80 -c -9 hd6 -v; getopt v -x 2>&- || echo refused', '-v -w 80 -c -9 -- hd6 -v\nrefused\n'],
  ['type svmon; command -v vmo', 'svmon is /usr/bin/svmon\n/usr/sbin/vmo\n'],
  ['exec 3> /etc/note; print -u3 a; print -u3 b; cat /etc/note', 'a\nb\n'],
  [`printf '%q\\n' 'a b'; ksh -e -c 'false; echo never'; echo $?`, "'a b'\n1\n"],
])('%s', async (line, stdout) => {
  expect(await (await tiny()).run(line)).toMatchObject({ stdout, stderr: '' });
});

test.each([
  `awk 'BEGIN { nothing() }'`,
  `echo a | sed 'w f'`,
  'printf %Z',
  'print -p a',
  'history 5',
  'echo 1 p | /usr/bin/dc',
  `echo 'read a' | sh`,
])('the refusal of %s ends the script, and is heard', async (line) => {
  const { stdout, stderr, status } = await (await tiny()).run(`x=$(${line} 2> /dev/null); echo after`);
  expect({ stdout, failed: status > 0 }).toEqual({ stdout: '', failed: true });
  expect(stderr).toMatch(/^\w+: .*not (supported|simulated)/);
});

test.each([
  ['/usr/bin/perl -w', 'perl'],
  [' /usr/bin/env python3', 'python3'],
])('a script for%s is sent to the sandbox', async (line, program) => {
  const aix = await tiny();
  const script = `#!${line}\nif (1) { print(1) }`;
  await aix.run('cat > /tmp/s', { input: script });
  expect((await aix.run('/tmp/s')).stderr).toContain(`aixsim exec --sandbox -- ${program} /tmp/s`);
  expect(await aix.run(script)).toMatchObject({ status: 2, stderr: expect.stringContaining('exec --sandbox') });
});
