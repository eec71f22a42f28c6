// Limits that are set wrongly, or nearly reached.

import { percent } from '../base/numbers.ts';
import { describePages, PAGES_PER_LARGE_PAGE, PAGES_PER_MB } from '../base/sizes.ts';
import { LEVELS } from '../tunables/levels.ts';
import {
  asSetting,
  BUFFER_POOLS,
  type BufferPool,
  changing,
  defaultValue,
  type Evidence,
  type Finding,
  perPool,
  shareOfLruable,
  valueIn,
} from './evidence.ts';
import { hasFreeMemory, share } from './paging-rules.ts';

const readAheadOf = (e: Evidence): number => Math.max(valueIn(e, 'maxpgahead'), valueIn(e, 'j2_maxPageReadAhead'));
const cpusPerPool = (e: Evidence): number => (e.cpus ?? 1) / (e.pools ?? 1);
const isDefault = (e: Evidence, name: string): boolean => valueIn(e, name) === defaultValue(e, name);
const defaults = (e: Evidence, names: string[]): Record<string, number> =>
  Object.fromEntries(names.map((name) => [name, defaultValue(e, name)]));

/** The common sizing rule for maxfree, over a given minfree. */
function freeList(e: Evidence, minfree: number): Record<string, number> {
  const maxfree = minfree + readAheadOf(e) * Math.max(1, cpusPerPool(e));
  return { minfree: asSetting(e, minfree), maxfree: asSetting(e, maxfree) };
}

export function freeListStarved(e: Evidence): Finding | undefined {
  const { freeFrameWaits = 0, leastFree = Number.POSITIVE_INFINITY } = e.activity ?? {};
  const minfree = perPool(e, 'minfree');
  const ranDry = leastFree < (minfree * (e.pools ?? 1)) / 10;
  if (hasFreeMemory(e) || (freeFrameWaits < 0.5 && !ranDry)) return undefined;
  const sign = ranDry
    ? `The free list fell to ${leastFree} pages`
    : `Threads waited for a free frame ${freeFrameWaits.toFixed(1)} times a second`;
  return {
    id: 'free-list-starved',
    severity: 'warning',
    evidence: `${sign}, with minfree at ${valueIn(e, 'minfree')}.`,
    advice: 'Demand empties the free list before lrud can refill it. A longer list absorbs the bursts.',
    ...changing(e, freeList(e, Math.max(960, 120 * cpusPerPool(e), 2 * minfree))),
  };
}

export function cacheCapped(e: Evidence): Finding | undefined {
  if (e.free === undefined || e.free < 0.1 * (e.memory ?? 0)) return undefined;
  const limits = [
    ['strict_maxclient', 'maxclient%', 'Client', e.client],
    ['strict_maxperm', 'maxperm%', 'File', e.file],
  ] as const;
  for (const [strict, limit, kind, pages] of limits) {
    const used = shareOfLruable(e, pages ?? 0);
    const margin = 1 + shareOfLruable(e, perPool(e, 'maxfree') * (e.pools ?? 1));
    if (!pages || valueIn(e, strict) !== 1 || used < valueIn(e, limit) - margin) continue;
    const change = changing(e, defaults(e, ['maxclient%', 'maxperm%', 'strict_maxperm']));
    return {
      id: 'cache-capped',
      severity: isDefault(e, limit) ? 'info' : 'warning',
      evidence: `${kind} pages are at ${share(used)}, against a strict ${limit} of ${valueIn(e, limit)}, while ${describePages(e.free)} is free.`,
      advice: isDefault(e, limit)
        ? 'That is the default limit, and harmless unless the same files are read again and again.'
        : 'Files are read from disk again while memory stands idle. Lift the limit.',
      ...change,
      tunables: [limit, strict],
    };
  }
  return undefined;
}

export function pinnedHigh(e: Evidence): Finding | undefined {
  const pinned = percent(e.pinned ?? 0, e.memory ?? 0);
  if (pinned < Math.min(60, 0.9 * valueIn(e, 'maxpin%'))) return undefined;
  const large = valueIn(e, 'lgpg_regions') * PAGES_PER_LARGE_PAGE;
  return {
    id: 'pinned-high',
    severity: 'warning',
    evidence: `${describePages(e.pinned ?? 0)} is pinned: ${share(pinned)} of memory, with maxpin% at ${valueIn(e, 'maxpin%')}.${large ? ` Large pages hold ${describePages(large)} of it.` : ''}`,
    advice:
      'lrud cannot steal pinned pages, so everything else shares what is left. Find what pins them: pinned shared memory (v_pinshm), or large pages that nothing uses (lgpg_regions).',
    commands: ['svmon -P -O summary=basic,sortentity=pin -t 5', 'vmo -o v_pinshm -o lgpg_regions'],
    undo: [],
    tunables: ['maxpin%', 'v_pinshm', 'lgpg_regions'],
  };
}

