// Working storage: each page is touched once, and then pages are touched at random. A leak never stops growing.
import { xorshift } from '../../base/random.ts';
import { touch } from '../memory/fault.ts';
import { IN_TRANSIT, MODIFIED, NONE, REFERENCED } from '../memory/frames.ts';
import { resizeSegment } from '../memory/segments.ts';
import type { Segment } from '../memory/types.ts';
import { BLOCKED, IDLE, PRESSURE, type Process, pickPage, READY, type Thread, TURN } from '../processes/process.ts';
import type { Machine } from '../state.ts';

function block(thread: Thread, page: number, writing: boolean): number {
  thread.page = page;
  thread.writing = writing;
  return BLOCKED;
}

function grow(m: Machine, thread: Thread, process: Process, heap: Segment): number {
  for (let turn = 0; process.filled < process.pages && process.growthCredit >= 1; turn++) {
    if (turn === TURN || m.pressure >= PRESSURE) return READY;
    if (process.filled === heap.size) resizeSegment(m, heap, Math.min(process.pages, heap.size + 4096));
    if (!touch(m, thread, heap, process.filled, true)) return BLOCKED;
    process.filled++;
    process.growthCredit--;
    process.done++;
  }
  return IDLE;
}

function touchAtRandom(m: Machine, thread: Thread, process: Process, heap: Segment): number {
  const { table } = heap;
  const { flags } = m.frames;
  const { filled, hot, write } = process;
  const turn = Math.min(process.credit, TURN) | 0;
  let random = process.random.seed;
  let outcome = IDLE;
  let touched = 0;
  while (touched < turn) {
    random = xorshift(random);
    const page = pickPage(random, filled, hot);
    const writing = (random & 1023) < write;
    const frame = table[page] - 1;
    // `touch` would do for a resident page too; this is its short way, for the loop that runs most.
    if (frame >= 0 && !(flags[frame] & IN_TRANSIT)) flags[frame] |= writing ? REFERENCED | MODIFIED : REFERENCED;
    else if (!touch(m, thread, heap, page, writing)) {
      process.credit--;
      outcome = block(thread, page, writing);
      break;
    }
    touched++;
  }
  process.random.seed = random;
  process.credit -= touched;
  process.done += touched;
  return outcome === IDLE && process.credit >= 1 ? READY : outcome;
}

export function runHeap(m: Machine, thread: Thread, process: Process, heap: Segment): number {
  if (thread.page !== NONE && thread.page < process.filled) {
    if (!touch(m, thread, heap, thread.page, thread.writing)) return BLOCKED;
    process.done++;
  }
  thread.page = NONE;
  const growing = process.filled < process.pages ? grow(m, thread, process, heap) : IDLE;
  if (growing !== IDLE) return growing;
  if (process.filled > 0) return touchAtRandom(m, thread, process, heap);
  process.credit = 0;
  return IDLE;
}
