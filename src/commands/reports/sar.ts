// sar.

import { UserError } from '../../base/errors.ts';
import { PAGE, parseCount } from '../../base/sizes.ts';
import { left, lines, right } from '../../base/text.ts';
import { memoryFigures } from '../../machine/figures.ts';
import type { Machine } from '../../machine/state.ts';
import type { Context } from '../command.ts';
import { exclusive, type Flags, misuse, parseFlags } from '../flags.ts';
import { clockTime, dateOf, formatDate } from '../system/dates.ts';
import { hostnameOf, MACHINE_ID } from '../system/identity.ts';
import { type Interval, intervalBetween, type Snapshot, snapshot } from './activity.ts';
import { entitlementWord, parseSampling, sample } from './intervals.ts';
import { tenths } from './iostat.ts';
import { parseRanking } from './ranking.ts';
import { readRecord, type SarRecord, writeRecord } from './sar-file.ts';

type Row = (string | number)[];

interface Report {
  headings: string[];
  rows(interval: Interval, m: Machine): Row[];
}

const rounded = (...values: number[]): number[] => values.map(Math.round);
/** The share of the time in which a queue of this mean length has anyone in it. */
const occupancy = (length: number): Row =>
  length < 0.005 ? ['', ''] : [Math.max(1, length).toFixed(1), Math.round(Math.min(1, length) * 100)];

const REPORTS: Record<string, Report> = {
  u: {
    headings: ['%usr', '%sys', '%wio', '%idle', 'physc', '%entc'],
    rows: ({ cpu }) => [
      [...rounded(cpu.user, cpu.system, cpu.wait, cpu.idle), cpu.physical.toFixed(2), cpu.entitled.toFixed(1)],
    ],
  },
  r: {
    headings: ['slots', 'cycle/s', 'fault/s', 'odio/s'],
    rows({ rates }, m) {
      const { pagingSpace, pagingUsed } = memoryFigures(m);
      const perSecond = [Math.floor(rates.scanned / m.poolFrames), rates.faults, rates.fileIns + rates.fileOuts];
      return [[pagingSpace - pagingUsed, ...perSecond.map((rate) => rate.toFixed(2))]];
    },
  },
  q: {
    headings: ['runq-sz', '%runocc', 'swpq-sz', '%swpocc'],
    rows: ({ rates }) => [[...occupancy(rates.runnable), ...occupancy(rates.blocked)]],
  },
  // Terminal traffic is not simulated, as in iostat's tin and tout.
  y: { headings: ['rawch/s', 'canch/s', 'outch/s', 'rcvin/s', 'xmtin/s', 'mdmin/s'], rows: () => [[0, 0, 0, 0, 0, 0]] },
  // Nor are raw I/O, messages and semaphores, and no kernel process starts or ends.
  b: {
    headings: 'bread/s lread/s %rcache bwrit/s lwrit/s %wcache pread/s pwrit/s'.split(' '),
    rows: () => [Array(8).fill(0)],
  },
  m: { headings: ['msg/s', 'sema/s'], rows: () => [['0.00', '0.00']] },
  k: { headings: ['ksched/s', 'kproc-ov', 'kexit/s'], rows: () => [[0, 0, 0]] },
  w: { headings: ['cswch/s'], rows: ({ rates }) => [rounded(rates.switches)] },
  c: {
    headings: ['scall/s', 'sread/s', 'swrit/s', 'fork/s', 'exec/s', 'rchar/s', 'wchar/s'],
    rows: ({ rates, calls }) => [
      [
        ...rounded(rates.syscalls, calls.reads, calls.writes),
        rates.forks.toFixed(2),
        rates.forks.toFixed(2),
        ...rounded(rates.pagesRead * PAGE, rates.pagesWritten * PAGE),
      ],
    ],
  },
  d: {
    headings: ['device', '%busy', 'avque', 'r+w/s', 'Kbs/s', 'avwait', 'avserv'],
    rows: ({ disks }) =>
      disks.map(({ disk, busy, transfers, read, written, wait, service }) => [
        disk.name,
        Math.round(busy),
        ...tenths((transfers * wait) / 1000),
        ...rounded(transfers, read + written),
        ...tenths(wait, service),
      ]),
  },
};

export function configuration({ spec }: Machine): string {
  return `System configuration: lcpu=${spec.cpus}${entitlementWord(spec)} mode=${spec.entitlement ? 'Uncapped' : 'Capped'}`;
}

/** One CPU's part of what the whole machine counted. */
function onCpu(interval: Interval, index: number): Interval {
  const { rates, calls } = interval;
  const cpu = interval.cpus()[index];
  const part = cpu.partOf('syscalls');
  const scaled = (['syscalls', 'forks', 'pagesRead', 'pagesWritten'] as const).map((key) => [key, rates[key] * part]);
  return {
    ...interval,
    cpu,
    rates: { ...rates, ...Object.fromEntries(scaled), switches: rates.switches * cpu.partOf('turns') },
    calls: { reads: calls.reads * part, writes: calls.writes * part },
  };
}

