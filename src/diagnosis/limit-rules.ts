// Limits that are set wrongly, or nearly reached.
import { percent, sum } from '../base/numbers.ts';
import { describePages, LARGE_PAGE_BYTES, PAGES_PER_LARGE_PAGE } from '../base/sizes.ts';
import { LEVELS } from '../tunables/levels.ts';
import { REBOOT } from './boot-rules.ts';
import {
  asSetting,
  BUFFER_POOLS,
  type BufferPool,
  changing,
  defaultValue,
  type Evidence,
  isSeen,
  NO_CHANGE,
  perPool,
  shareOfLruable,
  type Verdict,
  valueIn,
} from './evidence.ts';
import { hasFreeMemory, isPaging, share, workingPages } from './paging-rules.ts';
import { HEAVY_PAGING, IDLE_SHARE, NEARLY_FULL, PAGING } from './thresholds.ts';

export const readAheadOf = (e: Evidence): number =>
  Math.max(valueIn(e, 'maxpgahead'), valueIn(e, 'j2_maxPageReadAhead'));
export const cpusPerPool = (e: Evidence): number => (e.cpus ?? 1) / (e.pools ?? 1);
const isDefault = (e: Evidence, name: string): boolean => valueIn(e, name) === defaultValue(e, name);
const defaults = (e: Evidence, names: string[]): Record<string, number> =>
  Object.fromEntries(names.map((name) => [name, defaultValue(e, name)]));

/** The common sizing rule for maxfree, over a given minfree. */
export function freeList(e: Evidence, minfree: number): Record<string, number> {
  const maxfree = minfree + readAheadOf(e) * Math.max(1, cpusPerPool(e));
  return { minfree: asSetting(e, minfree), maxfree: asSetting(e, maxfree) };
}

export function freeListStarved(e: Evidence): Verdict | undefined {
  const { freeFrameWaits = 0, leastFree = Number.POSITIVE_INFINITY } = e.activity ?? {};
  const minfree = perPool(e, 'minfree');
  const ranDry = leastFree < (minfree * (e.pools ?? 1)) / 10;
  // Even a list of the usual length is emptied once, when the cache first fills memory.
  const tolerated = minfree < 500 ? 0.5 : 1.5;
  if (hasFreeMemory(e) || (freeFrameWaits < tolerated && !ranDry)) return undefined;
  const sign = ranDry
    ? `The free list fell to ${leastFree} pages`
    : `Threads waited for a free frame ${freeFrameWaits.toFixed(1)} times a second${e.activity?.waitsPeriod ?? ''}`;
  return {
    id: 'free-list-starved',
    severity: 'warning',
    evidence: `${sign}${isSeen(e, 'minfree') ? `, with minfree at ${valueIn(e, 'minfree')}` : ''}.`,
    advice: 'Demand empties the free list before lrud can refill it. A longer list absorbs the bursts.',
    ...changing(e, freeList(e, Math.max(1000, 120 * cpusPerPool(e), 2 * minfree, readAheadOf(e)))),
    restsOn: ['minfree', 'maxfree'],
  };
}

export function cacheCapped(e: Evidence): Verdict | undefined {
  if (e.free === undefined || e.free < 0.1 * (e.memory ?? 0)) return undefined;
  const limits = [
    ['strict_maxclient', 'maxclient%', 'Client', e.client],
    ['strict_maxperm', 'maxperm%', 'File', e.file],
  ] as const;
  for (const [strict, limit, kind, pages] of limits) {
    const used = shareOfLruable(e, pages ?? 0);
    const margin = 1 + shareOfLruable(e, perPool(e, 'maxfree') * (e.pools ?? 1));
    if (!pages || !(limit in e.tunables) || valueIn(e, strict) !== 1 || used < valueIn(e, limit) - margin) continue;
    const reads = Math.round(e.activity?.fi ?? 0);
    const cost =
      reads >= PAGING
        ? `${reads} file pages a second come from disk, and the cache may not grow into that idle memory.`
        : 'The cache may not grow into that memory, which will cost reads whenever more files are in use than fit.';
    const change = changing(e, defaults(e, ['maxclient%', 'maxperm%', 'strict_maxperm']));
    return {
      id: 'cache-capped',
      severity: isDefault(e, limit) ? 'info' : 'warning',
      evidence: `${kind} pages are at ${share(used)}, against a strict ${limit} of ${valueIn(e, limit)}, while ${describePages(e.free)} is free.`,
      advice: isDefault(e, limit)
        ? 'That is the default limit, and harmless unless the same files are read again and again.'
        : `${cost} Lift the limit.`,
      ...change,
      tunables: [limit, strict],
      restsOn: [limit, strict],
    };
  }
  return undefined;
}

/** Memory is short now, or has left the marks of it. */
export const isShort = (e: Evidence): boolean =>
  (isPaging(e) && !e.cappedClass) ||
  (e.kills ?? []).length > 0 ||
  isPagingSpaceLow(e) ||
  percent(workingPages(e) ?? 0, e.memory ?? 0) >= NEARLY_FULL;

