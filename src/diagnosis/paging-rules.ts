// Why a machine pages, or is about to.

import { percent } from '../base/numbers.ts';
import { describePages, PAGES_PER_MB } from '../base/sizes.ts';
import { LEVELS } from '../tunables/levels.ts';
import {
  type Consumer,
  changing,
  type Evidence,
  isSeen,
  NO_CHANGE,
  nameOf,
  perPool,
  shareOfLruable,
  type Verdict,
  valueIn,
} from './evidence.ts';
import {
  COMFORTABLE,
  FULL,
  HEAVY_PAGING,
  IDLE_SHARE,
  LASTING,
  NEARLY_FULL,
  PAGING,
  TOKEN_PAGING_SPACE,
} from './thresholds.ts';

export const share = (value: number): string => `${value.toFixed(1)}%`;

/** IBM's own example of a bottleneck pages in more than out. */
export const isPaging = ({ activity }: Evidence): boolean =>
  activity !== undefined && (activity.po >= PAGING || (activity.po >= 1 && activity.pi >= PAGING));

const isLight = ({ activity }: Evidence): boolean => (activity?.po ?? 0) < HEAVY_PAGING;
const isBrief = ({ activity }: Evidence): boolean => (activity?.spread?.paging ?? LASTING) < LASTING;
/** By how hard, and for how long. */
export const severity = (e: Evidence): Verdict['severity'] =>
  isLight(e) || (isBrief(e) && (e.activity?.po ?? 0) < 10 * HEAVY_PAGING) ? 'warning' : 'critical';

export function pagingWords({ activity }: Evidence): string {
  if (!activity) return '';
  const { po, pi, when, spread, lone } = activity;
  const rates = `Paging space took ${Math.round(po)} pages a second and gave back ${Math.round(pi)}`;
  const often = spread && `(it paged in ${spread.paging} of ${spread.all} intervals)`;
  return [rates, when, often, lone && '(one row, which may be the mean since boot)'].filter(Boolean).join(' ');
}

function victimWords({ consumers = [] }: Evidence): string {
  // TOP's faults are of the time that it paged, and a listing's sizes only of when that was made.
  const [busiest] = consumers.toSorted((a, b) => (b.faults ?? 0) - (a.faults ?? 0));
  if (busiest?.faults) return ` Most page faults: ${nameOf(busiest)}.`;
  const victim = mostPagedOut(consumers);
  return victim ? ` Hit hardest: ${nameOf(victim)}, with ${describePages(victim.pagedOut ?? 0)} paged out.` : '';
}

const mostPagedOut = (consumers: Consumer[]): Consumer | undefined =>
  consumers
    .filter(({ pagedOut = 0 }) => pagedOut >= PAGES_PER_MB)
    .sort((a, b) => (b.pagedOut ?? 0) - (a.pagedOut ?? 0))[0];

function largestWords({ consumers = [] }: Evidence): string {
  const largestFirst = consumers.filter(({ growth }) => !growth).sort((a, b) => b.size - a.size);
  const named = largestFirst.slice(0, 3).filter(({ size }) => size >= largestFirst[0].size / 5);
  return named.length
    ? ` Largest: ${named.map((one) => `${nameOf(one)}, ${describePages(one.size)}`).join('; ')}.`
    : '';
}

export function hasFreeMemory(e: Evidence): boolean {
  return (e.free ?? 0) > Math.max(3 * perPool(e, 'maxfree') * (e.pools ?? 1), IDLE_SHARE * (e.memory ?? 0));
}

export const pagesWithFreeMemory = (e: Evidence): boolean =>
  isPaging(e) && hasFreeMemory(e) && hasFreeMemory({ ...e, free: e.activity?.freeThen ?? e.free });

/** Working storage in all. Without avm only its resident part is known: a page on paging space may be in memory too. */
export function workingPages(e: Evidence): number | undefined {
  if (e.avm !== undefined || e.memory === undefined || e.file === undefined || e.free === undefined) return e.avm;
  return Math.max(0, e.memory - e.free - e.file);
}

const workingShare = (e: Evidence): number => percent(workingPages(e) ?? 0, e.memory ?? 0);
const isAtEdge = (e: Evidence): boolean => isLight(e) && isBrief(e) && workingShare(e) >= NEARLY_FULL;

function isOvercommitted(e: Evidence): boolean {
  if (hasFreeMemory(e) || (isPaging(e) && isAtEdge(e) && e.avm === undefined)) return false;
  return workingShare(e) > (isPaging(e) && !isAtEdge(e) ? NEARLY_FULL : 100);
}

