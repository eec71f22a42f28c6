// Why a replay's answer may not be acted on. Each doubt is a sentence.
import { largest, percent } from '../../base/numbers.ts';
import { PAGE } from '../../base/sizes.ts';
import { IDLE_SHARE, LASTING, NEARLY_FULL, PAGING, WORTH_TELLING } from '../../diagnosis/thresholds.ts';
import { LEVELS } from '../../tunables/levels.ts';
import { type Interval, pagesOf } from '../facts/day.ts';
import { isKnown } from '../facts/fact.ts';
import type { Facts } from '../facts/facts.ts';
import { type Fit, isHypothesis } from './fit.ts';
import type { Row } from './row.ts';
import type { RunOptions } from './simulate.ts';

/** Up to this percentage of memory, idle pages can go out once and stay out. */
const SURELY_PAGES = 110;

const sentences = (all: (string | false | undefined)[]): string[] => all.filter((one) => typeof one === 'string');

/** With lru_file_repage at 1, whether a smaller cache pages turns on which files are read again. No recording says. */
export function followsRepages({ level, tunables }: Facts): boolean {
  const { obeysLruFileRepage, restrictedTunables } = LEVELS[level.value];
  const setting = tunables.get('lru_file_repage');
  return obeysLruFileRepage && (setting?.value === 1n || (!isKnown(setting) && !restrictedTunables));
}

/** Those that hold for any size and any change. */
export function doubtsAbout(facts: Facts, intervals: Interval[], fit: Fit, explained: boolean): string[] {
  const { count, impossible, incomplete, leftOut } = facts.day;
  const besideFree = intervals.filter(({ po, free, memory }) => po >= PAGING && free > IDLE_SHARE * memory);
  return sentences([
    !explained && 'The unchanged replay does not reproduce the recording.',
    (isHypothesis(fit) || besideFree.length >= LASTING) &&
      'It pages with memory free, and why is a hypothesis: a WLM limit, a page size or a pool. wlmcntrl -q and vmstat -P all would decide.',
    facts.limits.size > 0 && "WLM's limits on memory are in force, and which programs they hold is not known.",
    facts.expanded && 'Memory is expanded, so its size is not true memory, and the replay has no compression.',
    !isKnown(facts.level) && 'The level of AIX is a guess.',
    facts.mayBeMixed && 'The files may be of different machines.',
    leftOut.paging > 0 && `It paged in ${leftOut.paging} of the intervals that could not be used.`,
    leftOut.comp > largest(intervals.map(({ comp }) => comp)) + 100 * WORTH_TELLING &&
      'Programs were at their largest in an interval that could not be used.',
    impossible + incomplete > 1 + count / 10 && 'More than a tenth of the intervals could not be used.',
  ]);
}

interface Run {
  intervals: Interval[];
  load: { fit: Fit };
}

export function doubtsAboutChange(facts: Facts, { intervals, load }: Run, change: RunOptions, rows: Row[]): string[] {
  const pages = rows.some(({ po }) => po >= PAGING);
  const stillRepages = followsRepages(facts) && !change.set.some((word) => /^lru_file_repage=0+$/.test(word));
  const fall = (rows: Row[], index: number): number =>
    pagesOf(intervals[index], 'numperm') -
    (rows[index].numperm * (change.memory ? change.memory / PAGE : intervals[index].memory)) / 100;
  const shrinksCache = rows.some((_, index) => fall(rows, index) > 0.05 * intervals[index].memory);
  // What is on paging space when it pages may all be needed, and nmon does not say how much of it is.
  const most = largest(
    intervals.map((one) =>
      percent(
        pagesOf(one, 'comp') + (one.po >= PAGING && one.comp >= NEARLY_FULL ? (one.pagingUsed ?? 0) : 0),
        change.memory ? change.memory / PAGE : one.memory,
      ),
    ),
  );
  const peak = largest(rows.map(({ comp }) => comp));
  return sentences([
    stillRepages &&
      (load.fit.rereads || (shrinksCache && !pages)) &&
      'With lru_file_repage at 1 it turns on which files are read again, which a recording does not show.',
    (pages ? peak > NEARLY_FULL && most < SURELY_PAGES && facts.day.paging === 0 : most > NEARLY_FULL) &&
      'Programs would come within a few percent of all memory, where a replay cannot tell.',
  ]);
}
