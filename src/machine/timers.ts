// Pending events, as a binary heap. Everything that acts (a thread, an lrud, a disk) owns one timer.

export const THREAD = 0;
export const LRUD = 1;
export const DISK = 2;
export const HOUSEKEEPING = 3;

export const SECOND = 1_000_000;
export const TICK = 10_000;

export interface Timer {
  at: number;
  /** Its place in the heap, or -1 when it is not set. */
  slot: number;
  kind: number;
  /** The owner's index among the threads, pools or disks. */
  owner: number;
}

export const newTimer = (kind: number, owner: number): Timer => ({ at: 0, slot: -1, kind, owner });

function settle(heap: Timer[], timer: Timer, from: number): void {
  let slot = from;
  while (slot > 0 && heap[(slot - 1) >> 1].at > timer.at) {
    const parent = (slot - 1) >> 1;
    heap[slot] = heap[parent];
    heap[slot].slot = slot;
    slot = parent;
  }
  for (let child = 2 * slot + 1; child < heap.length; child = 2 * slot + 1) {
    if (child + 1 < heap.length && heap[child + 1].at < heap[child].at) child++;
    if (heap[child].at >= timer.at) break;
    heap[slot] = heap[child];
    heap[slot].slot = slot;
    slot = child;
  }
  heap[slot] = timer;
  timer.slot = slot;
}

export function setTimer(heap: Timer[], timer: Timer, at: number): void {
  timer.at = at;
  settle(heap, timer, timer.slot < 0 ? heap.push(timer) - 1 : timer.slot);
}

export function clearTimer(heap: Timer[], timer: Timer): void {
  if (timer.slot < 0) return;
  const last = heap.pop();
  if (last && last !== timer) settle(heap, last, timer.slot);
  timer.slot = -1;
}
