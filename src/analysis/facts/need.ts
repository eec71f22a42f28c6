// How much memory programs needed in a recording, and whether that was still rising at its end.
import { largest } from '../../base/numbers.ts';
import type { Consumer } from '../../diagnosis/evidence.ts';
import { NEARLY_FULL, PAGING, WORTH_TELLING } from '../../diagnosis/thresholds.ts';
import { type Day, type Interval, pagesOf } from './day.ts';

const STRETCHES = 12;
/** A morning's users add several percent of memory. A climb that may be a leak adds more than this share. */
const LEAST_CLIMB = 0.1;

/** nmon shows what is resident. On a full machine that pages, all that is on paging space may be needed too. */
const workingOf = (one: Interval): number =>
  pagesOf(one, 'comp') + (one.comp >= NEARLY_FULL && one.po >= PAGING ? (one.pagingUsed ?? 0) : 0);

/** Pages on paging space are in use, since they keep coming back. */
export const isPagingIn = ({ pi }: Interval): boolean => pi >= 4 * PAGING;

export const needOf = (one: Interval): number =>
  isPagingIn(one) ? pagesOf(one, 'comp') + (one.pagingUsed ?? 0) : workingOf(one);

export interface Rise {
  /** Pages, in the last three stretches. */
  lately: number;
  /** The run of stretches, each higher than the one before, with which the recording ends. */
  run: { stretches: number; pages: number; seconds: number };
}

/** Programs end the recording at their peak, and rose in each of its last three stretches, or leapt in the last. */
export function riseAtEnd(day: Day): Rise | undefined {
  const [needs, times]: number[][] = [[], []];
  for (const interval of day.intervals()) {
    needs.push(workingOf(interval));
    times.push(interval.at);
  }
  const stretch = Math.max(1, Math.floor(needs.length / STRETCHES));
  const place = (back: number): number => Math.max(0, needs.length - 1 - back * stretch);
  const [a, c, d] = [3, 1, 0].map((back) => needs[place(back)]);
  let stretches = 0;
  while (needs[place(stretches)] > needs[place(stretches + 1)]) stretches++;
  const least = WORTH_TELLING * (day.last?.memory ?? 0);
  const isRising = (stretches >= 3 && d - a >= least / 2) || (d - c >= 2 * least && d > needs[needs.length - 2]);
  if (!isRising || d < largest(needs) - least / 4) return undefined;
  const start = place(stretches);
  return { lately: d - a, run: { stretches, pages: d - needs[start], seconds: times[place(0)] - times[start] } };
}

/** A long, steady climb of all programs together, for where no process shows it. */
export function climbIn(day: Day): Consumer[] {
  const { last } = day;
  const { stretches = 0, pages = 0, seconds = 0 } = riseAtEnd(day)?.run ?? {};
  if (!last || stretches < STRETCHES / 2 || pages < LEAST_CLIMB * last.memory || seconds <= 0) return [];
  const growth = { rate: pages / seconds, seconds, mayBeFilling: true };
  return [{ name: 'Computational memory', size: workingOf(last), growth }];
}
