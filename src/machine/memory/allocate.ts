// Giving frames to pages, and taking them back. Counts of frames change only here and in promotion.ts.
// Both work on runs, because files come and go in runs, and the counts then change once for each.

import type { Machine } from '../state.ts';
import type { Cap } from './caps.ts';
import { FREE, isFileKind, KINDS, NONE, PERSISTENT, PINNED, REFERENCED, SEQUENCE } from './frames.ts';
import { appendRun, type List, unlinkRun } from './lists.ts';
import { homePool, nextInRotation, turnOf } from './placement.ts';
import { pushFree, useFreshFrames, wakeLrud } from './pools.ts';
import { lacksReserve, takeSpare } from './psmd.ts';
import type { PageSize, Pool, Segment } from './types.ts';

export const listOf = (pool: Pool, segment: Segment): List =>
  pool.lists[segment.wlmClass.index * KINDS + segment.kind - 1];
const roomUnder = (cap: Cap): number => cap.hard - cap.count;
const isNear = (cap: Cap): boolean => cap.count - cap.leaving > cap.wake;

/** How many more of its pages the hard limits allow a segment. */
export function roomFor(m: Machine, segment: Segment): number {
  const room = segment.pinned ? SEQUENCE : roomUnder(segment.wlmClass.cap) >> segment.psize.shift;
  if (!isFileKind(segment.kind)) return room;
  return Math.min(room, roomUnder(m.fileCap), segment.kind === PERSISTENT ? room : roomUnder(m.clientCap));
}

function needsLrud(m: Machine, pool: Pool, { kind, wlmClass, pinned }: Segment): boolean {
  const short = pool.free + pool.leaving < pool.psize.minfree || (pinned && lacksReserve(m, pool));
  if ((short && !(m.mediumInUse && takeSpare(m, pool))) || isNear(wlmClass.cap)) return true;
  return isFileKind(kind) && (isNear(m.fileCap) || (kind !== PERSISTENT && isNear(m.clientCap)));
}

/** Pools and segments count pages of their own size, and the machine and its limits 4 KB pages. */
export function countResident(m: Machine, pool: Pool, segment: Segment, change: number): void {
  const small = change << segment.psize.shift;
  pool.free -= change;
  segment.resident += change;
  segment.wlmClass.cap.count += small;
  m.resident[segment.kind] += small;
  if (segment.pinned) {
    m.pinned += small;
    pool.pinned += change;
    if (segment.locked) pool.locked += change;
  } else listOf(pool, segment).size += change;
  if (!isFileKind(segment.kind)) return;
  m.fileCap.count += change;
  if (segment.kind !== PERSISTENT) m.clientCap.count += change;
}

/** Counts a frame in or out of those that are stolen and still being written. */
export function countLeaving(m: Machine, pool: Pool, segment: Segment, change: number): void {
  pool.leaving += change;
  segment.wlmClass.cap.leaving += change << segment.psize.shift;
  if (!isFileKind(segment.kind)) return;
  m.fileCap.leaving += change;
  if (segment.kind !== PERSISTENT) m.clientCap.leaving += change;
}

/** Pools take turns, a few frames each. One with an empty free list is passed over. */
function poolWithFrame(m: Machine, psize: PageSize): Pool | undefined {
  if (psize.stripeOwners) return nextInRotation(m, psize);
  const { pools } = psize;
  if (psize.turnLeft > 0 && pools[psize.turn].free > 0) return pools[psize.turn];
  for (let tried = 0; tried < pools.length; tried++) {
    psize.turn = (psize.turn + 1) % pools.length;
    psize.turnLeft = pools.length === 1 ? SEQUENCE : turnOf(m);
    if (pools[psize.turn].free === 0 && m.mediumInUse) takeSpare(m, pools[psize.turn]);
    if (pools[psize.turn].free > 0) return pools[psize.turn];
  }
  return undefined;
}

/**
 * Maps up to `most` pages from `first` to free frames, stopping at one that is resident. Returns how many, and 0 when
 * the caller must wait for lrud. `m.runRepages` then says how many of them were in the repage history, which holds as
 * many faults as there are frames.
 */
export function allocate(m: Machine, segment: Segment, first: number, most: number, given: number): number {
  const room = roomFor(m, segment);
  const { psize } = segment;
  const home = segment.srad < 0 ? undefined : homePool(m, segment);
  const pool = room > 0 ? (home ?? poolWithFrame(m, psize)) : undefined;
  if (pool === undefined || pool.free === 0) return 0;
  if (pool.freeHead === NONE) useFreshFrames(pool);
  const { flags, segment: owners, page: pages, fault, next } = psize.frames;
  const { table, index } = segment;
  const bits = given | segment.kind | REFERENCED | (segment.pinned ? PINNED : 0);
  const history = m.small.frames.flags.length;
  const end = (first + Math.min(most, room, home ? turnOf(m) : psize.turnLeft)) | 0;
  const head = pool.freeHead;
  let frame = head;
  let last = NONE;
  let page = first;
  let sequence = m.faultSequence;
  let repages = 0;
  for (; page < end && frame !== NONE; page++) {
    const entry = table[page];
    if (entry > 0) break;
    if (entry < 0 && ((sequence - ~entry) & SEQUENCE) < history) repages++;
    sequence = (sequence + 1) & SEQUENCE;
    table[page] = frame + 1;
    flags[frame] = bits;
    owners[frame] = index;
    pages[frame] = page;
    fault[frame] = sequence;
    last = frame;
    frame = next[frame];
  }
  const count = page - first;
  pool.freeHead = frame;
  m.faultSequence = sequence;
  m.runRepages = repages;
  if (!home) psize.turnLeft -= count;
  if (m.limits.lists && !segment.pinned) appendRun(psize.frames, listOf(pool, segment), head, last);
  countResident(m, pool, segment, count);
  if (needsLrud(m, pool, segment)) {
    m.pressure += (count << psize.shift) * m.scale;
    wakeLrud(m, pool);
  }
  return count;
}

/**
 * Frees a frame, and up to `most` in all while those after it, in lrud's order, have the same owner and flags. Returns
 * how many. Each page keeps its fault's number, for the repage history.
 */
export function release(m: Machine, pool: Pool, segment: Segment, first: number, most = 1): number {
  const { frames } = pool.psize;
  const { flags, segment: owners, page, fault, next } = frames;
  const { table, index } = segment;
  const listed = m.limits.lists && !segment.pinned;
  const like = flags[first];
  let frame = first;
  let last: number;
  let count = 0;
  do {
    table[page[frame]] = ~fault[frame];
    flags[frame] = FREE;
    last = frame;
    if (listed) frame = next[frame];
    else next[last] = ++frame;
  } while (++count < most && frame !== NONE && flags[frame] === like && owners[frame] === index);
  if (listed) unlinkRun(frames, listOf(pool, segment), first, last);
  pushFree(frames, pool, first, last);
  countResident(m, pool, segment, -count);
  return count;
}
