// The tunables as the engine uses them: per pool, in simulated frames.

import { PAGE } from '../base/sizes.ts';
import { LEVELS } from '../tunables/levels.ts';
import { FORMULAS, numberOf, type Tuning } from '../tunables/values.ts';
import type { FileSystemType } from './devices/types.ts';
import { attributeOf, hasFullSystem, type MachineSpec } from './spec.ts';
import { poolsAmong } from './srads.ts';

export interface FileLimits {
  minReadAhead: number;
  maxReadAhead: number;
  writeBehind: number;
  maxRandomWrite: number;
  fsbufs: number;
}

export type Limits = ReturnType<typeof computeLimits>;

export function computeLimits(tuning: Tuning, scale: number, spec: MachineSpec) {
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
  const shares = spec.srads && poolsAmong(spec.srads, tuning.pools).map(({ share }) => share);
  const most = Math.ceil(frames(shares ? tuning.lruable * Math.min(...shares) : tuning.lruable / tuning.pools) * 0.85);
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
    maxpinShare: value('maxpin%') / 100,
    numpermGlobal: value('numperm_global', 1) === 1,
    mediumPages: value('vmm_mpsize_support', spec.mediumPages && level.name !== '5.2' ? 1 : 0) !== 0,
    mixedSegments: hasFullSystem(spec) && ![0, 1].includes(value('vmm_mpsize_support')),
    /** How many of a run's 16 pages must be referenced for it to be promoted. With 17, none is. */
    promoteAt:
      value('vmm_default_pspa') < 0 ? 17 : Math.max(1, Math.ceil((16 * (100 - value('vmm_default_pspa'))) / 100)),
    repageCollection: {
      // Early allocation promises each page its block, and a bare machine has no collector.
      control: spec.system === 'bare' || value('defps') === 0 ? 0 : value('rpgcontrol'),
      clean: value('rpgclean') === 1,
      thresholds: { least: frames(value('npsrpgmin')), most: frames(value('npsrpgmax')) },
    },
    scrubbing: {
      enabled: spec.system !== 'bare' && value('defps') === 1 && value('scrub') === 1,
      clean: value('scrubclean') === 1,
      thresholds: { least: frames(value('npsscrubmin')), most: frames(value('npsscrubmax')) },
    },
    expansion: {
      // Where its default is 0 the kernel chooses.
      leastUncompressed: (value('ame_min_ucpool_size') || 10) / 100,
      minfree: frames(value('ame_minfree_mem') / PAGE),
      maxfree: frames(value('ame_maxfree_mem') / PAGE),
    },
    cacheCeilings: {
      inode: Math.max(1, Math.floor((tuning.frames * value('j2_inodeCacheSize', 400)) / 4000 / scale)),
      metadata: Math.max(1, Math.floor((tuning.frames * value('j2_metadataCacheSize', 400)) / 10_000 / scale)),
    },
    byType,
    /** Which pages come from the SRAD of the process that touches them. */
    firstTouch: {
      memplace_data: value('memplace_data') === 1,
      memplace_shm_named: value('memplace_shm_named') === 1,
      memplace_unmapped_file: value('memplace_unmapped_file') === 1,
    },
    pbufs: value('pv_min_pbuf'),
    /** I/O pacing: a writer with maxpout pages of a file pending waits until minpout are left. 0 turns it off. */
    maxpout: attributeOf(spec, 'maxpout') || Number.POSITIVE_INFINITY,
    minpout: Math.floor(attributeOf(spec, 'minpout') / scale),
    pacefork: value('pacefork', 10),
    maxuproc: attributeOf(spec, 'maxuproc'),
    dynamicFsbufs: 32 * value('j2_dynamicBufferPreallocation'),
    loadControl: {
      systemRepage: value('v_repage_hi'),
      processRepage: value('v_repage_proc'),
      minProcess: value('v_min_process'),
      wait: value('v_sec_wait'),
      exempt: value('v_exempt_secs'),
    },
    cpus: tuning.cpus,
    microsecondsPerCost: 1 / (1000 * (spec.cpuSpeed ?? 1)),
  };
}
