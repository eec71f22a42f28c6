// What the commands read: counts and rates in real 4 KB pages. They all read these, so they all agree.
import { percent, sum } from '../base/numbers.ts';
import { type Counters, difference, inRealPages, newCounters } from './counters.ts';
import { expansionFigures } from './memory/compression.ts';
import { CLIENT, COMPRESSED, isFileKind, PERSISTENT, TEXT } from './memory/frames.ts';
import { freeIn, MEDIUM_SHIFT, poolOf, twinOfPool } from './memory/pools.ts';
import type { PageSize, Pool } from './memory/types.ts';
import type { Checkpoint, Machine } from './state.ts';
import { SECOND } from './timers.ts';
import { reservedFrames, tuningOf } from './tuning.ts';

export type MemoryFigures = ReturnType<typeof memoryFigures>;

/** vmstat's fre. */
export const freePages = (m: Machine): number =>
  m.expansion
    ? expansionFigures(m, m.expansion).free
    : (freeIn(m.small) + (freeIn(m.medium) << MEDIUM_SHIFT)) * m.scale;

export function memoryFigures(m: Machine) {
  const { frames, lruable, pinned, numpsblks } = tuningOf(m);
  const real = (count: number): number => count * m.scale;
  const stolen = real(reservedFrames(m, 'rmss'));
  const expansion = m.expansion && expansionFigures(m, m.expansion);
  const free = freePages(m);
  const deficit = expansion?.deficit ?? 0;
  const file = real(m.fileCap.count);
  return {
    memory: frames,
    lruable,
    free,
    pinned,
    /** Taken away by rmss. */
    stolen,
    /** Of the expanded size, what is neither in use nor free. */
    deficit,
    file,
    persistent: real(m.resident[PERSISTENT]),
    client: real(m.resident[CLIENT]),
    compressed: real(m.resident[COMPRESSED]),
    text: real(m.resident[TEXT]),
    working: frames - stolen - deficit - free - file - real(m.resident[TEXT]),
    /** The kernel's own tables count as working pages too. */
    avm: m.memoryFrames - real(m.small.frames.flags.length) + real(m.virtual) - stolen,
    pagingSpace: numpsblks,
    pagingUsed: real(sum(m.pagingSpaces.map((space) => space.used))),
    numperm: percent(file, lruable),
  };
}

/** One page size's counts, in real pages of that size. The kernel's tables are 4 KB pages, and large pages are neither. */
export function pageSizeFigures(m: Machine, psize: PageSize) {
  const { memory, stolen, deficit, avm, pinned, pagingUsed, free: allFree } = memoryFigures(m);
  const segments = m.segments.filter((segment) => segment.psize === m.medium);
  const real = (count: (pool: Pool) => number): number => sum(m.medium.pools.map(count)) * m.scale;
  const medium = {
    size: real((pool) => pool.frames),
    pinned: real((pool) => pool.pinned),
    virtual: sum(segments.map((segment) => segment.virtual)) * m.scale + real((pool) => pool.promoted),
    pagingUsed:
      (sum(segments.flatMap((segment) => segment.blocks)) >> MEDIUM_SHIFT) * m.scale +
      real((pool) => pool.promotedBacked),
  };
  const large = reservedFrames(m, 'lgpg') * m.scale;
  const small = {
    size: memory - stolen - deficit - large - 16 * medium.size,
    pinned: pinned - large - 16 * medium.pinned,
    virtual: avm - large - 16 * medium.virtual,
    pagingUsed: pagingUsed - 16 * medium.pagingUsed,
  };
  const own = psize === m.medium ? medium : small;
  const mediumFree = freeIn(m.medium) * m.scale;
  const free = psize === m.medium ? mediumFree : Math.max(0, allFree - 16 * mediumFree);
  return { ...own, free, inuse: own.size - free };
}

/** Paging and stealing of one page size, in pages of that size. */
export function pagingOf(m: Machine, psize: PageSize, c: Counters) {
  const medium = { pi: c.mediumIns, po: c.mediumOuts, fr: c.mediumStolen, sr: c.mediumScanned };
  if (psize === m.medium) return medium;
  return {
    pi: c.pagingIns - 16 * medium.pi,
    po: c.pagingOuts - 16 * medium.po,
    fr: c.stolen - 16 * medium.fr,
    sr: c.scanned - 16 * medium.sr,
  };
}

export const atBoot = (m: Machine): Checkpoint => ({ time: m.upSince, counters: newCounters() });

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

/** How many of each pool's simulated frames have been removed from the machine. */
function removedByPool(m: Machine): number[] {
  const counts = m.small.pools.map(() => 0);
  const holder = m.processes.find(({ role, name }) => role === 'reserve' && name === 'removed');
  for (const entry of holder?.segments[0].table ?? []) if (entry > 0) counts[poolOf(m.small, entry - 1).index]++;
  return counts;
}

/** Each memory pool's frames of both sizes, in real 4 KB pages. */
export function poolFigures(m: Machine): { frames: number; free: number; srad: number }[] {
  const removed = removedByPool(m);
  return m.small.pools.map((pool) => {
    const twin = twinOfPool(m, pool);
    return {
      frames: (pool.frames - removed[pool.index] + 16 * twin.frames) * m.scale,
      free: (pool.free + 16 * twin.free) * m.scale,
      srad: pool.srad,
    };
  });
}

/** Each SRAD's memory in real 4 KB pages, and its logical CPUs, which are numbered from `firstCpu`. */
export function sradFigures(m: Machine) {
  const srads = m.spec.srads ?? [m.spec];
  const pools = poolFigures(m);
  return srads.map(({ cpus }, srad) => {
    const own = pools.filter((pool) => pool.srad === srad);
    const lists = m.small.pools.flatMap((pool) => (pool.srad === srad ? pool.lists : []));
    return {
      frames: sum(own.map(({ frames }) => frames)),
      free: sum(own.map(({ free }) => free)),
      file: sum(lists.map(({ kind, size }) => (isFileKind(kind) ? size : 0))) * m.scale,
      pools: own.length,
      firstCpu: sum(srads.slice(0, srad).map((earlier) => earlier.cpus)),
      cpus,
    };
  });
}
