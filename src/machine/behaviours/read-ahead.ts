// Sequential read-ahead. The window doubles each time the reader reaches the pages read ahead last time.
import { LARGEST_REQUEST } from '../devices/disk.ts';
import type { FileLimits } from '../limits.ts';
import { pageIn } from '../memory/fault.ts';
import { NONE } from '../memory/frames.ts';
import type { Segment } from '../memory/types.ts';
import type { Thread } from '../processes/process.ts';
import { waitForFrame } from '../processes/waits.ts';
import type { Machine } from '../state.ts';

/** The window's size, the page whose access starts the next one, and the pages still to be asked for. */
export interface ReadAhead {
  window: number;
  trigger: number;
  from: number;
  to: number;
}

export const noReadAhead = (): ReadAhead => ({ window: 0, trigger: NONE, from: 0, to: 0 });

/** Decides what the access to `page` should bring in. */
export function planReadAhead(ahead: ReadAhead, file: Segment, page: number, pages: number, limits: FileLimits): void {
  if (page === ahead.trigger && ahead.window > 0) {
    ahead.window = Math.min(2 * ahead.window, limits.maxReadAhead);
    ahead.trigger = ahead.to;
    ahead.from = ahead.to;
  } else if (ahead.window === 0 && page > 0 && file.table[page] <= 0 && limits.minReadAhead > 0) {
    ahead.window = limits.minReadAhead;
    ahead.trigger = page + 1;
    ahead.from = page;
  } else return;
  ahead.to = Math.min(pages, ahead.trigger + ahead.window);
}

export function endReadAhead(ahead: ReadAhead): void {
  ahead.window = 0;
  ahead.trigger = NONE;
  ahead.from = 0;
  ahead.to = 0;
}

/** Asks for the planned pages. They need frames like any other, so the thread may block part of the way. */
export function readAhead(m: Machine, thread: Thread, ahead: ReadAhead, file: Segment): boolean {
  const before = thread.process.pageIns;
  while (ahead.from < ahead.to) {
    const most = Math.min(ahead.to - ahead.from, LARGEST_REQUEST);
    const count = file.table[ahead.from] > 0 ? 1 : pageIn(m, thread, file, ahead.from, most);
    if (count === 0) return waitForFrame(m, thread, file);
    ahead.from += count;
  }
  if (thread.process.pageIns === before) endReadAhead(ahead);
  else m.counters.faults++;
  return true;
}