const isPagingSpaceLow = (e: Evidence): boolean => percent(e.pagingUsed ?? 0, e.pagingSpace ?? 0) >= 70;

/** Where memory is short, far fewer of them matter. */
export const hasIdleLargePages = (e: Evidence): boolean =>
  (e.largeUnused ?? 0) > (isShort(e) ? IDLE_SHARE : 0.1) * (e.memory ?? 0);

export function pinnedHigh(e: Evidence): Verdict | undefined {
  const pinned = percent(e.pinned ?? 0, e.memory ?? 0);
  const nearLimit = isSeen(e, 'maxpin%') && pinned >= 0.9 * valueIn(e, 'maxpin%');
  const idle = hasIdleLargePages(e);
  if (pinned < 60 && !nearLimit && !idle) return undefined;
  const unused = Math.floor((e.largeUnused ?? 0) / PAGES_PER_LARGE_PAGE);
  const needed = Math.max(0, valueIn(e, 'lgpg_regions') - unused);
  const amount = `${describePages(e.pinned ?? 0)} is pinned: ${share(pinned)} of memory`;
  const large = idle ? ` ${describePages(e.largeUnused ?? 0)} of it is large pages that nothing uses.` : '';
  return {
    id: 'pinned-high',
    // A small partition's kernel alone can pin nearly 60%.
    severity: pinned >= 65 || nearLimit || idle || isPaging(e) ? 'warning' : 'info',
    evidence: `${amount}${isSeen(e, 'maxpin%') ? `, with maxpin% at ${valueIn(e, 'maxpin%')}` : ''}.${large}`,
    advice: idle
      ? 'Nothing else can have those pages. Give them back.'
      : 'lrud cannot steal pinned pages, so everything else shares what is left. ipcs -bm shows pinned shared memory.',
    ...(idle ? changing(e, { lgpg_regions: needed, lgpg_size: needed && LARGE_PAGE_BYTES }) : NO_CHANGE),
    tunables: ['maxpin%', 'v_pinshm', 'lgpg_regions'],
  };
}

/** Doubles it, where it is known which space that is and how large a partition. */
export function morePagingSpace({
  pagingSpace = 0,
  growable,
}: Evidence): Pick<Verdict, 'commands' | 'undo' | 'tunables'> {
  const partitions = growable ? Math.ceil(pagingSpace / growable.partition) : 0;
  const change = (flag: string): string[] => (partitions > 0 ? [`chps -${flag} ${partitions} ${growable?.name}`] : []);
  return { commands: change('s'), undo: change('d'), tunables: ['npswarn', 'npskill'] };
}

/** AIX calls paging space low by npswarn and npskill, however much of it is free. */
function thresholdsTooHigh(e: Evidence, free: number): Verdict | undefined {
  const raised = ['npswarn', 'npskill'].filter((name) => isSeen(e, name) && valueIn(e, name) > free / 2);
  if (raised.length === 0) return undefined;
  return {
    id: 'paging-space-low',
    severity: 'warning',
    evidence: `${describePages(free)} of paging space is free, against ${raised.map((name) => `${name} at ${describePages(valueIn(e, name))}`).join(' and ')}.`,
    advice: 'Below npswarn AIX sends SIGDANGER, and below npskill it kills processes. Put them back to their defaults.',
    commands: [`vmo -p ${raised.map((name) => `-d ${name}`).join(' ')}`],
    undo: [`vmo -p ${raised.map((name) => `-o ${name}=${valueIn(e, name)}`).join(' ')}`],
    tunables: raised,
  };
}

export function pagingSpaceLow(e: Evidence): Verdict | undefined {
  if (e.pagingSpace === undefined || e.pagingUsed === undefined) return undefined;
  const used = percent(e.pagingUsed, e.pagingSpace);
  if (!isPagingSpaceLow(e)) return thresholdsTooHigh(e, e.pagingSpace - e.pagingUsed);
  const [peak, full] = [e.pagingPeak, `${Math.round(used)}% full, of ${describePages(e.pagingSpace)}`];
  return {
    id: 'paging-space-low',
    severity: used >= 90 ? 'critical' : 'warning',
    headline: peak && 'Paging space ran short during the recording',
    evidence: peak
      ? `Paging space was ${full}, ${peak.when}. At the end of the recording it was ${Math.round(peak.fullAtEnd)}% full.`
      : `Paging space is ${full}.`,
    advice:
      'When it runs out, AIX kills the youngest process. Find what filled it; doubling the space with chps -s buys time.',
    ...morePagingSpace(e),
  };
}

/** A free list that is too short for the work explains light paging's stalls better than the paging does. */
export function isStarvedFirst(e: Evidence): boolean {
  const { po = 0, fr = 0 } = e.activity ?? {};
  return isPaging(e) && perPool(e, 'minfree') < 500 && po < fr / 2 && po < 4 * HEAVY_PAGING;
}

