// Working storage: each page is touched once, and then pages are touched at random. A leak never stops growing.

import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { xorshift } from '../../base/random.ts';
import { describePages, PAGE, parseNumber, parsePercent } from '../../base/sizes.ts';
import { FORMULAS } from '../../tunables/values.ts';
import { framesFor } from '../devices/file-systems.ts';
import { fill, touch } from '../memory/fault.ts';
import { IN_TRANSIT, MODIFIED, NONE, REFERENCED, WORKING } from '../memory/frames.ts';
import { createSegment, resizeSegment } from '../memory/segments.ts';
import type { Segment } from '../memory/types.ts';
import {
  type Activity,
  BLOCKED,
  IDLE,
  outOf1024,
  PRESSURE,
  type Process,
  pickPage,
  READY,
  type Thread,
  TURN,
} from '../processes/process.ts';
import type { Machine } from '../state.ts';
import { tuningOf } from '../tuning.ts';
import { type Behaviour, framesASecond, type Owner, type Request, type Start } from './behaviour.ts';
import { parseExtent, parseHot, parseRate, parseThreads, parseYes, RATE_SPELLING, requireOption } from './options.ts';

const LEAK_LIMIT = 2 ** 26;

export interface HeapRequest extends Request {
  kind: 'heap' | 'leak';
  /** Bytes. */
  size?: number;
  /** Accesses a second. */
  touch?: number;
  /** Bytes a second of first touches: a heap's `grow`, and a leak's `rate`. */
  grow?: number;
  rate?: number;
  /** The share of the pages that gets nine accesses in ten, and the share of accesses that write. */
  hot?: number;
  write?: number;
  pin?: boolean;
  shm?: boolean;
  /** Already touched when the process starts. */
  warm?: boolean;
}

export interface Heap extends Activity {
  segment: Segment;
  /** Frames that it ranges over, and how many of them it has touched. */
  pages: number;
  filled: number;
  /** Frames a second, while it is not yet full. */
  growth: number;
  /** Shares out of 1024. */
  hot: number;
  write: number;
}

export const heapOf = ({ activity }: Process): Heap | undefined =>
  activity.kind === 'heap' || activity.kind === 'leak' ? (activity as Heap) : undefined;

/** Frames that a process has asked for and not yet touched. */
export function untouched(process: Process): number {
  const heap = heapOf(process);
  return heap ? heap.pages - heap.filled : 0;
}

/** Refuses to pin past maxpin, counting what other processes have asked for and not yet touched. */
function checkPinnable(m: Machine, frames: number): void {
  const tuning = tuningOf(m);
  const promised = sum(m.processes.map((process) => (heapOf(process)?.segment.pinned ? untouched(process) : 0)));
  const room = Math.min(FORMULAS.maxpin(tuning), tuning.frames * 0.98) - tuning.pinned - promised * m.scale;
  if (frames * m.scale <= room) return;
  throw new UserError(
    `cannot pin ${describePages(frames * m.scale)}: maxpin% leaves ${describePages(Math.max(0, room))}`,
  );
}

function paceGrowth(process: Process, heap: Heap): void {
  process.demand.growth = heap.filled < heap.pages ? heap.growth : 0;
}

/** The caller must then rouse the process. */
export function setHeapSize(m: Machine, process: Process, frames: number): void {
  const heap = heapOf(process);
  if (!heap) return;
  heap.pages = frames;
  heap.filled = Math.min(heap.filled, frames);
  resizeSegment(m, heap.segment, frames);
  paceGrowth(process, heap);
}

function start(m: Machine, request: HeapRequest, { role, wlmClass }: Owner): Start<Heap> {
  const size = framesFor(m, request.size ?? PAGE);
  const pinned = Boolean(request.pin || (request.shm && m.limits.pinshm));
  if (pinned && role === 'workload') checkPinnable(m, size);
  const segment = createSegment(m, { kind: WORKING, size, wlmClass, pinned });
  const activity: Heap = {
    kind: request.kind,
    segment,
    pages: request.kind === 'leak' ? LEAK_LIMIT : size,
    filled: 0,
    growth: framesASecond(m, request.grow ?? request.rate),
    hot: Math.max(1, outOf1024(request.hot ?? 1)),
    write: outOf1024(request.write ?? 0.3),
  };
  const rate = (request.touch ?? 0) / (role === 'system' ? 1 : m.scale);
  return { activity, segments: [segment], demand: { rate, cost: 4000, calls: 1 / 64 } };
}

