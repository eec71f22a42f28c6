import { sum } from '../../base/numbers.ts';
import { PAGES_PER_LARGE_PAGE, PAGES_PER_MB, parseChoice, parseCount } from '../../base/sizes.ts';
import { left, lines, right, splitAssignment } from '../../base/text.ts';
import { memoryFigures } from '../../machine/figures.ts';
import type { Process } from '../../machine/processes/process.ts';
import type { Machine } from '../../machine/state.ts';
import { reservedFrames } from '../../machine/tuning.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Command, Context } from '../command.ts';
import { exclusive, type Flags, misuse, notSimulated, parseFlags } from '../flags.ts';
import { parseSampling, sample } from '../reports/intervals.ts';
import { findProcesses, visibleProcesses } from '../reports/ps.ts';

const UNITS = ['page', 'KB', 'MB', 'GB', 'auto'] as const;
const SORT_KEYS = ['inuse', 'pin', 'pgsp', 'virtual'] as const;
type Unit = (typeof UNITS)[number];
type SortKey = (typeof SORT_KEYS)[number];

interface Options {
  /** Set by any -O, which also selects the compact layout. */
  unit?: Unit;
  sort: SortKey;
  pageSizes: boolean;
  segments: boolean;
}

function parseOptions(flags: Flags): Options {
  const compact = flags.has('O');
  const sort = flags.has('p') ? 'pin' : flags.has('g') ? 'pgsp' : flags.has('v') ? 'virtual' : 'inuse';
  const options: Options = { unit: compact ? 'page' : undefined, sort, pageSizes: !compact, segments: !compact };
  for (const [name, value = ''] of flags.values('O').flatMap((list) => list.split(',').map(splitAssignment))) {
    if (name === 'unit') options.unit = parseChoice(value, name, UNITS);
    else if (name === 'sortentity') options.sort = parseChoice(value, name, SORT_KEYS);
    else if (name === 'pgsz') options.pageSizes = parseChoice(value, name, ['on', 'off']) === 'on';
    else if (name === 'segment' && ['on', 'off'].includes(value)) options.segments = value === 'on';
    else if (`${name}=${value}` !== 'summary=basic') throw notSimulated(`-O ${name}=${value}`);
  }
  return options;
}

function inUnit(pages: number, unit: Unit = 'page'): string {
  if (unit === 'page') return String(pages);
  if (unit === 'KB') return String(pages * 4);
  const megabytes = pages / PAGES_PER_MB;
  if (unit !== 'auto') return (unit === 'MB' ? megabytes : megabytes / 1024).toFixed(2);
  return megabytes >= 1024 ? `${(megabytes / 1024).toFixed(2)}G` : `${megabytes.toFixed(2)}M`;
}

function globalReport(m: Machine, { unit, pageSizes }: Options): string[] {
  const figures = memoryFigures(m);
  const { memory, free, pinned, avm, file, stolen, pagingUsed } = figures;
  const modern = LEVELS[m.spec.level].restrictedTunables;
  const width = modern || unit ? 12 : 11;
  const row = (label: string, cells: (number | string)[]): string =>
    cells.reduce<string>(
      (line, cell, index) =>
        `${line} ${right(typeof cell === 'number' ? inUnit(cell, unit) : cell, 18 + index * width - line.length)}`,
      label,
    );
  const inuse = memory - free - stolen;
  const spare = Math.max(0, file - m.limits.minperm * m.scale) - m.limits.minfree * m.small.pools.length * m.scale;
  const extras: [string, number][] = [];
  if (unit) extras.push(['available', Math.max(0, free + spare)]);
  if (stolen) extras.push(['stolen', stolen]);
  const mode = (word: string): string => (modern ? right(word, 8) : '');
  const rows = [
    ...(unit ? [`Unit: ${unit}`, '-'.repeat(86)] : []),
    row('', ['size', 'inuse', 'free', 'pin', 'virtual']) +
      extras.map(([name]) => right(name, name === 'available' ? 11 : width)).join('') +
      mode('mmode'),
    row('memory', [memory, inuse, free, pinned, avm]) +
      extras.map(([, pages]) => right(inUnit(pages, unit), unit ? 11 : width)).join('') +
      mode('Ded'),
    row('pg space', [figures.pagingSpace, pagingUsed]),
  ];
  const kernelTables = m.memoryFrames - m.poolFrames;
  rows.push(
    '',
    row('', ['work', 'pers', 'clnt', 'other']),
    row('pin', [pinned - kernelTables, 0, 0, kernelTables]),
    row('in use', [figures.working, figures.persistent, figures.client + figures.compressed]),
  );
  if (!pageSizes) return rows;
  const large = reservedFrames(m, 'lgpg') * m.scale;
  const regions = String(Math.floor(large / PAGES_PER_LARGE_PAGE));
  return [
    ...rows,
    '',
    row('PageSize', ['PoolSize', 'inuse', 'pgsp', 'pin', 'virtual']),
    row('s    4 KB', ['-', inuse - large, pagingUsed, pinned - large, avm - large]),
    ...(large ? [row('L   16 MB', [regions, '0', '0', regions, '0'])] : []),
  ];
}

