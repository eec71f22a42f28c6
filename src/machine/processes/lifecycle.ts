// Starting and ending processes.
import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { below, seeded } from '../../base/random.ts';
import { describePages, PAGE } from '../../base/sizes.ts';
import { FORMULAS } from '../../tunables/values.ts';
import { ensureFile, findFile, framesFor, mountPointOf, openFile } from '../devices/file-systems.ts';
import type { WlmClass } from '../memory/caps.ts';
import { fill } from '../memory/fault.ts';
import { NONE, WORKING } from '../memory/frames.ts';
import { checkRoomForSegments, createSegment, resizeSegment } from '../memory/segments.ts';
import type { Segment } from '../memory/types.ts';
import type { Machine } from '../state.ts';
import { clearTimer, newTimer, SECOND, THREAD, TICK } from '../timers.ts';
import { tuningOf } from '../tuning.ts';
import type { Process, Role, Thread } from './process.ts';
import { cancelWait, dispatch } from './waits.ts';
import type { Workload } from './workload.ts';

const MOST_WORKLOADS = 200;
const MOST_THREADS = 4096;
/** Frames a second: more than any CPU can do. */
const FLAT_OUT = 2 ** 28;
const PROGRAM_BYTES = 48 * PAGE;
const LEAK_LIMIT = 2 ** 26;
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

/** Refuses to pin past maxpin, counting what other processes have asked for and not yet touched. */
function checkPinnable(m: Machine, frames: number): void {
  const tuning = tuningOf(m);
  const promised = sum(m.processes.map((process) => (process.heap?.pinned ? process.pages - process.filled : 0)));
  const room = Math.min(FORMULAS.maxpin(tuning), tuning.frames * 0.98) - tuning.pinned - promised * m.scale;
  if (frames * m.scale <= room) return;
  throw new UserError(
    `cannot pin ${describePages(frames * m.scale)}: maxpin% leaves ${describePages(Math.max(0, room))}`,
  );
}

type Storage = Pick<Process, 'pages' | 'heap' | 'source' | 'sink'>;

function storageFor(m: Machine, workload: Workload, name: string, wlmClass: WlmClass, role: Role): Storage {
  const none = { pages: 0, heap: undefined, source: undefined, sink: undefined };
  if (workload.kind === 'sync') return none;
  if (workload.kind === 'heap' || workload.kind === 'leak') {
    const size = framesFor(m, workload.size ?? PAGE);
    const pinned = Boolean(workload.pin || (workload.shm && m.limits.pinshm));
    if (pinned && role === 'workload') checkPinnable(m, size);
    const heap = createSegment(m, { kind: WORKING, size, wlmClass, pinned });
    return { ...none, pages: workload.kind === 'leak' ? LEAK_LIMIT : size, heap };
  }
  const own = `${mountPointOf(workload.fs ?? 'jfs2')}/${name}.dat`;
  const path = workload.kind === 'copy' ? workload.file : (workload.file ?? own);
  const bytes = workload.size ?? findFile(m, path ?? '')?.bytes;
  if (bytes === undefined) throw new UserError(`${path} does not exist; give size= to create it`);
  const pages = framesFor(m, bytes);
  checkRoomForSegments(m, path && findFile(m, path)?.segment ? 0 : pages);
  const open = (file?: string): Segment | undefined =>
    file === undefined ? undefined : openFile(m, ensureFile(m, file, bytes), wlmClass);
  if (workload.kind === 'writer') return { ...none, pages, sink: open(path) };
  return { ...none, pages, source: open(path), sink: open(workload.target) };
}

/** Frames a second: accesses, and first touches. */
function demandOf(m: Machine, workload: Workload, role: Role): Pick<Process, 'rate' | 'growth'> {
  const frames = (bytes?: number): number => (bytes === undefined ? FLAT_OUT : bytes / PAGE / m.scale);
  if (workload.kind === 'leak') return { rate: 0, growth: frames(workload.rate) };
  if (workload.kind === 'sync') return { rate: 1 / (workload.every ?? 0.01), growth: 0 };
  if (workload.kind !== 'heap') return { rate: frames(workload.rate), growth: 0 };
  return { rate: (workload.touch ?? 0) / (role === 'system' ? 1 : m.scale), growth: frames(workload.grow) };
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

/** Touches a heap's pages at no cost in time, as far as there are free frames for them. */
function prefill(m: Machine, process: Process, heap: Segment): void {
  while (process.filled < heap.size && fill(m, heap, process.filled)) process.filled++;
  m.counters.faults += process.filled;
  m.kernelCost = 0;
}

function programPages(m: Machine, wlmClass: WlmClass): Segment {
  const segment = createSegment(m, { kind: WORKING, size: framesFor(m, PROGRAM_BYTES), wlmClass });
  while (segment.virtual < segment.size && fill(m, segment, segment.virtual)) m.counters.faults++;
  return segment;
}

export function startProcess(m: Machine, workload: Workload, role: Role = 'workload'): Process {
  const sequential = workload.kind !== 'heap' && workload.pattern !== 'random';
  const threads = workload.threads ?? (sequential || role !== 'workload' ? 1 : 4);
  if (role === 'workload' && workloadsOf(m).length >= MOST_WORKLOADS) {
    throw new UserError(`at most ${MOST_WORKLOADS} workloads can run at once`);
  }
  if (sum(m.processes.map((process) => process.threads.length)) + threads > MOST_THREADS) {
    throw new UserError(`at most ${MOST_THREADS} threads can run at once`);
  }
  const name = role === 'workload' ? freeName(m, workload) : (workload.name ?? workload.kind);
  const wlmClass = classOf(m, workload, role);
  const { pages, heap, source, sink } = storageFor(m, workload, name, wlmClass, role);
  const { rate, growth } = demandOf(m, workload, role);
  const process: Process = {
    pid: nextPid(m),
    name,
    command: workload.command ?? name,
    kind: workload.kind,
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
    rate,
    growth,
    credit: 0,
    growthCredit: 0,
    every: Math.max(1, Math.round(((workload.every ?? 0) * SECOND) / TICK)) * TICK,
    nextBatch: m.time,
    cost: 1000 * (workload.cpu ?? (heap ? 4 : 0.8)),
    calls: workload.calls ?? (heap ? 1 / 64 : 1 / 16),
    pages,
    filled: 0,
    hot: Math.max(1, Math.round(1024 * (workload.hot ?? 1))),
    write: Math.round(1024 * (workload.write ?? 0.3)),
    heap,
    working: heap ?? (role === 'workload' ? programPages(m, wlmClass) : undefined),
    source,
    sink,
    sequential: sequential && !heap,
    position: 0,
    window: 0,
    trigger: NONE,
    aheadFrom: 0,
    aheadTo: 0,
    behind: 0,
    done: 0,
    faults: 0,
    pageIns: 0,
    repages: 0,
    lastFaults: 0,
    lastRepages: 0,
    cpuTime: 0,
  };
  m.processes.push(process);
  if (heap && workload.warm) prefill(m, process, heap);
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
  if (process.working) resizeSegment(m, process.working, 0);
}
