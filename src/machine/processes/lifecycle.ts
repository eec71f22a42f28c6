// Starting and ending processes.

import { UserError } from '../../base/errors.ts';
import { below, seeded } from '../../base/random.ts';
import { SIGKILL } from '../../base/signals.ts';
import { BEHAVIOURS, type Workload } from '../behaviours/behaviours.ts';
import type { WlmClass } from '../memory/caps.ts';
import { NONE } from '../memory/frames.ts';
import type { Machine } from '../state.ts';
import { clearTimer, newTimer, SECOND, THREAD, TICK } from '../timers.ts';
import { addressSpaceOf } from './address-space.ts';
import { noteEvent } from './events.ts';
import { checkBlocksForFork, checkMaxuproc, checkNproc, ForkFailure } from './fork.ts';
import { homeFor, placeSegments } from './home.ts';
import { bareImage, checkImage, fullImage } from './image.ts';
import type { Demand, Process, Role, RunningWorkload, Thread } from './process.ts';
import { beginRequests, requestsFor } from './requests.ts';
import { detachAll, noteAttached } from './shared-memory.ts';
import { PLACES } from './timings.ts';
import { cancelWait, dispatch } from './waits.ts';

const MOST_THREADS = 4096;

export const userProcesses = (m: Machine): Process[] => m.processes.filter((process) => process.role === 'workload');

export function nextPid(m: Machine): number {
  m.lastPid = 100_000 + ((m.lastPid + 2 + 2 * below(m.random, 2048)) % 9_000_000);
  m.counters.forks++;
  return m.lastPid;
}

function classOf(m: Machine, workload: Workload, role: Role): WlmClass {
  const name = workload.class ?? (role === 'workload' ? 'Default' : 'System');
  const found = m.classes.find((wlmClass) => wlmClass.name === name);
  if (!found) throw new UserError(`there is no WLM class ${name}; mkclass makes one`);
  return found;
}

const UNTIMED = new Float64Array(0);

function addThread(m: Machine, process: Process): void {
  const vacant = m.threads.indexOf(undefined);
  const timer = newTimer(THREAD, vacant < 0 ? m.threads.length : vacant);
  const thread: Thread = {
    process,
    timer,
    readyAt: 0,
    page: NONE,
    writing: false,
    waitingFor: 0,
    waitingIn: undefined,
    lacksFrame: false,
    left: 0,
    spent: process.requests ? new Float64Array(PLACES.length) : UNTIMED,
    waitPlace: -1,
  };
  m.threads[timer.owner] = thread;
  process.threads.push(thread);
  dispatch(m, thread);
}

function demandOf(m: Machine, workload: Workload, own: Partial<Demand>): Demand {
  const every = Math.max(1, Math.round(((workload.every ?? 0) * SECOND) / TICK)) * TICK;
  return {
    rate: own.rate ?? 0,
    credit: 0,
    growth: 0,
    growthCredit: 0,
    every,
    uneven: own.uneven ?? every > TICK,
    nextBatch: m.time,
    cost: workload.cpu === undefined ? (own.cost ?? 800) : 1000 * workload.cpu,
    calls: workload.calls ?? own.calls ?? 1 / 16,
    sequential: own.sequential ?? false,
    reads: own.reads ?? false,
    writes: own.writes ?? false,
  };
}

export type Origin = Pick<Process, 'role'> & Partial<Pick<Process, 'workload' | 'ppid'>>;

