import { sum } from '../../base/numbers.ts';
import { PAGES_PER_MB } from '../../base/sizes.ts';
import { left, lines, right } from '../../base/text.ts';
import { findDisk } from '../../machine/devices/disk.ts';
import type { Disk } from '../../machine/devices/types.ts';
import { atBoot, memoryFigures, ratesBetween, reading } from '../../machine/figures.ts';
import { expansionFigures, visibleFrames } from '../../machine/memory/compression.ts';
import type { Checkpoint } from '../../machine/state.ts';
import { largePagePool, largePagesInUse } from '../../machine/tuning.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Command, Context } from '../command.ts';
import { exclusive, type Flags, misuse, notSimulated, parseFlags } from '../flags.ts';
import { clockTime, dateOf } from '../system/dates.ts';
import {
  cpuUse,
  entitlementWord,
  largePagesApart,
  parseSampling,
  requireExpansion,
  sample,
  trueMemoryWord,
} from './intervals.ts';
import { pageSizeHeadings, pageSizeRows, pageSizesNamed } from './vmstat-page-sizes.ts';
import {
  counterLines,
  interruptCounts,
  interruptLines,
  memoryLines,
  pageSizeCounterLines,
  revolutions,
} from './vmstat-totals.ts';

/** The key of its value, its heading, and its least width without and with -w. */
type Column = [key: string, heading: string, narrow: number, wide: number];
type Group = { title: string; columns: { key: string; heading: string; width: number }[] };

const same = (keys: string, narrow: number, wide: number): Column[] =>
  keys.split(' ').map((key) => [key, key, narrow, wide]);

function layout(flags: Flags, shared: boolean, disks: Disk[]): Group[] {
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
  if (flags.has('c')) {
    groups[1][1].push(...same('csz cfr dxm', 5, 10));
    groups[2][1] = same('ci co pi po', 3, 5);
  }
  if (disks.length > 0)
    groups.push(['disk xfer', [0, 1, 2, 3].map((index) => [disks[index]?.name ?? 'none', String(index + 1), 2, 2])]);
  if (flags.has('l')) groups.push(['large-page', same('alp flp', 5, 5)]);
  if (flags.has('t')) groups.push(['time', [['time', 'hr mi se', 8, 8]]]);
  return groups.map(([title, columns]) => ({
    title,
    columns: columns.map(([key, heading, narrow, wide]) => ({ key, heading, width: flags.has('w') ? wide : narrow })),
  }));
}

