// What a recording asked of its machine, as against how the machine answered.

import { mean } from '../../base/numbers.ts';
import { PAGE, PAGES_PER_LARGE_PAGE } from '../../base/sizes.ts';
import { NEARLY_FULL, PAGING } from '../../diagnosis/thresholds.ts';
import { tuningAtBoot } from '../../machine/boot.ts';
import type { MachineSpec } from '../../machine/spec.ts';
import { DAEMON_PAGES } from '../../machine/system/bare.ts';
import { type Interval, pagesOf } from '../facts/day.ts';
import { clamp } from '../twin/hardware.ts';
import type { Fit } from './fit.ts';

/** One interval's demands, in real pages that lie in the pools. */
export interface Demand {
  seconds: number;
  pinned: number;
  pageable: number;
  reads: number;
  writes: number;
  /** How busy the programs are, as a multiple of their mean in the fitted part. */
  pace: number;
  /** The recorded machine's size, and its cache, which a run takes only where it starts. */
  memory: number;
  cached: number;
  rebooted: boolean;
}

/**
 * nmon shows only the resident part of computational memory. Growth in the use of paging space is the rest of it where
 * the machine is full, or where the resident part fell by as much.
 */
function pagedOut(intervals: Interval[], fit: Fit): number[] {
  let [overflow, displaced] = [fit.pagedAtStart / PAGE, 0];
  return intervals.map((interval, index) => {
    const { comp, numperm, po, pagingUsed = 0, rebooted } = interval;
    const before = rebooted ? interval : intervals[Math.max(0, index - 1)];
    const taken = pagingUsed - (before.pagingUsed ?? 0);
    const fell = pagesOf(before, 'comp') - pagesOf(interval, 'comp');
    const isHeld = fit.pinned64K > 0 ? numperm < 100 - NEARLY_FULL : fit.limit !== undefined && po >= PAGING;
    const isFull = comp >= NEARLY_FULL || isHeld;
    overflow = !isFull || rebooted ? 0 : Math.max(0, overflow + taken);
    displaced = isFull || rebooted ? 0 : Math.max(0, displaced + Math.min(taken, fell));
    return overflow + displaced;
  });
}

/** How long each interval was. A gap between two recordings counts as one usual interval. */
export const secondsOf = (intervals: Interval[], usual = 300): number[] =>
  intervals.map(({ at }, index) => {
    const gap = at - (intervals[index - 1]?.at ?? Number.NaN);
    return gap > 0 && gap <= 10 * usual ? gap : usual;
  });

export function demandsOf(intervals: Interval[], seconds: number[], spec: MachineSpec, fit: Fit): Demand[] {
  const { frames, lruable } = tuningAtBoot(spec, {});
  const largePages = Number(spec.tunables?.lgpg_regions ?? 0) * PAGES_PER_LARGE_PAGE;
  const outside = pagedOut(intervals, fit);
  const usual = mean(intervals.slice(0, fit.intervals).map(({ user }) => user));
  return intervals.map((interval, index) => {
    const tables = interval.memory * (1 - lruable / frames);
    const pinned = Math.max(tables, pagesOf(interval, 'pinned'));
    return {
      seconds: seconds[index],
      pinned: Math.max(0, pinned - tables - largePages),
      pageable: Math.max(0, pagesOf(interval, 'comp') - pinned - DAEMON_PAGES) + outside[index],
      reads: Math.max(0, interval.pgin - interval.pi),
      writes: Math.max(0, interval.pgout - interval.po) * (1 - fit.rewritten),
      pace: fit.hot === 1 && usual >= 1 ? clamp(interval.user / usual, 0.25, 4) : 1,
      memory: interval.memory,
      cached: pagesOf(interval, 'numperm'),
      rebooted: interval.rebooted,
    };
  });
}
