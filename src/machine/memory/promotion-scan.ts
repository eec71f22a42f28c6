// Looking for runs to promote, where no fault has found them: in storage that starts full, and after paging.
import type { Machine } from '../state.ts';
import { SECOND } from '../timers.ts';
import { promoteIfRipe } from './fault.ts';
import { RUN } from './frames.ts';
import type { Segment } from './types.ts';

/** psmd moves on by this many runs of each segment in a second, and is called at least every few seconds. */
const RUNS_A_SECOND = 200;
const LONGEST_PAUSE = 5;

export function promoteAll(m: Machine, segment: Segment): void {
  if (segment.mixed) for (let first = 0; first < segment.size; first += RUN) promoteIfRipe(m, segment, first);
}

export function scanForPromotion(m: Machine): void {
  if (!m.limits.mixedSegments || m.limits.promoteAt > RUN || m.time < m.medium.promotesFrom) return;
  const hand = Math.floor(m.time / SECOND) * RUNS_A_SECOND;
  for (const segment of m.segments) {
    if (!segment.mixed || segment.resident - segment.promoted * RUN < m.limits.promoteAt) continue;
    const runs = Math.floor(segment.size / RUN);
    for (let step = Math.min(runs, RUNS_A_SECOND * LONGEST_PAUSE); step > 0; step--)
      promoteIfRipe(m, segment, ((hand + step) % runs) * RUN);
  }
}