/** -P: a row for each CPU that is asked for, and with ALL one for the whole machine. */
function byCpu(context: Context, flags: Flags, list: string, { headings, rows }: Report): Report {
  const ranked = parseRanking(flags, headings);
  const { cpus } = context.m.spec;
  const all = list === 'ALL';
  const chosen = all ? [...Array(cpus).keys()] : list.split(',').map((word) => parseCount(word, '-P', 0, cpus - 1));
  return {
    headings: ['cpu', ...headings],
    rows(interval, m) {
      const [whole] = rows(interval, m);
      const own = (cpu: number): Row => rows(onCpu(interval, cpu), m)[0];
      return [
        ...ranked(
          chosen.map((cpu) => [cpu, ...own(cpu)]),
          (row, name) => row[1 + headings.indexOf(name)],
        ),
        ...(all ? [['-', ...whole]] : []),
      ];
    },
  };
}

const BY_CPU = 'cmuw';

function reportsOf(context: Context, flags: Flags): Record<string, Report> {
  const list = flags.value('P');
  const u = { ...REPORTS.u, headings: REPORTS.u.headings.slice(0, context.m.spec.entitlement ? 6 : 5) };
  const asked = lettersOf(flags);
  if (list !== undefined && !flags.has('A') && asked.some((letter) => !BY_CPU.includes(letter)))
    throw misuse(context, 'The -P flag goes with -c, -m, -u and -w.');
  if (flags.has('O') && (list === undefined || asked.length > 1))
    throw misuse(context, 'The -O flag needs -P and one report.');
  return Object.fromEntries(
    Object.entries({ ...REPORTS, u }).map(([letter, report]) => [
      letter,
      list !== undefined && BY_CPU.includes(letter) && asked.includes(letter)
        ? byCpu(context, flags, list, report)
        : report,
    ]),
  );
}

function lettersOf(flags: Flags): string[] {
  const letters = Object.keys(REPORTS).filter((letter) => flags.has(letter) || flags.has('A'));
  return letters.length > 0 ? letters : ['u'];
}

export async function sar(context: Context): Promise<void> {
  const flags = parseFlags(context, 'urqwcdybmkAP:O:o:f:', 'aeisvxX@');
  const { m } = context;
  for (const other of ['o', 'P', '']) exclusive(context, flags, 'f', other);
  const shown = ({ label, rows }: SarRecord['blocks'][number]): string =>
    lines([
      ...(label === 'Average' ? [''] : []),
      ...lettersOf(flags)
        .flatMap((letter) => rows[letter] ?? [])
        .map((row, index) => (left(index ? '' : label, 8) + row).trimEnd()),
    ]);
  const [source, target] = [flags.value('f'), flags.value('o')];
  if (source !== undefined) {
    const { banner, blocks } = readRecord(context, source);
    return context.out(lines(banner) + blocks.map(shown).join(''));
  }
  const { interval, count } = parseSampling(context, flags.operands);
  if (interval === undefined)
    throw new UserError(
      `0551-201 Cannot open /var/adm/sa/sa${formatDate(dateOf(context), '%d')}.\nGive an interval and a count: sar 5 3`,
    );
  const reports = Object.entries(reportsOf(context, flags));
  const [version, release] = m.spec.level.split('.');
  const banner = `AIX ${hostnameOf(m.spec)} ${release} ${version} ${MACHINE_ID}    ${formatDate(dateOf(context), '%D')}`;
  const record: SarRecord = { banner: ['', banner, '', configuration(m), ''], blocks: [] };
  const block = (label: string, rowsOf: (report: Report) => Row[]): string => {
    const texts = (report: Report): string[] =>
      rowsOf(report).map((row) =>
        row
          .slice(0, report.headings.length)
          .map((cell) => ` ${right(cell, 7)}`)
          .join(''),
      );
    const made = { label, rows: Object.fromEntries(reports.map(([letter, report]) => [letter, texts(report)])) };
    if (target !== undefined) record.blocks.push(made);
    return shown(made);
  };
  const now = (): string => clockTime(dateOf(context));
  const figures = (label: string, earlier: Snapshot | undefined, later: Snapshot): string => {
    const between = intervalBetween(m, earlier, later);
    return block(label, (report) => report.rows(between, m));
  };
  const heading = lines(record.banner) + block(now(), ({ headings }) => [headings]);
  if (target !== undefined) await writeRecord(context, target, record);
  await context.out(heading);
  const first = snapshot(m);
  const reportsWanted = Number.isFinite(count) ? count : 1;
  try {
    await sample(
      context,
      { interval, count: reportsWanted },
      () => snapshot(m),
      (earlier, later) => figures(now(), earlier, later),
    );
    if (reportsWanted > 1) await context.out(figures('Average', first, snapshot(m)));
  } finally {
    if (target !== undefined) await writeRecord(context, target, record);
  }
}
