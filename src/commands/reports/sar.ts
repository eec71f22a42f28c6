// sar.

import { UserError } from '../../base/errors.ts';
import { PAGE, parseCount } from '../../base/sizes.ts';
import { left, lines, right } from '../../base/text.ts';
import { memoryFigures } from '../../machine/figures.ts';
import type { Machine } from '../../machine/state.ts';
import type { Context } from '../command.ts';
import { notSimulated, parseFlags } from '../flags.ts';
import { clockTime, formatDate } from '../system/dates.ts';
import { hostnameOf, MACHINE_ID } from '../system/identity.ts';
import { type Interval, intervalBetween, type Snapshot, snapshot } from './activity.ts';
import { entitlementWord, parseSampling, sample } from './intervals.ts';
import { tenths } from './iostat.ts';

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

/** -P: a row for each CPU that is asked for, and with ALL one for the whole machine. */
function byCpu(context: Context, list: string, { headings, rows }: Report): Report {
  const { cpus } = context.m.spec;
  const all = list === 'ALL';
  const chosen = all ? [...Array(cpus).keys()] : list.split(',').map((word) => parseCount(word, '-P', 0, cpus - 1));
  return {
    headings: ['cpu', ...headings],
    rows(interval, m) {
      const [whole] = rows(interval, m);
      const own = (cpu: number): Row => rows({ ...interval, cpu: interval.cpus()[cpu] }, m)[0];
      return [...chosen.map((cpu) => [cpu, ...own(cpu)]), ...(all ? [['-', ...whole]] : [])];
    },
  };
}

export async function sar(context: Context): Promise<void> {
  const flags = parseFlags(context, 'urqwcdyP:', 'aAbefikmosvxX@');
  const { m, partition } = context;
  const { interval, count } = parseSampling(context, flags.operands);
  if (interval === undefined)
    throw new UserError(
      `0551-201 Cannot open /var/adm/sa/sa${formatDate(partition.date(), '%d')}.\nGive an interval and a count: sar 5 3`,
    );
  const letters = Object.keys(REPORTS).filter(flags.has);
  const list = flags.value('P');
  if (list !== undefined && letters.some((letter) => letter !== 'u')) throw notSimulated('-P with any report but -u');
  const cpuReport = { ...REPORTS.u, headings: REPORTS.u.headings.slice(0, m.spec.entitlement ? 6 : 5) };
  const reports = (letters.length ? letters : ['u']).map((letter) =>
    letter !== 'u' ? REPORTS[letter] : list ? byCpu(context, list, cpuReport) : cpuReport,
  );
  const block = (label: string, rowsOf: (report: Report) => Row[]): string[] =>
    reports
      .flatMap((report) =>
        rowsOf(report).map((row) =>
          row
            .slice(0, report.headings.length)
            .map((cell) => ` ${right(cell, 7)}`)
            .join(''),
        ),
      )
      .map((row, index) => (left(index ? '' : label, 8) + row).trimEnd());
  const [version, release] = m.spec.level.split('.');
  const banner = `AIX ${hostnameOf(m.spec)} ${release} ${version} ${MACHINE_ID}    ${formatDate(partition.date(), '%D')}`;
  const now = (): string => clockTime(partition.date());
  await context.out(lines(['', banner, '', configuration(m), '', ...block(now(), ({ headings }) => [headings])]));
  const figures = (label: string, earlier: Snapshot | undefined, later: Snapshot): string[] =>
    block(label, (report) => report.rows(intervalBetween(m, earlier, later), m));
  const first = snapshot(m);
  const reportsWanted = Number.isFinite(count) ? count : 1;
  await sample(
    context,
    { interval, count: reportsWanted },
    () => snapshot(m),
    (earlier, later) => lines(figures(now(), earlier, later)),
  );
  if (reportsWanted > 1) await context.out(lines(['', ...figures('Average', first, snapshot(m))]));
}
