// Page faults: zero fills, page-ins, and the repage history.
import { DECOMPRESS_COST, FAULT_COST, ZERO_FILL_COST } from '../devices/cpu.ts';
import { READ, submit } from '../devices/disk.ts';
import type { Machine } from '../state.ts';
import type { Thread } from '../workloads/process.ts';
import { waitForFrame, waitForIo } from '../workloads/waits.ts';
import { allocate, SEQUENCE } from './allocate.ts';
import { BACKED, COMPRESSED, IN_TRANSIT, MODIFIED, NONE, REFERENCED, WORKING } from './frames.ts';
import { spaceHolding, takeBlock } from './paging-space.ts';
import type { Segment } from './segments.ts';

/** The history holds as many faults as there are frames. A page-in of a page still in it is a repage. */
const isRepage = (m: Machine, entry: number): boolean =>
  entry < 0 && ((m.faultSequence - ~entry) & SEQUENCE) < m.frames.flags.length;

/** Starts reading a page that is not resident. Returns its frame, or NONE if there is none to be had. */
export function pageIn(m: Machine, thread: Thread, segment: Segment, page: number, sequential: boolean): number {
  const repage = isRepage(m, segment.table[page]);
  const { fileSystem } = segment;
  const frame = allocate(m, segment, page, fileSystem ? IN_TRANSIT : IN_TRANSIT | BACKED);
  if (frame === NONE) return NONE;
  const { counters } = m;
  thread.process.pageIns++;
  if (repage) thread.process.repages++;
  if (fileSystem) {
    counters.fileIns++;
    if (repage) {
      m.repages.file++;
      counters.fileRepages++;
    }
  } else {
    counters.pagingIns++;
    if (repage) {
      m.repages.computational++;
      counters.computationalRepages++;
    }
  }
  m.kernelCost += (segment.kind === COMPRESSED ? DECOMPRESS_COST : FAULT_COST) * m.scale;
  submit(m, (fileSystem ?? spaceHolding(m, segment, page)).disk, READ, segment, page, sequential);
  return frame;
}

/** Gives a frame to a page that has nothing to read: new working storage, or a file page written whole. */
export function fill(m: Machine, segment: Segment, page: number): boolean {
  const frame = allocate(m, segment, page, MODIFIED);
  if (frame === NONE) return false;
  m.kernelCost += ZERO_FILL_COST * m.scale;
  if (segment.kind !== WORKING) {
    segment.modified++;
    return true;
  }
  m.counters.zeroFills++;
  segment.virtual++;
  m.virtual++;
  if (!m.limits.defps && !segment.pinned && takeBlock(m, segment)) m.frames.flags[frame] |= BACKED;
  return true;
}

function fault(m: Machine, thread: Thread, segment: Segment, page: number, write: boolean): boolean {
  const blank = segment.kind === WORKING ? segment.table[page] === 0 : write;
  if (blank ? !fill(m, segment, page) : pageIn(m, thread, segment, page, thread.process.sequential) === NONE) {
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
