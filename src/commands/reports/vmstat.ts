import { sum } from '../../base/numbers.ts';
import { PAGES_PER_MB } from '../../base/sizes.ts';
import { left, lines, right } from '../../base/text.ts';
import { AT_BOOT, memoryFigures, ratesBetween, reading } from '../../machine/figures.ts';
import type { Checkpoint } from '../../machine/state.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Command, Context } from '../command.ts';
import { type Flags, misuse, notSimulated, parseFlags } from '../flags.ts';
import { clockTime } from '../system/dates.ts';
import { cpuUse, entitlementWord, parseSampling, sample } from './intervals.ts';
import { counterLines, memoryLines, revolutions } from './vmstat-totals.ts';

/** The key of its value, its heading, and its least width without and with -w. */
type Column = [key: string, heading: string, narrow: number, wide: number];
type Group = { title: string; columns: { key: string; heading: string; width: number }[] };

const same = (keys: string, narrow: number, wide: number): Column[] =>
  keys.split(' ').map((key) => [key, key, narrow, wide]);

function layout(flags: Flags, shared: boolean): Group[] {
  const io = flags.has('I');
  const groups: [string, Column[]][] = [
    ['kthr', same(io ? (flags.has('W') ? 'r b p w' : 'r b p') : 'r b', 2, 3)],
    ['memory', same('avm fre', 5, 10)],
    [
      'page',
      [...same(io ? 'fi fo pi po fr' : 're pi po fr', 3, 5), ...same('sr', 4, 6), ...(io ? [] : same('cy', 3, 5))],
    ],
    ['faults', [...same('in', 3, 5), ['calls', 'sy', 4, 6], ...same('cs', 3, 5)]],
    ['cpu', [...same('us sy id wa', 2, 2), ...(shared ? same('pc ec', 5, 5) : [])]],
  ];
  if (flags.has('t')) groups.push(['time', [['time', 'hr mi se', 8, 8]]]);
  return groups.map(([title, columns]) => ({
    title,
    columns: columns.map(([key, heading, narrow, wide]) => ({ key, heading, width: flags.has('w') ? wide : narrow })),
  }));
}

function headings(groups: Group[]): string[] {
  const widths = groups.map(({ columns }) => sum(columns.map(({ width }) => width + 1)) - 1);
  const centred = groups.map(({ title }, index) =>
    left(' '.repeat((widths[index] - title.length) >> 1) + title, widths[index]),
  );
  return [
    centred.join(' ').trimEnd(),
    widths.map((width) => '-'.repeat(width)).join(' '),
    groups.flatMap(({ columns }) => columns.map(({ heading, width }) => right(heading, width))).join(' '),
  ];
}

function valuesBetween(context: Context, earlier: Checkpoint, later: Checkpoint): Record<string, number | string> {
  const { m } = context;
  const rates = ratesBetween(earlier, later, m.spec.cpus);
  const cpu = cpuUse(rates, m.spec);
  const { avm, free } = memoryFigures(m);
  const share = (value: number): number => Math.min(99, Math.round(value));
  return {
    r: Math.round(rates.runnable),
    b: Math.round(rates.blocked),
    p: 0,
    w: m.ioWaiters.filter(({ process }) => process.segments.find(({ fileSystem }) => fileSystem)?.fileSystem?.direct)
      .length,
    avm,
    fre: free,
    re: 0,
    fi: rates.fileIns,
    fo: rates.fileOuts,
    pi: rates.pagingIns,
    po: rates.pagingOuts,
    fr: rates.stolen,
    sr: rates.scanned,
    cy: (revolutions(m, later.counters.scanned) - revolutions(m, earlier.counters.scanned)) / rates.seconds,
    in: rates.interrupts,
    calls: rates.syscalls,
    cs: rates.switches,
    us: share(cpu.user),
    sy: share(cpu.system),
    id: share(cpu.idle),
    wa: share(cpu.wait),
    pc: cpu.physical.toFixed(2),
    ec: cpu.entitled.toFixed(1),
    time: clockTime(context.partition.date()),
  };
}

async function totals(context: Context, flags: Flags): Promise<void> {
  if (flags.tokens.some(({ flag }) => !/[fsv]/.test(flag))) throw notSimulated('anything else beside -f, -s or -v');
  if (flags.has('f')) await context.out(`${context.m.counters.forks} forks\n`);
  if (flags.has('s')) await context.out(lines(counterLines(context.m)));
  if (flags.has('v')) await context.out(lines(memoryLines(context.m)));
}

export const vmstat: Command = {
  name: 'vmstat',
  folder: '/usr/bin',
  synopsis: ['[-I [-W]] [-t] [-w] [Interval [Count]]', '[-f] [-s] [-v]'],
  summary: 'report on memory, paging and the CPUs',
  manual: `Without an interval, one row covers the time since boot. r and b are runnable and blocked threads; avm is working pages ever touched; fre is the free list. pi and po are pages read from and written to paging space; sr and fr are frames that lrud scanned and freed.
-I adds file pages in and out (fi, fo), and -W the threads waiting for direct I/O. -t adds the time, and -w widens the columns.
-v shows how memory is divided now, -s the counters since boot, and -f the number of forks.`,
  async run(context) {
    const flags = parseFlags(context, 'IWtwvsf', 'ilpPchS@');
    if (flags.has('v') || flags.has('s') || flags.has('f')) return totals(context, flags);
    if (flags.has('W') && !flags.has('I')) throw misuse(context, 'The -W flag needs -I.');
    if (flags.operands[0]?.startsWith('hdisk')) throw notSimulated('naming disks');
    const sampling = parseSampling(context, flags.operands);
    const { spec, memoryFrames } = context.m;
    const groups = layout(flags, spec.entitlement !== undefined);
    const memory = Math.floor(memoryFrames / PAGES_PER_MB);
    const configuration = `System configuration: lcpu=${spec.cpus} mem=${memory}MB${entitlementWord(spec)}`;
    await context.out(lines(['', configuration, '', ...headings(groups)]));
    const columns = groups.flatMap((group) => group.columns);
    const row = (earlier: Checkpoint | undefined, later: Checkpoint): string => {
      const values = valuesBetween(context, earlier ?? AT_BOOT, later);
      const cell = (value: number | string): number | string => (typeof value === 'number' ? Math.floor(value) : value);
      return `${columns.map(({ key, width }) => right(cell(values[key]), width)).join(' ')}\n`;
    };
    return sample(context, sampling, () => reading(context.m), row, LEVELS[spec.level].firstRowSinceBoot);
  },
};
