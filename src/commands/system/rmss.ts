import { UserError } from '../../base/errors.ts';
import { MB, PAGES_PER_MB, parseCount, parseNumber } from '../../base/sizes.ts';
import { memoryFigures, reading } from '../../machine/figures.ts';
import { reserve } from '../../machine/reconfigure.ts';
import type { Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import type { Command, Context } from '../command.ts';
import { type Flags, misuse, parseFlags } from '../flags.ts';
import { dateOf, formatDate } from './dates.ts';
import { hostnameOf } from './identity.ts';
import { awaitFrames } from './take-frames.ts';

const MOST_SIZES = 1000;
const HEADING = `Memory size  Avg. Pageins  Avg. Response Time    Avg. Pagein Rate
(megabytes)                     (sec.)           (pageins / sec.)
${'-'.repeat(65)}\n`;

const realSize = (m: Machine): number => m.memoryFrames / PAGES_PER_MB;
const simulatedSize = (m: Machine): number => realSize(m) - memoryFigures(m).stolen / PAGES_PER_MB;
const leastSize = (m: Machine): number =>
  Math.min(realSize(m), Math.ceil(memoryFigures(m).pinned / PAGES_PER_MB + realSize(m) / 50) + 16);
const shown = (megabytes: number): string => ` ${megabytes.toFixed(2)} Mb`;

function sizeFrom(m: Machine, flags: Flags, flag: string, otherwise: number): number {
  const text = flags.value(flag);
  return text === undefined ? otherwise : parseNumber(text, `-${flag}`, leastSize(m), realSize(m));
}

const aimAt = (m: Machine, megabytes: number): void => reserve(m, 'rmss', Math.round((realSize(m) - megabytes) * MB));

async function changeSize(context: Context, megabytes: number): Promise<void> {
  const before = simulatedSize(context.m);
  aimAt(context.m, megabytes);
  const failure = await awaitFrames(context);
  if (!failure) return;
  aimAt(context.m, before);
  throw new UserError(`cannot go down to ${megabytes} Mb: ${failure}`);
}

function sizesToRun(m: Machine, flags: Flags): number[] {
  const start = sizeFrom(m, flags, 's', simulatedSize(m));
  const final = sizeFrom(m, flags, 'f', leastSize(m));
  const step = parseNumber(flags.value('d') ?? '8', '-d', 0.01, realSize(m));
  const length = Math.floor(Math.abs(final - start) / step + 1e-9) + 1;
  if (length > MOST_SIZES) throw new UserError(`that is ${length} sizes, and the limit is ${MOST_SIZES}; raise -d`);
  return Array.from({ length }, (_, index) => start + Math.sign(final - start) * step * index);
}

/** The report's row for one size. The first run only warms memory up. */
async function measure(context: Context, command: string[], size: number, runs: number): Promise<string> {
  let before = reading(context.m);
  for (let run = 0; run <= runs; run++) {
    const status = await context.runProgram(command);
    if (status >= 126) throw new UserError(`${command[0]} could not be run to its end`, status);
    if (run === 0) before = reading(context.m);
  }
  const after = reading(context.m);
  const [first, last] = [before, after].map(({ counters }) => counters.pagingIns + counters.fileIns);
  const pageIns = (last - first) / runs;
  const seconds = (after.time - before.time) / SECOND / runs;
  const cells = [pageIns, seconds, seconds > 0 ? pageIns / seconds : 0].map((figure) => figure.toFixed(1));
  return `${size.toFixed(2).padEnd(11)}${cells[0].padStart(11)}${cells[1].padStart(16)}${' '.repeat(17)}${cells[2]}\n`;
}

async function drive(context: Context, flags: Flags, command: string[]): Promise<void> {
  const { m, files } = context;
  const sizes = sizesToRun(m, flags);
  const runs = parseCount(flags.value('n') ?? '1', '-n', 1, 1000);
  let report = '';
  const tell = async (text: string): Promise<void> => {
    report += text;
    await files.write(flags.value('o') ?? 'rmss.out', report);
    await context.out(text);
  };
  await tell(`
Hostname:  ${hostnameOf(m.spec)}
Real memory size:  ${shown(realSize(m))}
Time of day:  ${formatDate(dateOf(context), '%a %b %e %T %Y')}
Command:  ${command.join(' ')}

Simulated memory size initialized to ${shown(sizes[0])}.

Number of iterations per memory size = 1 warm-up + ${runs} measured = ${runs + 1}.

${HEADING}`);
  const before = simulatedSize(m);
  try {
    for (const size of sizes) {
      await changeSize(context, size);
      await tell(await measure(context, command, size, runs));
    }
  } finally {
    aimAt(m, Math.min(before, realSize(m)));
  }
}

/** Where the command starts. The flags after that are its own. */
function commandAt(args: string[]): number {
  let at = 0;
  while (args[at]?.startsWith('-')) at += /^-[cdfnos]$/.test(args[at]) ? 2 : 1;
  return at;
}

export const rmss: Command = {
  name: 'rmss',
  folder: '/usr/bin',
  rootOnly: true,
  synopsis: ['-c Megabytes | -p | -r', '[-s Megabytes] [-f Megabytes] [-d Megabytes] [-n Runs] [-o File] Command'],
  summary: 'make the machine act as if it had less memory',
  manual: `-c takes frames away until that much is left, paging out what it must. -p shows the size, and -r gives the frames back.
With a command, it runs that at each size from -s (the present one) to -f (the least possible) in steps of -d (8): once to warm up, and then -n times. The report of page-ins and time also goes to -o (rmss.out). The size is then put back.`,
  async run(context) {
    const { m, args } = context;
    const flags = parseFlags(context, 'c:prd:f:n:o:s:', '', args.slice(0, commandAt(args)));
    const command = args.slice(commandAt(args));
    if (![...'cpr'].some(flags.has)) {
      if (command.length === 0) throw misuse(context, 'A flag or a command is required.');
      // A command with arguments may come quoted, as one word.
      return drive(context, flags, command.length === 1 ? command[0].trim().split(/\s+/) : command);
    }
    if (flags.tokens.length + command.length > 1) throw misuse(context, 'The -c, -p and -r flags each stand alone.');
    if (!flags.has('p')) await changeSize(context, sizeFrom(m, flags, 'c', realSize(m)));
    await context.out(`Simulated memory size ${flags.has('p') ? 'is' : 'changed to'} ${shown(simulatedSize(m))}.\n`);
  },
};
