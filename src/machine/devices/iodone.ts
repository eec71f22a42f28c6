// The end of a disk request: its frames become usable, or free.
import { countLeaving, release } from '../memory/allocate.ts';
import { IN_TRANSIT } from '../memory/frames.ts';
import { poolOf } from '../memory/pools.ts';
import { discard } from '../memory/segments.ts';
import { wakeFrameWaiters, wakeIoWaiters } from '../processes/waits.ts';
import type { Machine } from '../state.ts';
import { setTimer } from '../timers.ts';
import { BUFFERS, ENDS_AT, FIRST_PAGE, OPERATION, PAGES, READ, ROW, SEGMENT, STEAL } from './disk.ts';
import type { Disk } from './types.ts';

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
  if (operation === READ) disk.pagesRead += (pages << psize.shift) * m.scale;
  else {
    disk.pagesWritten += (pages << psize.shift) * m.scale;
    if (segment.fileSystem) segment.writing -= pages;
  }
  disk.buffers -= queue[row + BUFFERS];
  m.counters.iodones++;
  m.counters.interrupts++;
}

export function iodone(m: Machine, disk: Disk): void {
  for (; disk.head < disk.tail && disk.queue[disk.head + ENDS_AT] <= m.time; disk.head += ROW) {
    finishRequest(m, disk, disk.head);
  }
  if (disk.head < disk.tail) setTimer(m.timers, disk.timer, Math.ceil(disk.queue[disk.head + ENDS_AT]));
  wakeIoWaiters(m);
  wakeFrameWaiters(m);
}
