// What a recording asked of its machine, as against how the machine answered.

import { mean } from '../../base/numbers.ts';
import { PAGE, PAGES_PER_LARGE_PAGE } from '../../base/sizes.ts';
import { NEARLY_FULL } from '../../diagnosis/thresholds.ts';
import { tuningAtBoot } from '../../machine/boot.ts';
import type { MachineSpec } from '../../machine/spec.ts';
import { DAEMON_PAGES } from '../../machine/system/bare.ts';
import type { Interval } from '../read/recordings/recording.ts';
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
}

/**
 * nmon shows only the resident part of computational memory. Growth in the use of paging space is the rest of it where
 * the machine is full, or where the resident part fell by as much.
 */
function pagedOut(intervals: Interval[], frames: number, fit: Fit): number[] {
  let [overflow, displaced] = [fit.pagedAtStart / PAGE, 0];
  const stranded = fit.pinned64K > 0;
  return intervals.map(({ comp, numperm, pagingFree }, index) => {
    const before = intervals[Math.max(0, index - 1)];
    const taken = before.pagingFree - pagingFree;
    const fell = ((before.comp - comp) * frames) / 100;
    const isFull = comp >= NEARLY_FULL || (stranded && numperm < 100 - NEARLY_FULL);
    overflow = !isFull ? 0 : Math.max(0, overflow + taken);
    displaced = !isFull ? Math.max(0, displaced + Math.min(taken, fell)) : 0;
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
  const outside = pagedOut(intervals, frames, fit);
  const usual = mean(intervals.slice(0, fit.intervals).map(({ user }) => user));
  return intervals.map((interval, index) => {
    const pinned = Math.max(frames - lruable, (interval.pinned * frames) / 100);
    return {
      seconds: seconds[index],
      pinned: Math.max(0, pinned - (frames - lruable) - largePages),
      pageable: Math.max(0, (interval.comp * frames) / 100 - pinned - DAEMON_PAGES) + outside[index],
      reads: Math.max(0, interval.pgin - interval.pi),
      writes: Math.max(0, interval.pgout - interval.po) * (1 - fit.rewritten),
      pace: fit.hot === 1 && usual >= 1 ? clamp(interval.user / usual, 0.25, 4) : 1,
    };
  });
}
