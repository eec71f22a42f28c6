// Segments: a process's working storage, or a file. Each maps its pages back to frames.
import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { wakeFrameWaiters } from '../processes/waits.ts';
import type { Machine } from '../state.ts';
import { release } from './allocate.ts';
import { BACKED, IN_TRANSIT, MODIFIED, WORKING } from './frames.ts';
import { returnBlock } from './paging-space.ts';
import { poolOf } from './pools.ts';
import type { Segment } from './types.ts';

/** Page-table entries in all segments together, at four bytes of host memory each. */
const MOST_ENTRIES = 2 ** 27;

export type SegmentOptions = Pick<Segment, 'kind' | 'size' | 'wlmClass'> &
  Partial<Pick<Segment, 'pinned' | 'fileSystem'>>;

export function checkRoomForSegments(m: Machine, pages: number): void {
  if (sum(m.segments.map((segment) => segment.table.length)) + pages <= MOST_ENTRIES) return;
  throw new UserError(`heaps and open files may total ${(MOST_ENTRIES / 2 ** 18) * m.scale}G on this machine`);
}

export function createSegment(m: Machine, options: SegmentOptions): Segment {
  checkRoomForSegments(m, options.size);
  const vacant = m.segments.findIndex((segment) => segment.size === 0 && segment.resident === 0);
  const segment: Segment = {
    index: vacant < 0 ? m.segments.length : vacant,
    kind: options.kind,
    pinned: options.pinned ?? false,
    wlmClass: options.wlmClass,
    fileSystem: options.fileSystem,
    size: options.size,
    table: new Int32Array(options.size),
    resident: 0,
    virtual: 0,
    modified: 0,
    writing: 0,
    blocks: [],
  };
  m.segments[segment.index] = segment;
  return segment;
}

/** Drops a page and its paging-space block. One in transit is dropped when its I/O ends. */
export function discard(m: Machine, segment: Segment, page: number): void {
  const entry = segment.table[page];
  const flags = entry > 0 ? m.frames.flags[entry - 1] : BACKED;
  if (entry === 0 || flags & IN_TRANSIT) return;
  if (entry > 0) release(m, poolOf(m, entry - 1), segment, entry - 1);
  segment.table[page] = 0;
  if (segment.kind === WORKING) {
    if (flags & BACKED) returnBlock(m, segment);
    segment.virtual--;
    m.virtual--;
  } else if (flags & MODIFIED) segment.modified--;
}

export function resizeSegment(m: Machine, segment: Segment, size: number): void {
  for (let page = size; page < segment.size; page++) discard(m, segment, page);
  segment.size = size;
  if (size > segment.table.length) {
    const table = new Int32Array(Math.max(size, Math.ceil(segment.table.length * 1.5)));
    table.set(segment.table);
    segment.table = table;
  } else if (size === 0 && segment.resident === 0) segment.table = new Int32Array(0);
  wakeFrameWaiters(m);
}
