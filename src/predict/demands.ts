// What a recording asked of its machine, as against how the machine answered.
import { PAGES_PER_LARGE_PAGE } from '../base/sizes.ts';
import type { Interval } from '../captures/recording.ts';
import { tuningAtBoot } from '../machine/boot.ts';
import type { MachineSpec } from '../machine/spec.ts';
import { DAEMON_PAGES } from '../machine/system/bare.ts';

/** The percentage of computational memory above which pages on paging space are there for want of room. */
const FULL = 94;

/** One interval's demands, in real pages that lie in the pools. */
export interface Demand {
  seconds: number;
  pinned: number;
  pageable: number;
  reads: number;
  writes: number;
}

/**
 * nmon shows only the resident part of computational memory. Growth in the use of paging space is the rest of it where
 * the machine is full, or where the resident part fell by as much.
 */
function pagedOut(intervals: Interval[], frames: number): number[] {
  let [overflow, displaced] = [0, 0];
  return intervals.map(({ comp, pagingFree }, index) => {
    const before = intervals[Math.max(0, index - 1)];
    const taken = before.pagingFree - pagingFree;
    const fell = ((before.comp - comp) * frames) / 100;
    overflow = comp < FULL ? 0 : Math.max(0, overflow + taken);
    displaced = comp < FULL ? Math.max(0, displaced + Math.min(taken, fell)) : 0;
    return overflow + displaced;
  });
}

export function demandsOf(intervals: Interval[], spec: MachineSpec, usual = 300): Demand[] {
  const { frames, lruable } = tuningAtBoot(spec, {});
  const largePages = Number(spec.tunables?.lgpg_regions ?? 0) * PAGES_PER_LARGE_PAGE;
  const outside = pagedOut(intervals, frames);
  return intervals.map((interval, index) => {
    const gap = interval.at - (intervals[index - 1]?.at ?? Number.NaN);
    const pinned = Math.max(frames - lruable, (interval.pinned * frames) / 100);
    return {
      seconds: gap > 0 && gap <= 10 * usual ? gap : usual,
      pinned: Math.max(0, pinned - (frames - lruable) - largePages),
      pageable: Math.max(0, (interval.comp * frames) / 100 - pinned - DAEMON_PAGES) + outside[index],
      reads: Math.max(0, interval.pgin - interval.pi),
      writes: Math.max(0, interval.pgout - interval.po),
    };
  });
}
