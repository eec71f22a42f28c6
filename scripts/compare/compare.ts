// Runs generated programs here and under the real ksh93 with the host's text tools, and sorts out the differences.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellQuote } from '../../src/base/text.ts';
import { scratch } from '../testing/scratch.ts';
import { grammar } from './grammar.ts';
import { SCRIPT_RULES } from './script-programs.ts';
import { SHELL_RULES } from './shell-programs.ts';
import { TOOL_RULES } from './tool-programs.ts';

const SHELL_SUBJECTS = [
  'words',
  'globs',
  'sums',
  'control',
  'reading',
  'testing',
  'printing',
  'redirecting',
  'arrays',
  'declaring',
  'trapping',
  'running',
  'calculating',
  'flagging',
  'naming',
  'descriptors',
  'fractions',
  'editing',
  'keyed',
];
export const SUBJECTS = [...SHELL_SUBJECTS, 'grep', 'sed', 'awk', 'sort', 'tr', 'others'];

export const programFor = grammar({ ...SHELL_RULES, ...SCRIPT_RULES, ...TOOL_RULES });

const FILES = {
  a: '',
  ab: '',
  b: '',
  'c d': '',
  '.h': '',
  'd/x': '',
  f: 'minfree = 960\n  maxfree = 1088\nMaxperm% = 80.5\n\n-3.5 abab  end\n007 1e2 aab\na+b (a|b) {2}\tx\n10 9 a.b*\n',
  g: 'b:2:x\na:10:y\nb:2:x\nb:2:x\n::\nB:-1:a b\n a: 3\nfree\n',
  n: '10\n9\n',
  unended: 'a b\nlast',
};
const MAKE_FILES = `mkdir -p d/e; ${Object.entries(FILES)
  .map(([name, text]) => `printf %s ${shellQuote(text)} > ${shellQuote(name)}`)
  .join('; ')}`;
/** `p` shows where each of its words begins and ends. */
const HELPERS = `HOME=/h; p() { printf '[%s]' "$@"; print " $#"; }; both() { print out; print -u2 err; }; `;
/** ksh93 cannot parse some valid `case` commands within nested $(…). */
const KSH_SYNTAX_ERROR = 3;
const REFUSAL = /not (supported|simulated)|the limit of/;

/** One ksh starts them all, since starting each from Node would take several times as long. */
function underKsh(programs) {
  const folder = scratch();
  mkdirSync(join(folder, 'bin'));
  symlinkSync(spawnSync('sh', ['-c', 'command -v gawk'], { encoding: 'utf8' }).stdout.trim(), join(folder, 'bin/awk'));
  const driver = programs.map((program, index) => {
    const changesFiles = index === 0 || /\brm|>|\b(mv|cp|tee|mkdir|touch)\b/.test(programs[index - 1]);
    const enter = changesFiles ? `mkdir ${folder}/${index}; cd ${folder}/${index}; ${MAKE_FILES}\n` : '';
    const run = `ksh -c ${shellQuote(HELPERS + program)} 2> /dev/null < /dev/null`;
    return `${enter}${run} >> ${folder}/out; print "<<status $?>>" >> ${folder}/out`;
  });
  writeFileSync(join(folder, 'driver'), ['ulimit -t 100', ...driver].join('\n'));
  const env = { PATH: `${folder}/bin:/usr/bin:/bin`, LC_ALL: 'C', _POSIX2_VERSION: '199209' };
  spawnSync('ksh', [join(folder, 'driver')], { env });
  const parts = readFileSync(join(folder, 'out'), 'latin1').split(/<<status (\d+)>>\n/);
  return programs.map((_, index) => ({ stdout: parts[2 * index], status: Number(parts[2 * index + 1]) }));
}

/** A program passes if it gives ksh's output and status, or if it is refused by name. */
export async function compare(programs, boot) {
  const real = underKsh(programs);
  const outcome = { same: 0, unparsed: 0, refused: [], different: [] };
  for (const [index, program] of programs.entries()) {
    const aix = await boot({ memory: '64M' });
    await aix.run(`mkdir /tmp/w; cd /tmp/w; ${MAKE_FILES}`);
    const { stdout, stderr, status } = await aix.run(HELPERS + program, { signal: AbortSignal.timeout(10_000) });
    await aix.close();
    if (stdout === real[index].stdout && status === real[index].status) outcome.same++;
    else if (real[index].status === KSH_SYNTAX_ERROR && /\$\( .*\bcase /.test(program)) outcome.unparsed++;
    else if (REFUSAL.test(stdout + stderr)) outcome.refused.push({ program, stderr });
    else outcome.different.push({ program, ksh: real[index], here: { stdout, status, stderr } });
  }
  return outcome;
}
