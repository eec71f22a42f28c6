// What the commands read: counts and rates in real 4 KB pages. They all read these, so they all agree.
import { percent, sum } from '../base/numbers.ts';
import { type Counters, difference, inRealPages, newCounters } from './counters.ts';
import { CLIENT, COMPRESSED, PERSISTENT } from './memory/frames.ts';
import type { Checkpoint, Machine } from './state.ts';
import { SECOND } from './timers.ts';
import { reservedFrames, tuningOf } from './tuning.ts';

export type MemoryFigures = ReturnType<typeof memoryFigures>;

export function memoryFigures(m: Machine) {
  const { frames, lruable, pinned, numpsblks } = tuningOf(m);
  const real = (count: number): number => count * m.scale;
  const stolen = real(reservedFrames(m, 'rmss'));
  const free = real(sum(m.pools.map((pool) => pool.free)));
  const file = real(m.fileCap.count);
  return {
    memory: frames,
    lruable,
    free,
    pinned,
    /** Taken away by rmss. */
    stolen,
    file,
    persistent: real(m.resident[PERSISTENT]),
    client: real(m.resident[CLIENT]),
    compressed: real(m.resident[COMPRESSED]),
    working: frames - stolen - free - file,
    /** The kernel's own tables count as working pages too. */
    avm: frames - real(m.frames.flags.length) + real(m.virtual) - stolen,
    pagingSpace: numpsblks,
    pagingUsed: real(sum(m.pagingSpaces.map((space) => space.used))),
    numperm: percent(file, lruable),
  };
}

export const AT_BOOT: Checkpoint = { time: 0, counters: newCounters() };

/** The counters now, in real pages. */
export function reading(m: Machine): Checkpoint {
  const counters = inRealPages(m.counters, m.scale);
  const elapsed = m.time - m.blockedSince;
  counters.blockedTime += m.blocked * elapsed;
  counters.cpuWaitTime += Math.min(m.blocked, m.spec.cpus) * elapsed;
  return { time: m.time, counters };
}

export interface Rates extends Counters {
  seconds: number;
  /** Mean numbers of threads. */
  runnable: number;
  blocked: number;
  /** Percentages of the CPUs' time. */
  user: number;
  system: number;
  idle: number;
  wait: number;
}

/** Each counter's growth a second between two readings, and how the CPUs spent that time. */
export function ratesBetween(earlier: Checkpoint, later: Checkpoint, cpus: number): Rates {
  const elapsed = Math.max(1, later.time - earlier.time);
  const change = difference(later.counters, earlier.counters);
  const capacity = Math.max(elapsed * cpus, change.userTime + change.systemTime);
  const user = percent(change.userTime, capacity);
  const system = percent(change.systemTime, capacity);
  const spare = Math.max(0, 100 - user - system);
  const wait = spare * Math.min(1, change.cpuWaitTime / (elapsed * cpus));
  const runnable = change.runnableTime / elapsed;
  const blocked = change.blockedTime / elapsed;
  for (const name of Object.keys(change) as (keyof Counters)[]) change[name] *= SECOND / elapsed;
  return { ...change, seconds: elapsed / SECOND, runnable, blocked, user, system, idle: spare - wait, wait };
}

export const ratesSince = (m: Machine, earlier: Checkpoint): Rates => ratesBetween(earlier, reading(m), m.spec.cpus);

/** Rates over the last ten to fifteen seconds. */
export function recentRates(m: Machine): Rates {
  const [{ time, counters }] = m.checkpoints;
  return ratesSince(m, { time, counters: inRealPages(counters, m.scale) });
}