const needWords = (e: Evidence): string =>
  `Programs and the kernel ${e.activity?.stopped ? 'used' : 'use'} ${describePages(workingPages(e) ?? 0)}, ${share(workingShare(e))} of memory.`;

/** What programs used is no size to buy while they grow, or where they were cut short. */
function sizeWords(e: Evidence, enough: number, now: number, isMost: boolean): string {
  const growing = (e.consumers ?? []).filter(({ growth }) => growth);
  const gone = growing.find(({ growth }) => growth?.ended);
  if (gone) return `No size can be given: ${nameOf(gone)} was still growing when it ended. Settle that first.`;
  const more = `${isMost ? 'up to' : 'about'} ${describePages(enough - now)} of memory (${describePages(enough)} in all)`;
  const enoughNow = `${describePages(now)} that it has now`;
  if (growing.length > 0 || e.isGrowing) {
    const ifSo = now >= enough ? `the ${enoughNow} should do` : `add ${more}`;
    return `Memory use is still growing, so no size is sure to be enough. If it stops here, ${ifSo}.`;
  }
  if (now >= enough) return `The ${enoughNow} should be enough for that: record again to be sure.`;
  if (now > (e.memory ?? now) && wasCuredByMemory(e))
    return `It has not paged out since memory was raised to ${describePages(now)}. For a safe margin, add ${more}.`;
  const isCutShort = percent(e.pagingUsed ?? 0, e.pagingSpace ?? Number.POSITIVE_INFINITY) >= NEARLY_FULL;
  const doubt = isCutShort ? ' Paging space was nearly full, so programs may have wanted more than they got.' : '';
  return `Add ${more}, or run less.${doubt}`;
}

/** It has not paged since memory last changed, and nothing is on its way to fill that too. */
function wasCuredByMemory({ activity, memoryChanges, consumers = [] }: Evidence): boolean {
  const [stop, change] = [activity?.stopped, memoryChanges?.at(-1)];
  // The times are written year first, so they sort as text.
  return !!stop && !!change && stop.when <= change.when && !consumers.some(({ growth }) => growth);
}

export function overcommitted(e: Evidence): Verdict | undefined {
  if (!isOvercommitted(e) || e.memory === undefined) return undefined;
  // Giving back unused large pages is tuning, and would make it fit.
  const idle = percent(e.largeUnused ?? 0, e.memory);
  if (idle > 100 * IDLE_SHARE && workingShare(e) - idle <= NEARLY_FULL) return undefined;
  const unplaced = e.avm === undefined ? (e.pagingUsed ?? 0) : 0;
  const enough = ((workingPages(e) ?? 0) + unplaced) / (COMFORTABLE / 100);
  const now = e.memoryChanges?.at(-1)?.to ?? e.memory;
  const remedy = sizeWords(e, enough, now, unplaced > 0);
  const out = unplaced
    ? ` Up to ${describePages(unplaced)} more ${e.pagingPeak || e.activity?.stopped ? 'was' : 'is'} on paging space.`
    : '';
  const evidence = needWords(e) + out + (isPaging(e) ? ` ${pagingWords(e)}.` : '') + largestWords(e);
  if (now >= enough && wasCuredByMemory(e))
    return {
      id: 'overcommitted',
      severity: 'info',
      headline: 'The machine was short of memory, and adding memory cured that',
      evidence,
      advice: `Memory was raised from ${describePages(e.memory)} to ${describePages(now)}, which is enough for that. Keep it, and change nothing else.`,
      ...NO_CHANGE,
    };
  return {
    id: 'overcommitted',
    severity: isPaging(e) ? severity(e) : 'warning',
    evidence,
    advice: `No tuning can make that fit. ${remedy}`,
    ...NO_CHANGE,
  };
}

export function computationalHigh(e: Evidence): Verdict | undefined {
  if (workingShare(e) < NEARLY_FULL || isOvercommitted(e) || (isPaging(e) && !isAtEdge(e))) return undefined;
  return {
    id: 'computational-high',
    severity: 'warning',
    evidence: needWords(e) + (isPaging(e) ? ` ${pagingWords(e)}.` : '') + largestWords(e),
    advice: `It is at the edge: paging starts near ${FULL}%. Plan for more memory before anything grows.`,
    ...NO_CHANGE,
  };
}

export function pageSizeShort(e: Evidence): Verdict | undefined {
  const { mediumFree = 0, free = 0 } = e;
  if (!pagesWithFreeMemory(e) || mediumFree < 0.8 * free || e.cappedClass) return undefined;
  const [medium, small] = [mediumFree, free - mediumFree].map(describePages);
  return {
    id: 'page-size-short',
    severity: severity(e),
    evidence: `${pagingWords(e)}. Of the free memory, ${medium} is 64 KB frames and only ${small} is 4 KB ones.${victimWords(e)}`,
    advice:
      'Give the programs 64 KB pages (LDR_CNTRL), or pin less. The hypothesis, which the simulator follows and IBM does not document, is that pinned 64 KB pages keep a reserve of their size, which a higher maxpin% would shrink.',
    ...(e.isReal ? NO_CHANGE : changing(e, { 'maxpin%': Math.max(98, valueIn(e, 'maxpin%')) })),
  };
}

