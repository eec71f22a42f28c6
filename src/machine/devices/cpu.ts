// CPU time: what work costs, and what each logical CPU has done.
import type { MachineSpec } from '../spec.ts';
import type { Machine, Processors } from '../state.ts';
import { capacityOf, newCores, occupy, place } from './cores.ts';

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

/** What a logical CPU counts. `held` is the time for which it added to its core's being in use. */
export const TALLY = {
  user: 0,
  system: 1,
  busy: 2,
  held: 3,
  runnable: 4,
  turns: 5,
  faults: 6,
  ioWaits: 7,
  syscalls: 8,
};
export const TALLIES = Object.keys(TALLY).length;

export function newProcessors(spec: MachineSpec): Processors {
  const cores = newCores(spec);
  return {
    cores,
    weight: spec.cpus / capacityOf(spec),
    heldUntil: new Float64Array(cores.busy.length),
    tallies: new Float64Array(spec.cpus * TALLIES),
    tallied: { faults: 0, ioWaits: 0, syscalls: 0 },
  };
}

/** The events since the last turn happened in this one. */
function tallyEvents({ counters, processors: { tallies, tallied } }: Machine, row: number): void {
  tallies[row + TALLY.turns]++;
  tallies[row + TALLY.faults] += counters.faults - tallied.faults;
  tallies[row + TALLY.ioWaits] += counters.ioWaits - tallied.ioWaits;
  tallies[row + TALLY.syscalls] += counters.syscalls - tallied.syscalls;
  tallied.faults = counters.faults;
  tallied.ioWaits = counters.ioWaits;
  tallied.syscalls = counters.syscalls;
}

/** Charges user work, and the kernel work done since the last call. Returns the time at which it is finished. */
export function spend(m: Machine, userCost: number): number {
  const { counters, limits } = m;
  const { cores, weight, heldUntil, tallies } = m.processors;
  const user = Math.ceil(userCost * limits.microsecondsPerCost);
  const system = Math.ceil((m.kernelCost + SWITCH_COST) * limits.microsecondsPerCost);
  m.kernelCost = 0;
  const cpu = place(cores, m.time);
  const end = occupy(cores, cpu, user + system);
  m.ranFor = end - cores.time;
  const core = (cpu / cores.smt) | 0;
  const held = Math.max(0, end - Math.max(cores.time, heldUntil[core]));
  if (held > 0) heldUntil[core] = end;

  counters.userTime += user * weight;
  counters.systemTime += system * weight;
  counters.logicalTime += m.ranFor;
  counters.physicalTime += held;
  counters.runnableTime += end - m.time;
  counters.switches++;
  const row = cpu * TALLIES;
  tallies[row + TALLY.user] += user;
  tallies[row + TALLY.system] += system;
  tallies[row + TALLY.busy] += m.ranFor;
  tallies[row + TALLY.held] += held;
  tallies[row + TALLY.runnable] += end - m.time;
  tallyEvents(m, row);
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
