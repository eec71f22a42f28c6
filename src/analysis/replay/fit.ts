// The few things that a recording does not show, estimated from the first part of it.

import { mean, round, sum } from '../../base/numbers.ts';
import { describePages, PAGE } from '../../base/sizes.ts';
import { HEAVY_PAGING, NEARLY_FULL, PAGING } from '../../diagnosis/thresholds.ts';
import { tuningAtBoot } from '../../machine/boot.ts';
import type { MachineSpec } from '../../machine/spec.ts';
import type { Interval } from '../read/recordings/recording.ts';
import { clamp, HEAP_HOT, HEAP_ROUND, pinnedToStrand } from '../twin/hardware.ts';

/** The share of a recording's intervals that the fit may see. */
const FITTED_SHARE = 0.5;
/** Of the paging space in use when a recording begins under pressure, this share is taken to be out of memory. */
const OUT_AT_START = 0.25;

export interface Fit {
  intervals: number;
  /** The share of file writes that go to pages which are cached already. */
  rewritten: number;
  /** Seconds in which programs make as many accesses as they have pages, the share of pages that gets most, and of writes. */
  round: number;
  hot: number;
  write: number;
  /** Bytes of pinned memory that has 64 KB pages, and of programs that are paged out at the start. */
  pinned64K: number;
  pagedAtStart: number;
  /** It pages beside a large cache, which only files that are read again can cause. So more memory would hold them. */
  rereads: boolean;
}

/** Each page that enters the cache takes a free or a stolen frame. What the reads do not account for, the writes did. */
function rewrittenShare(seen: Interval[], seconds: number[], frames: number): number {
  const total = (rate: (interval: Interval) => number): number =>
    sum(seen.slice(1).map((one, index) => rate(one) * seconds[index + 1]));
  const grown = ((seen[seen.length - 1].numperm - seen[0].numperm) * frames) / 100;
  const entered = grown + total(({ fr, po }) => Math.max(0, fr - po));
  const writes = total(({ pgout, po }) => Math.max(0, pgout - po));
  const newlyWritten = entered - total(({ pgin, pi }) => Math.max(0, pgin - pi));
  return writes > 0 ? round(clamp(1 - newlyWritten / writes, 0, 1), 2) : 0;
}

/** All but `round`, which takes a run to find: see `refined`. */
export function firstFit(intervals: Interval[], seconds: number[], spec: MachineSpec): Fit {
  const seen = intervals.slice(0, Math.ceil(intervals.length * FITTED_SHARE));
  const { frames, lruable, numpsblks } = tuningAtBoot(spec, {});
  const paging = seen.filter(({ po }) => po >= HEAVY_PAGING);
  const average = (name: keyof Interval): number => mean(paging.map((interval) => interval[name]));
  const isStranded = paging.length >= 3 && average('free') > 0.03 * frames;
  const pinned = (average('pinned') * frames) / 100 - (frames - lruable);
  const stranding = isStranded ? pinnedToStrand(spec, average('free'), pinned) : 0;
  const shortOfMemory = stranding > 0 || (paging.length >= 3 && average('comp') > NEARLY_FULL);
  return {
    intervals: seen.length,
    rewritten: rewrittenShare(seen, seconds, frames),
    round: HEAP_ROUND,
    hot: shortOfMemory ? 1 : HEAP_HOT,
    write: shortOfMemory ? round(clamp(average('po') / Math.max(1, average('pi')), 0.1, 1), 2) : 0.3,
    pinned64K: Math.round(stranding) * PAGE,
    rereads: paging.length >= 3 && !shortOfMemory && average('numperm') > 10,
    pagedAtStart:
      shortOfMemory && seen[0].po >= PAGING
        ? Math.round(OUT_AT_START * Math.max(0, numpsblks - seen[0].pagingFree)) * PAGE
        : 0,
  };
}

/** Page-ins grow with the rate of access, so a run of the fitted part says how far off that rate is. */
export function refined(fit: Fit, recorded: { pi: number }[], simulated: { pi: number }[]): Fit {
  const [real, run] = [recorded, simulated].map((rows) => sum(rows.slice(0, fit.intervals).map(({ pi }) => pi)));
  return real > 0 && run > 0 ? { ...fit, round: round(clamp((fit.round * run) / real, 5, 86_400)) } : fit;
}

export function describeFit({ intervals, rewritten, round: seconds, hot, pinned64K }: Fit): string {
  const parts = [
    `${Math.round(100 * rewritten)}% of file writes go to cached pages`,
    `programs make one access for each page every ${seconds} s, ${hot < 1 ? `mostly in ${100 * hot}% of them` : 'evenly'}`,
    ...(pinned64K ? [`${describePages(pinned64K / PAGE)} of pinned memory has 64 KB pages`] : []),
  ];
  return `Fitted on the first ${intervals} intervals: ${parts.join('; ')}.`;
}
