// Sequential read-ahead. The window doubles each time the reader reaches the pages read ahead last time.
import { LARGEST_REQUEST } from '../devices/disk.ts';
import type { FileLimits } from '../limits.ts';
import { pageIn } from '../memory/fault.ts';
import { NONE } from '../memory/frames.ts';
import type { Segment } from '../memory/types.ts';
import type { Process, Thread } from '../processes/process.ts';
import { waitForFrame } from '../processes/waits.ts';
import type { Machine } from '../state.ts';

/** Decides what the access to `page` should bring in. */
export function planReadAhead(process: Process, file: Segment, page: number, limits: FileLimits): void {
  if (page === process.trigger && process.window > 0) {
    process.window = Math.min(2 * process.window, limits.maxReadAhead);
    process.trigger = process.aheadTo;
    process.aheadFrom = process.aheadTo;
  } else if (process.window === 0 && page > 0 && file.table[page] <= 0 && limits.minReadAhead > 0) {
    process.window = limits.minReadAhead;
    process.trigger = page + 1;
    process.aheadFrom = page;
  } else return;
  process.aheadTo = Math.min(process.pages, process.trigger + process.window);
}

export function endReadAhead(process: Process): void {
  process.window = 0;
  process.trigger = NONE;
  process.aheadFrom = 0;
  process.aheadTo = 0;
}

/** Asks for the planned pages. They need frames like any other, so the thread may block part of the way. */
export function readAhead(m: Machine, thread: Thread, process: Process, file: Segment): boolean {
  const before = process.pageIns;
  while (process.aheadFrom < process.aheadTo) {
    const most = Math.min(process.aheadTo - process.aheadFrom, LARGEST_REQUEST);
    const count = file.table[process.aheadFrom] > 0 ? 1 : pageIn(m, thread, file, process.aheadFrom, most);
    if (count === 0) return waitForFrame(m, thread, file);
    process.aheadFrom += count;
  }
  if (process.pageIns === before) endReadAhead(process);
  else m.counters.faults++;
  return true;
}
