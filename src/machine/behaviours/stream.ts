// Reading and writing files through the cache: reader, writer, and the copies made by dd and cp.
import { xorshift } from '../../base/random.ts';
import { COPY_COST } from '../devices/cpu.ts';
import { STEAL, WRITE } from '../devices/disk.ts';
import type { FileSystem } from '../devices/types.ts';
import type { FileLimits } from '../limits.ts';
import { release } from '../memory/allocate.ts';
import { touch } from '../memory/fault.ts';
import { IN_TRANSIT, MODIFIED, NONE, REFERENCED } from '../memory/frames.ts';
import { flush } from '../memory/page-out.ts';
import { poolOf } from '../memory/pools.ts';
import type { Segment } from '../memory/types.ts';
import {
  BLOCKED,
  FINISHED,
  IDLE,
  PRESSURE,
  type Process,
  pickPage,
  READY,
  type Thread,
  TURN,
} from '../processes/process.ts';
import { waitForIo } from '../processes/waits.ts';
import type { Machine } from '../state.ts';
import { endReadAhead, planReadAhead, readAhead } from './read-ahead.ts';

/** I/O pacing: a writer waits while its file has this many pages on their way to disk (sys0's maxpout). */
export const MAXPOUT = 8193;

/** Direct I/O is modelled as the program's own 1 MB transfers, through frames that are freed at once. */
const directLimits = (m: Machine): FileLimits => {
  const transfer = Math.ceil(256 / m.scale);
  return { minReadAhead: transfer, maxReadAhead: transfer, writeBehind: transfer, maxRandomWrite: 0, fsbufs: 0 };
};

const limitsOf = (m: Machine, fileSystem: FileSystem): FileLimits =>
  fileSystem.direct ? directLimits(m) : m.limits.byType[fileSystem.type];

function read(m: Machine, thread: Thread, file: Segment, fileSystem: FileSystem, limits: FileLimits): boolean {
  const { process, page } = thread;
  if (process.sequential) {
    if (process.aheadFrom >= process.aheadTo) planReadAhead(process, file, page, limits);
    if (process.aheadFrom < process.aheadTo && !readAhead(m, thread, process, file)) return false;
  }
  if (!touch(m, thread, file, page, false)) return false;
  if (process.sequential ? fileSystem.releaseAfterRead : fileSystem.direct) {
    const frame = file.table[page] - 1;
    if (!(m.frames.flags[frame] & MODIFIED)) release(m, poolOf(m, frame), file, frame);
  }
  return true;
}

/** Write-behind, after a page is written. Returns the last frame sent to disk, or NONE. */
function writeBehind(m: Machine, process: Process, file: Segment, fileSystem: FileSystem, page: number): number {
  const limits = limitsOf(m, fileSystem);
  const end = page + 1;
  if (!process.sequential) {
    if (fileSystem.direct) return flush(m, file, page, end, STEAL);
    return limits.maxRandomWrite > 0 && file.modified > limits.maxRandomWrite ? flush(m, file, page, end) : NONE;
  }
  if (limits.writeBehind === 0) process.behind = end;
  if (limits.writeBehind === 0 || (end - process.behind < limits.writeBehind && end < process.pages)) return NONE;
  const from = process.behind;
  process.behind = end;
  return flush(m, file, from, end, fileSystem.releaseAfterWrite ? STEAL : WRITE);
}

function nextPage(process: Process): number {
  if (!process.sequential) {
    process.random.seed = xorshift(process.random.seed);
    return pickPage(process.random.seed, process.pages, process.hot);
  }
  if (process.position >= process.pages) {
    process.position = 0;
    process.behind = 0;
    endReadAhead(process);
  }
  return process.position++;
}

/** The short way for a sequential reader: pages that have arrived, up to the next that starts a read-ahead. */
function readResident(m: Machine, process: Process, { table }: Segment, most: number): number {
  const { flags } = m.frames;
  const { position, trigger, pages } = process;
  const end = Math.min(
    position + most,
    position + Math.floor(process.credit),
    trigger >= position ? trigger : pages,
    pages,
  );
  let page = position;
  for (const last = end | 0; page < last; page++) {
    const frame = table[page] - 1;
    if (frame < 0 || flags[frame] & IN_TRANSIT) break;
    flags[frame] |= REFERENCED;
  }
  const count = page - position;
  process.position = page;
  process.credit -= count;
  process.done += count;
  m.kernelCost += COPY_COST * m.scale * count;
  return count;
}

export function runFileIo(m: Machine, thread: Thread, process: Process): number {
  const { source, sink } = process;
  const from = source?.fileSystem;
  const to = sink?.fileSystem;
  const readLimits = from && limitsOf(m, from);
  const streams = source !== undefined && !sink && process.sequential && !from?.releaseAfterRead;
  for (let turn = 0; turn < TURN && m.pressure < PRESSURE; turn++) {
    if (thread.page === NONE) {
      if (streams) turn += readResident(m, process, source, TURN - turn);
      if (process.kind === 'copy' && process.position >= process.pages) return FINISHED;
      if (process.credit < 1) return IDLE;
      process.credit--;
      thread.page = nextPage(process);
      thread.writing = false;
    }
    const { page } = thread;
    if (source && from && readLimits && !thread.writing && !read(m, thread, source, from, readLimits)) return BLOCKED;
    thread.writing = true;
    if (sink && !touch(m, thread, sink, page, true)) return BLOCKED;
    thread.page = NONE;
    process.done++;
    m.kernelCost += COPY_COST * m.scale;
    const written = sink && to ? writeBehind(m, process, sink, to, page) : NONE;
    if (sink && written !== NONE && sink.writing * m.scale >= MAXPOUT) {
      waitForIo(m, thread, written);
      return BLOCKED;
    }
  }
  return READY;
}
