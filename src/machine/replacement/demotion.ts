// While lrud may take working pages it also passes over promoted ones, and demotes the idle, to take them 4 KB at a time.
import { KIND, PROMOTED, REFERENCED, RUN, WORKING } from '../memory/frames.ts';
import { frameAt } from '../memory/pools.ts';
import { demote } from '../memory/promotion.ts';
import type { Pool } from '../memory/types.ts';
import type { Machine } from '../state.ts';
import { SECOND } from '../timers.ts';
import { EVERY_CLASS, type Order } from './scan.ts';

/** Nothing is promoted for this long afterwards, since lrud would only demote it again. */
const CALM = 30 * SECOND;

/** Goes over a share of a memory pool's 64 KB frames. Returns how many promoted ones the order allowed. */
export function scanPromoted(m: Machine, { index }: Pool, { kinds, wlmClass }: Order, share: number): number {
  if (!((kinds >> WORKING) & 1)) return 0;
  const { frames, pools } = m.medium;
  const pool = pools[index];
  m.medium.promotesFrom = m.time + CALM;
  if (pool.promoted === 0) return 0;
  if (wlmClass !== EVERY_CLASS && !m.segments.some((one) => one.promoted > 0 && one.wlmClass.index === wlmClass))
    return 0;
  let seen = 0;
  pool.rowsOwed = Math.min(pool.rowsOwed + share * pool.unused, pool.unused);
  for (; pool.rowsOwed >= 1; pool.rowsOwed--) {
    pool.promotedHand = (pool.promotedHand + 1) % pool.unused;
    const frame = frameAt(pool, pool.promotedHand);
    const bits = frames.flags[frame];
    if ((bits & KIND) !== PROMOTED) continue;
    if (wlmClass !== EVERY_CLASS && m.segments[frames.segment[frame]].wlmClass.index !== wlmClass) continue;
    seen++;
    if (bits & REFERENCED) frames.flags[frame] = bits & ~REFERENCED;
    else demote(m, frame);
  }
  m.counters.scanned += seen * RUN;
  m.counters.mediumScanned += seen;
  return seen;
}
