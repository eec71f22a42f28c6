// Who has the memory, and in a recording, who took it.

import { largest } from '../base/numbers.ts';
import { describePages, PAGE } from '../base/sizes.ts';
import type { Capture } from '../captures/capture.ts';
import type { Interval } from '../captures/recording.ts';
import { timeOf } from '../captures/recording.ts';
import type { Consumer } from '../diagnosis/evidence.ts';

/** A change of less than this share of memory is not worth telling. */
const WORTH_TELLING = 0.01;
const MOST_PROGRAMS = 5;

export interface Growth {
  /** A program's name, or `the kernel`, `pinned shared memory`, `programs and their shared memory` or `the file cache`. */
  what: string;
  kind: 'program' | 'total';
  bytes: number;
  from: string;
  to: string;
}

/** It rose at nearly every sighting, and was still there at the end. */
function leaksIn({ top, recording, facts }: Capture): Consumer[] {
  return [...top.trends.values()].flatMap(({ name, pid, first, last, steps, rises }) => {
    const [grown, seconds] = [last.size - first.size, (last.index - first.index) * (recording.interval ?? 0)];
    const isSteady = steps >= 5 && rises >= 0.9 * steps && recording.length - last.index <= 3;
    const matters = grown >= WORTH_TELLING * (facts.get('memory') ?? Number.POSITIVE_INFINITY);
    return isSteady && matters && seconds > 0
      ? { name, pid, size: last.size, growth: { rate: grown / seconds, seconds } }
      : [];
  });
}

/** Shared memory counts once, under its owner. ipcs and svmon may both list it, and then ipcs is believed. */
export function consumersOf(capture: Capture): Consumer[] {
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
  const programs = [...capture.top.programs].map(([name, sizes]) => ({ name, size: largest(sizes) }));
  return [
    ...shared.values(),
    ...(processes.length ? processes : programs),
    ...leaksIn(capture).map((one) => ({ ...one, withShared: true })),
  ];
}

/** The greatest rise from a low to a later high. An interval in which a program was idle says nothing about it. */
function greatestRise(capture: Capture, pagesAt: (interval: Interval) => number | undefined) {
  let low: { pages: number; at: number } | undefined;
  let best = { pages: 0, from: 0, to: 0 };
  for (const interval of capture.recording.intervals()) {
    const [pages, { at }] = [pagesAt(interval), interval];
    if (pages === undefined) continue;
    if (!low || pages <= low.pages) low = { pages, at };
    if (pages - low.pages > best.pages) best = { pages: pages - low.pages, from: low.at, to: at };
  }
  return best;
}

export function growthIn(capture: Capture): Growth[] {
  const memory = capture.facts.get('memory') ?? 0;
  const rise = (what: string, kind: Growth['kind'], pagesAt: (interval: Interval) => number | undefined): Growth[] => {
    const { pages, from, to } = greatestRise(capture, pagesAt);
    return pages > 0 && pages >= WORTH_TELLING * memory
      ? [{ what, kind, bytes: Math.round(pages) * PAGE, from: timeOf(from), to: timeOf(to) }]
      : [];
  };
  const totals: Record<string, (interval: Interval) => number> = {
    'programs and their shared memory': ({ comp, system }) => comp - system,
    'pinned shared memory': ({ pinned, system }) => Math.max(0, pinned - system),
    'the kernel': ({ system }) => system,
    'the file cache': ({ numperm }) => numperm,
  };
  const largestFirst = [...capture.top.programs]
    .sort(([, a], [, b]) => largest(b) - largest(a))
    .slice(0, 4 * MOST_PROGRAMS);
  const programs = largestFirst.flatMap(([name, sizes]) => {
    const start = sizes.findIndex((size) => size !== undefined);
    // TOP has no rows in a recording's first interval. A program that first shows later than that is taken to be new.
    return rise(name, 'program', ({ index }) => sizes[index] ?? (index > 1 && index < start ? 0 : undefined));
  });
  const bySize = (some: Growth[]): Growth[] => some.sort((a, b) => b.bytes - a.bytes);
  const ofTotals = Object.entries(totals).flatMap(([what, share]) =>
    rise(what, 'total', (interval) => (share(interval) * memory) / 100),
  );
  return [...bySize(ofTotals), ...bySize(programs).slice(0, MOST_PROGRAMS)];
}

export function describeGrowth({ what, kind, bytes, from, to }: Growth): string {
  const [start, end] = [from, to].map((time) => time.slice(0, 16).replace('T', ' '));
  const until = end.slice(0, 10) === start.slice(0, 10) ? end.slice(11) : end;
  return `${kind === 'program' ? `the processes of ${what}` : what}: up ${describePages(bytes / PAGE)}, from ${start} to ${until}`;
}
