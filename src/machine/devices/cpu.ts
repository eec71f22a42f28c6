// CPU time. The processors are one shared queue: work waits when more is asked than they can do.
import type { Machine } from '../state.ts';

// Assumed costs, in nanoseconds.
export const SCAN_COST = 100;
export const STEAL_COST = 300;
export const FAULT_COST = 800;
export const ZERO_FILL_COST = 1500;
export const COPY_COST = 2000;
export const DECOMPRESS_COST = 30_000;
export const START_IO_COST = 10_000;
export const SYSCALL_COST = 1200;
const SWITCH_COST = 2000;

/** Charges user work, and the kernel work done since the last call. Returns the time at which it is finished. */
export function spend(m: Machine, userCost: number): number {
  const { counters, limits } = m;
  const user = Math.ceil(userCost * limits.microsecondsPerCost);
  const system = Math.ceil((m.kernelCost + SWITCH_COST) * limits.microsecondsPerCost);
  m.kernelCost = 0;
  m.ranFor = user + system;
  m.cpuClock = Math.max(m.cpuClock, m.time) + (user + system) / limits.cpus;
  const end = Math.max(m.time + user + system, Math.ceil(m.cpuClock));
  counters.userTime += user;
  counters.systemTime += system;
  counters.runnableTime += end - m.time;
  counters.switches++;
  return end;
}

/** Changes the number of blocked threads, first adding up the time that the old number spent blocked. */
export function countBlocked(m: Machine, change: number): void {
  const elapsed = m.time - m.blockedSince;
  m.counters.blockedTime += m.blocked * elapsed;
  m.counters.cpuWaitTime += Math.min(m.blocked, m.limits.cpus) * elapsed;
  m.blockedSince = m.time;
  m.blocked += change;
}
