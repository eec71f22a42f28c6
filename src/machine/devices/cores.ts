// Which logical CPUs are busy, and until when. Work goes to the core with the fewest busy threads.
import { LEVELS } from '../../tunables/levels.ts';
import type { MachineSpec } from '../spec.ts';

/** The work that a core does with so many busy threads. One, two and four are POWER7's; the others are assumed. */
export const THROUGHPUT = Float64Array.of(0, 1, 1.4, 1.5, 1.6, 1.65, 1.7, 1.75, 1.8);

export const smtOf = (spec: MachineSpec): number => Math.min(spec.cpus, LEVELS[spec.level].smt);
export const virtualCpus = (spec: MachineSpec): number => Math.ceil(spec.cpus / smtOf(spec));

/** The last core has fewer threads than the others if the logical CPUs do not fill it. */
export const threadsOn = (core: number, smt: number, cpus: number): number => Math.min(smt, cpus - core * smt);

/** The work that all the cores can do, in units of one thread that has a core to itself. */
export function capacityOf(spec: MachineSpec): number {
  const [smt, last] = [smtOf(spec), virtualCpus(spec) - 1];
  return last * THROUGHPUT[smt] + THROUGHPUT[threadsOn(last, smt, spec.cpus)];
}

export interface Cores {
  smt: number;
  /** When the work that was placed last begins. All that follows describes that moment. */
  time: number;
  /** For each logical CPU, when its work ends. */
  until: Float64Array;
  /** The busy logical CPUs, as a binary heap by `until`. */
  running: Int32Array;
  runningCount: number;
  /** For each core, its busy threads. */
  busy: Int32Array;
  /** A bit for each core that has an idle thread, at busy × cores + core, so that the lowest is the best. */
  open: Int32Array;
}

function toggleOpen({ busy, open, smt, until }: Cores, core: number): void {
  const bit = busy[core] * busy.length + core;
  if (busy[core] < threadsOn(core, smt, until.length)) open[bit >> 5] ^= 1 << bit;
}

function countBusy(cores: Cores, cpu: number, change: number): void {
  const core = (cpu / cores.smt) | 0;
  toggleOpen(cores, core);
  cores.busy[core] += change;
  toggleOpen(cores, core);
}

export function newCores(spec: MachineSpec): Cores {
  const [smt, count] = [smtOf(spec), virtualCpus(spec)];
  const cores = {
    smt,
    time: 0,
    until: new Float64Array(spec.cpus),
    running: new Int32Array(spec.cpus),
    runningCount: 0,
    busy: new Int32Array(count),
    open: new Int32Array(Math.ceil((smt * count) / 32)),
  };
  for (let core = 0; core < count; core++) toggleOpen(cores, core);
  return cores;
}

function releaseFirst(cores: Cores): void {
  const { running, until } = cores;
  countBusy(cores, running[0], -1);
  const count = --cores.runningCount;
  const last = running[count];
  let slot = 0;
  for (let child = 1; child < count; child = 2 * slot + 1) {
    if (child + 1 < count && until[running[child + 1]] < until[running[child]]) child++;
    if (until[running[child]] >= until[last]) break;
    running[slot] = running[child];
    slot = child;
  }
  running[slot] = last;
}

/** The logical CPU for work that arrives now. If all are busy it waits its turn, and `cores.time` is later than now. */
export function place(cores: Cores, now: number): number {
  const { running, until, open } = cores;
  const start = Math.max(now, cores.runningCount === until.length ? until[running[0]] : cores.time);
  cores.time = start;
  while (cores.runningCount > 0 && until[running[0]] <= start) releaseFirst(cores);
  let word = 0;
  while (open[word] === 0) word++;
  const bit = 32 * word + 31 - Math.clz32(open[word] & -open[word]);
  let cpu = (bit % cores.busy.length) * cores.smt;
  while (until[cpu] > start) cpu++;
  return cpu;
}

/**
 * Runs work on the CPU that `place` gave, and returns when it ends. Threads that were there first have been told their
 * ends, so this one gets what one more thread adds to the core, and speeds up as they finish.
 */
export function occupy(cores: Cores, cpu: number, work: number): number {
  const { running, until, smt } = cores;
  const core = (cpu / smt) | 0;
  const last = Math.min(until.length, (core + 1) * smt);
  let time = cores.time;
  let left = work;
  for (let others = cores.busy[core]; others > 0 && left > 0; ) {
    let next = Number.POSITIVE_INFINITY;
    let ending = 0;
    for (let other = core * smt; other < last; other++) {
      if (until[other] <= time || until[other] > next) continue;
      ending = until[other] === next ? ending + 1 : 1;
      next = until[other];
    }
    const speed = THROUGHPUT[others + 1] - THROUGHPUT[others];
    const done = Math.min(left, (next - time) * speed);
    time = done < left ? next : time + Math.round(done / speed);
    left -= done;
    others -= ending;
  }
  const end = time + Math.round(left);
  until[cpu] = end;
  countBusy(cores, cpu, 1);
  let slot = cores.runningCount++;
  for (; slot > 0 && until[running[(slot - 1) >> 1]] > end; slot = (slot - 1) >> 1)
    running[slot] = running[(slot - 1) >> 1];
  running[slot] = cpu;
  return end;
}
