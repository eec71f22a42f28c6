// The end of a disk request: its frames become usable, or free.
import { countLeaving, release } from '../memory/allocate.ts';
import { IN_TRANSIT } from '../memory/frames.ts';
import { poolOf } from '../memory/pools.ts';
import { discard } from '../memory/segments.ts';
import { wakeFrameWaiters, wakeIoWaiters } from '../processes/waits.ts';
import type { Machine } from '../state.ts';
import { setTimer } from '../timers.ts';
import {
  BUFFERS,
  ENDS_AT,
  FIRST_PAGE,
  OPERATION,
  PAGES,
  PAGES_PER_BUFFER,
  READ,
  REQUESTS,
  ROW,
  SEGMENT,
  STARTS_AT,
  STEAL,
  SUBMITTED_AT,
} from './disk.ts';
import type { Disk, Timing } from './types.ts';

function time(timing: Timing, requests: number, total: number): void {
  const each = total / requests;
  timing.count += requests;
  timing.total += total;
  if (each < timing.least) timing.least = each;
  if (each > timing.most) timing.most = each;
}

function countRequest({ counters }: Machine, disk: Disk, row: number, realPages: number): void {
  const { queue } = disk;
  const requests = queue[row + REQUESTS] | 0;
  const isRead = queue[row + OPERATION] === READ;
  time(isRead ? disk.reads : disk.writes, requests, queue[row + ENDS_AT] - queue[row + STARTS_AT]);
  time(disk.waits, requests, queue[row + STARTS_AT] - queue[row + SUBMITTED_AT]);
  if (isRead) disk.pagesRead += realPages;
  else disk.pagesWritten += realPages;
  disk.transfers += requests;
  counters.iodones += requests * Math.ceil(realPages / requests / PAGES_PER_BUFFER);
  counters.interrupts += requests;
}

function finishRequest(m: Machine, disk: Disk, row: number): void {
  const { queue } = disk;
  const segment = m.segments[queue[row + SEGMENT]];
  const { psize } = segment;
  const { flags } = psize.frames;
  const operation = queue[row + OPERATION] | 0;
  const first = queue[row + FIRST_PAGE] | 0;
  const pages = queue[row + PAGES] | 0;
  const { table } = segment;
  const end = first + pages;
  for (let page = first; page < end; page++) flags[table[page] - 1] &= ~IN_TRANSIT;
  for (let page = operation === STEAL ? first : Math.max(first, segment.size); page < end; page++) {
    const frame = table[page] - 1;
    const pool = poolOf(psize, frame);
    if (operation === STEAL) countLeaving(m, pool, segment, -1);
    if (page >= segment.size) discard(m, segment, page);
    else release(m, pool, segment, frame);
  }
  if (operation !== READ && segment.fileSystem) segment.writing -= pages;
  disk.buffers -= queue[row + BUFFERS];
  countRequest(m, disk, row, (pages << psize.shift) * m.scale);
}

export function iodone(m: Machine, disk: Disk): void {
  for (; disk.head < disk.tail && disk.queue[disk.head + ENDS_AT] <= m.time; disk.head += ROW) {
    finishRequest(m, disk, disk.head);
  }
  if (disk.head < disk.tail) setTimer(m.timers, disk.timer, Math.ceil(disk.queue[disk.head + ENDS_AT]));
  wakeIoWaiters(m);
  wakeFrameWaiters(m);
}
