// Gives a thread its turn on a CPU, and decides when it runs next.
import { fraction } from '../../base/random.ts';
import { BEHAVIOURS } from '../behaviours/behaviours.ts';
import { SYSCALL_COST, spend } from '../devices/cpu.ts';
import type { Machine } from '../state.ts';
import { SECOND, setTimer, TICK } from '../timers.ts';
import { retune } from '../tuning.ts';
import { planImageTouches, touchImage } from './image.ts';
import { endProcess, forkChildren } from './lifecycle.ts';
import { BLOCKED, FINISHED, IDLE, type Process, READY, type Thread } from './process.ts';
import { afterTurn, arrive, beforeTurn, NEVER, queued, suspendRequest } from './requests.ts';
import { dispatch } from './waits.ts';

/** Background work that waits longer than this is dropped. Requests queue instead. */
const BACKLOG_SECONDS = 0.2;

const topUp = (credit: number, rate: number, seconds: number, period: number): number =>
  Math.min(credit + rate * seconds, rate * Math.max(BACKLOG_SECONDS, 2 * period) + 1);

/** Work arrives in batches, a tick apart unless the workload says otherwise or asks for very little. */
function receiveWork(m: Machine, { demand, random, requests }: Process): void {
  const batched = !requests ? demand.rate : requests.think === undefined ? demand.rate / requests.size : 0;
  const fastest = Math.max(batched, demand.growth);
  if (fastest === 0) {
    demand.nextBatch = NEVER;
    return;
  }
  // Rounding down keeps requests that should come one by one from coming in pairs.
  const period = Math.max(demand.every, (requests ? Math.floor : Math.ceil)(SECOND / fastest / TICK) * TICK);
  const batches = Math.floor((m.time - demand.nextBatch) / period) + 1;
  const firstBatch = demand.nextBatch;
  demand.nextBatch += batches * period;
  const uneven = demand.uneven ? 2 * fraction(random) : 1;
  const seconds = (batches * period * uneven) / SECOND;
  if (!requests) demand.credit = topUp(demand.credit, demand.rate, seconds, period / SECOND);
  else if (batched > 0) arrive(requests, demand.rate * seconds, firstBatch, batches, period);
  demand.growthCredit = topUp(demand.growthCredit, demand.growth, seconds, period / SECOND);
}

const hasWork = ({ demand, requests }: Process): boolean =>
  (requests ? queued(requests) > 0 : demand.credit >= 1) || (demand.growthCredit >= 1 && demand.growth > 0);

function rest(m: Machine, process: Process, thread: Thread): void {
  const next = Math.min(process.demand.nextBatch, process.requests?.nextAt ?? NEVER);
  if (process.pacer || next === NEVER) process.parked.push(thread);
  else {
    process.pacer = thread;
    setTimer(m.timers, thread.timer, Math.max(m.time, thread.readyAt, next));
  }
}

/** While one thread is busy or blocked, another takes up the work, or waits for the next batch. */
function recruit(m: Machine, process: Process): void {
  const busy = hasWork(process);
  const other = busy || !process.pacer ? process.parked.shift() : undefined;
  if (other && busy) dispatch(m, other);
  else if (other) rest(m, process, other);
  else if (busy && process.requests && process.pacer) dispatch(m, process.pacer);
}

/** Starts a process's idle threads again, after its demand or its suspension has changed. */
export function rouse(m: Machine, process: Process): void {
  process.demand.nextBatch = m.time;
  if (process.pacer) dispatch(m, process.pacer);
  for (const thread of process.parked.splice(0)) dispatch(m, thread);
}

function account(m: Machine, process: Process, accesses: number): number {
  const { counters } = m;
  // A daemon's accesses stand for its wake-ups, whatever the sampling.
  const isDaemon = process.role === 'system' || process.role === 'kernel';
  const real = isDaemon ? accesses : accesses * m.scale;
  if (process.workload) {
    counters.done += accesses;
    process.workload.done += accesses;
  } else if (isDaemon) {
    counters.switches += accesses;
    counters.interrupts += accesses >> 4;
  }
  if (process.demand.reads) counters.pagesRead += accesses;
  if (process.demand.writes) counters.pagesWritten += accesses;
  counters.syscalls += real * process.demand.calls;
  m.kernelCost += real * process.demand.calls * SYSCALL_COST;
  process.cpuTime += (real * process.demand.cost + m.kernelCost) * m.limits.microsecondsPerCost;
  return spend(m, real * process.demand.cost);
}

export function runThread(m: Machine, thread: Thread): void {
  const { process } = thread;
  if (process.pacer === thread) process.pacer = undefined;
  if (process.suspended) {
    suspendRequest(m, thread);
    process.parked.push(thread);
    return;
  }
  if (m.time >= process.demand.nextBatch) {
    receiveWork(m, process);
    planImageTouches(m, process);
  }
  const { requests } = process;
  if (requests && m.time >= requests.nextAt) {
    requests.arrivals.push(requests.nextAt);
    requests.nextAt = NEVER;
    planImageTouches(m, process);
  }
  if (requests) beforeTurn(m, thread, requests);
  const before = process.done;
  m.pressure = 0;
  const ready = process.image.due === 0 || touchImage(m, thread);
  let outcome = ready ? BEHAVIOURS[process.activity.kind].run(m, thread, process.activity) : BLOCKED;
  if (m.forks.length > 0) forkChildren(m, process);
  thread.readyAt = account(m, process, process.done - before);
  if (requests && outcome !== FINISHED) {
    const wasInRequest = thread.waitPlace >= 0;
    if (afterTurn(m, thread, requests, outcome === BLOCKED)) outcome = outcome === IDLE ? READY : outcome;
    else if (wasInRequest) outcome = IDLE;
  }

  if (outcome === FINISHED) endProcess(m, process);
  else if (outcome === IDLE) {
    rest(m, process, thread);
    if (requests && hasWork(process)) recruit(m, process);
    if (process.role === 'reserve' && process.done > before) retune(m);
  } else {
    if (outcome === READY) dispatch(m, thread);
    recruit(m, process);
  }
}
