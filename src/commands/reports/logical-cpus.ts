// What each logical CPU did between two moments, for mpstat, sar -P and nmon.
import { percent, sum } from '../../base/numbers.ts';
import { smtOf, THROUGHPUT, threadsOn, virtualCpus } from '../../machine/devices/cores.ts';
import { TALLIES, TALLY } from '../../machine/devices/cpu.ts';
import type { Rates } from '../../machine/figures.ts';
import type { MachineSpec } from '../../machine/spec.ts';
import { SECOND } from '../../machine/timers.ts';
import type { CpuUse } from './intervals.ts';

export interface LogicalCpu extends CpuUse {
  /** Its part, from 0 to 1, of what all the CPUs counted. */
  partOf(tally: keyof typeof TALLY): number;
}

/** A core's time is shared out as its PURR does: to each thread for its work, and the rest to those that idled. */
export function logicalCpus(
  spec: MachineSpec,
  rates: Rates,
  earlier: Float64Array | undefined,
  later: Float64Array,
): LogicalCpu[] {
  const change = (cpu: number, tally: number): number =>
    (later[cpu * TALLIES + tally] - (earlier?.[cpu * TALLIES + tally] ?? 0)) / (rates.seconds * SECOND);
  const all = [...Array(spec.cpus).keys()];
  const totals = Array.from({ length: TALLIES }, (_, tally) => sum(all.map((cpu) => change(cpu, tally))));
  const work = (cpu: number): number => change(cpu, TALLY.user) + change(cpu, TALLY.system);
  const waiting = rates.wait > 0 ? rates.wait / (rates.wait + rates.idle) : 0;
  const smt = smtOf(spec);
  return all.map((cpu) => {
    const first = cpu - (cpu % smt);
    const threads = all.slice(first, first + threadsOn(first / smt, smt, spec.cpus));
    const held = sum(threads.map((thread) => change(thread, TALLY.held)));
    const used = (thread: number): number => work(thread) / THROUGHPUT[threads.length];
    const idled = (thread: number): number => Math.max(0, held - change(thread, TALLY.busy));
    const allUsed = sum(threads.map(used));
    const unused = (Math.max(0, held - allUsed) * idled(cpu)) / (sum(threads.map(idled)) || 1);
    const physical = ((used(cpu) + unused) * Math.min(1, held)) / (Math.max(held, allUsed) || 1);
    const busy = 100 * Math.min(1, change(cpu, TALLY.busy));
    const user = (busy * change(cpu, TALLY.user)) / (work(cpu) || 1);
    return {
      user,
      system: Math.max(0, busy - user),
      wait: (100 - busy) * waiting,
      idle: (100 - busy) * (1 - waiting),
      physical,
      entitled: percent(physical, spec.entitlement ?? virtualCpus(spec)),
      partOf: (tally) =>
        totals[TALLY[tally]] > 0 ? change(cpu, TALLY[tally]) / totals[TALLY[tally]] : Number(cpu === 0),
    };
  });
}
