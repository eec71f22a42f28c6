// The text filters, against the host's own.
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';
import { describeWith } from '../../../scripts/testing/outside.ts';

const TEXT =
  'minfree = 960\n  maxfree = 1088\nMaxperm% = 80\n\nb:2:x\na:10:y\nb:2:x\nb:2:x\n-3.5 abab  end\n007 1e2 aab\n';

const COMMANDS = String.raw`
grep free
tail -2l
paste -s -d+ -
paste - - -
paste -d ':\0\n' - - - -
grep -vn '^[ab]:'
grep -ic max
grep -w -e 80 -e 96
grep -x 'b:2:x'
grep 'a\{2\}b$'
grep -E '^(min| *max)free|[[:upper:]]'
grep -F '.'
grep -q nothing
sed -n '2,4p;$p'
sed 's/\([a-z]*\) = \(.*\)/\2 & \1/'
sed '/^b/d;s/ab/X/2;y/mx/MX/'
sed -e 's/a*/-/g' -e 3q
sed -n '/Max/,/^a/{=;p;}'
sed '1!G;h;$!d'
sed 's|:|/|g;/^$/!s/$/;/'
sed -E 's/(a|ab)+/<\1>/'
sed -n '/minfree/{n;p;}'
sed '$!N;s/\n/+/'
awk '{ print NR, NF, $1, $NF }'
awk -F: 'NF > 2 { s[$1] += $2 } END { print s["a"], s["b"], length(s), ("c" in s) }'
awk '$3 > 100 { printf "%-10s|%6.1f|%05d|%x|%c|%e\n", $1, $3 / 7, $3, $3, 65, $3 }'
awk '$1 == 7 { print $1 + 0, $2 + 0, $1 < 10, "007" == 7, $2 "" }'
awk -v OFS=- '{ $2 = "x"; print; NF = 1; print }'
awk '/Max/, /^a/ { next } { n++ } END { print n, 1 / 3, 2 ^ 31, 1e6 * 1e6, -7 % 3, int(-2.5), 0.1 + 0.2 }'
awk '{ n = gsub(/a|b/, "[&]"); sub(/^ +/, ""); print n, $0 }'
awk '{ print substr($0, 2, 3), substr($0, 0), index($0, "e"), toupper($1), match($0, /[0-9]+/), RLENGTH, length }'
awk 'function f(n) { return n < 2 ? 1 : n * f(n - 1) } function g(a) { a[1] = 5 } BEGIN { g(z); print f(10), z[1] }'
awk '{ n = split($0, p, /[: ]+/); for (i = n; i > 0; i--) { if (p[i] == "") continue; else printf "%s,", p[i] } print "" }'
awk 'BEGIN { do { i++ } while (i < 3); while (1) if (++i > 5) break; a[1, 2]; for (k in a) delete a[k]; print i, ((1, 2) in a), !i, -i ^ 2, i " " -1 }'
awk 'BEGIN { printf "%.0f %.0f %.1f %g %g %5s %.2s %d\n", 0.5, 2.5, 0.25, 100000, 0.00001234, "a", "abc", "12abc"; exit 3 } END { print "end" }'
awk '!seen[$0]++'
awk '$0 ~ "^" "b" && $0 !~ /y/ || NR == 1 { print ($1 == "b:2:x" ? "yes" : "no") }'
awk '/a/ { r = getline; print r, NR, NF, $0 } END { print NR }'
awk '{ if ((getline line) > 0) print $0 "+" line, NR; else print "last", $0 }'
awk 'BEGIN { while ((getline l < "/dev/stdin") > 0) n++; print n + 0, NR, (getline < "/no/such") }'
awk 'NR == 2 { c = "echo 1 2; echo 3"; while (c | getline > 0) print NF, $1; print close(c); c | getline v; print v }'
awk 'NR > 2 && (getline) > 0 || NR == 1 { print NR, (NF ? "x" : getline) }'
awk '{ print f(2) } function f(n, l) { return n && g() > 0 ? f(n - 1) + 1 : 0 } function g(l) { return getline l }'
awk '{ print $1 | "sort -r" } END { close("sort -r"); print system("echo in; exit 3") }'
awk 'BEGIN { for (i = 0; (getline a[i]) > 0; i++) if (i == 3) break; print i, a[0] }'
X=5 awk 'BEGIN { print ENVIRON["X"] + 1, ("NO_SUCH" in ENVIRON), ARGC, ARGV[1]; ARGV[1] = "" } END { print NR }' word
head -3
head -n 0
tail -2
tail -n +9
sort
sort -rn
sort -u
sort -t: -k2,2n -k1r
sort -f -k3
cut -d: -f1,3
cut -d= -s -f2-
cut -c-2,5-6
tr a-z A-Z
tr -d '[:digit:]\n'
tr -s ' '
tr -cs '[:alpha:]' '\n'
uniq
tee /dev/null
wc | awk '{ print $1, $2, $3 }'
uniq -c | awk '{ print $1, $2 }'`
  .trim()
  .split('\n');

describeWith('gawk')("against the host's tools", () => {
  const compare = async (aix, command, input) => {
    const real = spawnSync('sh', ['-c', command.replace(/\bawk/, 'gawk')], {
      input,
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
    });
    const { stdout, status } = await aix.run(command, { input });
    expect({ stdout, status }, command).toEqual({ stdout: real.stdout, status: real.status });
  };

  test.each(COMMANDS)('%s', async (command) => compare(await boot({ memory: '64M' }), command, TEXT));

  test('they agree on random text too', async () => {
    const aix = await boot({ memory: '64M' });
    const line = fc.array(fc.constantFrom('a', 'b', 'ab', ' ', '  ', ':', '=', '7', '10', '-2', 'Max', 'free', '.5'), {
      maxLength: 7,
    });
    const text = fc.array(
      line.map((parts) => `${parts.join('')}\n`),
      { maxLength: 8 },
    );
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...COMMANDS), text, (command, lines) => compare(aix, command, lines.join(''))),
      { numRuns: 400 },
    );
  });
});

test("grep -p prints paragraphs, as AIX's does", async () => {
  expect(await (await boot({ memory: '64M' })).out('grep -p ioo', 'vmo:\n a\n\nioo:\n b\n')).toBe('ioo:\n b\n\n');
});

test.each(["awk '{ nextfile }'", "sed ':a;ba'", "grep '\\(a\\)\\1'", 'sort -k1d', 'tail -f'])(
  '%s says that it is not supported',
  async (command) => {
    const { status, stdout, stderr } = await (await boot({ memory: '64M' })).run(command, { input: 'aa\n' });
    expect([status > 0, stdout, stderr]).toEqual([true, '', expect.stringMatching(/not (supported|simulated)/)]);
  },
);