function headings(groups: Group[]): string[] {
  const widths = groups.map(({ columns }) => sum(columns.map(({ width }) => width + 1)) - 1);
  const centred = groups.map(({ title }, index) =>
    left(' '.repeat(Math.max(0, widths[index] - title.length) >> 1) + title, widths[index]),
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
  const expansion = m.expansion && expansionFigures(m, m.expansion);
  const share = (value: number): number => Math.min(99, Math.round(value));
  return {
    r: Math.round(rates.runnable),
    b: Math.round(rates.blocked),
    p: 0,
    none: '',
    w: m.ioWaiters.filter(({ process }) => process.segments.find(({ fileSystem }) => fileSystem)?.fileSystem?.direct)
      .length,
    avm: avm - largePagesApart(m),
    fre: free,
    csz: expansion?.poolSize ?? 0,
    cfr: expansion?.poolFree ?? 0,
    dxm: expansion?.deficit ?? 0,
    ci: rates.decompressions,
    co: rates.compressions,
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
    alp: largePagesInUse(m),
    flp: largePagePool(m) - largePagesInUse(m),
    time: clockTime(dateOf(context)),
  };
}

async function totals(context: Context, flags: Flags): Promise<void> {
  const interrupts = (operands: string[]): Promise<void> =>
    sample(
      context,
      parseSampling(context, operands),
      () => interruptCounts(context.m),
      (earlier, later) => lines(interruptLines(earlier, later)),
      true,
    );
  if (flags.tokens.every(({ flag }) => flag === 'i' || flag === '')) return interrupts(flags.operands);
  if (flags.tokens.some(({ flag }) => !/[fhipPsv]/.test(flag)))
    throw notSimulated('anything else beside -f, -i, -s or -v');
  exclusive(context, flags, 'p', 'P');
  const sizes = pageSizesNamed(context.m, flags.value('p') ?? flags.value('P'));
  if (sizes.length > 0 && !flags.has('s')) throw misuse(context, 'Of -f, -i, -s and -v, only -s takes a page size.');
  if (flags.has('f')) await context.out(`${context.m.counters.forks} forks\n`);
  if (flags.has('i')) await interrupts([]);
  if (flags.has('s') && !flags.has('P')) await context.out(lines(counterLines(context.m)));
  for (const psize of sizes) await context.out(lines(pageSizeCounterLines(context.m, psize)));
  if (flags.has('v')) await context.out(lines(memoryLines(context.m, flags.has('h'))));
}

function namedDisks(context: Context, names: string[]): Disk[] {
  if (names.length > 4) throw misuse(context, 'At most four disks can be named.');
  return names.map((name) => findDisk(context.m, name));
}

async function run(context: Context): Promise<void> {
  const flags = parseFlags(context, 'IWtwvsfhilcp:P:', 'S@');
  if (flags.has('h') && !flags.has('v')) throw notSimulated("-h without -v (the hypervisor's paging)");
  if ([...'vsfi'].some(flags.has)) return totals(context, flags);
  if (flags.has('W') && !flags.has('I')) throw misuse(context, 'The -W flag needs -I.');
  exclusive(context, flags, 'p', 'P');
  exclusive(context, flags, 'l', 'P');
  const { m } = context;
  const { spec } = m;
  exclusive(context, flags, 'c', 'I');
  exclusive(context, flags, 'c', 'P');
  if (flags.has('c')) requireExpansion(m);
  const isDisk = (word: string): boolean => word.startsWith('hdisk');
  const disks = namedDisks(context, flags.operands.filter(isDisk));
  const sampling = parseSampling(
    context,
    flags.operands.filter((word) => !isDisk(word)),
  );
  const sizes = pageSizesNamed(m, flags.value('p') ?? flags.value('P'));
  const groups = layout(flags, spec.entitlement !== undefined, disks);
  const memory = `mem=${Math.floor(visibleFrames(m) / PAGES_PER_MB)}MB${flags.has('c') ? trueMemoryWord(m) : ''}`;
  const configuration = flags.has('P')
    ? memory
    : `lcpu=${spec.cpus} ${memory}${entitlementWord(spec)}${flags.has('c') ? ' mmode=dedicated-E' : ''}`;
  const heading = flags.has('P') ? pageSizeHeadings(flags) : headings(groups);
  await context.out(lines(['', `System configuration: ${configuration}`, '', ...heading]));
  const columns = groups.flatMap((group) => group.columns);
  const read = () => ({ ...reading(m), transfers: disks.map(({ transfers }) => transfers) });
  const report = (before: ReturnType<typeof read> | undefined, later: ReturnType<typeof read>): string => {
    const earlier = before ?? atBoot(m);
    const values = valuesBetween(context, earlier, later);
    const rates = ratesBetween(earlier, later, spec.cpus);
    for (const [index, { name }] of disks.entries())
      values[name] = (later.transfers[index] - (before?.transfers[index] ?? 0)) / rates.seconds;
    const cell = (value: number | string): number | string => (typeof value === 'number' ? Math.floor(value) : value);
    const row = columns
      .map(({ key, width }) => right(cell(values[key]), width))
      .join(' ')
      .trimEnd();
    const bySize = pageSizeRows(m, flags, sizes, rates, String(values.time));
    return lines(flags.has('P') ? bySize : [row, ...bySize]);
  };
  return sample(context, sampling, read, report, LEVELS[spec.level].firstRowSinceBoot);
}

export const vmstat: Command = {
  name: 'vmstat',
  folder: '/usr/bin',
  synopsis: [
    '[-c|-I [-W]] [-l] [-t] [-w] [-p|-P Size] [Disk...] [Interval [Count]]',
    '[-f] [-i] [-s [-p|-P Size]] [-v [-h]]',
    '-i Interval [Count]',
  ],
  summary: 'report on memory, paging and the CPUs',
  manual: `Without an interval, one row covers the time since boot. r and b are runnable and blocked threads; avm is working pages ever touched; fre is the free list. pi and po are pages read from and written to paging space; sr and fr are frames that lrud scanned and freed.
-I adds file pages in and out (fi, fo), and -W the threads waiting for direct I/O. -t adds the time, and -w widens the columns.
-P shows only each page size (4K, 64K or all), in pages of that size, and -p adds that to the usual row. -l adds large pages in use and free. Up to four disks add their transfers.
-c shows expanded memory: the compressed pool's size and free pages (csz, cfr), the deficit (dxm), and pages out of and into the pool (ci, co).
-i shows interrupts by source, -v how memory is divided now, -s the counters since boot, and -f the number of forks.`,
  run,
};
