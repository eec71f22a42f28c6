// Segments: a process's working storage, or a file. Each maps its pages back to frames.
import { UserError } from '../../base/errors.ts';
import { wakeFrameWaiters } from '../processes/waits.ts';
import type { Machine } from '../state.ts';
import { release } from './allocate.ts';
import { unpack } from './compression.ts';
import { BACKED, IN_TRANSIT, isPromoted, MODIFIED, promotedFrame, RUN, WORKING } from './frames.ts';
import { reserveEarly, returnBlocks } from './paging-space.ts';
import { poolOf } from './pools.ts';
import { demote, discardRun } from './promotion.ts';
import type { Segment, SegmentUse } from './types.ts';

/** Page-table entries in all segments together, at four bytes of host memory each. */
const MOST_ENTRIES = 2 ** 27;

/** How well a program's pages compress, unless it says. */
const USUAL_RATIO = 2.5;
const NONE_PACKED = new Uint8Array(0);

export type SegmentOptions = Pick<Segment, 'use' | 'size' | 'wlmClass'> &
  Partial<Pick<Segment, 'kind' | 'name' | 'psize' | 'mixed' | 'pinned' | 'locked' | 'largePages' | 'fileSystem'>>;

export function checkRoomForSegments(m: Machine, pages: number): void {
  if (m.tableEntries + pages <= MOST_ENTRIES) return;
  throw new UserError(`heaps and open files may total ${(MOST_ENTRIES / 2 ** 18) * m.scale}G on this machine`);
}

export const isVacant = (segment: Segment): boolean =>
  segment.size === 0 && segment.resident === 0 && segment.attached === 0 && segment.largePages === 0;

export function createSegment(m: Machine, options: SegmentOptions): Segment {
  checkRoomForSegments(m, options.size);
  const vacant = m.segments.findIndex(isVacant);
  const segment: Segment = {
    index: vacant < 0 ? m.segments.length : vacant,
    id: m.segmentsMade++,
    use: options.use,
    name: options.name ?? '',
    attached: 0,
    kind: options.kind ?? WORKING,
    psize: options.psize ?? m.small,
    mixed: Boolean(options.mixed && m.limits.mixedSegments && options.psize !== m.medium && !options.pinned),
    promoted: 0,
    pinned: options.pinned ?? false,
    locked: options.locked ?? false,
    largePages: options.largePages ?? 0,
    wlmClass: options.wlmClass,
    srad: -1,
    mcm: false,
    fileSystem: options.fileSystem,
    size: options.size,
    table: new Int32Array(options.size),
    resident: 0,
    virtual: 0,
    modified: 0,
    writing: 0,
    blocks: [],
    early: false,
    reserved: 0,
    ratio: USUAL_RATIO,
    packed: NONE_PACKED,
    packedPages: 0,
  };
  m.tableEntries += options.size - (m.segments[segment.index]?.table.length ?? 0);
  m.segments[segment.index] = segment;
  m.mediumInUse ||= segment.psize === m.medium;
  return segment;
}

/** Drops a page and its paging-space block. One in transit is dropped when its I/O ends. */
export function discard(m: Machine, segment: Segment, page: number): void {
  const entry = segment.table[page];
  const { psize } = segment;
  const flags = entry > 0 ? psize.frames.flags[entry - 1] : BACKED;
  if (entry === 0 || flags & IN_TRANSIT) return;
  if (entry > 0) release(m, poolOf(psize, entry - 1), segment, entry - 1);
  segment.table[page] = 0;
  if (segment.kind === WORKING) {
    const packed = segment.packedPages > 0 ? segment.packed[page] : 0;
    if (packed) unpack(m, segment, page);
    if ((packed || flags) & BACKED) returnBlocks(m, segment);
    segment.virtual--;
    m.virtual -= 1 << psize.shift;
  } else if (flags & MODIFIED) segment.modified--;
}

const NO_TABLE = new Int32Array(0);

export function resizeSegment(m: Machine, segment: Segment, size: number): void {
  const before = segment.table;
  // A run that the new end cuts in two keeps its first part.
  if (size < segment.size && size % RUN > 0 && isPromoted(before[size])) demote(m, promotedFrame(before[size]));
  for (let page = size; page < segment.size; page++) {
    if (isPromoted(before[page])) discardRun(m, segment, page);
    else discard(m, segment, page);
  }
  if (size > before.length) {
    segment.table = new Int32Array(Math.max(size, Math.ceil(before.length * 1.5)));
    segment.table.set(before);
  } else if (size === 0 && segment.resident === 0) segment.table = NO_TABLE;
  segment.size = size;
  if (segment.early) reserveEarly(m, segment);
  m.tableEntries += segment.table.length - before.length;
  wakeFrameWaiters(m);
}

const OWNED: readonly SegmentUse[] = ['private', 'heap', 'library data', 'shared'];

/** A process lets go of a segment. Files and program text stay in memory for the next user. */
export function detach(m: Machine, segment: Segment): void {
  if (--segment.attached > 0 || !OWNED.includes(segment.use)) return;
  segment.largePages = 0;
  resizeSegment(m, segment, 0);
}