export function pagingSpaceLow(e: Evidence): Finding | undefined {
  const used = percent(e.pagingUsed ?? 0, e.pagingSpace ?? 0);
  if (used < 70 || e.pagingSpace === undefined) return undefined;
  const partitions = Math.ceil(e.pagingSpace / PAGES_PER_MB / 64);
  return {
    id: 'paging-space-low',
    severity: used >= 90 ? 'critical' : 'warning',
    evidence: `Paging space is ${Math.round(used)}% full, of ${describePages(e.pagingSpace)}.`,
    advice:
      'When it runs out, AIX kills the youngest process. Find what is growing; doubling the space buys time (the count assumes 64 MB partitions).',
    commands: ['svmon -P -O summary=basic,sortentity=pgsp -t 5', `chps -s ${partitions} hd6`],
    undo: [`chps -d ${partitions} hd6`],
    tunables: ['npswarn', 'npskill'],
  };
}

export function readaheadGap(e: Evidence): Finding | undefined {
  const gap = perPool(e, 'maxfree') - perPool(e, 'minfree');
  const names = ['minfree', 'maxfree', 'maxpgahead', 'j2_maxPageReadAhead'];
  if (gap >= readAheadOf(e) || names.every((name) => isDefault(e, name))) return undefined;
  return {
    id: 'readahead-gap',
    severity: 'warning',
    evidence: `maxfree is ${gap} pages above minfree, and one read-ahead takes up to ${readAheadOf(e)}.`,
    advice: 'One read-ahead uses more than a run of lrud frees. Widen the gap.',
    ...changing(e, freeList(e, Math.max(perPool(e, 'minfree'), readAheadOf(e)))),
    tunables: names,
  };
}

const BUFFER_CURES: Record<BufferPool, [buffer: string, cure: string, tunable?: string, most?: number]> = {
  noPbuf: ['pbuf', 'Give each disk more.', 'pv_min_pbuf', 65536],
  noPsbuf: ['psbuf', 'Stop the paging, or spread it over more paging spaces.'],
  noFsbuf: ['JFS fsbuf', 'Raise numfsbufs, then remount.', 'numfsbufs', 65536],
  noClientFsbuf: ['NFS fsbuf', 'Those buffers are set with nfso.'],
  noPagerFsbuf: ['JFS2 fsbuf', 'Let JFS2 keep more ready.', 'j2_dynamicBufferPreallocation', 256],
};

export function buffersBlocked(e: Evidence): Finding | undefined {
  const growing = BUFFER_POOLS.filter((pool) => (e.blocked?.counts[pool] ?? 0) >= 1);
  if (growing.length === 0) return undefined;
  const cures = growing.map((pool) => BUFFER_CURES[pool]);
  const counts = growing.map((pool) => `${Math.round(e.blocked?.counts[pool] ?? 0)} with no ${BUFFER_CURES[pool][0]}`);
  const raised = cures.flatMap(([, , name, most = 0]) =>
    name ? [[name, Math.min(most, 8 * Math.max(1, valueIn(e, name)))]] : [],
  );
  return {
    id: 'buffers-blocked',
    severity: 'warning',
    evidence: `I/Os blocked ${e.blocked?.period}: ${counts.join(', ')}.`,
    advice: cures.map(([, cure]) => cure).join(' '),
    ...changing(e, Object.fromEntries(raised)),
  };
}

export function legacyTuning(e: Evidence): Finding | undefined {
  const level = LEVELS[e.level];
  const names = ['minperm%', 'maxperm%', 'maxclient%', 'strict_maxperm'];
  if (level.obeysLruFileRepage) names.push('lru_file_repage');
  const harmful = (name: string): boolean =>
    name.startsWith('max') ? valueIn(e, name) < defaultValue(e, name) : valueIn(e, name) > defaultValue(e, name);
  const carried = names.filter(harmful);
  if (!level.restrictedTunables || carried.length === 0) return undefined;
  const listed = carried.map((name) => `${name}=${valueIn(e, name)} (default ${defaultValue(e, name)})`);
  return {
    id: 'legacy-tuning',
    severity: 'warning',
    evidence: `AIX ${level.name} is running with ${listed.join(', ')}.`,
    advice:
      'These protected programs on AIX 5. From 6.1 the defaults do that, and these only waste memory or cause paging.',
    ...changing(e, defaults(e, names)),
  };
}
