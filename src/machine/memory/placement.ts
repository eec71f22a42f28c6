// Which pool gives a page its frame, on a machine with SRADs.
import type { Limits } from '../limits.ts';
import type { Machine } from '../state.ts';
import { MEDIUM_SHIFT, STRIPE, twinOfPool } from './pools.ts';
import { hasFrameToSpare, takeSpare } from './psmd.ts';
import type { PageSize, Pool, Segment } from './types.ts';

export function memplaceOf({ use }: Segment): keyof Limits['firstTouch'] | undefined {
  if (use === 'heap' || use === 'private' || use === 'library data') return 'memplace_data';
  return use === 'shared' ? 'memplace_shm_named' : use === 'file' ? 'memplace_unmapped_file' : undefined;
}

export function isLocal(m: Machine, segment: Segment): boolean {
  if (segment.srad < 0) return false;
  const tunable = memplaceOf(segment);
  return tunable !== undefined && (segment.mcm || m.limits.firstTouch[tunable]);
}

/** The frames that a pool gives before another's turn. */
export const turnOf = (m: Machine): number => Math.ceil(STRIPE / 2 / m.scale);

function hasFrame(m: Machine, pool: Pool): boolean {
  if (pool.free === 0 && m.mediumInUse) takeSpare(m, pool);
  return pool.free > 0;
}

/**
 * The pool at a local segment's home with the most free. With none free it is one that has frames on their way, which
 * the caller waits for. Where lrud is freeing nothing there is none, and the page goes elsewhere.
 */
export function homePool(m: Machine, segment: Segment): Pool | undefined {
  if (!isLocal(m, segment)) return undefined;
  let best: Pool | undefined;
  let most = -1;
  for (const pool of segment.psize.pools) {
    if (pool.srad !== segment.srad) continue;
    const free = m.small.pools[pool.index].free + (m.medium.pools[pool.index].free << MEDIUM_SHIFT);
    const worth = hasFrame(m, pool) ? free : pool.leaving > 0 && !segment.pinned ? 0 : -1;
    if (worth <= most) continue;
    best = pool;
    most = worth;
  }
  return best;
}

const hasRoom = (m: Machine, pool: Pool): boolean =>
  pool.free > pool.psize.maxfree + turnOf(m) || (m.mediumInUse && hasFrameToSpare(m, twinOfPool(m, pool)));

function poolsIn({ pools }: PageSize, srad: number): number {
  let count = 0;
  for (const pool of pools) if (pool.srad === srad) count++;
  return count;
}

/** SRADs that have room give alike. Once none has, each pool gives by its size, so that all turn over at one pace. */
export function nextInRotation(m: Machine, psize: PageSize): Pool | undefined {
  const { pools } = psize;
  if (psize.turnLeft > 0 && pools[psize.turn].free > 0) return pools[psize.turn];
  let anyHasRoom = false;
  for (const pool of pools) anyHasRoom ||= hasRoom(m, pool);
  for (let tried = 0; tried < 2 * pools.length; tried++) {
    psize.turn = (psize.turn + 1) % pools.length;
    const pool = pools[psize.turn];
    const isChoosy = anyHasRoom && tried < pools.length;
    if ((isChoosy && !hasRoom(m, pool)) || !hasFrame(m, pool)) continue;
    const part = isChoosy ? 1 / poolsIn(psize, pool.srad) : pool.share * pools.length;
    psize.turnLeft = Math.ceil(turnOf(m) * part);
    return pool;
  }
  return undefined;
}
