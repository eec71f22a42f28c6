// The few things that a recording does not show, estimated from the first part of it.

import { mean, round, sum } from '../../base/numbers.ts';
import { describePages, PAGE } from '../../base/sizes.ts';
import { IDLE_SHARE, LASTING, NEARLY_FULL, PAGING } from '../../diagnosis/thresholds.ts';
import { tuningAtBoot } from '../../machine/boot.ts';
import type { MachineSpec } from '../../machine/spec.ts';
import { type Interval, pagesOf } from '../facts/day.ts';
import { clamp, HEAP_HOT, HEAP_ROUND, pinnedToStrand } from '../twin/hardware.ts';
import type { Row } from './row.ts';

/** The share of a recording's intervals that the fit may see. */
const FITTED_SHARE = 0.5;
/** Of the paging space in use when a recording begins under pressure, this share is taken to be out of memory. */
const OUT_AT_START = 0.25;
/** A cache of more than this percentage is not just what minperm keeps. */
const LARGE_CACHE = 10;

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
  /** The percentage of memory to which a limit, such as WLM's, holds the programs. */
  limit?: number;
  /** It pages beside a large cache, which only files that are read again can cause. So more memory would hold them. */
  rereads: boolean;
}

/** Each page that enters the cache takes a free or a stolen frame. What the reads do not account for, the writes did. */
function rewrittenShare(seen: Interval[], seconds: number[]): number {
  const total = (rate: (interval: Interval) => number): number =>
    sum(seen.slice(1).map((one, index) => rate(one) * seconds[index + 1]));
  const grown = pagesOf(seen[seen.length - 1], 'numperm') - pagesOf(seen[0], 'numperm');
  const entered = grown + total(({ fr, po }) => Math.max(0, fr - po));
  const writes = total(({ pgout, po }) => Math.max(0, pgout - po));
  const newlyWritten = entered - total(({ pgin, pi }) => Math.max(0, pgin - pi));
  return writes > 0 ? round(clamp(1 - newlyWritten / writes, 0, 1), 2) : 0;
}

/**
 * All but `round`, which takes a run to find: see `refined`. Paging beside free memory has two causes that a recording
 * may not tell apart, the 64 KB reserve and a limit, and then there is a fit for each.
 */
export function firstFits(intervals: Interval[], seconds: number[], spec: MachineSpec): Fit[] {
  const seen = intervals.slice(0, Math.ceil(intervals.length * FITTED_SHARE));
  const { frames, lruable } = tuningAtBoot(spec, {});
  const paging = seen.filter(({ po }) => po >= PAGING);
  const average = (figure: (interval: Interval) => number): number => mean(paging.map(figure));
  const [free, isLasting] = [average((one) => one.free), paging.length >= LASTING];
  const isHeld = isLasting && paging.filter((one) => one.free > IDLE_SHARE * one.memory).length > paging.length / 2;
  const isShort = isHeld || (isLasting && average(({ comp }) => comp) > NEARLY_FULL);
  const fit: Fit = {
    intervals: seen.length,
    rewritten: rewrittenShare(seen, seconds),
    round: HEAP_ROUND,
    hot: isShort ? 1 : HEAP_HOT,
    write: isShort
      ? round(
          clamp(
            average(({ po }) => po) /
              Math.max(
                1,
                average(({ pi }) => pi),
              ),
            0.1,
            1,
          ),
          2,
        )
      : 0.3,
    pinned64K: 0,
    rereads: isLasting && !isShort && average(({ numperm }) => numperm) > LARGE_CACHE,
    pagedAtStart: isShort && seen[0].po >= PAGING ? Math.round(OUT_AT_START * (seen[0].pagingUsed ?? 0)) * PAGE : 0,
  };
  if (!isHeld) return [fit];
  const pinned = average((one) => pagesOf(one, 'pinned'));
  const limit = round((100 * (average((one) => pagesOf(one, 'comp')) - pinned)) / lruable, 2);
  const isFreeMedium = average((one) => one.mediumFree ?? one.free) >= free / 2;
  const stranding = isFreeMedium ? pinnedToStrand(spec, free, pinned - (frames - lruable)) : 0;
  const limited = { ...fit, limit: clamp(limit, 1, 99) };
  return stranding > 0 ? [{ ...fit, pinned64K: Math.round(stranding) * PAGE }, limited] : [limited];
}

/** Page-ins grow with the rate of access, so a run of the fitted part says how far off that rate is. */
export function refined(fit: Fit, recorded: { pi: number }[], simulated: { pi: number }[]): Fit {
  const [real, run] = [recorded, simulated].map((rows) => sum(rows.slice(0, fit.intervals).map(({ pi }) => pi)));
  return real > 0 && run > 0 ? { ...fit, round: round(clamp((fit.round * run) / real, 5, 86_400)) } : fit;
}

export const isHypothesis = ({ pinned64K, limit }: Fit): boolean => pinned64K > 0 || limit !== undefined;

/** `comp` drives the run throughout. The others were seen in the fitted part. */
export function fittedTo(fit: Fit, recorded: Row[]): (keyof Row)[] {
  const hasPaging = recorded.slice(0, fit.intervals).some(({ pi, po }) => pi > 0 || po > 0);
  return [
    'comp',
    'numperm',
    'fr',
    ...(hasPaging ? (['pi', 'po'] as const) : []),
    ...(isHypothesis(fit) ? (['fre'] as const) : []),
  ];
}

export function describeFit({ intervals, rewritten, round: seconds, hot, pinned64K, limit }: Fit): string {
  const parts = [
    `${Math.round(100 * rewritten)}% of file writes go to cached pages`,
    `programs make one access for each page every ${seconds} s, ${hot < 1 ? `mostly in ${100 * hot}% of them` : 'evenly'}`,
    pinned64K > 0 &&
      `as a hypothesis, ${describePages(pinned64K / PAGE)} of pinned memory has 64 KB pages, whose reserve stays free`,
    limit && `as a hypothesis, a limit such as WLM's holds programs to ${Math.round(limit)}% of memory`,
  ];
  return `Fitted on the first ${intervals} intervals: ${parts.filter(Boolean).join('; ')}.`;
}
