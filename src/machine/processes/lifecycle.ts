// Starting and ending processes.
import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { below, seeded } from '../../base/random.ts';
import { PAGE } from '../../base/sizes.ts';
import { BEHAVIOURS, type Workload } from '../behaviours/behaviours.ts';
import { framesFor } from '../devices/file-systems.ts';
import type { WlmClass } from '../memory/caps.ts';
import { fill } from '../memory/fault.ts';
import { NONE, WORKING } from '../memory/frames.ts';
import { createSegment, resizeSegment } from '../memory/segments.ts';
import type { Segment } from '../memory/types.ts';
import type { Machine } from '../state.ts';
import { clearTimer, newTimer, SECOND, THREAD, TICK } from '../timers.ts';
import { type Demand, type Process, type Role, type Thread, workingSegments } from './process.ts';
import { cancelWait, dispatch } from './waits.ts';

const MOST_WORKLOADS = 200;
const MOST_THREADS = 4096;
const PROGRAM_BYTES = 48 * PAGE;
export const FORK_FAILED = 'The fork function failed. There is not enough memory available.';

export const workloadsOf = (m: Machine): Process[] => m.processes.filter((process) => process.role === 'workload');
export const canFork = (m: Machine): boolean => m.freeBlocks >= m.limits.npskill;

export function nextPid(m: Machine): number {
  m.lastPid = 100_000 + ((m.lastPid + 2 + 2 * below(m.random, 2048)) % 9_000_000);
  m.counters.forks++;
  return m.lastPid;
}

function freeName(m: Machine, { name, kind, label = kind }: Workload): string {
  const taken = (candidate: string): boolean => workloadsOf(m).some((process) => process.name === candidate);
  if (name && taken(name)) throw new UserError(`a workload named ${name} is already running`);
  let candidate = name ?? label;
  for (let number = 2; taken(candidate); number++) candidate = `${label}${number}`;
  return candidate;
}

function classOf(m: Machine, workload: Workload, role: Role): WlmClass {
  const name = workload.class ?? (role === 'workload' ? 'Default' : 'System');
  const found = m.classes.find((wlmClass) => wlmClass.name === name);
  if (!found) throw new UserError(`there is no WLM class ${name}; mkclass makes one`);
  return found;
}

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
  };
  m.threads[timer.owner] = thread;
  process.threads.push(thread);
  dispatch(m, thread);
}

function programPages(m: Machine, wlmClass: WlmClass): Segment {
  const segment = createSegment(m, { kind: WORKING, size: framesFor(m, PROGRAM_BYTES), wlmClass });
  while (segment.virtual < segment.size && fill(m, segment, segment.virtual)) m.counters.faults++;
  return segment;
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
  };
}

export function startProcess(m: Machine, workload: Workload, role: Role = 'workload'): Process {
  const behaviour = BEHAVIOURS[workload.kind];
  const threads = workload.threads ?? (role === 'workload' && behaviour.isParallel?.(workload) ? 4 : 1);
  if (role === 'workload' && workloadsOf(m).length >= MOST_WORKLOADS) {
    throw new UserError(`at most ${MOST_WORKLOADS} workloads can run at once`);
  }
  if (sum(m.processes.map((process) => process.threads.length)) + threads > MOST_THREADS) {
    throw new UserError(`at most ${MOST_THREADS} threads can run at once`);
  }
  const name = role === 'workload' ? freeName(m, workload) : (workload.name ?? workload.kind);
  const wlmClass = classOf(m, workload, role);
  const { activity, segments, demand } = behaviour.start(m, workload, { name, role, wlmClass });
  const process: Process = {
    pid: nextPid(m),
    name,
    command: workload.command ?? name,
    role,
    uid: workload.uid ?? (role === 'workload' ? 202 : 0),
    handlesSigdanger: workload.sigdanger ?? false,
    wlmClass,
    startedAt: m.time,
    random: seeded(below(m.random, 2 ** 31)),
    threads: [],
    parked: [],
    pacer: undefined,
    suspended: false,
    resumedAt: m.time,
    segments,
    activity,
    demand: demandOf(m, workload, demand),
    done: 0,
    faults: 0,
    pageIns: 0,
    repages: 0,
    lastFaults: 0,
    lastRepages: 0,
    cpuTime: 0,
  };
  m.processes.push(process);
  if (role === 'workload' && workingSegments(process).length === 0) segments.unshift(programPages(m, wlmClass));
  behaviour.ready?.(m, process, activity, workload);
  for (let count = 0; count < threads; count++) addThread(m, process);
  return process;
}

/** A process's working pages are freed. The pages of its files stay in the cache. */
export function endProcess(m: Machine, process: Process): void {
  if (!m.processes.includes(process)) return;
  m.processes.splice(m.processes.indexOf(process), 1);
  for (const thread of process.threads) {
    clearTimer(m.timers, thread.timer);
    cancelWait(m, thread);
    m.threads[thread.timer.owner] = undefined;
  }
  for (const segment of workingSegments(process)) resizeSegment(m, segment, 0);
}
