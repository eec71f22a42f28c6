// Page faults: zero fills and page-ins.
import { DECOMPRESS_COST, FAULT_COST, ZERO_FILL_COST } from '../devices/cpu.ts';
import { READ, submit } from '../devices/disk.ts';
import type { Thread } from '../processes/process.ts';
import { waitForFrame, waitForIo } from '../processes/waits.ts';
import type { Machine } from '../state.ts';
import { allocate } from './allocate.ts';
import { BACKED, COMPRESSED, IN_TRANSIT, MODIFIED, REFERENCED, WORKING } from './frames.ts';
import { spaceHolding, takeBlock } from './paging-space.ts';
import type { Segment } from './types.ts';

/** Starts reading up to `most` pages, the first of which is not resident. Returns how many found frames. */
export function pageIn(m: Machine, { process }: Thread, segment: Segment, page: number, most: number): number {
  const { fileSystem } = segment;
  const count = allocate(m, segment, page, most, fileSystem ? IN_TRANSIT : IN_TRANSIT | BACKED);
  if (count === 0) return 0;
  const { counters, runRepages } = m;
  process.pageIns += count;
  process.repages += runRepages;
  if (fileSystem) {
    counters.fileIns += count;
    m.repages.file += runRepages;
  } else {
    counters.pagingIns += count;
    m.repages.computational += runRepages;
  }
  m.kernelCost += (segment.kind === COMPRESSED ? DECOMPRESS_COST : FAULT_COST) * m.scale * count;
  submit(m, (fileSystem ?? spaceHolding(m, segment, page)).disk, READ, segment, page, count, process.demand.sequential);
  return count;
}

/** Gives a frame to a page that has nothing to read: new working storage, or a file page written whole. */
export function fill(m: Machine, segment: Segment, page: number): boolean {
  if (allocate(m, segment, page, 1, MODIFIED) === 0) return false;
  m.kernelCost += ZERO_FILL_COST * m.scale;
  if (segment.kind !== WORKING) {
    segment.modified++;
    return true;
  }
  m.counters.zeroFills++;
  segment.virtual++;
  m.virtual++;
  if (!m.limits.defps && !segment.pinned && takeBlock(m, segment)) m.frames.flags[segment.table[page] - 1] |= BACKED;
  return true;
}

function fault(m: Machine, thread: Thread, segment: Segment, page: number, write: boolean): boolean {
  const blank = segment.kind === WORKING ? segment.table[page] === 0 : write;
  if (blank ? !fill(m, segment, page) : pageIn(m, thread, segment, page, 1) === 0) {
    return waitForFrame(m, thread, segment);
  }
  m.counters.faults++;
  thread.process.faults++;
  return blank || waitForIo(m, thread, segment.table[page] - 1);
}

/** One access. Returns false if the thread is now blocked, and must try again when it wakes. */
export function touch(m: Machine, thread: Thread, segment: Segment, page: number, write: boolean): boolean {
  const frame = segment.table[page] - 1;
  if (frame < 0) return fault(m, thread, segment, page, write);
  const flags = m.frames.flags[frame];
  if (flags & IN_TRANSIT) return waitForIo(m, thread, frame);
  if (write && !(flags & MODIFIED) && segment.kind !== WORKING) segment.modified++;
  m.frames.flags[frame] = flags | REFERENCED | (write ? MODIFIED : 0);
  return true;
}
