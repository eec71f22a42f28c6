// The two-pass scan. Each pass steals what is unreferenced and clears the bit of the rest, so the second pass
// over a bucket takes whatever was not touched since the first.
import { STEAL } from '../devices/disk.ts';
import { release } from '../memory/allocate.ts';
import { compress } from '../memory/compression.ts';
import { BUSY, IN_TRANSIT, KIND, MODIFIED, NONE, PINNED, REFERENCED } from '../memory/frames.ts';
import { appendRun, type List, unlinkRun } from '../memory/lists.ts';
import { pageOut } from '../memory/page-out.ts';
import { frameAt, STRIPE } from '../memory/pools.ts';
import type { Pool } from '../memory/types.ts';
import type { Machine } from '../state.ts';

export const EVERY_CLASS = -1;

/** One slice of lrud's work: what it may take, and how far it has got. */
export interface Order {
  /** One bit for each kind. */
  kinds: number;
  wlmClass: number;
  wanted: number;
  scansLeft: number;
}

export const allows = (order: Order, list: List): boolean =>
  ((order.kinds >> list.kind) & 1) === 1 && (order.wlmClass === EVERY_CLASS || order.wlmClass === list.wlmClass);

const bucketOf = (m: Machine, pool: Pool): number => Math.max(1, m.limits.lrubucket >> pool.psize.shift);

/** A frame in transit keeps its reference: its page has not yet had the chance to be used. */
const unreferenced = (flags: number): number => (flags & IN_TRANSIT ? flags : flags & ~REFERENCED);

/** Steals an unreferenced frame. Returns how many went straight to the free list: none if it must first be written. */
function steal(m: Machine, pool: Pool, order: Order, frame: number, most: number): number {
  const segment = m.segments[pool.psize.frames.segment[frame]];
  if (pool.psize.frames.flags[frame] & MODIFIED) {
    // A class at its limit must give pages up, and a compressed one would still be its own.
    if (m.expansion && order.wlmClass === EVERY_CLASS && compress(m, pool, segment, frame)) {
      order.wanted--;
      return 1;
    }
    if (pageOut(m, segment, frame, STEAL)) order.wanted--;
    return 0;
  }
  const freed = release(m, pool, segment, frame, Math.min(most, order.wanted));
  order.wanted -= freed;
  return freed;
}

/** Scans neighbouring frames. Returns how many it looked at. */
function scanRange(m: Machine, pool: Pool, order: Order, first: number, count: number): number {
  const { flags, segment } = pool.psize.frames;
  const { kinds, wlmClass } = order;
  const end = first + count;
  let frame = first;
  while (frame < end) {
    const bits = flags[frame];
    if (bits & PINNED || !((kinds >> (bits & KIND)) & 1)) frame++;
    else if (wlmClass !== EVERY_CLASS && m.segments[segment[frame]].wlmClass.index !== wlmClass) frame++;
    else if (bits & BUSY) flags[frame++] = unreferenced(bits);
    else {
      frame += steal(m, pool, order, frame, end - frame) || 1;
      if (order.wanted === 0) break;
    }
  }
  pool.lastScanned = frame - 1;
  return frame - first;
}

export function scanFrameTable(m: Machine, pool: Pool, order: Order): void {
  const pools = pool.psize.pools.length;
  const end = Math.min(pool.bucketStart + bucketOf(m, pool), pool.unused);
  while (pool.hand < end && order.scansLeft > 0 && order.wanted > 0) {
    const neighbours = pools === 1 ? end : STRIPE - (pool.hand % STRIPE);
    const count = Math.min(neighbours, end - pool.hand, order.scansLeft);
    const scanned = scanRange(m, pool, order, frameAt(pool, pool.hand), count);
    pool.hand += scanned;
    order.scansLeft -= scanned;
  }
  if (pool.hand < end) return;
  if (pool.secondPass) pool.bucketStart = end < pool.unused ? end : 0;
  pool.secondPass = !pool.secondPass;
  pool.hand = pool.bucketStart;
}

function firstPass(m: Machine, pool: Pool, order: Order, list: List): void {
  const { flags, next } = pool.psize.frames;
  const most = Math.min(list.firstPassLeft, order.scansLeft);
  let frame = list.cursor;
  let scanned = 0;
  let freed = 0;
  while (scanned < most && frame !== NONE) {
    const bits = flags[frame];
    if (bits & BUSY) {
      flags[frame] = unreferenced(bits);
      frame = next[frame];
      scanned++;
      continue;
    }
    // Freeing the frame under the cursor moves the cursor on.
    list.cursor = frame;
    const count = steal(m, pool, order, frame, most - scanned);
    frame = count > 0 ? list.cursor : next[frame];
    scanned += count || 1;
    freed += count;
    if (order.wanted === 0) break;
  }
  list.cursor = frame;
  list.firstPassLeft = frame === NONE ? 0 : list.firstPassLeft - scanned;
  list.spared += scanned - freed;
  order.scansLeft -= scanned;
  if (frame !== NONE) pool.lastScanned = frame;
}

/** What the first pass spared is at the head. What the second spares too goes to the tail. */
function secondPass(m: Machine, pool: Pool, order: Order, list: List): void {
  const { frames } = pool.psize;
  list.spared = Math.min(list.spared, list.size);
  while (list.spared > 0 && order.scansLeft > 0 && order.wanted > 0) {
    const frame = list.head;
    const bits = frames.flags[frame];
    const freed = bits & BUSY ? 0 : steal(m, pool, order, frame, Math.min(list.spared, order.scansLeft));
    if (bits & BUSY) frames.flags[frame] = unreferenced(bits);
    if (freed === 0) {
      unlinkRun(frames, list, frame, frame);
      appendRun(frames, list, frame, frame);
    }
    list.spared -= freed || 1;
    order.scansLeft -= freed || 1;
    pool.lastScanned = frame;
  }
}

function scanList(m: Machine, pool: Pool, order: Order, list: List): void {
  if (list.firstPassLeft === 0 && list.spared === 0) {
    list.firstPassLeft = Math.min(bucketOf(m, pool), list.size);
    list.cursor = list.head;
  }
  if (list.firstPassLeft > 0) firstPass(m, pool, order, list);
  if (list.firstPassLeft === 0) secondPass(m, pool, order, list);
}

/** Scans the list that is owed most. Over time each allowed list is scanned in proportion to its size. */
export function scanLists(m: Machine, pool: Pool, order: Order, allowed: number): void {
  let chosen: List | undefined;
  for (const list of pool.lists) {
    if (list.size > 0 && allows(order, list) && (chosen === undefined || list.credit > chosen.credit)) chosen = list;
  }
  if (chosen === undefined) return;
  const { size } = chosen;
  const before = order.scansLeft;
  scanList(m, pool, order, chosen);
  if (size === allowed) return;
  const scanned = before - order.scansLeft;
  for (const list of pool.lists) {
    if (list !== chosen && allows(order, list)) list.credit += (scanned * list.size) / allowed;
  }
  chosen.credit -= scanned - (scanned * size) / allowed;
}