export function readaheadOff(e: Evidence): Verdict | undefined {
  const persistent = e.file === undefined || e.client === undefined ? undefined : e.file - e.client;
  const types = [
    ['JFS', ['minpgahead', 'maxpgahead'], persistent],
    ['JFS2', ['j2_minPageReadAhead', 'j2_maxPageReadAhead'], e.client],
  ] as const;
  const off = types.filter(
    ([, [least, most]]) => valueIn(e, least) === 0 || valueIn(e, most) <= Math.min(16, defaultValue(e, most) / 4),
  );
  if (off.length === 0) return undefined;
  const names = off.flatMap(([, own]) => own);
  const inUse = off.some(([, , pages]) => pages !== 0) && (e.activity?.fi ?? PAGING) >= PAGING;
  const values = names
    .filter((name) => isSeen(e, name))
    .map((name) => `${name}=${valueIn(e, name)}`)
    .join(', ');
  return {
    id: 'readahead-off',
    severity: inUse ? 'warning' : 'info',
    evidence: `Read-ahead is off, or nearly, for ${off.map(([type]) => type).join(' and ')}: ${values}.`,
    advice: 'Any sequential reader has to wait for the disk every few pages. Put the defaults back.',
    ...changing(
      e,
      defaults(
        e,
        names.filter((name) => isSeen(e, name)),
      ),
    ),
  };
}

export function scanHeavy(e: Evidence): Verdict | undefined {
  const { sr: recent = 0, fr = 0, scansPerSteal } = e.activity ?? {};
  // IBM's guides disagree on 5.3's values, so it gets no advice on them.
  const walksTable = LEVELS[e.level].restrictedTunables && !isDefault(e, 'page_steal_method');
  // Scanning comes in bursts, and a walk of the table is cheap while it is among file pages: judge over a longer time.
  const sustained = scansPerSteal === undefined ? recent : fr * scansPerSteal;
  const sr = walksTable ? sustained : Math.min(recent, sustained);
  if (isPaging(e) || sr < 5000 || sr < (walksTable ? 3 : 5) * fr) return undefined;
  const scans =
    Math.round(sr) === Math.round(recent)
      ? `lrud scans ${Math.round(sr)} frames a second to free ${Math.round(fr)}`
      : `Over a minute or more, lrud scanned ${scansPerSteal?.toFixed(1)} frames for each that it freed`;
  const method = (value: number): string[] => (walksTable ? [`vmo -r -y -o page_steal_method=${value}`, REBOOT] : []);
  return {
    id: 'scan-heavy',
    severity: walksTable || sr > 10 * fr ? 'warning' : 'info',
    evidence: `${scans}; about two for each is usual.`,
    advice: walksTable
      ? 'It walks the whole frame table, past pages that it may not steal. Have it use lists.'
      : 'Most of what it looks at is in use, or may not be stolen. That costs CPU time, and more memory would lower it.',
    commands: method(1),
    undo: method(0),
    tunables: ['page_steal_method'],
  };
}

export function readaheadGap(e: Evidence): Verdict | undefined {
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
    restsOn: names,
  };
}

const BUFFER_CURES: Record<BufferPool, [buffer: string, cure: string, tunable?: string, most?: number]> = {
  noPbuf: ['pbuf', 'Give each disk more.', 'pv_min_pbuf', 65536],
  noPsbuf: ['psbuf', 'Stop the paging, or spread it over more paging spaces.'],
  noFsbuf: ['JFS fsbuf', 'Raise numfsbufs, then remount.', 'numfsbufs', 65536],
  noClientFsbuf: ['NFS fsbuf', 'Those buffers are set with nfso.'],
  noPagerFsbuf: ['JFS2 fsbuf', 'Let JFS2 keep more ready.', 'j2_dynamicBufferPreallocation', 256],
};

export function buffersBlocked(e: Evidence): Verdict | undefined {
  const growing = BUFFER_POOLS.filter((pool) => (e.blocked?.counts[pool] ?? 0) >= 1);
  if (growing.length === 0) return undefined;
  const cures = growing.map((pool) => BUFFER_CURES[pool]);
  const counts = growing.map((pool) => `${Math.round(e.blocked?.counts[pool] ?? 0)} with no ${BUFFER_CURES[pool][0]}`);
  const isStorm = isSeen(e, 'maxrandwrt') && valueIn(e, 'maxrandwrt') === 0 && growing.includes('noFsbuf');
  const raised = cures.flatMap(([, , name, most = 0]) =>
    name ? [[name, Math.min(most, 8 * Math.max(1, valueIn(e, name)))]] : [],
  );
  return {
    id: 'buffers-blocked',
    severity: sum(growing.map((pool) => e.blocked?.counts[pool] ?? 0)) >= 10 ? 'warning' : 'info',
    evidence: `I/Os blocked ${e.blocked?.period}: ${counts.join(', ')}.`,
    advice:
      cures.map(([, cure]) => cure).join(' ') +
      (isStorm ? ' Random write-behind spreads out what syncd writes at once.' : ''),
    ...changing(e, { ...Object.fromEntries(raised), ...(isStorm ? { maxrandwrt: 32 } : {}) }),
  };
}

export function legacyTuning(e: Evidence): Verdict | undefined {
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
    ...changing(
      e,
      defaults(
        e,
        names.filter((name) => isSeen(e, name) || name === 'maxperm%'),
      ),
    ),
    restsOn: carried,
  };
}
