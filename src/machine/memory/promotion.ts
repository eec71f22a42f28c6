// Promoting an aligned run of a mixed segment's 4 KB pages to one 64 KB frame, and demoting it again.
// The memory changes size with its pages, so neither needs a free frame, and neither takes one from a free list.
import type { Machine } from '../state.ts';
import { countResident, listOf, release } from './allocate.ts';
import {
  BACKED,
  FREE,
  IN_TRANSIT,
  KIND,
  MODIFIED,
  PARKED,
  PROMOTED,
  promotedEntry,
  promotedFrame,
  REFERENCED,
  RUN,
  WORKING,
} from './frames.ts';
import { insertNext } from './lists.ts';
import { returnBlocks } from './paging-space.ts';
import { addFresh, poolOf, popFree, pushFree, removeFree, twinOfPool } from './pools.ts';
import { hasFrameToSpare } from './psmd.ts';
import type { Pool, Segment } from './types.ts';

/** Whether enough of a run is referenced, with none of it paged out or in transit, and blocks for all or for none. */
export function isRipe(m: Machine, { table, size }: Segment, first: number): boolean {
  if (first + RUN > size || m.time < m.medium.promotesFrom) return false;
  const { flags } = m.small.frames;
  let mayBeIdle = RUN - m.limits.promoteAt;
  let [any, all] = [0, BACKED];
  for (let page = first + RUN - 1; page >= first; page--) {
    const entry = table[page];
    const bits = entry > 0 ? flags[entry - 1] : m.limits.defps ? 0 : BACKED;
    if (!(bits & REFERENCED)) mayBeIdle--;
    if (entry < 0 || mayBeIdle < 0) return false;
    any |= bits;
    all &= bits;
  }
  return !(any & IN_TRANSIT) && (any & BACKED) === all;
}

/** Counts a 64 KB frame into a mixed segment, or out of it. */
function countPromoted(m: Machine, pool: Pool, segment: Segment, flags: number, change: number): void {
  pool.promoted += change;
  if (flags & BACKED) pool.promotedBacked += change;
  segment.promoted += change;
  segment.resident += change * RUN;
  segment.wlmClass.cap.count += change * RUN;
  m.resident[WORKING] += change * RUN;
}

/** How many pages from this one have frames that follow each other in lrud's order, and so can be freed together. */
function neighbours({ small, limits }: Machine, table: Int32Array, first: number, end: number): number {
  const { next } = small.frames;
  let page = first + 1;
  while (page < end && table[page] - 1 === (limits.lists ? next[table[page - 1] - 1] : table[page - 1])) page++;
  return page - first;
}

/** Promotes a ripe run, all of whose pages have frames. */
export function promote(m: Machine, segment: Segment, first: number): void {
  const { table } = segment;
  const { small, medium } = m;
  const home = poolOf(small, table[first] - 1);
  const pool = twinOfPool(m, home);
  let [bits, own] = [0, 0];
  for (let page = first; page < first + RUN; page++) {
    bits |= small.frames.flags[table[page] - 1];
    if (poolOf(small, table[page] - 1) === home) own++;
  }
  const hasSpare = hasFrameToSpare(m, pool);
  // Pages that lie in other memory pools need frames in this one.
  if (!hasSpare && home.free + own < RUN) return;
  const fault = small.frames.fault[table[first] - 1];
  for (let page = first; page < first + RUN; ) {
    const row = table[page] - 1;
    const most = own === RUN ? neighbours(m, table, page, first + RUN) : 1;
    page += release(m, poolOf(small, row), segment, row, most);
  }
  if (!hasSpare) {
    removeFree(home, RUN);
    addFresh(pool, 1);
  }
  const frame = popFree(pool);
  pool.free--;
  medium.frames.flags[frame] = PROMOTED | (bits & (REFERENCED | MODIFIED | BACKED));
  medium.frames.segment[frame] = segment.index;
  medium.frames.page[frame] = first;
  medium.frames.fault[frame] = fault;
  table.fill(promotedEntry(frame), first, first + RUN);
  countPromoted(m, pool, segment, bits, 1);
}

/** Each of the 16 pages gets the bits that the 64 KB page had, and is the next that lrud looks at. */
export function demote(m: Machine, frame: number): void {
  const { frames } = m.medium;
  const pool = poolOf(m.medium, frame);
  const home = twinOfPool(m, pool);
  const segment = m.segments[frames.segment[frame]];
  const bits = (frames.flags[frame] & ~KIND) | WORKING;
  const first = frames.page[frame];
  countPromoted(m, pool, segment, bits, -1);
  frames.flags[frame] = PARKED;
  frames.next[frame] = pool.parked;
  pool.parked = frame;
  pool.frames--;
  addFresh(home, RUN);
  const small = m.small.frames;
  for (let page = first + RUN - 1; page >= first; page--) {
    const row = popFree(home);
    segment.table[page] = row + 1;
    small.flags[row] = bits;
    small.segment[row] = segment.index;
    small.page[row] = page;
    small.fault[row] = frames.fault[frame];
    if (m.limits.lists) insertNext(small, listOf(home, segment), row);
  }
  countResident(m, home, segment, RUN);
}

/** Drops a promoted run and its blocks. Its frame stays a 64 KB one, until psmd has a use for it. */
export function discardRun(m: Machine, segment: Segment, first: number): void {
  const { frames } = m.medium;
  const frame = promotedFrame(segment.table[first]);
  const pool = poolOf(m.medium, frame);
  const bits = frames.flags[frame];
  countPromoted(m, pool, segment, bits, -1);
  frames.flags[frame] = FREE;
  pushFree(frames, pool, frame, frame);
  pool.free++;
  segment.table.fill(0, first, first + RUN);
  for (let left = RUN; left > 0; left--, segment.virtual--) if (bits & BACKED) returnBlocks(m, segment);
  m.virtual -= RUN;
}
