// The least memory with which a recorded day would not have paged, found by replaying it at other sizes.

import { UserError } from '../../base/errors.ts';
import { largest, mean } from '../../base/numbers.ts';
import { GB, MB, PAGE } from '../../base/sizes.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import { withMemory } from '../../machine/reconfigure.ts';
import { checkSpec, kernelOf, memoryFramesOf } from '../../machine/spec.ts';
import { DAEMON_PAGES } from '../../machine/system/bare.ts';
import type { Facts } from '../facts/facts.ts';
import type { Interval } from '../read/recordings/recording.ts';
import { prepare } from '../replay/replay.ts';
import { simulate } from '../replay/simulate.ts';
import { clamp } from '../twin/hardware.ts';

export const HEADROOM = 0.2;
const BISECTIONS = 5;
const MOST_DOUBLINGS = 3;

/** Sizes are in bytes. */
export interface Sizing {
  current: number;
  least: number;
  recommended: number;
  reliable: boolean;
  /** The mean file cache now and at the recommended size. */
  cache: { now: number; recommended: number };
  /** Bytes a second: disk reads now, and the most that the smaller cache could add. Undefined without nmon's FILE. */
  reads: { now: number; mostExtra?: number };
}

function roundedUp(bytes: number): number {
  const step = bytes > 8 * GB ? GB : 256 * MB;
  return Math.ceil(bytes / step) * step;
}

export function sizeOfDay(facts: Facts): Sizing {
  const { spec, day, intervals, explained, unchanged } = prepare(facts, {});
  const current = memoryFramesOf(spec) * PAGE;
  const isEnough = (bytes: number): boolean => {
    try {
      const changed = withMemory(spec, bytes);
      checkSpec(changed);
      return simulate(changed, day, { set: [], untilPaging: true })[0].every(({ po }) => po < PAGING);
    } catch (error) {
      if (error instanceof UserError) return false;
      throw error;
    }
  };
  const inMegabytes = (bytes: number): number => Math.ceil(bytes / MB / 16) * 16 * MB;
  const peak = largest(day.demands.map(({ pinned, pageable }) => pinned + pageable)) + DAEMON_PAGES;
  // Less memory can stop the paging that re-read files cause, by forgetting them sooner. That is no size to advise.
  const tooLittle = unchanged.some(({ po }) => po >= PAGING) ? current : 0;
  let low = Math.max(tooLittle, (current * peak) / kernelOf(spec).lruable);
  let high = inMegabytes(1.25 * low);
  let found = isEnough(high);
  for (let tries = 0; !found && tries < MOST_DOUBLINGS; tries++) {
    [low, high] = [high, 2 * high];
    found = isEnough(high);
  }
  for (let tries = 0; found && tries < BISECTIONS; tries++) {
    const middle = inMegabytes((low + high) / 2);
    if (isEnough(middle)) high = middle;
    else low = middle;
  }
  const recommended = roundedUp(high * (1 + HEADROOM));
  const average = (figure: (interval: Interval) => number): number => mean(intervals.map(figure));
  const now = (average(({ numperm }) => numperm) * current) / 100;
  const then = clamp(recommended - (average(({ comp }) => comp) * current) / 100, 0, now);
  const reads = average(({ pgin, pi }) => Math.max(0, pgin - pi)) * PAGE;
  // At worst, reads are spread evenly over the cache, and those of the part that goes must come from disk.
  const hits = Math.max(0, average(({ readch }) => readch) * PAGE - reads);
  const mostExtra = facts.recording.fields.has('readch') ? Math.round(hits * (1 - then / (now || 1))) : undefined;
  return {
    current,
    least: high,
    recommended,
    reliable: explained && found,
    cache: { now: Math.round(now), recommended: Math.round(then) },
    reads: { now: Math.round(reads), mostExtra: now > 0 ? mostExtra : 0 },
  };
}

/** For several days, oldest first, the neediest counts. */
export function sizingOver(sizings: Sizing[]): Sizing | undefined {
  const [neediest] = sizings.toSorted((a, b) => b.least - a.least);
  return (
    neediest && {
      ...neediest,
      current: sizings[sizings.length - 1].current,
      reliable: sizings.every(({ reliable }) => reliable),
    }
  );
}
