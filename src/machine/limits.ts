// The tunables as the engine uses them: per pool, in simulated frames.
import { sum } from '../base/numbers.ts';
import { LEVELS } from '../tunables/levels.ts';
import { FORMULAS, numberOf, type Tuning } from '../tunables/values.ts';
import type { FileSystemType } from './devices/file-systems.ts';
import { setCap } from './memory/caps.ts';
import { numpsblks } from './memory/paging-space.ts';
import { wakeEveryLrud } from './memory/pools.ts';
import { defaultPools } from './spec.ts';
import type { Machine } from './state.ts';
import { wakeFrameWaiters } from './workloads/waits.ts';

export interface FileLimits {
  minReadAhead: number;
  maxReadAhead: number;
  writeBehind: number;
  maxRandomWrite: number;
  fsbufs: number;
}

export type Limits = ReturnType<typeof computeLimits>;

/** Simulated frames that large pages and rmss have taken out of the pools. */
export const reservedFrames = (m: Machine, name?: string): number =>
  sum(m.processes.map((one) => (one.role === 'reserve' && (name ?? one.name) === one.name ? one.filled : 0)));

export function tuningOf(m: Machine): Tuning {
  return {
    level: m.spec.level,
    settings: m.settings,
    frames: m.memoryFrames,
    lruable: m.poolFrames - reservedFrames(m) * m.scale,
    pinned: m.memoryFrames - m.poolFrames + (m.pinned - reservedFrames(m, 'rmss')) * m.scale,
    numpsblks: numpsblks(m),
    cpus: m.spec.cpus,
    pools: m.pools.length,
    defaultPools: defaultPools(m.spec, m.settings),
  };
}

export function computeLimits(tuning: Tuning, scale: number, cpuSpeed: number) {
  const level = LEVELS[tuning.level];
  const value = (name: string, absent = 0): number => numberOf(tuning, name, absent);
  const frames = (pages: number): number => Math.ceil(pages / scale);
  const perPool = (name: string): number => frames(value(name) / (level.minfreeIsSum ? tuning.pools : 1));
  const file = (min: number, max: number, behind: number, random: number, fsbufs: number): FileLimits => ({
    minReadAhead: frames(Math.min(min, max)),
    maxReadAhead: frames(max),
    writeBehind: frames(behind),
    maxRandomWrite: frames(random),
    fsbufs,
  });
  const jfs = file(
    value('minpgahead'),
    value('maxpgahead'),
    4 * value('numclust'),
    value('maxrandwrt'),
    value('numfsbufs'),
  );
  const jfs2 = file(
    value('j2_minPageReadAhead'),
    value('j2_maxPageReadAhead'),
    value('j2_nPagesPerWriteBehindCluster'),
    value('j2_maxRandomWrite'),
    value('j2_nBufferPerPagerDevice'),
  );
  const byType: Record<FileSystemType, FileLimits> = { jfs, jfs2, compressed: jfs, nfs: file(2, 32, 8, 0, 0) };
  // A pool always keeps some frames for use, however large the free list is asked to be.
  const most = Math.ceil(frames(tuning.lruable / tuning.pools) * 0.85);
  return {
    minfree: Math.min(perPool('minfree'), most),
    maxfree: Math.min(perPool('maxfree'), most),
    minperm: frames(FORMULAS.minperm(tuning)),
    maxperm: frames(FORMULAS.maxperm(tuning)),
    maxclient: frames(FORMULAS.maxclient(tuning)),
    strictMaxperm: value('strict_maxperm') === 1,
    strictMaxclient: value('strict_maxclient') === 1,
    lruFileRepage: level.obeysLruFileRepage && value('lru_file_repage') === 1,
    lrubucket: frames(value('lrubucket')),
    lists: value('page_steal_method', -1) === level.listsWhen,
    defps: value('defps') === 1,
    npswarn: frames(value('npswarn')),
    npskill: frames(value('npskill')),
    nokilluid: value('nokilluid'),
    killsHandlers: value('low_ps_handling') === 2,
    npsassert: value('npsassert') === 1,
    pinshm: value('v_pinshm') === 1,
    byType,
    pbufs: value('pv_min_pbuf'),
    dynamicFsbufs: 32 * value('j2_dynamicBufferPreallocation'),
    loadControl: {
      systemRepage: value('v_repage_hi'),
      processRepage: value('v_repage_proc'),
      minProcess: value('v_min_process'),
      wait: value('v_sec_wait'),
      exempt: value('v_exempt_secs'),
    },
    cpus: tuning.cpus,
    microsecondsPerCost: 1 / (1000 * cpuSpeed),
  };
}

/** Makes the current settings and sizes take effect. */
export function retune(m: Machine): void {
  const tuning = tuningOf(m);
  const limits = computeLimits(tuning, m.scale, m.spec.cpuSpeed ?? 1);
  m.limits = limits;
  const minfree = limits.minfree * m.pools.length;
  const maxfree = limits.maxfree * m.pools.length;
  setCap(m.fileCap, limits.strictMaxperm ? limits.maxperm : undefined, minfree, maxfree);
  setCap(m.clientCap, limits.strictMaxclient ? limits.maxclient : undefined, minfree, maxfree);
  for (const { cap, limit } of m.classes) {
    const frames = Math.floor((tuning.lruable * limit) / 100 / m.scale);
    setCap(cap, m.wlmActive && limit < 100 ? frames : undefined, minfree, maxfree);
  }
  wakeEveryLrud(m);
  wakeFrameWaiters(m);
}