/** A warm heap's pages are touched at no cost in time, as far as there are free frames for them. */
function ready(m: Machine, process: Process, heap: Heap, { warm }: HeapRequest): void {
  if (warm) {
    while (heap.filled < heap.segment.size && fill(m, heap.segment, heap.filled)) heap.filled++;
    m.counters.faults += heap.filled;
    m.kernelCost = 0;
  }
  paceGrowth(process, heap);
}

function block(thread: Thread, page: number, writing: boolean): number {
  thread.page = page;
  thread.writing = writing;
  return BLOCKED;
}

function grow(m: Machine, thread: Thread, heap: Heap): number {
  const { process } = thread;
  const { demand } = process;
  const { segment } = heap;
  for (let turn = 0; heap.filled < heap.pages && demand.growthCredit >= 1; turn++) {
    if (turn === TURN || m.pressure >= PRESSURE) return READY;
    if (heap.filled === segment.size) resizeSegment(m, segment, Math.min(heap.pages, segment.size + 4096));
    if (!touch(m, thread, segment, heap.filled, true)) return BLOCKED;
    heap.filled++;
    demand.growthCredit--;
    process.done++;
  }
  paceGrowth(process, heap);
  return IDLE;
}

function touchAtRandom(m: Machine, thread: Thread, { segment, filled, hot, write }: Heap): number {
  const { process } = thread;
  const { demand } = process;
  const { table } = segment;
  const { flags } = m.frames;
  const turn = Math.min(demand.credit, TURN) | 0;
  let random = process.random.seed;
  let outcome = IDLE;
  let touched = 0;
  while (touched < turn) {
    random = xorshift(random);
    const page = pickPage(random, filled, hot);
    const writing = (random & 1023) < write;
    const frame = table[page] - 1;
    // `touch` would do for a resident page too; this is its short way, for the loop that runs most.
    if (frame >= 0 && !(flags[frame] & IN_TRANSIT)) flags[frame] |= writing ? REFERENCED | MODIFIED : REFERENCED;
    else if (!touch(m, thread, segment, page, writing)) {
      demand.credit--;
      outcome = block(thread, page, writing);
      break;
    }
    touched++;
  }
  process.random.seed = random;
  demand.credit -= touched;
  process.done += touched;
  return outcome === IDLE && demand.credit >= 1 ? READY : outcome;
}

function run(m: Machine, thread: Thread, heap: Heap): number {
  const { process } = thread;
  if (thread.page !== NONE && thread.page < heap.filled) {
    if (!touch(m, thread, heap.segment, thread.page, thread.writing)) return BLOCKED;
    process.done++;
  }
  thread.page = NONE;
  const growing = heap.filled < heap.pages ? grow(m, thread, heap) : IDLE;
  if (growing !== IDLE) return growing;
  if (heap.filled > 0) return touchAtRandom(m, thread, heap);
  process.demand.credit = 0;
  return IDLE;
}

export const heap: Behaviour<HeapRequest, Heap> = {
  options: {
    size: parseExtent,
    touch: (text, name) => parseNumber(text, name, 0, 100_000_000),
    hot: parseHot,
    write: parsePercent,
    pin: parseYes,
    shm: parseYes,
    grow: parseRate,
    warm: parseYes,
    threads: parseThreads,
  },
  check: (request) => requireOption(request, request.size, 'size=SIZE'),
  isParallel: () => true,
  start,
  ready,
  run,
  weights: ({ pages, hot, write }) => [pages, hot, write],
};

export const leak: Behaviour<HeapRequest, Heap> = {
  ...heap,
  options: { rate: parseRate },
  check: (request) => requireOption(request, request.rate, RATE_SPELLING),
  isParallel: undefined,
};
