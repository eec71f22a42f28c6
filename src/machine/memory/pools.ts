// Memory pools and their free lists. Frames are dealt to the pools in stripes, so memory can be added to all of them.
import { apportion, poolsAmong, type Srad } from '../srads.ts';
import type { Machine } from '../state.ts';
import { LRUD, newTimer, setTimer } from '../timers.ts';
import { FREE, type FrameTable, NONE, newFrameTable, PARKED } from './frames.ts';
import type { PageSize, Pool } from './types.ts';

export const MEDIUM_SHIFT = 4;
const STRIPE_BITS = 6;
export const STRIPE = 64;

function newPool(psize: PageSize, index: number, lrud: number, { srad, share }: Pick<Pool, 'srad' | 'share'>): Pool {
  return {
    index,
    srad,
    share,
    stripes: [],
    psize,
    frames: 0,
    free: 0,
    freeHead: NONE,
    freeTail: NONE,
    fresh: 0,
    unused: 0,
    parked: NONE,
    pinned: 0,
    locked: 0,
    promoted: 0,
    promotedBacked: 0,
    promotedHand: 0,
    rowsOwed: 0,
    turnover: 0,
    leaving: 0,
    lists: [],
    lrud: newTimer(LRUD, lrud),
    stealing: false,
    fruitless: 0,
    hand: 0,
    bucketStart: 0,
    secondPass: false,
    lastScanned: NONE,
  };
}

/** Rows enough for a page size to have all of memory. Rounding may give one pool of 64 KB frames a stripe more. */
export const rowsFor = (smallFrames: number, shift: number, pools: number): number =>
  shift === 0 ? smallFrames : (smallFrames >> shift) + 2 * STRIPE * pools;

export function newPageSize(shift: number, smallFrames: number, pools: number, srads?: Srad[]): PageSize {
  const frames = newFrameTable(rowsFor(smallFrames, shift, pools));
  const psize: PageSize = {
    shift,
    frames,
    pools: [],
    stripeOwners: srads && [],
    turn: 0,
    turnLeft: 0,
    minfree: 0,
    maxfree: 0,
    promotesFrom: 0,
  };
  const places = srads && poolsAmong(srads, pools);
  for (let index = 0; index < pools; index++)
    psize.pools.push(
      newPool(psize, index, shift === 0 ? index : pools + index, places?.[index] ?? { srad: 0, share: 1 / pools }),
    );
  return psize;
}

export const poolOf = ({ pools, stripeOwners }: PageSize, frame: number): Pool =>
  pools[
    pools.length === 1 ? 0 : stripeOwners ? stripeOwners[frame >> STRIPE_BITS] : (frame >> STRIPE_BITS) % pools.length
  ];

/** The same memory pool's frames of the other size. */
export const twinOfPool = (m: Machine, pool: Pool): Pool =>
  (pool.psize === m.small ? m.medium : m.small).pools[pool.index];

/** The frame at a position within a pool. */
export const frameAt = ({ psize, index, stripes }: Pool, position: number): number =>
  ((psize.stripeOwners ? stripes[position >> STRIPE_BITS] : (position >> STRIPE_BITS) * psize.pools.length + index) <<
    STRIPE_BITS) |
  (position & (STRIPE - 1));

export function addFresh(pool: Pool, frames: number): void {
  pool.frames += frames;
  pool.free += frames;
  pool.fresh += frames;
}

/** Gives a pool the next stripes of its table, until it has rows for so many frames. */
function addStripes(pool: Pool, owners: number[], frames: number): void {
  while (pool.stripes.length * STRIPE < frames) pool.stripes.push(owners.push(pool.index) - 1);
}

/** Unequal pools get whole stripes, but for the table's last, which is filled first when the table grows. */
function dealByShare(m: Machine, owners: number[], mediumOwners: number[]): void {
  const { frames, pools } = m.small;
  const sizeOf = (pool: Pool): number => pool.frames + (twinOfPool(m, pool).frames << MEDIUM_SHIFT);
  let left = pools.reduce((rest, pool) => rest - sizeOf(pool), frames.flags.length);
  const give = (pool: Pool, stripes: number): void => {
    const count = Math.min(left, (pool.stripes.length + stripes) * STRIPE - sizeOf(pool));
    left -= count;
    addFresh(pool, count);
    addStripes(pool, owners, sizeOf(pool));
    addStripes(twinOfPool(m, pool), mediumOwners, sizeOf(pool) >> MEDIUM_SHIFT);
  };
  for (const pool of pools) give(pool, 0);
  const stripes = apportion(
    pools.map(({ share }) => share),
    Math.ceil(left / STRIPE),
  );
  for (const pool of pools) give(pool, stripes[pool.index]);
}

/** Gives each pool, as 4 KB frames, its part of a frame table that is new or has grown. */
export function dealFrames(m: Machine): void {
  const { frames, pools, stripeOwners } = m.small;
  if (stripeOwners && m.medium.stripeOwners) {
    dealByShare(m, stripeOwners, m.medium.stripeOwners);
    return;
  }
  const total = frames.flags.length;
  const round = STRIPE * pools.length;
  for (const pool of pools) {
    const last = Math.min(STRIPE, Math.max(0, (total % round) - pool.index * STRIPE));
    const had = pool.frames + (twinOfPool(m, pool).frames << MEDIUM_SHIFT);
    addFresh(pool, Math.floor(total / round) * STRIPE + last - had);
  }
}

/** Takes free frames out of a pool, for psmd. */
export function removeFree(pool: Pool, count: number): void {
  const { flags, next } = pool.psize.frames;
  const fresh = Math.min(count, pool.fresh);
  for (let left = count - fresh; left > 0; left--) {
    const frame = pool.freeHead;
    pool.freeHead = next[frame];
    flags[frame] = PARKED;
    next[frame] = pool.parked;
    pool.parked = frame;
  }
  pool.fresh -= fresh;
  pool.free -= count;
  pool.frames -= count;
}

/** Gives rows to a stripe's worth of fresh frames, and links them into an empty free list. */
export function useFreshFrames(pool: Pool): void {
  const { frames } = pool.psize;
  for (let count = 0; count < STRIPE && pool.fresh > 0 && pool.parked !== NONE; count++, pool.fresh--) {
    const frame = pool.parked;
    pool.parked = frames.next[frame];
    frames.flags[frame] = FREE;
    pushFree(frames, pool, frame, frame);
  }
  if (pool.freeHead !== NONE) return;
  const count = Math.min(STRIPE - (pool.unused % STRIPE), pool.fresh);
  const first = frameAt(pool, pool.unused);
  for (let frame = first; frame < first + count; frame++) {
    frames.next[frame] = frame + 1;
    frames.previous[frame] = frame - 1;
  }
  pool.unused += count;
  pool.fresh -= count;
  pushFree(frames, pool, first, first + count - 1);
}

/** Unlinks the first free frame. The caller counts it. */
export function popFree(pool: Pool): number {
  if (pool.freeHead === NONE) useFreshFrames(pool);
  const frame = pool.freeHead;
  pool.freeHead = pool.psize.frames.next[frame];
  return frame;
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
  for (const pool of m.pools) if (pool.psize === m.small || m.mediumInUse) wakeLrud(m, pool);
}

export function freeIn({ pools }: PageSize): number {
  let free = 0;
  for (const pool of pools) free += pool.free;
  return free;
}