type SegmentUse = Record<SortKey, number> & { id: number; type: string; description: string };

function segmentsOf(m: Machine, { segments }: Process): SegmentUse[] {
  return segments.map((segment) => {
    const { fileSystem, resident } = segment;
    const type = !fileSystem ? 'work' : fileSystem.type === 'jfs' ? 'pers' : 'clnt';
    const description = m.files.find((file) => file.segment === segment)?.path ?? 'working storage';
    const [inuse, pin, pgsp, virtual] = [
      resident,
      segment.pinned ? resident : 0,
      sum(segment.blocks),
      segment.virtual,
    ].map((frames) => frames * m.scale);
    return { id: 0x20000 + segment.index * 0x1001, type, description, inuse, pin, pgsp, virtual };
  });
}

function processReport(m: Machine, processes: Process[], options: Options, top: number): string[] {
  const { unit } = options;
  const total = (process: Process, key: SortKey): number => sum(segmentsOf(m, process).map((use) => use[key]));
  const sorted = processes.toSorted((a, b) => total(b, options.sort) - total(a, options.sort)).slice(0, top);
  const heading = [
    '-'.repeat(79),
    `     Pid Command          Inuse      Pin     Pgsp  Virtual${unit ? '' : ' 64-bit Mthrd  16MB'}`,
  ];
  const summary = (process: Process): string =>
    `${right(process.pid, 8)} ${left(process.name.slice(0, 13), 13)}${SORT_KEYS.map((key) => ` ${right(inUnit(total(process, key), unit), 8)}`).join('')}` +
    (unit ? '' : `      Y     ${process.threads.length > 1 ? 'Y' : 'N'}     N`);
  const detail = (use: SegmentUse, index: number): string => {
    const working = use.type === 'work';
    const [inuse, pin, pgsp, virtual] = SORT_KEYS.map((key) => inUnit(use[key], unit));
    const name = `${right(use.id.toString(16), 8)} ${right(working ? index + 2 : '-', 9)} ${use.type} ${left(use.description.slice(0, 27), 27)}`;
    return `${name}  s ${right(inuse, 6)} ${right(pin, 5)} ${right(working ? pgsp : '-', 4)} ${right(working ? virtual : '-', 7)}`;
  };
  const segmentHeading = '    Vsid      Esid Type Description              PSize  Inuse   Pin Pgsp Virtual';
  const body = options.segments
    ? sorted.flatMap((process) => [
        '',
        ...heading,
        summary(process),
        '',
        segmentHeading,
        ...segmentsOf(m, process).map(detail),
      ])
    : [...heading, ...sorted.map(summary)];
  return unit ? [`Unit: ${unit}`, ...body] : body;
}

async function run(context: Context): Promise<void> {
  const flags = parseFlags(context, 'GPO:t:i:upgv', 'CDSTUWXacdflmnqrswxz@');
  exclusive(context, flags, 'G', 'P');
  exclusive(context, flags, 'u', 'p', 'g', 'v');
  const options = parseOptions(flags);
  const stray = [...'tupgv'].find((flag) => flags.has(flag) && !flags.has('P'));
  if (stray) throw misuse(context, `The -${stray} flag needs -P.`);
  if (flags.has('P') && flags.values('O').join().includes('pgsz=on')) throw notSimulated('-O pgsz=on with -P');
  const interval = flags.value('i');
  const after = flags.tokens.slice(flags.tokens.findIndex(({ flag }) => flag === 'i') + 1)[0];
  const count = interval !== undefined && after?.flag === '' ? after.value : undefined;
  const pids = flags.tokens.flatMap((token) =>
    token.flag === '' && !(count && token === after) ? (token.value ?? []) : [],
  );
  if (pids.length > 0 && !flags.has('P')) throw notSimulated(`the parameter ${pids[0]}`);
  const top = parseCount(flags.value('t') ?? '1000', '-t', 1, 1_000_000);
  const report = (): string => {
    const { m } = context;
    if (!flags.has('P')) return lines(globalReport(m, options));
    return lines(processReport(m, pids.length ? findProcesses(m, pids) : visibleProcesses(m), options, top));
  };
  const sampling = parseSampling(
    context,
    [interval, count].flatMap((word) => word ?? []),
  );
  await sample(context, sampling, () => true, report, true);
}

export const svmon: Command = {
  name: 'svmon',
  folder: '/usr/bin',
  synopsis: [
    '[-G] [-O Options] [-i Interval [Count]]',
    '-P [Pid...] [-t Count] [-u|-p|-g|-v] [-O Options] [-i Interval [Count]]',
  ],
  summary: 'show memory use, in all or by process',
  manual:
    '-G reports on the machine, and -P on processes, largest first; -t keeps the first few. -O takes a list with commas: unit=page|KB|MB|GB|auto, sortentity=inuse|pin|pgsp|virtual, pgsz=on|off, segment=on|off, summary=basic.',
  complete: (words) => (words.at(-1) === '-O' ? UNITS.map((unit) => `unit=${unit}`) : []),
  run,
};
