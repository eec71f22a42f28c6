// The two-pass scan. Each pass steals what is unreferenced and clears the bit of the rest, so the second pass
// over a bucket takes whatever was not touched since the first.
import { STEAL } from '../devices/disk.ts';
import { release } from '../memory/allocate.ts';
import { IN_TRANSIT, KIND, MODIFIED, NONE, PINNED, REFERENCED } from '../memory/frames.ts';
import { append, type List, unlink } from '../memory/lists.ts';
import { pageOut } from '../memory/page-out.ts';
import { frameAt, type Pool } from '../memory/pools.ts';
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

/** Looks at one frame. Returns true if it went straight to the free list. */
function examine(m: Machine, pool: Pool, order: Order, frame: number): boolean {
  const { frames } = m;
  const flags = frames.flags[frame];
  if (flags & (IN_TRANSIT | REFERENCED)) {
    if (!(flags & IN_TRANSIT)) frames.flags[frame] = flags & ~REFERENCED;
    return false;
  }
  const segment = m.segments[frames.segment[frame]];
  if (flags & MODIFIED) {
    if (pageOut(m, segment, frame, STEAL)) order.wanted--;
    return false;
  }
  release(m, pool, segment, frame);
  order.wanted--;
  return true;
}

export function scanFrameTable(m: Machine, pool: Pool, order: Order): void {
  const { flags, segment } = m.frames;
  const pools = m.pools.length;
  const end = Math.min(pool.bucketStart + m.limits.lrubucket, pool.unused);
  let { hand } = pool;
  let frame = pool.lastScanned;
  for (; hand < end && order.scansLeft > 0 && order.wanted > 0; hand++) {
    frame = frameAt(pools, pool.index, hand);
    order.scansLeft--;
    if (flags[frame] & PINNED || !((order.kinds >> (flags[frame] & KIND)) & 1)) continue;
    if (order.wlmClass === EVERY_CLASS || m.segments[segment[frame]].wlmClass.index === order.wlmClass) {
      examine(m, pool, order, frame);
    }
  }
  pool.lastScanned = frame;
  pool.hand = hand;
  if (hand < end) return;
  if (pool.secondPass) pool.bucketStart = end < pool.unused ? end : 0;
  pool.secondPass = !pool.secondPass;
  pool.hand = pool.bucketStart;
}

function scanList(m: Machine, pool: Pool, order: Order, list: List): void {
  const { frames } = m;
  if (list.firstPassLeft === 0 && list.spared === 0) {
    list.firstPassLeft = Math.min(m.limits.lrubucket, list.size);
    list.cursor = list.head;
  }
  let frame = pool.lastScanned;
  for (; list.firstPassLeft > 0 && order.scansLeft > 0 && order.wanted > 0; order.scansLeft--) {
    if (list.cursor === NONE) {
      list.firstPassLeft = 0;
      break;
    }
    frame = list.cursor;
    list.cursor = frames.next[frame];
    list.firstPassLeft--;
    if (!examine(m, pool, order, frame)) list.spared++;
  }
  list.spared = Math.min(list.spared, list.size);
  for (; list.firstPassLeft === 0 && list.spared > 0 && order.scansLeft > 0 && order.wanted > 0; order.scansLeft--) {
    frame = list.head;
    list.spared--;
    if (examine(m, pool, order, frame)) continue;
    unlink(frames, list, frame);
    append(frames, list, frame);
  }
  pool.lastScanned = frame;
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
