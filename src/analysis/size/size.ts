// The least memory with which a recorded day would not have paged, found by replaying it at other sizes.

import { UserError } from '../../base/errors.ts';
import { largest, mean, round, sum } from '../../base/numbers.ts';
import { describePages, GB, MB, PAGE } from '../../base/sizes.ts';
import { describeSeconds } from '../../diagnosis/process-rules.ts';
import { FULL, LASTING, PAGING } from '../../diagnosis/thresholds.ts';
import { kernelOf, memoryFramesOf } from '../../machine/spec.ts';
import { DAEMON_PAGES } from '../../machine/system/bare.ts';
import { type Interval, pagesOf } from '../facts/day.ts';
import type { Facts } from '../facts/facts.ts';
import { isPagingIn, needOf, riseAtEnd } from '../facts/need.ts';
import { followsRepages } from '../replay/doubts.ts';
import { prepare } from '../replay/replay.ts';
import { simulate } from '../replay/simulate.ts';
import { clamp } from '../twin/hardware.ts';

export const HEADROOM = 0.2;
/** A working day, in hours. Less than that misses too much of what a machine does. */
const LEAST_HOURS = 8;
const BISECTIONS = 5;
const MOST_DOUBLINGS = 3;
/** The oldest default of maxpin%. */
const PINNABLE = 0.8;

/** Sizes are in bytes. */
export interface Sizing {
  current: number;
  least: number;
  recommended: number;
  reliable: boolean;
  hours: number;
  /** Why it is not reliable. */
  doubts: string[];
  /** Why the size is more than the replay alone would give. */
  caution?: string;
  /** The mean file cache now and at the recommended size. */
  cache: { now: number; recommended: number };
  /** Bytes a second: disk reads now, and the most that the smaller cache could add. Undefined without nmon's FILE. */
  reads: { now: number; mostExtra?: number };
}

/** One recording's, before it is known what others there are. */
export interface DaySizing extends Sizing {
  /** It holds only if no later day was recorded. */
  growing?: string;
}

type Prepared = ReturnType<typeof prepare>;

export const inMegabytes = (bytes: number): number => Math.ceil(bytes / MB / 16) * 16 * MB;

function roundedUp(bytes: number): number {
  const step = bytes > 8 * GB ? GB : 256 * MB;
  return Math.ceil(bytes / step) * step;
}

function search({ spec, load, intervals, unchanged }: Prepared): number | undefined {
  const isEnough = (memory: number): boolean => {
    try {
      return simulate(spec, load, { set: [], memory, untilPaging: true })[0].every(({ po }) => po < PAGING);
    } catch (error) {
      if (error instanceof UserError) return false;
      throw error;
    }
  };
  const peak = largest(load.demands.map(({ pinned, pageable }) => pinned + pageable)) + DAEMON_PAGES;
  // Less memory can stop the paging that re-read files cause, by forgetting them sooner. That is no size to advise.
  const tooLittle = largest(intervals.map(({ memory }, index) => (unchanged[index].po >= PAGING ? memory : 0)));
  let low = PAGE * Math.max(tooLittle, (memoryFramesOf(spec) * peak) / kernelOf(spec).lruable);
  let high = inMegabytes(1.25 * low);
  for (let tries = 0; !isEnough(high); tries++) {
    if (tries === MOST_DOUBLINGS) return undefined;
    [low, high] = [high, 2 * high];
  }
  for (let tries = 0; tries < BISECTIONS; tries++) {
    const middle = inMegabytes((low + high) / 2);
    if (isEnough(middle)) high = middle;
    else low = middle;
  }
  return high;
}

function stillGrowing({ consumers, day }: Facts): string | undefined {
  const leak = consumers.find(({ growth }) => growth);
  if (leak) return `${leak.name} was still growing when the recording ended.`;
  const rise = riseAtEnd(day);
  return (
    rise && `Programs were still growing when the recording ended, by ${describePages(rise.lately)} in its last part.`
  );
}

export function sizeOfDay(facts: Facts): DaySizing {
  const day = prepare(facts, {});
  const { intervals } = day;
  const bytes = (pages: (interval: Interval) => number): number[] => intervals.map((one) => PAGE * pages(one));
  const current = intervals[intervals.length - 1].memory * PAGE;
  const found = search(day);
  const seen = Math.max(
    largest(bytes(needOf)),
    (facts.day.leftOut.comp / 100) * current,
    largest(bytes((one) => pagesOf(one, 'pinned'))) / PINNABLE / (1 + HEADROOM),
  );
  const least = inMegabytes(Math.max(found ?? 0, seen));
  const inUse = Math.min(current, largest(bytes(({ memory, free }) => memory - free)) / (FULL / 100));
  const keepsCache = followsRepages(facts) && inUse > roundedUp(least * (1 + HEADROOM));
  const recommended = keepsCache ? Math.min(current, roundedUp(inUse)) : roundedUp(least * (1 + HEADROOM));
  const now = mean(bytes((one) => pagesOf(one, 'numperm')));
  const then = clamp(recommended - mean(bytes((one) => pagesOf(one, 'comp'))), 0, now);
  const reads = mean(bytes(({ pgin, pi }) => Math.max(0, pgin - pi)));
  // At worst, reads are spread evenly over the cache, and those of the part that goes must come from disk.
  const hits = Math.max(0, mean(bytes(({ readch }) => readch)) - reads);
  const mostExtra = facts.day.fields.has('readch') ? Math.round(hits * (1 - then / (now || 1))) : undefined;
  const doubts = [
    ...day.doubts,
    ...(intervals.filter((one) => isPagingIn(one) && one.po < PAGING).length >= LASTING
      ? ['Pages keep coming back from paging space, and how many of those that are out are in use is not known.']
      : []),
    ...(found ? [] : ['It paged at every size that was tried.']),
    ...(day.load.fit.rereads && followsRepages(facts)
      ? ['It pages for its file cache, and how large its files are is a hypothesis. Tune it first: see advise.']
      : []),
  ];
  return {
    ...{ current, least, recommended, doubts },
    reliable: doubts.length === 0,
    hours: sum(day.seconds) / 3600,
    growing: stillGrowing(facts),
    caution: keepsCache
      ? 'With lru_file_repage at 1 a smaller cache can page programs out, so its cache is kept.'
      : undefined,
    cache: { now: Math.round(now), recommended: Math.round(then) },
    reads: { now: Math.round(reads), mostExtra: now > 0 ? mostExtra : 0 },
  };
}

/** For several days, oldest first, the neediest counts. */
export function sizingOver(days: DaySizing[]): Sizing | undefined {
  if (days.length === 0) return undefined;
  const { growing: _, ...neediest } = days.toSorted((a, b) => b.recommended - a.recommended || b.least - a.least)[0];
  const { current, growing } = days[days.length - 1];
  const hours = sum(days.map((day) => day.hours));
  const doubts = [
    ...(hours < LEAST_HOURS
      ? [
          `Only ${describeSeconds(hours * 3600)} were recorded; a reliable size needs a recording of ${LEAST_HOURS} hours or more.`,
        ]
      : []),
    ...(growing ? [growing] : []),
    ...new Set(days.flatMap((day) => day.doubts)),
  ];
  return { ...neediest, current, hours: round(hours, 2), doubts, reliable: doubts.length === 0 };
}
