// A free list that is kept far longer than the machine can use.
import { percent } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import { LEVELS } from '../tunables/levels.ts';
import { asSetting, changing, type Evidence, perPool, shareOfLruable, type Verdict, valueIn } from './evidence.ts';
import { cpusPerPool, freeList, readAheadOf } from './limit-rules.ts';
import { isPaging, pagingWords, severity, share, workingPages } from './paging-rules.ts';
import { FULL, NEARLY_FULL, PAGING } from './thresholds.ts';

/** Oversized is this many times what IBM's formula gives, and this many percent of memory more. */
const TIMES_USUAL = 4;
const LEAST_WASTE = 2;
/** Percent of memory that is worth a warning, where it costs only cache. */
const MUCH_WASTE = 5;

const usualList = (e: Evidence): Record<string, number> =>
  freeList(e, Math.max(960, 120 * cpusPerPool(e), readAheadOf(e)));

/** Each page size in use has its own list, of the same bytes. */
function pageSizes({ mediumFree, level, tunables }: Evidence): number {
  if (mediumFree !== undefined) return mediumFree > 0 ? 2 : 1;
  return LEVELS[level].restrictedTunables && tunables.vmm_mpsize_support !== 0 ? 2 : 1;
}

/** The pages that all the lists keep free, and how many of them are too many. Nothing, for lists of a sound length. */
function oversize(e: Evidence): { kept: number; waste: number } | undefined {
  const minfree = perPool(e, 'minfree');
  const maxfree = Math.max(minfree, perPool(e, 'maxfree'));
  const usual = usualList(e).maxfree / asSetting(e, 1);
  if (!e.memory || maxfree < TIMES_USUAL * usual) return undefined;
  // psmd fills the list of 64 KB frames only to minfree.
  const kept = Math.min(e.memory, (e.pools ?? 1) * (maxfree + (pageSizes(e) - 1) * minfree));
  const waste = kept * (1 - usual / maxfree);
  return percent(waste, e.memory) < LEAST_WASTE ? undefined : { kept, waste };
}

export const hasOversizedList = (e: Evidence): boolean => oversize(e) !== undefined;

/** Programs would fit but for the lists, or the lists alone push the cache down to minperm. */
export function isSqueezedByList(e: Evidence): boolean {
  const [lists, working] = [oversize(e), workingPages(e)];
  if (!lists || working === undefined || !e.memory) return false;
  if (percent(working, e.memory) > NEARLY_FULL || (e.free ?? 0) > 1.25 * lists.kept) return false;
  const room = e.memory - working - lists.kept;
  if (!isPaging(e)) return room < 0;
  const minperm = valueIn(e, 'minperm%');
  const isAtMinperm = shareOfLruable(e, room) <= minperm + 2 && shareOfLruable(e, room + lists.waste) > minperm;
  return isAtMinperm || percent(working + lists.kept, e.memory) > FULL;
}

/** After a kill the programs are smaller, so their size no longer shows what the lists did to them. */
export const isListToBlame = (e: Evidence): boolean =>
  isSqueezedByList(e) ||
  (((e.kills ?? []).length > 0 || isPaging(e)) && percent(oversize(e)?.waste ?? 0, e.memory ?? 0) >= MUCH_WASTE);

function costOf(e: Evidence, steals: boolean): string {
  if (isSqueezedByList(e))
    return `Programs and the kernel use ${describePages(workingPages(e) ?? 0)}, and memory has room for that without such lists.`;
  if (isListToBlame(e))
    return `Programs could not have that memory when ${isPaging(e) ? 'they were paged out' : 'paging space ran out'}.`;
  return steals
    ? 'lrud steals pages to keep that memory empty.'
    : 'Neither programs nor the cache can have that memory.';
}

export function freeListOversized(e: Evidence): Verdict | undefined {
  const lists = oversize(e);
  if (!lists) return undefined;
  const { memory = 0, pools = 1, free = 0, activity } = e;
  const pages = isSqueezedByList(e) && isPaging(e);
  const steals = (activity?.fr ?? 0) >= PAGING && free <= 1.25 * lists.kept;
  const each = [pools > 1 && `${pools} pools`, pageSizes(e) > 1 && 'both page sizes'].filter(Boolean).join(' and ');
  const kept = `minfree ${valueIn(e, 'minfree')} and maxfree ${valueIn(e, 'maxfree')} keep up to ${describePages(lists.kept)} free${each && ` over ${each}`}: ${share(percent(lists.kept, memory))} of memory.`;
  const isCostly = isListToBlame(e) || (steals && percent(lists.waste, memory) >= MUCH_WASTE);
  return {
    id: 'free-list-oversized',
    severity: pages ? severity(e) : isCostly ? 'warning' : 'info',
    evidence: pages ? `${pagingWords(e)}. ${kept}` : kept,
    advice: `${costOf(e, steals)} Shorten the list to what IBM's formula gives for these CPUs.`,
    ...changing(e, usualList(e)),
    restsOn: ['minfree', 'maxfree'],
  };
}
