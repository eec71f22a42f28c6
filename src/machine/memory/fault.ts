// Page faults: zero fills and page-ins.
import { DECOMPRESS_COST, FAULT_COST, ZERO_FILL_COST } from '../devices/cpu.ts';
import { PAGES_PER_BUFFER, READ, submit } from '../devices/disk.ts';
import type { Thread } from '../processes/process.ts';
import { waitForFrame, waitForIo } from '../processes/waits.ts';
import type { Machine } from '../state.ts';
import { allocate } from './allocate.ts';
import { decompress } from './compression.ts';
import {
  BACKED,
  COMPRESSED,
  IN_TRANSIT,
  isPromoted,
  MODIFIED,
  promotedFrame,
  REFERENCED,
  RUN,
  SEQUENCE,
  TEXT,
  WORKING,
} from './frames.ts';
import { collectAtPageIn } from './garbage-collection.ts';
import { spaceHolding, takeBlocks } from './paging-space.ts';
import { isRipe, promote } from './promotion.ts';
import type { Segment } from './types.ts';

/** Starts reading up to `most` pages, the first of which is not resident. Returns how many found frames. */
export function pageIn(m: Machine, { process }: Thread, segment: Segment, page: number, most: number): number {
  const { fileSystem } = segment;
  if (fileSystem) segment.srad = process.srad;
  const count = allocate(m, segment, page, most, fileSystem ? IN_TRANSIT : IN_TRANSIT | BACKED);
  if (count === 0) return 0;
  const { counters, runRepages } = m;
  const pages = count << segment.psize.shift;
  process.pageIns += count;
  process.repages += runRepages;
  if (fileSystem) {
    counters.fileIns += count;
    if (segment.kind === TEXT) {
      counters.executableFills += count;
      m.repages.computational += runRepages;
    } else m.repages.file += runRepages;
  } else {
    counters.pagingIns += pages;
    if (pages > count) counters.mediumIns += count;
    m.repages.computational += runRepages;
  }
  m.kernelCost += (segment.kind === COMPRESSED ? DECOMPRESS_COST : FAULT_COST) * m.scale * count;
  submit(m, (fileSystem ?? spaceHolding(m, segment, page)).disk, READ, segment, page, count, process.demand.sequential);
  return count;
}

/** Gives a frame to a page that has nothing to read: new working storage, or a file page written whole. */
function fillPage(m: Machine, segment: Segment, page: number): boolean {
  if (allocate(m, segment, page, 1, MODIFIED) === 0) return false;
  m.kernelCost += (ZERO_FILL_COST << segment.psize.shift) * m.scale;
  if (segment.kind !== WORKING) {
    segment.modified++;
    return true;
  }
  m.counters.zeroFills++;
  segment.virtual++;
  m.virtual += 1 << segment.psize.shift;
  if (!m.limits.defps && !segment.pinned && takeBlocks(m, segment))
    segment.psize.frames.flags[segment.table[page] - 1] |= BACKED;
  return true;
}

/** Promotion fills those of the run's pages that were never touched, which then cost no fault. */
export function promoteIfRipe(m: Machine, segment: Segment, first: number): void {
  if (!isRipe(m, segment, first)) return;
  for (let page = first; page < first + RUN; page++) {
    if (segment.table[page] !== 0) continue;
    if (!fillPage(m, segment, page)) return;
    m.counters.zeroFills--;
  }
  // A page that was just filled may have found no block.
  if (m.limits.defps || isRipe(m, segment, first)) promote(m, segment, first);
}

/** Gives frames to a new segment's first pages at no cost in time, as far as any are free. Returns how many. */
export function prefill(m: Machine, segment: Segment, pages = segment.size): number {
  const { kind, psize, pinned } = segment;
  let page = 0;
  if (kind === WORKING && !pinned && !m.limits.defps) {
    while (page < pages && fillPage(m, segment, page)) page++;
    return page;
  }
  for (let count = 1; page < pages && count > 0; page += count)
    count = allocate(m, segment, page, pages - page, kind === WORKING ? MODIFIED : 0);
  if (kind !== WORKING) {
    m.counters.fileIns += page;
    m.counters.iodones += Math.ceil((page * m.scale) / PAGES_PER_BUFFER);
  } else {
    m.counters.zeroFills += page;
    segment.virtual += page;
    m.virtual += page << psize.shift;
  }
  return page;
}

function fault(m: Machine, thread: Thread, segment: Segment, page: number, write: boolean): boolean {
  if (isPromoted(segment.table[page])) {
    m.medium.frames.flags[promotedFrame(segment.table[page])] |= write ? REFERENCED | MODIFIED : REFERENCED;
    return true;
  }
  if (segment.packedPages > 0 && segment.packed[page]) {
    if (!decompress(m, segment, page)) return waitForFrame(m, thread, segment);
    m.counters.faults++;
    thread.process.faults++;
    return true;
  }
  const blank = segment.kind === WORKING ? segment.table[page] === 0 : write;
  if (blank ? !fillPage(m, segment, page) : pageIn(m, thread, segment, page, 1) === 0) {
    return waitForFrame(m, thread, segment);
  }
  m.counters.faults++;
  thread.process.faults++;
  if (blank && segment.mixed) promoteIfRipe(m, segment, page & -RUN);
  if (!blank && segment.kind === WORKING) collectAtPageIn(m, segment, segment.table[page] - 1, write);
  return blank || waitForIo(m, thread, segment, segment.table[page] - 1);
}

/** One access. Returns false if the thread is now blocked, and must try again when it wakes. */
export function touch(m: Machine, thread: Thread, segment: Segment, page: number, write: boolean): boolean {
  const frame = segment.table[page] - 1;
  if (frame < 0) return fault(m, thread, segment, page, write);
  const { frames } = segment.psize;
  const flags = frames.flags[frame];
  if (flags & IN_TRANSIT) return waitForIo(m, thread, segment, frame);
  if (write && !(flags & MODIFIED) && segment.kind !== WORKING) segment.modified++;
  frames.flags[frame] = flags | REFERENCED | (write ? MODIFIED : 0);
  return true;
}

/** Gives a new segment's pages from `first` on a block each; those with no frame are paged out. Returns where it ended. */
export function prefillPagingSpace(m: Machine, segment: Segment, first: number): number {
  const { table, psize } = segment;
  let page = first;
  for (; page < segment.size; page++) {
    const frame = table[page] - 1;
    if (frame >= 0 && psize.frames.flags[frame] & BACKED) continue;
    if (!takeBlocks(m, segment)) break;
    if (frame >= 0) psize.frames.flags[frame] = (psize.frames.flags[frame] & ~MODIFIED) | BACKED;
    else if (segment.packedPages > 0 && segment.packed[page]) segment.packed[page] |= BACKED;
    else {
      table[page] = ~((m.faultSequence - m.small.frames.flags.length) & SEQUENCE);
      segment.virtual++;
      m.virtual += 1 << psize.shift;
    }
  }
  return Math.max(page, segment.virtual);
}
