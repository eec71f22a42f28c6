// Giving a frame to a page, and taking it back. All counts of frames change here and nowhere else.
import type { Machine } from '../state.ts';
import type { Cap } from './caps.ts';
import { FREE, KINDS, NONE, PERSISTENT, PINNED, REFERENCED, WORKING } from './frames.ts';
import { append, unlink } from './lists.ts';
import { type Pool, popFree, pushFree, STRIPE, wakeLrud } from './pools.ts';
import type { Segment } from './segments.ts';

/** Fault sequence numbers wrap within this mask, which is far more than the history's length. */
export const SEQUENCE = 0x3fffffff;

export function isAtCap(m: Machine, segment: Segment): boolean {
  const { cap } = segment.wlmClass;
  if (cap.count >= cap.hard && !segment.pinned) return true;
  if (segment.kind === WORKING) return false;
  return m.fileCap.count >= m.fileCap.hard || (segment.kind !== PERSISTENT && m.clientCap.count >= m.clientCap.hard);
}

/** Pools take turns, a stripe each. One with an empty free list is passed over. */
function poolWithFrame(m: Machine): Pool | undefined {
  if (--m.turnLeft >= 0 && m.pools[m.turn].free > 0) return m.pools[m.turn];
  for (let tried = 0; tried < m.pools.length; tried++) {
    m.turn = (m.turn + 1) % m.pools.length;
    m.turnLeft = STRIPE / 4;
    if (m.pools[m.turn].free > 0) return m.pools[m.turn];
  }
  return undefined;
}

const fills = (cap: Cap): boolean => ++cap.count - cap.leaving > cap.wake;

/** Maps a page to a free frame, with these flags. Returns NONE when it must wait for lrud. */
export function allocate(m: Machine, segment: Segment, page: number, flags: number): number {
  const pool = isAtCap(m, segment) ? undefined : poolWithFrame(m);
  if (pool === undefined) return NONE;
  const { frames } = m;
  const { kind } = segment;
  const frame = popFree(m, pool);
  m.faultSequence = (m.faultSequence + 1) & SEQUENCE;
  frames.flags[frame] = flags | kind | REFERENCED | (segment.pinned ? PINNED : 0);
  frames.segment[frame] = segment.index;
  frames.page[frame] = page;
  frames.fault[frame] = m.faultSequence;
  segment.table[page] = frame + 1;
  segment.resident++;
  m.resident[kind]++;
  if (segment.pinned) m.pinned++;
  else {
    const list = pool.lists[segment.wlmClass.index * KINDS + kind - 1];
    list.size++;
    if (m.limits.lists) append(frames, list, frame);
  }

  let short = fills(segment.wlmClass.cap) || pool.free + pool.leaving < m.limits.minfree;
  if (kind !== WORKING) {
    if (fills(m.fileCap)) short = true;
    if (kind !== PERSISTENT && fills(m.clientCap)) short = true;
  }
  if (short) {
    m.pressure++;
    wakeLrud(m, pool);
  }
  return frame;
}

/** Puts a frame on its pool's free list. Its page keeps the fault's number, for the repage history. */
export function release(m: Machine, pool: Pool, segment: Segment, frame: number): void {
  const { frames } = m;
  const { kind } = segment;
  if (segment.pinned) m.pinned--;
  else {
    const list = pool.lists[segment.wlmClass.index * KINDS + kind - 1];
    list.size--;
    if (m.limits.lists) unlink(frames, list, frame);
  }
  segment.table[frames.page[frame]] = ~frames.fault[frame];
  segment.resident--;
  segment.wlmClass.cap.count--;
  m.resident[kind]--;
  if (kind !== WORKING) {
    m.fileCap.count--;
    if (kind !== PERSISTENT) m.clientCap.count--;
  }
  frames.flags[frame] = FREE;
  pushFree(frames, pool, frame);
}

/** Counts a frame in or out of those that are stolen and still being written. */
export function countLeaving(m: Machine, pool: Pool, segment: Segment, change: number): void {
  pool.leaving += change;
  segment.wlmClass.cap.leaving += change;
  if (segment.kind === WORKING) return;
  m.fileCap.leaving += change;
  if (segment.kind !== PERSISTENT) m.clientCap.leaving += change;
}
