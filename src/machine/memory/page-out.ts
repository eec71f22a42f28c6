// Writing modified pages, to their files or to paging space.
import { STEAL, submit, WRITE } from '../devices/disk.ts';
import type { Machine } from '../state.ts';
import { countLeaving } from './allocate.ts';
import { BACKED, IN_TRANSIT, MODIFIED, NONE } from './frames.ts';
import { spaceHolding, takeBlocks } from './paging-space.ts';
import { poolOf } from './pools.ts';
import type { Segment } from './types.ts';

/** Starts a write; after a STEAL the frame is freed. Returns false if paging space has no block for the page. */
export function pageOut(m: Machine, segment: Segment, frame: number, operation: number): boolean {
  const { psize } = segment;
  const { flags } = psize.frames;
  const page = psize.frames.page[frame];
  const { fileSystem } = segment;
  if (fileSystem) {
    const sequential = page > 0 && segment.table[page - 1] > 0 && (flags[segment.table[page - 1] - 1] & IN_TRANSIT) > 0;
    submit(m, fileSystem.disk, operation, segment, page, 1, sequential || segment.writing === 0);
    segment.modified--;
    segment.writing++;
    m.counters.fileOuts++;
    if (fileSystem.type === 'nfs') m.counters.remotePageOuts++;
  } else {
    const space = flags[frame] & BACKED ? spaceHolding(m, segment, page) : takeBlocks(m, segment);
    if (!space) return false;
    flags[frame] |= BACKED;
    submit(m, space.disk, operation, segment, page, 1, true);
    m.counters.pagingOuts += 1 << psize.shift;
    if (psize === m.medium) m.counters.mediumOuts++;
  }
  flags[frame] = (flags[frame] & ~MODIFIED) | IN_TRANSIT;
  if (operation === STEAL) countLeaving(m, poolOf(psize, frame), segment, 1);
  return true;
}

/** Writes a file's modified pages within a range. Returns the last frame written, or NONE. */
export function flush(m: Machine, segment: Segment, from: number, to: number, operation = WRITE): number {
  let last = NONE;
  for (let page = from; page < to; page++) {
    const frame = segment.table[page] - 1;
    if (frame >= 0 && m.small.frames.flags[frame] & MODIFIED && pageOut(m, segment, frame, operation)) last = frame;
  }
  return last;
}
