// psmd, which moves memory between a pool's 4 KB and 64 KB frames: 1 MB at a time, and only when one size is short.
import type { Machine } from '../state.ts';
import { addFresh, MEDIUM_SHIFT, removeFree, twinOfPool, wakeLrud } from './pools.ts';
import type { Pool } from './types.ts';

/** 1 MB, in 64 KB pages. */
const CHUNK = 16;
/** Beyond its free list a size keeps three margins of unpinned frames, and has frames to spare only above one. */
const KEPT = 3;
const SPARE = 1;
/** A margin is maxfree, up to this many 4 KB pages: a long free list must not hold several times its length of cache. */
const WIDEST_MARGIN = 2048;

const maxfreeAnd = (m: Machine, { psize }: Pool, margins: number): number =>
  psize.maxfree + margins * Math.min(psize.maxfree, Math.ceil((WIDEST_MARGIN >> psize.shift) / m.scale));

/** The fewest frames that leave (100 - maxpin%) of them unpinned. */
const floorOf = (m: Machine, pool: Pool): number => Math.ceil((pool.pinned - pool.locked) / m.limits.maxpinShare);

/** Whether pinning has eaten into the 64 KB frames' reserve, so that they need more although some are free. */
export const lacksReserve = (m: Machine, pool: Pool): boolean =>
  pool.psize === m.medium && pool.frames - pool.promoted < floorOf(m, pool);

/** Promoted frames are 4 KB pages' memory, so they are no part of what the 64 KB side keeps. */
const leastFrames = (m: Machine, pool: Pool): number =>
  pool.promoted + Math.max(floorOf(m, pool), pool.pinned + maxfreeAnd(m, pool, KEPT));

export const hasFrameToSpare = (m: Machine, pool: Pool): boolean =>
  pool.free > maxfreeAnd(m, pool, SPARE) && pool.frames > leastFrames(m, pool);

/** Moves a chunk to a pool from its twin, leaving that `keptFree` free frames. Returns whether any moved. */
function move(m: Machine, to: Pool, keptFree: number): boolean {
  const from = twinOfPool(m, to);
  const available = Math.min(from.free - keptFree, from.frames - leastFrames(m, from));
  const pages = Math.min(Math.ceil(CHUNK / m.scale), available >> (MEDIUM_SHIFT - from.psize.shift));
  if (pages <= 0) return false;
  removeFree(from, pages << (MEDIUM_SHIFT - from.psize.shift));
  addFresh(to, pages << (MEDIUM_SHIFT - to.psize.shift));
  if (from.free + from.leaving < from.psize.minfree) wakeLrud(m, from);
  return true;
}

/** Takes from the other size what it has to spare, until the pool has enough. Returns whether it now has. */
export function takeSpare(m: Machine, pool: Pool): boolean {
  const spare = maxfreeAnd(m, twinOfPool(m, pool), SPARE);
  while (pool.free < pool.psize.minfree || lacksReserve(m, pool)) if (!move(m, pool, spare)) return false;
  return true;
}

/**
 * With nothing to spare, one size must give up pages that are in use. File cache goes first, and otherwise the size whose
 * pages are the idler. Returns whether that is the other size, whose lrud then does the stealing.
 */
export function takeFromTwin(m: Machine, pool: Pool, cacheToSpare: boolean): boolean {
  const twin = twinOfPool(m, pool);
  const twinGives = cacheToSpare ? pool.psize === m.medium : 2 * twin.turnover < pool.turnover;
  if (!twinGives && !lacksReserve(m, pool)) return false;
  const canShrink = twin.frames - CHUNK * CHUNK > leastFrames(m, twin);
  const moved = move(m, pool, twin.psize.minfree >> 2);
  return moved || (canShrink && cacheToSpare && twin.stealing);
}
