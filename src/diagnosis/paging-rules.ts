// Why a machine pages, or is about to.

import { percent } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import { LEVELS } from '../tunables/levels.ts';
import {
  changing,
  type Evidence,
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
const severity = (e: Evidence): Verdict['severity'] =>
  isLight(e) || (isBrief(e) && (e.activity?.po ?? 0) < 10 * HEAVY_PAGING) ? 'warning' : 'critical';

function pagingWords({ activity }: Evidence): string {
  if (!activity) return '';
  const { po, pi, when, spread, lone } = activity;
  const rates = `Paging space took ${Math.round(po)} pages a second and gave back ${Math.round(pi)}`;
  const often = spread && `(it paged in ${spread.paging} of ${spread.all} intervals)`;
  return [rates, when, often, lone && '(one row, which may be the mean since boot)'].filter(Boolean).join(' ');
}

function victimWords({ consumers = [] }: Evidence): string {
  const [victim] = consumers.toSorted((a, b) => (b.pagedOut ?? 0) - (a.pagedOut ?? 0));
  return victim?.pagedOut ? ` Hit hardest: ${nameOf(victim)}, with ${describePages(victim.pagedOut)} paged out.` : '';
}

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

const pagesWithFreeMemory = (e: Evidence): boolean =>
  isPaging(e) && hasFreeMemory(e) && hasFreeMemory({ ...e, free: e.activity?.freeThen ?? e.free });

/** Working storage in all. Without avm, what is resident plus what is on paging space is its upper bound. */
export function workingPages(e: Evidence): number | undefined {
  if (e.avm !== undefined || e.memory === undefined || e.file === undefined) return e.avm;
  const resident = e.memory - (e.free ?? 0) - e.file;
  return resident + (percent(resident, e.memory) > NEARLY_FULL ? (e.pagingUsed ?? 0) : 0);
}

const workingShare = (e: Evidence): number => percent(workingPages(e) ?? 0, e.memory ?? 0);
const isAtEdge = (e: Evidence): boolean => isLight(e) && isBrief(e) && workingShare(e) >= NEARLY_FULL;

function isOvercommitted(e: Evidence): boolean {
  if (hasFreeMemory(e) || (isPaging(e) && isAtEdge(e) && e.avm === undefined)) return false;
  return workingShare(e) > (isPaging(e) && !isAtEdge(e) ? NEARLY_FULL : 100);
}

const needWords = (e: Evidence): string =>
  `Programs and the kernel use ${describePages(workingPages(e) ?? 0)}, ${share(workingShare(e))} of memory.`;

export function overcommitted(e: Evidence): Verdict | undefined {
  if (!isOvercommitted(e) || e.memory === undefined) return undefined;
  const enough = (workingPages(e) ?? 0) / (COMFORTABLE / 100);
  const [more, all] = [enough - e.memory, enough].map(describePages);
  return {
    id: 'overcommitted',
    severity: isPaging(e) ? severity(e) : 'warning',
    evidence: needWords(e) + (isPaging(e) ? ` ${pagingWords(e)}.` : '') + largestWords(e),
    advice: `No tuning can make that fit. Add about ${more} of memory (${all} in all), or run less.`,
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
      'Pinned 64 KB pages keep a reserve of their own size, which 4 KB programs cannot have. Give the programs 64 KB pages (LDR_CNTRL), pin less, or shrink the reserve with a higher maxpin%.',
    ...changing(e, { 'maxpin%': Math.max(98, valueIn(e, 'maxpin%')) }),
  };
}

export function pagingWithFreeMemory(e: Evidence): Verdict | undefined {
  if (!pagesWithFreeMemory(e)) return undefined;
  const { cappedClass } = e;
  const limit = (percentage: number): string[] =>
    cappedClass ? [`chclass -m hardmax=${percentage} ${cappedClass.name}`, 'wlmcntrl -u'] : [];
  return {
    id: 'paging-with-free-memory',
    severity: severity(e),
    evidence: `${pagingWords(e)}, while ${describePages(e.free ?? 0)} was free.${victimWords(e)}`,
    advice: cappedClass
      ? `The WLM class ${cappedClass.name} is at its limit of ${cappedClass.limit}%: raise it with chclass, then run wlmcntrl -u.`
      : 'Something is short other than memory as a whole: one page size (vmstat -P all shows that), one memory pool, or a WLM class at its limit. Look there before changing any cache tunable.',
    commands: limit(100),
    undo: limit(cappedClass?.limit ?? 0),
    tunables: [],
  };
}

const roomForFiles = (e: Evidence): number | undefined =>
  e.file ?? (e.memory !== undefined && e.avm !== undefined ? e.memory - e.avm : undefined);

export function cachePagesOutComputational(e: Evidence): Verdict | undefined {
  const file = roomForFiles(e);
  if (!isPaging(e) || hasFreeMemory(e) || isOvercommitted(e) || isAtEdge(e) || file === undefined) return undefined;
  const repage: Record<string, number> = LEVELS[e.level].obeysLruFileRepage ? { lru_file_repage: 0 } : {};
  const change = changing(e, { ...repage, 'minperm%': Math.min(3, valueIn(e, 'minperm%')) });
  const cache = `${describePages(file)} (${share(shareOfLruable(e, file))})`;
  const cacheWords = e.file === undefined ? `programs left ${cache} for file cache` : `${cache} was file cache`;
  return {
    id: 'cache-pages-out-computational',
    severity: severity(e),
    evidence: `${pagingWords(e)}, while ${cacheWords}.${victimWords(e)}`,
    advice: change.commands.length
      ? 'Programs are being paged out to make room for files. Have lrud take file pages instead.'
      : 'The tunables already favour programs. Mount the busiest file system with rbr or cio, or add memory.',
    ...change,
  };
}

export function paging(e: Evidence): Verdict | undefined {
  if (!isPaging(e) || hasFreeMemory(e) || roomForFiles(e) !== undefined) return undefined;
  return {
    id: 'paging',
    severity: severity(e),
    evidence: `${pagingWords(e)}.`,
    advice:
      'These figures do not say why. svmon -G and vmstat -v would: if virtual is near the size of memory it needs more, and if the file cache is large, lrud is stealing the wrong pages.',
    ...NO_CHANGE,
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

export function hasPaged(e: Evidence): Verdict | undefined {
  const { pagingUsed = 0, activity, memory, free, file, avm } = e;
  const used = percent(pagingUsed, workingPages(e) ?? memory ?? e.pagingSpace ?? 0);
  const returning = (activity?.pi ?? 0) >= 4 * PAGING;
  const significant = used >= 3 && percent(pagingUsed, e.pagingSpace ?? pagingUsed) > TOKEN_PAGING_SPACE;
  if (isPaging(e) || isOvercommitted(e) || !(returning || significant)) return undefined;
  // A page keeps its block after it has come back in.
  const stillOut =
    activity && avm && memory && file !== undefined ? percent(avm - (memory - (free ?? 0) - file), avm) : used;
  const cache = file === undefined ? '' : `, beside ${describePages(file)} of file cache`;
  const held = pagingUsed ? `${describePages(pagingUsed)} is on paging space${cache}.${victimWords(e)}` : '';
  const back = returning ? `${Math.round(activity?.pi ?? 0)} pages a second are coming back in.` : '';
  const repage: Record<string, number> = LEVELS[e.level].obeysLruFileRepage ? { lru_file_repage: 0 } : {};
  return {
    id: 'has-paged',
    severity: returning || stillOut >= 10 ? 'warning' : 'info',
    evidence: [held, back].filter(Boolean).join(' '),
    advice: activity
      ? 'It paged earlier, and a program waits whenever it touches one of those pages. Find what ran then, such as a backup.'
      : 'It has paged since its boot. Whether it still does takes rates: run vmstat -I 5 60 while it is slow.',
    ...changing(e, { ...repage, 'minperm%': Math.min(3, valueIn(e, 'minperm%')) }),
  };
}
