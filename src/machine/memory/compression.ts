// Active Memory Expansion: a place for a stolen working page that costs CPU time and part of a frame, and no disk time.
import { MB, PAGE } from '../../base/sizes.ts';
import { expandedFramesOf } from '../spec.ts';
import type { Machine } from '../state.ts';
import { allocate, release } from './allocate.ts';
import { BACKED, MODIFIED } from './frames.ts';
import { freeIn, MEDIUM_SHIFT, poolOf } from './pools.ts';
import type { Expansion, Pool, Segment } from './types.ts';

/** Nanoseconds for 4 KB. Assumed. */
const [COMPRESS_COST, DECOMPRESS_COST] = [30_000, 15_000];
/** The share of true memory that the pool leaves for pages in use, beyond what cannot be compressed. */
export const WORKING_ROOM = 0.05;
/** A pool that holds less than this says too little about how well the rest would compress. */
const TELLING = (16 * MB) / PAGE;

/** The real pages that programs see. */
export const visibleFrames = (m: Machine): number =>
  m.expansion ? expandedFramesOf(m.memoryFrames, m.spec.expansion) : m.memoryFrames;

/** The most frames that the compressed pool may have. */
function poolLimit(m: Machine, { pool }: Expansion): number {
  const { minperm, maxfree, expansion } = m.limits;
  const all = m.memoryFrames / m.scale;
  const pinned = (m.memoryFrames - m.poolFrames) / m.scale + m.pinned - pool.resident;
  const needed = pinned + minperm + maxfree * m.small.pools.length + WORKING_ROOM * all;
  return Math.max(0, Math.floor(all - Math.max(needed, expansion.leastUncompressed * all)));
}

/** Simulated 4 KB pages that are in use, compressed or not. */
const inUse = (m: Machine, { pool, pages }: Expansion): number =>
  m.memoryFrames / m.scale - freeIn(m.small) - (freeIn(m.medium) << MEDIUM_SHIFT) - pool.resident + pages;

/** In real 4 KB pages. The deficit is what the expanded size promises, and a full pool at this ratio cannot hold. */
export function expansionFigures(m: Machine, expansion: Expansion) {
  const { pool, pages, used } = expansion;
  const ratio = used > 0 && pages > 0 ? pages / used : 0;
  const most = poolLimit(m, expansion) * m.scale;
  const size = visibleFrames(m);
  const holds = m.memoryFrames - most + most * ratio;
  const deficit = pages * m.scale < TELLING && most >= TELLING ? 0 : Math.max(0, Math.round(size - holds));
  const taken = Math.min(size, Math.round(inUse(m, expansion) * m.scale));
  return {
    size,
    ratio,
    most,
    deficit: Math.min(deficit, size - taken),
    free: Math.max(0, size - taken - deficit),
    poolSize: pool.resident * m.scale,
    poolFree: Math.max(0, Math.floor((pool.resident - used) * m.scale)),
    compressed: pages * m.scale,
  };
}

function charge(m: Machine, cost: number, pages: number): void {
  m.kernelCost += cost * pages * m.scale;
  m.counters.expansionTime += cost * pages * m.scale * m.limits.microsecondsPerCost;
}

/** The pool takes free frames below ame_minfree_mem of room, and gives them back above ame_maxfree_mem. */
function resizePool(m: Machine, expansion: Expansion, most: number): void {
  const { pool, used } = expansion;
  const { minfree, maxfree } = m.limits.expansion;
  const wanted = Math.min(Math.ceil(used + minfree), Math.max(most, Math.ceil(used)), pool.size);
  // One more than it must, so that lrud still frees some of what it steals.
  const step = Math.min(wanted, Math.max(Math.ceil(used), pool.resident + 1));
  while (pool.resident < step && allocate(m, pool, pool.resident, step - pool.resident, MODIFIED) > 0);
  if (pool.resident - used <= maxfree && expansion.pages > 0) return;
  const kept = expansion.pages > 0 ? Math.ceil(used + (minfree + maxfree) / 2) : 0;
  while (pool.resident > kept) {
    const page = pool.resident - 1;
    const frame = pool.table[page] - 1;
    release(m, poolOf(m.small, frame), pool, frame);
    pool.table[page] = 0;
  }
}

/** Frees a working page's frame by compressing it. Returns false if it must go to paging space instead. */
export function compress(m: Machine, pool: Pool, segment: Segment, frame: number): boolean {
  const { expansion } = m;
  if (!expansion || segment.fileSystem || m.spec.expansion === 1) return false;
  const { frames, shift } = pool.psize;
  const pages = 1 << shift;
  const most = poolLimit(m, expansion);
  const isExpandedFull = (inUse(m, expansion) + pool.psize.maxfree * m.small.pools.length) * m.scale > visibleFrames(m);
  if (isExpandedFull || segment.ratio <= 1 || expansion.used + pages / segment.ratio > most) return false;
  if (segment.packed.length < segment.table.length) {
    const packed = new Uint8Array(segment.table.length);
    packed.set(segment.packed);
    segment.packed = packed;
  }
  segment.packed[frames.page[frame]] = MODIFIED | (frames.flags[frame] & BACKED);
  segment.packedPages++;
  release(m, pool, segment, frame);
  expansion.pages += pages;
  expansion.used += pages / segment.ratio;
  m.counters.compressions += pages;
  charge(m, COMPRESS_COST, pages);
  resizePool(m, expansion, most);
  return true;
}

/** Takes a page out of the pool, as its process ends or it is brought back. */
export function unpack(m: Machine, segment: Segment, page: number): void {
  const { expansion } = m;
  if (!expansion) return;
  const pages = 1 << segment.psize.shift;
  segment.packed[page] = 0;
  segment.packedPages--;
  expansion.pages -= pages;
  expansion.used = expansion.pages > 0 ? expansion.used - pages / segment.ratio : 0;
  resizePool(m, expansion, 0);
}

/** Returns false if there is no frame for it. */
export function decompress(m: Machine, segment: Segment, page: number): boolean {
  if (allocate(m, segment, page, 1, segment.packed[page]) === 0) return false;
  unpack(m, segment, page);
  m.counters.decompressions += 1 << segment.psize.shift;
  charge(m, DECOMPRESS_COST, 1 << segment.psize.shift);
  return true;
}
