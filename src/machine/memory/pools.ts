// Memory pools and their free lists. Frames are dealt to the pools in stripes, so memory can be added to all of them.
import type { Machine } from '../state.ts';
import { LRUD, newTimer, setTimer } from '../timers.ts';
import { type FrameTable, NONE } from './frames.ts';
import type { Pool } from './types.ts';

const STRIPE_BITS = 6;
export const STRIPE = 64;

export function newPool(index: number): Pool {
  return {
    index,
    frames: 0,
    free: 0,
    freeHead: NONE,
    freeTail: NONE,
    unused: 0,
    leaving: 0,
    lists: [],
    lrud: newTimer(LRUD, index),
    stealing: false,
    fruitless: 0,
    hand: 0,
    bucketStart: 0,
    secondPass: false,
    lastScanned: NONE,
  };
}

export const poolOf = (m: Machine, frame: number): Pool => m.pools[(frame >> STRIPE_BITS) % m.pools.length];

/** The frame at a position within a pool. */
export const frameAt = (pools: number, pool: number, position: number): number =>
  (((position >> STRIPE_BITS) * pools + pool) << STRIPE_BITS) | (position & (STRIPE - 1));

/** Gives each pool its part of a frame table that is new, or has grown. */
export function dealFrames(m: Machine): void {
  const total = m.frames.flags.length;
  const round = STRIPE * m.pools.length;
  for (const pool of m.pools) {
    const last = Math.min(STRIPE, Math.max(0, (total % round) - pool.index * STRIPE));
    const frames = Math.floor(total / round) * STRIPE + last;
    pool.free += frames - pool.frames;
    pool.frames = frames;
  }
}

/** Links the next stripe of frames that were never used into an empty free list. */
export function useFreshFrames(m: Machine, pool: Pool): void {
  const count = Math.min(STRIPE - (pool.unused % STRIPE), pool.frames - pool.unused);
  const first = frameAt(m.pools.length, pool.index, pool.unused);
  for (let frame = first; frame < first + count; frame++) {
    m.frames.next[frame] = frame + 1;
    if (m.limits.lists) m.frames.previous[frame] = frame - 1;
  }
  pool.unused += count;
  pushFree(m.frames, pool, first, first + count - 1);
}

/** Adds frames that are already linked to each other. They keep those links when they move on to an LRU list. */
export function pushFree(frames: FrameTable, pool: Pool, first: number, last: number): void {
  frames.next[last] = NONE;
  frames.previous[first] = pool.freeTail;
  if (pool.freeHead === NONE) pool.freeHead = first;
  else frames.next[pool.freeTail] = first;
  pool.freeTail = last;
}

export function wakeLrud(m: Machine, pool: Pool): void {
  if (pool.lrud.slot < 0) setTimer(m.timers, pool.lrud, m.time);
}

export function wakeEveryLrud(m: Machine): void {
  for (const pool of m.pools) wakeLrud(m, pool);
}
