// Who took the memory during a recording, and when.
import { largest, sum } from '../../base/numbers.ts';
import { describePages, PAGE } from '../../base/sizes.ts';
import { WORTH_TELLING } from '../../diagnosis/thresholds.ts';
import type { TopProcesses } from '../read/recordings/top.ts';
import { type Day, type Interval, pagesOf, timeOf } from './day.ts';

const MOST_PROGRAMS = 5;
const PAGING_SPACE = 'paging space in use';

export interface Growth {
  /** A program's name, or `the kernel`, `pinned shared memory`, `programs and their shared memory`, `the file cache` or `paging space in use`. */
  what: string;
  kind: 'program' | 'total';
  bytes: number;
  from: string;
  to: string;
  /** How many processes of a program were running at those two times. */
  processes?: [number, number];
  /** TOP's sizes add up to more than the machine grew, so `bytes` is the machine's growth. */
  atMost?: boolean;
}

/** The greatest rise from a low to a later high. An interval in which a program was idle says nothing about it. */
function greatestRise(day: Day, pagesAt: (interval: Interval) => number | undefined) {
  let low: { pages: number; interval: Interval } | undefined;
  let best: { pages: number; from: Interval; to: Interval } | undefined;
  for (const interval of day.intervals()) {
    if (interval.rebooted) low = undefined;
    const pages = pagesAt(interval);
    if (pages === undefined) continue;
    if (!low || pages <= low.pages) low = { pages, interval };
    if (pages - low.pages > (best?.pages ?? 0)) best = { pages: pages - low.pages, from: low.interval, to: interval };
  }
  return best && best.pages >= WORTH_TELLING * best.to.memory ? best : undefined;
}

const span = (pages: number, from: Interval, to: Interval) => ({
  bytes: Math.round(pages) * PAGE,
  from: timeOf(from.at),
  to: timeOf(to.at),
});

function totalsThatGrew(day: Day): Growth[] {
  const totals: Record<string, (interval: Interval) => number | undefined> = {
    'programs and their shared memory': (one) => pagesOf(one, 'comp') - pagesOf(one, 'system'),
    'pinned shared memory': (one) => Math.max(0, pagesOf(one, 'pinned') - pagesOf(one, 'system')),
    'the kernel': (one) => pagesOf(one, 'system'),
    'the file cache': (one) => pagesOf(one, 'numperm'),
    [PAGING_SPACE]: ({ pagingUsed }) => pagingUsed,
  };
  return Object.entries(totals).flatMap(([what, pagesAt]): Growth[] => {
    const rise = greatestRise(day, pagesAt);
    return rise ? [{ what, kind: 'total', ...span(rise.pages, rise.from, rise.to) }] : [];
  });
}

/** Where paging space filled, a program's resident size hides its growth, and its virtual size is used. */
export const measureFor = (growth: Growth[]): 'size' | 'resident' =>
  growth.some(({ what }) => what === PAGING_SPACE) ? 'size' : 'resident';

function programsThatGrew(top: TopProcesses, day: Day, totals: Growth[]): Growth[] {
  const measure = measureFor(totals);
  const ofPrograms = totals.filter(({ what }) => what === PAGING_SPACE || what.startsWith('programs'));
  const most = measure === 'size' ? sum(ofPrograms.map(({ bytes }) => bytes / PAGE)) : Number.POSITIVE_INFINITY;
  const largestFirst = [...top.programs].sort(([, a], [, b]) => largest(b[measure]) - largest(a[measure]));
  return largestFirst.slice(0, 4 * MOST_PROGRAMS).flatMap(([what, series]): Growth[] => {
    const sizes = series[measure];
    const start = sizes.findIndex((size) => size !== undefined);
    // TOP has no rows in a recording's first interval. A program that first shows later than that is taken to be new.
    const rise = greatestRise(day, ({ index }) => sizes[index] ?? (index > 1 && index < start ? 0 : undefined));
    if (!rise) return [];
    const { pages, from, to } = rise;
    const [before, after] = [from, to].map(({ index }) => series.processes[index] ?? 0);
    const amount = span(Math.min(pages, most), from, to);
    return [{ what, kind: 'program', ...amount, processes: [before, after], atMost: pages > most }];
  });
}

export function growthIn(top: TopProcesses, day: Day): Growth[] {
  const bySize = (some: Growth[]): Growth[] => some.sort((a, b) => b.bytes - a.bytes);
  const totals = bySize(totalsThatGrew(day));
  return [...totals, ...bySize(programsThatGrew(top, day, totals)).slice(0, MOST_PROGRAMS)];
}

export function describeGrowth({ what, bytes, from, to, processes, atMost }: Growth): string {
  const [start, end] = [from, to].map((time) => time.slice(0, 16).replace('T', ' '));
  const until = end.slice(0, 10) === start.slice(0, 10) ? end.slice(11) : end;
  const count = processes && processes[0] !== processes[1] ? ` (from ${processes.join(' to ')} running)` : '';
  const amount = `${atMost ? 'by as much as ' : ''}${describePages(bytes / PAGE)}`;
  return `${what}${count}: up ${amount}, from ${start} to ${until}`;
}
