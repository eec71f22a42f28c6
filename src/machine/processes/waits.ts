// Blocking a thread on I/O or on an empty free list, and waking it.

import { countBlocked } from '../devices/cpu.ts';
import { roomFor } from '../memory/allocate.ts';
import { IN_TRANSIT } from '../memory/frames.ts';
import { homePool } from '../memory/placement.ts';
import { freeIn, wakeEveryLrud } from '../memory/pools.ts';
import type { Segment } from '../memory/types.ts';
import type { Machine } from '../state.ts';
import { setTimer } from '../timers.ts';
import type { Thread } from './process.ts';

export function waitForIo(m: Machine, thread: Thread, segment: Segment, frame: number): false {
  thread.waitingIn = segment;
  thread.waitingFor = frame;
  thread.lacksFrame = false;
  m.ioWaiters.push(thread);
  m.counters.ioWaits++;
  countBlocked(m, 1);
  return false;
}

export function waitForFrame(m: Machine, thread: Thread, segment: Segment): false {
  thread.waitingIn = segment;
  thread.lacksFrame = true;
  m.frameWaiters.push(thread);
  m.counters.freeFrameWaits++;
  countBlocked(m, 1);
  wakeEveryLrud(m);
  return false;
}

export function dispatch(m: Machine, thread: Thread): void {
  setTimer(m.timers, thread.timer, Math.max(m.time, thread.readyAt));
}

function unblock(m: Machine, thread: Thread): void {
  countBlocked(m, -1);
  dispatch(m, thread);
}

export function wakeIoWaiters(m: Machine): void {
  const waiters = m.ioWaiters;
  for (let index = waiters.length - 1; index >= 0; index--) {
    const thread = waiters[index];
    if ((thread.waitingIn?.psize ?? m.small).frames.flags[thread.waitingFor] & IN_TRANSIT) continue;
    waiters[index] = waiters[waiters.length - 1];
    waiters.pop();
    unblock(m, thread);
  }
}

/** Wakes those that have waited longest, no more of them than there are free frames. */
export function wakeFrameWaiters(m: Machine): void {
  const waiters = m.frameWaiters;
  if (waiters.length === 0) return;
  let small = freeIn(m.small);
  let medium = freeIn(m.medium);
  let kept = 0;
  for (const thread of waiters) {
    const isSmall = thread.waitingIn?.psize === m.small;
    if (
      (isSmall ? small : medium) > 0 &&
      thread.waitingIn &&
      roomFor(m, thread.waitingIn) > 0 &&
      homePool(m, thread.waitingIn)?.free !== 0
    ) {
      if (isSmall) small--;
      else medium--;
      unblock(m, thread);
    } else waiters[kept++] = thread;
  }
  waiters.length = kept;
}

export function cancelWait(m: Machine, thread: Thread): void {
  for (const waiters of [m.ioWaiters, m.frameWaiters]) {
    if (!waiters.includes(thread)) continue;
    waiters.splice(waiters.indexOf(thread), 1);
    countBlocked(m, -1);
  }
}
