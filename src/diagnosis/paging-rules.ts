// Why a machine pages. At most one of these three holds.
import { percent } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import { LEVELS } from '../tunables/levels.ts';
import { changing, type Evidence, type Finding, perPool, shareOfLruable, valueIn } from './evidence.ts';

/** Page-outs a second. Page-ins alone are old pages coming back, and no sign of pressure now. */
export const PAGING = 5;
const HEAVY_PAGING = 50;

const NO_CHANGE = { commands: [], undo: [], tunables: [] };
export const share = (value: number): string => `${value.toFixed(1)}%`;

export const isPaging = (e: Evidence): boolean => (e.activity?.po ?? 0) >= PAGING;
const severity = (e: Evidence): Finding['severity'] => ((e.activity?.po ?? 0) >= HEAVY_PAGING ? 'critical' : 'warning');

function pagingWords({ activity }: Evidence): string {
  if (!activity) return '';
  const when = activity.when ? ` ${activity.when}` : '';
  return `Paging space took ${Math.round(activity.po)} pages a second and gave back ${Math.round(activity.pi)}${when}`;
}

export function hasFreeMemory(e: Evidence): boolean {
  return (e.free ?? 0) > Math.max(3 * perPool(e, 'maxfree') * (e.pools ?? 1), 0.03 * (e.memory ?? 0));
}

/** Working storage in all. Without avm, what is resident plus what is on paging space is its upper bound. */
function workingPages(e: Evidence): number | undefined {
  if (e.avm !== undefined || e.memory === undefined || e.file === undefined) return e.avm;
  const resident = e.memory - (e.free ?? 0) - e.file;
  return resident + (resident > 0.94 * e.memory ? (e.pagingUsed ?? 0) : 0);
}

function isOvercommitted(e: Evidence): boolean {
  const working = workingPages(e);
  if (working === undefined || e.memory === undefined || hasFreeMemory(e)) return false;
  return working > e.memory * (isPaging(e) ? 0.96 : 1);
}

export function overcommitted(e: Evidence): Finding | undefined {
  if (!isOvercommitted(e) || e.memory === undefined) return undefined;
  const working = workingPages(e) ?? 0;
  const enough = working / 0.9;
  const need = `Programs and the kernel use ${describePages(working)}, ${share(percent(working, e.memory))} of memory.`;
  return {
    id: 'overcommitted',
    severity: isPaging(e) ? 'critical' : 'warning',
    evidence: isPaging(e) ? `${need} ${pagingWords(e)}.` : need,
    advice: `No tuning can make that fit. Add about ${describePages(enough - e.memory)} of memory (${describePages(enough)} in all), or run less.`,
    ...NO_CHANGE,
  };
}

export function pagingWithFreeMemory(e: Evidence): Finding | undefined {
  if (!isPaging(e) || !hasFreeMemory(e)) return undefined;
  const cause = e.cappedClass
    ? `The WLM class ${e.cappedClass.name} is at its limit of ${e.cappedClass.limit}%: raise it with chclass, then run wlmcntrl -u.`
    : 'Something is short other than memory as a whole: one memory pool, one page size (unused large pages count as free in some tools), or a WLM class at its limit. Look there before changing any cache tunable.';
  return {
    id: 'paging-with-free-memory',
    severity: severity(e),
    evidence: `${pagingWords(e)}, while ${describePages(e.free ?? 0)} was free.`,
    advice: cause,
    ...NO_CHANGE,
    commands: ['svmon -G', 'vmo -o lgpg_regions', 'wlmcntrl -q'],
  };
}

export function cachePagesOutComputational(e: Evidence): Finding | undefined {
  if (!isPaging(e) || hasFreeMemory(e) || isOvercommitted(e)) return undefined;
  const room = e.memory !== undefined && e.avm !== undefined ? e.memory - e.avm : undefined;
  const file = e.file ?? room;
  if (file === undefined) return undefined;
  const repage: Record<string, number> = LEVELS[e.level].obeysLruFileRepage ? { lru_file_repage: 0 } : {};
  const change = changing(e, { ...repage, 'minperm%': Math.min(3, valueIn(e, 'minperm%')) });
  const cache = `${describePages(file)} (${share(shareOfLruable(e, file))})`;
  return {
    id: 'cache-pages-out-computational',
    severity: severity(e),
    evidence: `${pagingWords(e)}, while ${e.file === undefined ? `programs left ${cache} for` : `${cache} was`} file cache.`,
    advice: change.commands.length
      ? 'Programs are being paged out to make room for files. Have lrud take file pages instead.'
      : 'The tunables already favour programs. Mount the busiest file system with rbr or cio, or add memory.',
    ...change,
  };
}
