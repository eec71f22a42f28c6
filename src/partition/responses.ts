// What each workload's users feel now. AIX's commands cannot show it, so the diagnosis never reads it.
import { describeMilliseconds } from '../base/durations.ts';
import { largest, sum } from '../base/numbers.ts';
import { MB, PAGE } from '../base/sizes.ts';
import type { Process, RunningWorkload } from '../machine/processes/process.ts';
import { inProgress } from '../machine/processes/requests.ts';
import { PLACES, type Place, type Response, recentMean, recentResponse } from '../machine/processes/timings.ts';
import type { Machine } from '../machine/state.ts';

export interface Felt {
  name: string;
  response: Response | null;
  /** Requests that are sent and not yet answered, and the milliseconds that the oldest has taken. */
  inProgress: number;
  oldest: number;
  /** Bytes a second, for a workload whose requests are all reads or writes of files. */
  rate?: { got: number; asked: number };
}

const timedOf = (m: Machine, workload: RunningWorkload): Process[] =>
  m.processes.filter((process) => process.workload === workload && process.requests);
const isStream = (timed: Process[]): boolean =>
  timed.length > 0 && timed.every(({ demand }) => demand.reads || demand.writes);

/** Those that take requests. */
export function feltBy(m: Machine, seconds?: number): Felt[] {
  return m.workloads.flatMap((workload) => {
    if (!workload.timings) return [];
    const timed = timedOf(m, workload);
    const open = timed.map((process) => inProgress(m, process));
    const response = recentResponse(workload.timings, m.time, seconds);
    const asked = sum(timed.map(({ demand }) => demand.rate));
    const requestsAsked = sum(
      timed.map(({ demand, requests }) => (requests ? (demand.rate * requests.standsFor) / requests.size : 0)),
    );
    const bytes = asked * m.scale * PAGE;
    return {
      name: workload.name,
      response,
      inProgress: sum(open.map(({ count }) => count)),
      oldest: Math.round(largest(open.map(({ oldest }) => oldest)) / 1000),
      rate: isStream(timed)
        ? { got: Math.round((bytes * (response?.perSecond ?? 0)) / requestsAsked), asked: Math.round(bytes) }
        : undefined,
    };
  });
}

/** One that has finished nothing counts by its oldest request. */
export const millisecondsOf = ({ response, oldest }: Felt): number => response?.mean ?? oldest;

export interface Slowest {
  name: string;
  milliseconds: number;
}

/** Short, so that a change is felt at once. */
const LIVE_SECONDS = 3;

/** The slowest of those that people wait for, or failing those, of the streams. It is cheap enough for every second. */
export function slowestNow(m: Machine): Slowest | undefined {
  let [worst, worstIsStream]: [Slowest | undefined, boolean] = [undefined, true];
  for (const workload of m.workloads) {
    if (!workload.timings) continue;
    const timed = timedOf(m, workload);
    const stream = isStream(timed);
    if (stream && !worstIsStream) continue;
    const milliseconds =
      recentMean(workload.timings, m.time, LIVE_SECONDS) ??
      largest(timed.map((process) => inProgress(m, process).oldest)) / 1000;
    if (!worst || stream !== worstIsStream || milliseconds > worst.milliseconds)
      [worst, worstIsStream] = [{ name: workload.name, milliseconds }, stream];
  }
  return worst;
}

const megabytes = (bytes: number): string => (bytes / MB).toFixed(bytes < 9.95 * MB ? 1 : 0);
export const describeRate = ({ got, asked }: NonNullable<Felt['rate']>): string =>
  `${megabytes(got)} of ${megabytes(asked)} MB/s`;

const DOING: Record<Place, string> = {
  cpu: 'run on a CPU',
  queue: 'wait for a CPU or a thread',
  paging: 'wait for paging space',
  frames: 'wait for a free frame',
  disk: 'wait for files',
};

/** Such as "db takes 340 ms, of which 310 ms wait for paging space." */
export function describeFelt({ name, response, oldest, inProgress: open, rate }: Felt): string | undefined {
  if (!response)
    return open > 0 && oldest >= 1000
      ? `${name} has answered nothing, and its oldest request has waited ${describeMilliseconds(oldest)}.`
      : undefined;
  if (rate) return `${name} gets ${describeRate(rate)}.`;
  const { mean, spent } = response;
  const [most, next] = PLACES.toSorted((a, b) => spent[b] - spent[a]);
  if (most === 'cpu') return `${name} answers in ${describeMilliseconds(mean)}, mostly on a CPU.`;
  // A queue for threads is only as long as what holds them up.
  const behind = most === 'queue' && next !== 'cpu' ? `, and its threads mostly ${DOING[next]}` : '';
  return `${name} takes ${describeMilliseconds(mean)}, of which ${describeMilliseconds(spent[most])} ${DOING[most]}${behind}.`;
}

const MARKS: Record<Place, string> = { cpu: '=', queue: '.', paging: '#', frames: '!', disk: 'd' };
export const BAR_LEGEND = '= CPU   . queue   # paging space   ! free frame   d files';

/** Where the time went, as shares of a bar. */
export function spentBar({ mean, spent }: Response, width: number): string {
  let sofar = 0;
  const parts = PLACES.map((place) => {
    const from = Math.round((sofar * width) / (mean || 1));
    sofar += spent[place];
    return MARKS[place].repeat(Math.round((sofar * width) / (mean || 1)) - from);
  });
  return parts.join('');
}