export function startProcess(m: Machine, workload: Workload, origin: Origin): Process {
  const { role } = origin;
  const behaviour = BEHAVIOURS[workload.kind];
  const threads = workload.threads ?? (role === 'workload' && behaviour.isParallel?.(workload) ? 4 : 1);
  let running = 0;
  for (const thread of m.threads) if (thread) running++;
  if (running + threads > MOST_THREADS) throw new UserError(`at most ${MOST_THREADS} threads can run at once`);
  const uid = workload.uid ?? (role === 'workload' ? 202 : 0);
  checkMaxuproc(m, uid);
  checkNproc(m, uid, workload.login?.nproc);
  const name = workload.name ?? workload.kind;
  const wlmClass = classOf(m, workload, role);
  const owner = { name, role, wlmClass, workload: origin.workload };
  // Worked out first, so that a bad variable starts nothing.
  const plain = addressSpaceOf(workload);
  checkImage(m, plain);
  const { activity, segments, demand: own, usualRequest, space = plain } = behaviour.start(m, workload, owner);
  for (const segment of segments) segment.attached++;
  const image = m.system ? fullImage(m, workload, owner, space) : bareImage(m, owner, segments);
  for (const segment of image) segment.attached++;
  for (const segment of [...segments, ...image])
    if (segment.attached === 1 && segment.packedPages === 0) segment.ratio = workload.compress ?? segment.ratio;
  const demand = demandOf(m, workload, own);
  const process: Process = {
    pid: nextPid(m),
    ppid: origin.ppid ?? 0,
    children: 0,
    workload: origin.workload,
    name,
    command: workload.command ?? name,
    role,
    uid,
    handlesSigdanger: workload.sigdanger ?? false,
    wlmClass,
    srad: homeFor(m, role, origin.ppid),
    startedAt: m.time,
    random: seeded(below(m.random, 2 ** 31)),
    threads: [],
    parked: [],
    pacer: undefined,
    suspended: false,
    resumedAt: m.time,
    segments: [...image, ...segments],
    image: { segments: m.system ? Math.max(0, image.length - 1) : 0, due: 0, touchedAt: m.time },
    space,
    stuck: undefined,
    activity,
    demand,
    requests: origin.workload && requestsFor(m, workload, demand, usualRequest),
    done: 0,
    faults: 0,
    pageIns: 0,
    repages: 0,
    lastFaults: 0,
    lastRepages: 0,
    cpuTime: 0,
  };
  m.processes.push(process);
  placeSegments(process, process.segments);
  noteAttached(m, process);
  beginRequests(m, process);
  behaviour.ready?.(m, process, activity, workload);
  for (let count = 0; count < threads; count++) addThread(m, process);
  return process;
}

/** A process's working pages are freed, and the pages of its files stay in the cache. A workload ends with its first process. */
export function endProcess(m: Machine, process: Process, cleansUp = true): void {
  const at = m.processes.lastIndexOf(process);
  if (at < 0) return;
  m.processes.splice(at, 1);
  for (const thread of process.threads) {
    clearTimer(m.timers, thread.timer);
    cancelWait(m, thread);
    m.threads[thread.timer.owner] = undefined;
  }
  detachAll(m, process, cleansUp);
  const parent = process.ppid > 0 ? m.processes.findLast(({ pid }) => pid === process.ppid) : undefined;
  if (parent) parent.children--;
  if (process.workload?.pid === process.pid) endWorkload(m, process.workload, cleansUp);
}

export const processesOf = (m: Machine, workload: RunningWorkload): Process[] =>
  m.processes.filter((process) => process.workload === workload);

const MOST_FORMER = 20;

export function rememberWorkload(m: Machine, workload: RunningWorkload): void {
  const others = m.formerWorkloads.filter(({ name }) => name !== workload.name);
  m.formerWorkloads = [...others.slice(-MOST_FORMER), { ...workload, timings: undefined }];
}

export function endWorkload(m: Machine, workload: RunningWorkload, cleansUp = true): void {
  if (m.workloads.includes(workload)) rememberWorkload(m, workload);
  m.workloads = m.workloads.filter((other) => other !== workload);
  for (const process of processesOf(m, workload)) endProcess(m, process, cleansUp);
}

export function killProcess(m: Machine, process: Process, signal: number, cause: string): void {
  noteEvent(m, process, cause, true, signal);
  endProcess(m, process, signal !== SIGKILL);
}

/** Starts the children that a process has asked for. A fork that fails is only counted, as the parent tries again. */
export function forkChildren(m: Machine, parent: Process): void {
  for (const request of m.forks.splice(0)) {
    const { role, workload, pid, uid, wlmClass } = parent;
    try {
      checkBlocksForFork(m);
      checkNproc(m, uid, parent.space.login.nproc);
      startProcess(m, { ...request, uid, class: wlmClass.name } as Workload, { role, workload, ppid: pid });
      parent.children++;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (!(error instanceof ForkFailure)) m.counters.failedForks++;
    }
  }
}
