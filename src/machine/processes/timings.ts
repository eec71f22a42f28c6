// How long a workload's requests took: since its start, and second by second for the last half minute.
import { round } from '../../base/numbers.ts';
import { SECOND } from '../timers.ts';

/** Where a request's time goes. The last three are what `b` counts. */
export const PLACES = ['cpu', 'queue', 'paging', 'frames', 'disk'] as const;
export type Place = (typeof PLACES)[number];
export const [ON_CPU, QUEUED, PAGING, FRAMES, DISK] = PLACES.keys();

export const WINDOW_SECONDS = 30;
const SLICES = WINDOW_SECONDS + 1;
/** A histogram from one microsecond to over an hour, in steps of 9%. */
const STEPS_TO_DOUBLE = 8;
const BUCKETS = 32 * STEPS_TO_DOUBLE;
/** A tally is a count, the microseconds in each place, and the histogram. */
const SPENT = 1;
const HISTOGRAM = SPENT + PLACES.length;
const TALLY = HISTOGRAM + BUCKETS;

export interface Timings {
  /** When its first process began to take requests. */
  since: number;
  total: Float64Array;
  slices: Float32Array;
  /** The second that each slice is of. */
  seconds: Int32Array;
}

/** Milliseconds a request. `spent` adds up to `mean`. */
export interface Response {
  perSecond: number;
  mean: number;
  p95: number;
  spent: Record<Place, number>;
}

export const newTimings = (since: number): Timings => ({
  since,
  total: new Float64Array(TALLY),
  slices: new Float32Array(SLICES * TALLY),
  seconds: new Int32Array(SLICES).fill(-1),
});

/** On a sampled machine one request may stand for `count` real ones, which share its time. */
export function recordRequest(timings: Timings, now: number, spent: Float64Array, count: number): void {
  const { total, slices, seconds } = timings;
  const second = Math.floor(now / SECOND);
  const slice = second % SLICES;
  const at = slice * TALLY;
  if (seconds[slice] !== second) {
    slices.fill(0, at, at + TALLY);
    seconds[slice] = second;
  }
  let time = 0;
  for (let place = 0; place < PLACES.length; place++) {
    time += spent[place];
    total[SPENT + place] += spent[place];
    slices[at + SPENT + place] += spent[place];
  }
  const bucket = HISTOGRAM + Math.min(BUCKETS - 1, (STEPS_TO_DOUBLE * Math.log2(Math.max(1, time / count))) | 0);
  total[0] += count;
  total[bucket] += count;
  slices[at] += count;
  slices[at + bucket] += count;
}

function centile(tally: Float64Array, share: number): number {
  let left = share * tally[0];
  let bucket = 0;
  for (; bucket < BUCKETS - 1 && left > tally[HISTOGRAM + bucket]; bucket++) left -= tally[HISTOGRAM + bucket];
  return 2 ** ((bucket + Math.min(1, left / (tally[HISTOGRAM + bucket] || 1))) / STEPS_TO_DOUBLE);
}

function responseOf(tally: Float64Array, microseconds: number): Response | null {
  const [count] = tally;
  if (!(count > 1e-6)) return null;
  const each = PLACES.map((_, place) => round(tally[SPENT + place] / count / 1000, 4));
  return {
    perSecond: round((count * SECOND) / Math.max(1, microseconds), 3),
    mean: round(
      each.reduce((a, b) => a + b),
      4,
    ),
    p95: round(centile(tally, 0.95) / 1000, 4),
    spent: Object.fromEntries(PLACES.map((name, place) => [name, each[place]])) as Response['spent'],
  };
}

/** Over the requests that finished in the last whole seconds. */
export function recentResponse(timings: Timings | undefined, now: number, window = WINDOW_SECONDS): Response | null {
  if (!timings) return null;
  const from = Math.ceil(now / SECOND) - window;
  const tally = new Float64Array(TALLY);
  for (const [slice, second] of timings.seconds.entries()) {
    if (second < Math.max(0, from)) continue;
    for (let index = 0; index < TALLY; index++) tally[index] += timings.slices[slice * TALLY + index];
  }
  return responseOf(tally, now - Math.max(from * SECOND, timings.since));
}

/** The mean of `recentResponse` alone, which is quick enough to take every second. */
export function recentMean({ slices, seconds }: Timings, now: number, window: number): number | undefined {
  const from = Math.max(0, Math.ceil(now / SECOND) - window);
  let [count, spent] = [0, 0];
  for (let slice = 0; slice < SLICES; slice++) {
    if (seconds[slice] < from) continue;
    count += slices[slice * TALLY];
    for (let place = 0; place < PLACES.length; place++) spent += slices[slice * TALLY + SPENT + place];
  }
  return count > 1e-6 ? spent / count / 1000 : undefined;
}

/** Over those that finished since a copy of `total` was taken. */
export function responseSince(
  timings: Timings | undefined,
  before: Float64Array | undefined,
  microseconds: number,
): Response | null {
  return timings
    ? responseOf(
        timings.total.map((value, index) => value - (before?.[index] ?? 0)),
        microseconds,
      )
    : null;
}