export function pagingWithFreeMemory(e: Evidence): Verdict | undefined {
  const { cappedClass } = e;
  // A class at its limit pages whatever the rest of memory holds.
  if (!pagesWithFreeMemory(e) && !(cappedClass && isPaging(e) && !isOvercommitted(e))) return undefined;
  const rest = hasFreeMemory(e) ? `${describePages(e.free ?? 0)} was free` : 'programs fit in memory';
  const limit = (percentage: number): string[] =>
    cappedClass ? [`chclass -m hardmax=${percentage} ${cappedClass.name}`, 'wlmcntrl -u'] : [];
  return {
    id: 'paging-with-free-memory',
    severity: severity(e),
    evidence: `${pagingWords(e)}, while ${rest}.${victimWords(e)}`,
    advice: cappedClass
      ? `The WLM class ${cappedClass.name} is at its limit of ${cappedClass.limit}%: raise it with chclass, then run wlmcntrl -u.`
      : 'Something is short other than memory as a whole: one page size (vmstat -P all shows that), one memory pool, or a WLM class at its limit; or minfree keeps that memory free. Look there before changing any cache tunable.',
    commands: limit(100),
    undo: limit(cappedClass?.limit ?? 0),
    tunables: [],
  };
}

const roomForFiles = (e: Evidence): number | undefined =>
  e.file ?? (e.memory !== undefined && e.avm !== undefined ? e.memory - e.avm : undefined);

const NARROWER = 'one page size or one memory pool is short, or a WLM class is at its limit';

/** lrud takes working pages beside a cache only below minperm, or with lru_file_repage at 1. */
function whatElseFits(e: Evidence, file: number): Verdict['open'] {
  const obeys = LEVELS[e.level].obeysLruFileRepage;
  if (!isSeen(e, 'minperm%') || (obeys && !isSeen(e, 'lru_file_repage'))) {
    const defaults = e.guessed?.has('level') ? "AIX 5's defaults" : 'lru_file_repage=1 or a high minperm%';
    const settings = obeys || e.guessed?.has('level') ? defaults : 'a high minperm%';
    return { causes: `That can be ${settings}, with which lrud pages programs out to keep files. Or ${NARROWER}.` };
  }
  // The cache of a long interval is its mean, or its size at the end.
  const isExplained =
    (obeys && valueIn(e, 'lru_file_repage') === 1) || shareOfLruable(e, file) <= valueIn(e, 'minperm%') + 5;
  if (isExplained) return undefined;
  if (e.justRetuned) return { causes: 'That was before the limits changed.', decidedBy: 'vmstat -I 5 3' };
  return {
    causes: `With these tunables lrud takes file pages first. So the cache was smaller for a moment, or ${NARROWER}.`,
    decidedBy: 'vmstat -P all 5 3; wlmcntrl -q',
  };
}

export function cachePagesOutComputational(e: Evidence): Verdict | undefined {
  const file = roomForFiles(e);
  if (!isPaging(e) || hasFreeMemory(e) || isOvercommitted(e) || isAtEdge(e) || file === undefined) return undefined;
  if (e.cappedClass) return undefined;
  const repage: Record<string, number> = LEVELS[e.level].obeysLruFileRepage ? { lru_file_repage: 0 } : {};
  const change = changing(e, { ...repage, 'minperm%': Math.min(3, valueIn(e, 'minperm%')) });
  const cache = `${describePages(file)} (${share(shareOfLruable(e, file))})`;
  const cacheWords = e.file === undefined ? `programs left ${cache} for file cache` : `${cache} was file cache`;
  return {
    id: 'cache-pages-out-computational',
    severity: severity(e),
    evidence: `${pagingWords(e)}, while ${cacheWords}.${victimWords(e)}`,
    advice: change.commands.length
      ? `Programs ${e.activity?.stopped ? 'were' : 'are being'} paged out to make room for files. Have lrud take file pages instead.`
      : 'The tunables already favour programs. Mount the busiest file system with rbr or cio, or add memory.',
    ...change,
    open: whatElseFits(e, file),
  };
}

