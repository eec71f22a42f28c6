// Between the running machine and its tunables.

import { sum } from '../base/numbers.ts';
import { PAGES_PER_LARGE_PAGE } from '../base/sizes.ts';
import { numberOf, type Tuning } from '../tunables/values.ts';
import { assignPbufs } from './devices/disk.ts';
import { computeLimits } from './limits.ts';
import { addUnsampled } from './means.ts';
import { setCap } from './memory/caps.ts';
import { visibleFrames } from './memory/compression.ts';
import { trimCaches } from './memory/kernel-caches.ts';
import { numpsblks } from './memory/paging-space.ts';
import { MEDIUM_SHIFT, wakeEveryLrud } from './memory/pools.ts';
import { wakeFrameWaiters } from './processes/waits.ts';
import { defaultPools, editionOf } from './spec.ts';
import type { Machine } from './state.ts';

/** Simulated frames that large pages, rmss and the removal of memory have taken out of the pools. */
export const reservedFrames = (m: Machine, name?: string): number =>
  sum(
    m.processes.map((one) => (one.role === 'reserve' && (name ?? one.name) === one.name ? one.segments[0].virtual : 0)),
  );

export function tuningOf(m: Machine): Tuning {
  const gained = visibleFrames(m) - m.memoryFrames;
  const compressing = (m.expansion?.pool.resident ?? 0) * m.scale;
  return {
    level: editionOf(m.spec),
    settings: m.settings,
    frames: m.memoryFrames + gained,
    lruable: m.poolFrames + gained - (reservedFrames(m) - reservedFrames(m, 'rmss')) * m.scale,
    pinned: m.memoryFrames - m.poolFrames + (m.pinned - reservedFrames(m, 'rmss')) * m.scale - compressing,
    numpsblks: numpsblks(m),
    cpus: m.spec.cpus,
    pools: m.small.pools.length,
    defaultPools: defaultPools(m.spec, m.settings),
    expanded: m.expansion !== undefined,
  };
}

const lrudLimits = ({ limits, fileCap, clientCap, classes }: Machine): string =>
  [limits.minfree, limits.maxfree, limits.minperm, limits.maxperm, limits.maxclient, limits.lruFileRepage]
    .concat([fileCap, clientCap, ...classes.map(({ cap }) => cap)].map(({ hard }) => hard))
    .join();

/** Makes the current settings and sizes take effect. */
export function retune(m: Machine): void {
  const tuning = tuningOf(m);
  const limits = computeLimits(tuning, m.scale, m.spec);
  const before = lrudLimits(m);
  if (m.bootedExpanded && numberOf(tuning, 'ame_mpsize_support') === 0)
    [limits.mediumPages, limits.mixedSegments] = [false, false];
  m.limits = limits;
  trimCaches(m);
  // The free lists of both sizes hold the same number of bytes.
  for (const psize of [m.small, m.medium]) {
    psize.minfree = Math.ceil(limits.minfree / 2 ** psize.shift);
    psize.maxfree = Math.max(psize.minfree + psize.shift / MEDIUM_SHIFT, Math.ceil(limits.maxfree / 2 ** psize.shift));
  }
  const minfree = limits.minfree * m.small.pools.length;
  const maxfree = limits.maxfree * m.small.pools.length;
  setCap(m.fileCap, limits.strictMaxperm ? limits.maxperm : undefined, minfree, maxfree);
  setCap(m.clientCap, limits.strictMaxclient ? limits.maxclient : undefined, minfree, maxfree);
  for (const { cap, limit } of m.classes) {
    const frames = Math.floor(((tuning.lruable - reservedFrames(m, 'rmss') * m.scale) * limit) / 100 / m.scale);
    setCap(cap, m.wlmActive && limit < 100 ? frames : undefined, minfree, maxfree);
  }
  if (lrudLimits(m) !== before) m.retuned = { time: m.time, counters: addUnsampled(m, { ...m.counters }) };
  assignPbufs(m);
  wakeEveryLrud(m);
  wakeFrameWaiters(m);
}

export const largePagesInUse = (m: Machine): number => sum(m.segments.map((segment) => segment.largePages));

/** The 16 MB pages that are set aside. */
export const largePagePool = (m: Machine): number =>
  Math.floor((reservedFrames(m, 'lgpg') * m.scale) / PAGES_PER_LARGE_PAGE);
