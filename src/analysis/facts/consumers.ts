// Who has the memory, and in a recording, who took it.

import { largest, sum } from '../../base/numbers.ts';
import { describePages, PAGE } from '../../base/sizes.ts';
import type { Consumer } from '../../diagnosis/evidence.ts';
import type { Capture } from '../read/capture.ts';
import type { Interval } from '../read/recordings/recording.ts';
import { timeOf } from '../read/recordings/recording.ts';

/** A change of less than this share of memory is not worth telling. */
const WORTH_TELLING = 0.01;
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

/** It rose at nearly every sighting, and was still there at the end. */
function leaksIn({ top, recording }: Capture, memory = Number.POSITIVE_INFINITY): Consumer[] {
  return [...top.trends.values()].flatMap(({ name, pid, first, last, steps, rises }) => {
    const [grown, seconds] = [last.size - first.size, (last.index - first.index) * (recording.interval ?? 0)];
    const isSteady = steps >= 5 && rises >= 0.9 * steps && recording.length - last.index <= 3;
    const matters = grown >= WORTH_TELLING * memory;
    return isSteady && matters && seconds > 0
      ? { name, pid, size: last.size, growth: { rate: grown / seconds, seconds } }
      : [];
  });
}

/** Shared memory counts once, under its owner. ipcs and svmon may both list it, and then ipcs is believed. */
export function consumersOf(capture: Capture, memory: number | undefined): Consumer[] {
  const listed = [...capture.consumers];
  const source = listed.some(([key]) => key.startsWith('shmid')) ? 'shmid' : 'segment';
  const shared = new Map<string, Consumer>();
  for (const [, { name, size, pagedOut = 0 }] of listed.filter(([key]) => key.startsWith(source))) {
    const sofar = shared.get(name);
    shared.set(name, {
      name,
      shared: true,
      size: size + (sofar?.size ?? 0),
      pagedOut: pagedOut + (sofar?.pagedOut ?? 0),
    });
  }
  const processes = listed.map(([, consumer]) => consumer).filter((consumer) => !consumer.shared);
  const programs = [...capture.top.programs].map(([name, { resident }]) => ({ name, size: largest(resident) }));
  return [
    ...shared.values(),
    ...(processes.length ? processes : programs),
    ...leaksIn(capture, memory).map((one) => ({ ...one, withShared: true })),
  ];
}

/** The greatest rise from a low to a later high. An interval in which a program was idle says nothing about it. */
function greatestRise(capture: Capture, memory: number, pagesAt: (interval: Interval) => number | undefined) {
  let low: { pages: number; interval: Interval } | undefined;
  let best: { pages: number; from: Interval; to: Interval } | undefined;
  for (const interval of capture.recording.intervals()) {
    const pages = pagesAt(interval);
    if (pages === undefined) continue;
    if (!low || pages <= low.pages) low = { pages, interval };
    if (pages - low.pages > (best?.pages ?? 0)) best = { pages: pages - low.pages, from: low.interval, to: interval };
  }
  return best && best.pages >= WORTH_TELLING * memory ? best : undefined;
}

const span = (pages: number, from: Interval, to: Interval) => ({
  bytes: Math.round(pages) * PAGE,
  from: timeOf(from.at),
  to: timeOf(to.at),
});

function totalsThatGrew(capture: Capture, memory: number): Growth[] {
  const pages = (share: number): number => (share * memory) / 100;
  const totals: Record<string, (interval: Interval) => number> = {
    'programs and their shared memory': ({ comp, system }) => pages(comp - system),
    'pinned shared memory': ({ pinned, system }) => pages(Math.max(0, pinned - system)),
    'the kernel': ({ system }) => pages(system),
    'the file cache': ({ numperm }) => pages(numperm),
    [PAGING_SPACE]: ({ pagingFree }) => -pagingFree,
  };
  return Object.entries(totals).flatMap(([what, pagesAt]): Growth[] => {
    const rise = greatestRise(capture, memory, pagesAt);
    return rise ? [{ what, kind: 'total', ...span(rise.pages, rise.from, rise.to) }] : [];
  });
}

/** Where paging space filled, a program's resident size hides its growth, and its virtual size is used. */
function programsThatGrew(capture: Capture, memory: number, totals: Growth[]): Growth[] {
  const measure = totals.some(({ what }) => what === PAGING_SPACE) ? 'size' : 'resident';
  const ofPrograms = totals.filter(({ what }) => what === PAGING_SPACE || what.startsWith('programs'));
  const most = measure === 'size' ? sum(ofPrograms.map(({ bytes }) => bytes / PAGE)) : Number.POSITIVE_INFINITY;
  const largestFirst = [...capture.top.programs].sort(([, a], [, b]) => largest(b[measure]) - largest(a[measure]));
  return largestFirst.slice(0, 4 * MOST_PROGRAMS).flatMap(([what, series]): Growth[] => {
    const sizes = series[measure];
    const start = sizes.findIndex((size) => size !== undefined);
    // TOP has no rows in a recording's first interval. A program that first shows later than that is taken to be new.
    const rise = greatestRise(
      capture,
      memory,
      ({ index }) => sizes[index] ?? (index > 1 && index < start ? 0 : undefined),
    );
    if (!rise) return [];
    const { pages, from, to } = rise;
    const [before, after] = [from, to].map(({ index }) => series.processes[index] ?? 0);
    const amount = span(Math.min(pages, most), from, to);
    return [{ what, kind: 'program', ...amount, processes: [before, after], atMost: pages > most }];
  });
}

export function growthIn(capture: Capture, memory: number): Growth[] {
  const bySize = (some: Growth[]): Growth[] => some.sort((a, b) => b.bytes - a.bytes);
  const totals = bySize(totalsThatGrew(capture, memory));
  return [...totals, ...bySize(programsThatGrew(capture, memory, totals)).slice(0, MOST_PROGRAMS)];
}

export function describeGrowth({ what, bytes, from, to, processes, atMost }: Growth): string {
  const [start, end] = [from, to].map((time) => time.slice(0, 16).replace('T', ' '));
  const until = end.slice(0, 10) === start.slice(0, 10) ? end.slice(11) : end;
  const count = processes && processes[0] !== processes[1] ? ` (from ${processes.join(' to ')} running)` : '';
  const amount = `${atMost ? 'by as much as ' : ''}${describePages(bytes / PAGE)}`;
  return `${what}${count}: up ${amount}, from ${start} to ${until}`;
}