export function paging(e: Evidence): Verdict | undefined {
  if (!isPaging(e) || hasFreeMemory(e) || roomForFiles(e) !== undefined) return undefined;
  const causes =
    'These figures do not say why. If virtual is near the size of memory it needs more, and if the file cache is large, lrud is stealing the wrong pages.';
  return {
    id: 'paging',
    severity: severity(e),
    evidence: `${pagingWords(e)}.`,
    advice: causes,
    ...NO_CHANGE,
    open: { causes, decidedBy: 'svmon -G; vmstat -v' },
  };
}

export function pagedJustNow(e: Evidence): Verdict | undefined {
  if (!isPaging(e) || !hasFreeMemory(e) || pagesWithFreeMemory(e)) return undefined;
  return {
    id: 'has-paged',
    severity: 'warning',
    evidence: `${pagingWords(e)}, when memory was full. Since then ${describePages(e.free ?? 0)} has come free.`,
    advice: 'A program has ended, or memory was added. Look again in half a minute, since it may come back.',
    ...NO_CHANGE,
  };
}

export const SIZE_UNSEEN = {
  causes: 'But the size of memory is not here, so its programs may fit or may not.',
  decidedBy: 'svmon -G',
};
const RATES_NEEDED =
  'It has paged since its boot. Whether it still does takes rates: run vmstat -I 5 60 while it is slow.';
/** 16 MB: more than a boot puts on paging space. */
const MANY_PAGES = 4096;

/** With no figure for paging space, one process or the counters from boot can still show it. */
function tracesOfPaging({ consumers = [], sinceBoot, activity }: Evidence): Verdict | undefined {
  const victim = mostPagedOut(consumers);
  const { pagedOut = 0, size = 0 } = victim ?? {};
  const finding = { id: 'has-paged', advice: RATES_NEEDED, ...NO_CHANGE } as const;
  if (victim && pagedOut >= MANY_PAGES && pagedOut >= size / 10) {
    const evidence = `${nameOf(victim)} has ${describePages(pagedOut)} on paging space, of its ${describePages(size)}.`;
    return { ...finding, severity: 'warning', evidence };
  }
  if (activity || !sinceBoot || sinceBoot.pagingOuts < MANY_PAGES) return undefined;
  return { ...finding, severity: 'info', evidence: `${sinceBoot.pagingOuts} pages have gone to paging space.` };
}

export function hasPaged(e: Evidence): Verdict | undefined {
  const { pagingUsed = 0, activity, memory, free, file, avm } = e;
  const used = percent(pagingUsed, workingPages(e) ?? memory ?? e.pagingSpace ?? 0);
  const returning = (activity?.pi ?? 0) >= 4 * PAGING;
  const significant = used >= 3 && percent(pagingUsed, e.pagingSpace ?? pagingUsed) > TOKEN_PAGING_SPACE;
  if (isPaging(e) || isOvercommitted(e)) return undefined;
  if (!(returning || significant)) return e.pagingUsed === undefined ? tracesOfPaging(e) : undefined;
  // A page keeps its block after it has come back in.
  const stillOut =
    activity && avm && memory && file !== undefined ? percent(avm - (memory - (free ?? 0) - file), avm) : used;
  const cache = file === undefined ? '' : `, beside ${describePages(file)} of file cache`;
  const held = pagingUsed
    ? `${describePages(pagingUsed)} ${e.pagingPeak ? `was on paging space ${e.pagingPeak.when}` : `is on paging space${cache}`}.${victimWords(e)}`
    : '';
  const back = returning ? `${Math.round(activity?.pi ?? 0)} pages a second are coming back in.` : '';
  const repage: Record<string, number> = LEVELS[e.level].obeysLruFileRepage ? { lru_file_repage: 0 } : {};
  const change = changing(e, { ...repage, 'minperm%': Math.min(3, valueIn(e, 'minperm%')) });
  const next =
    (activity?.fr ?? 0) >= PAGING && change.commands.length > 0
      ? 'lrud is still stealing, and these tunables let it take working pages again.'
      : 'Unless the cause has been put right since, find what ran then, such as a backup.';
  const isWaiting = returning && !e.guessed?.has('rates');
  const waiting = `Programs ${activity?.when ? 'were waiting' : 'are waiting now'} for pages that were paged out earlier`;
  const waits = isWaiting ? waiting : 'It paged earlier, and a program waits whenever it touches one of those pages';
  return {
    id: 'has-paged',
    headline: isWaiting ? waiting : undefined,
    severity: returning || stillOut >= 10 ? 'warning' : 'info',
    evidence: [held, back].filter(Boolean).join(' '),
    advice: activity ? `${waits}. ${next}` : RATES_NEEDED,
    open: activity && memory === undefined ? SIZE_UNSEEN : undefined,
    ...change,
  };
}
