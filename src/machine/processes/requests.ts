// A request is a run of accesses by one thread. Its time is charged where the thread changes state, and so costs
// nothing for each access.
import { fraction } from '../../base/random.ts';
import type { Machine } from '../state.ts';
import { SECOND } from '../timers.ts';
import type { Demand, Process, Requests, Thread } from './process.ts';
import type { Request } from './request.ts';
import { DISK, FRAMES, newTimings, ON_CPU, PAGING, QUEUED, recordRequest } from './timings.ts';

export const NEVER = Number.POSITIVE_INFINITY;
/** Clients wait for their answers, so no more requests queue than arrive in this time. */
const CLIENT_SECONDS = 1;
/** A sequential reader that was held up catches up on this much. */
const CATCH_UP_SECONDS = 0.2;

/** A tenth of a second's work, up to `most` accesses. */
export const usualRequest = (perSecond: number, most: number): number =>
  Math.max(1, Math.min(most, Math.floor(perSecond / 10)));

export function requestsFor(
  m: Machine,
  request: Request,
  demand: Demand,
  usual: number | undefined,
): Requests | undefined {
  if (usual === undefined || request.request === 'none') return undefined;
  const real = request.request ?? usual;
  const size = Math.max(1, Math.round(real / m.scale));
  const standsFor = (size * m.scale) / real;
  const period = (size * SECOND) / demand.rate;
  const backlog = Math.max((demand.sequential ? CATCH_UP_SECONDS : CLIENT_SECONDS) * SECOND, 2 * demand.every);
  const computing = size * m.scale * demand.cost * m.limits.microsecondsPerCost;
  return {
    size,
    standsFor,
    arrivals: [],
    taken: 0,
    most: Math.ceil((backlog * Math.max(1, standsFor)) / period),
    owed: 0,
    // With nothing to wait for, a user then gets the rate that was asked.
    think: request.think ? Math.max(0, period - computing) : undefined,
    nextAt: NEVER,
  };
}

export function beginRequests(m: Machine, { requests, workload, random }: Process): void {
  if (!requests || !workload) return;
  workload.timings ??= newTimings(m.time);
  if (requests.think !== undefined) requests.nextAt = m.time + Math.round(fraction(random) * requests.think);
}

export const queued = ({ arrivals, taken }: Requests): number => arrivals.length - taken;

/** Turns accesses into whole requests, each dated by its batch: those of a busy process are noticed late. */
export function arrive(
  requests: Requests,
  accesses: number,
  firstBatch: number,
  batches: number,
  period: number,
): void {
  requests.owed += accesses;
  const count = Math.floor(requests.owed / requests.size);
  requests.owed -= count * requests.size;
  const room = Math.min(count, requests.most - queued(requests));
  for (let index = 1; index <= room; index++)
    requests.arrivals.push(firstBatch + (Math.ceil((index * batches) / count) - 1) * period);
}

/** Before a turn: charges the wait that has ended, or takes the oldest request, and gives the thread its accesses. */
export function beforeTurn(m: Machine, thread: Thread, requests: Requests): void {
  const { demand } = thread.process;
  if (thread.waitPlace >= 0) thread.spent[thread.waitPlace] += m.time - thread.readyAt;
  else if (queued(requests) > 0) {
    const arrival = requests.arrivals[requests.taken++];
    if (requests.taken === requests.arrivals.length) [requests.arrivals.length, requests.taken] = [0, 0];
    else if (requests.taken > requests.most) requests.taken -= requests.arrivals.splice(0, requests.taken).length;
    thread.spent.fill(0);
    // A sequential reader asks for its next block only when it has the last.
    if (!demand.sequential) thread.spent[QUEUED] = m.time - arrival;
    thread.left = requests.size;
    thread.waitPlace = QUEUED;
  }
  demand.credit = thread.left;
}

/** After it, once `readyAt` is set. Returns whether the thread is still in a request. */
export function afterTurn(m: Machine, thread: Thread, requests: Requests, isBlocked: boolean): boolean {
  const { process, spent } = thread;
  thread.left = process.demand.credit;
  process.demand.credit = 0;
  if (thread.waitPlace < 0) return false;
  spent[ON_CPU] += m.ranFor;
  spent[QUEUED] += thread.readyAt - m.time - m.ranFor;
  if (isBlocked || thread.left >= 1) {
    thread.waitPlace = !isBlocked ? QUEUED : thread.lacksFrame ? FRAMES : thread.waitingIn?.fileSystem ? DISK : PAGING;
    return true;
  }
  thread.waitPlace = -1;
  if (process.workload?.timings) recordRequest(process.workload.timings, m.time, spent, requests.standsFor);
  if (requests.think !== undefined)
    requests.nextAt = thread.readyAt + Math.round(2 * fraction(process.random) * requests.think);
  return false;
}

/** A thread that load control stops waits for a CPU from then on. */
export function suspendRequest(m: Machine, thread: Thread): void {
  if (thread.waitPlace < 0) return;
  thread.spent[thread.waitPlace] += m.time - thread.readyAt;
  thread.readyAt = m.time;
  thread.waitPlace = QUEUED;
}

/** The requests that have been sent and not answered, and the microseconds that the oldest has taken so far. */
export function inProgress(m: Machine, { requests, threads, demand }: Process): { count: number; oldest: number } {
  if (!requests) return { count: 0, oldest: 0 };
  const busy = threads.filter(({ waitPlace }) => waitPlace >= 0);
  const ages = busy.map(({ spent, readyAt }) => spent.reduce((a, b) => a + b) + m.time - readyAt);
  const waiting = demand.sequential ? 0 : queued(requests);
  return {
    count: busy.length + waiting,
    oldest: Math.max(0, ...ages, waiting > 0 ? m.time - requests.arrivals[requests.taken] : 0),
  };
}
