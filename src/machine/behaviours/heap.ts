// Working storage: each page is touched once, and then pages are touched at random. A leak never stops growing.
import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { xorshift } from '../../base/random.ts';
import { describePages, PAGE, PAGES_PER_LARGE_PAGE, parseNumber, parsePercent } from '../../base/sizes.ts';
import { FORMULAS } from '../../tunables/values.ts';
import { framesFor } from '../devices/file-systems.ts';
import { prefill, prefillPagingSpace, touch } from '../memory/fault.ts';
import { IN_TRANSIT, MODIFIED, NONE, REFERENCED } from '../memory/frames.ts';
import { largePagesFor, type PageSizeName, pageSizeNamed, parsePageSize } from '../memory/page-sizes.ts';
import { createSegment, resizeSegment } from '../memory/segments.ts';
import type { Segment } from '../memory/types.ts';
import {
  type Activity,
  BLOCKED,
  FINISHED,
  IDLE,
  outOf1024,
  PRESSURE,
  type Process,
  pickPage,
  READY,
  type Thread,
  TURN,
} from '../processes/process.ts';
import type { Request } from '../processes/request.ts';
import { NEVER, usualRequest } from '../processes/requests.ts';
import type { Machine } from '../state.ts';
import { SECOND } from '../timers.ts';
import { tuningOf } from '../tuning.ts';
import { type Behaviour, framesASecond, type Owner, type Start } from './behaviour.ts';
import {
  parseExtent,
  parseHot,
  parseRate,
  parseSeconds,
  parseThreads,
  parseWord,
  parseYes,
  RATE_SPELLING,
  requireOption,
} from './options.ts';

const LEAK_LIMIT = 2 ** 26;
/** Nanoseconds that the collector spends on 4 KB. */
const WALK_COST = 1000;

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
  /** With `warm`: the bytes at its end that start on paging space, and those before them that have a copy there. */
  paged?: number;
  backed?: number;
  psize?: PageSizeName;
  /** Makes it shared memory of that name: the workload's first process creates it, and the others attach it. */
  share?: string;
  /** Seconds between walks over all of it, as a garbage collector makes. No other work is done during one. */
  collect?: number;
  /** Seconds after which the process exits. */
  life?: number;
}

export interface Heap extends Activity {
  segment: Segment;
  /** Pages that it ranges over, and how many of them it has touched. */
  pages: number;
  filled: number;
  /** 4 KB frames a second, while it is not yet full. */
  growth: number;
  /** Shares out of 1024. */
  hot: number;
  write: number;
  /** The collector: its period, when it next starts, and the page that it has got to, or NONE. */
  collectEvery: number;
  collectAt: number;
  walked: number;
  exitAt: number;
}

export const heapOf = ({ activity }: Process): Heap | undefined =>
  activity.kind === 'heap' || activity.kind === 'leak' ? (activity as Heap) : undefined;

/** 4 KB frames that a process has asked for and not yet touched. */
export function untouched(process: Process): number {
  const heap = heapOf(process);
  return heap ? (heap.pages - heap.filled) << heap.segment.psize.shift : 0;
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

function segmentFor(m: Machine, request: HeapRequest, { role, wlmClass }: Owner): Segment {
  const bytes = request.size ?? PAGE;
  const kind = { use: request.share ? 'shared' : 'heap', name: request.share, wlmClass } as const;
  if (request.psize === '16M') return createSegment(m, { ...kind, size: 0, largePages: largePagesFor(m, bytes) });
  const psize = pageSizeNamed(m, request.psize ?? '4K');
  const size = framesFor(m, bytes, psize);
  const pinned = Boolean(request.pin || (request.shm && m.limits.pinshm));
  if (pinned && role === 'workload') checkPinnable(m, size << psize.shift);
  return createSegment(m, { ...kind, psize, size, pinned, locked: role === 'reserve' });
}

function sharedWithin(m: Machine, { workload }: Owner, name: string | undefined): Segment | undefined {
  const others = name && workload ? m.processes.filter((process) => process.workload === workload) : [];
  return others
    .flatMap(({ segments }) => segments)
    .find((segment) => segment.use === 'shared' && segment.name === name);
}

function start(m: Machine, request: HeapRequest, owner: Owner): Start<Heap> {
  const existing = sharedWithin(m, owner, request.share);
  if (!existing && request.share && request.size === undefined)
    throw new UserError(`the first process with share=${request.share} needs size=SIZE`);
  const { dataLimit = NEVER } = request;
  if (!request.share && (request.size ?? 0) > dataLimit)
    throw new UserError(
      `There is not enough memory available now: ulimit -d allows ${describePages(dataLimit / PAGE)}.`,
    );
  const segment = existing ?? segmentFor(m, request, owner);
  const inTime = (seconds: number | undefined): number =>
    seconds === undefined ? NEVER : Math.round(seconds * SECOND);
  const activity: Heap = {
    kind: request.kind,
    segment,
    pages:
      request.kind === 'leak' ? Math.min(LEAK_LIMIT, dataLimit / PAGE / m.scale) >> segment.psize.shift : segment.size,
    filled: existing ? segment.size : 0,
    growth: framesASecond(m, request.grow ?? request.rate),
    hot: Math.max(1, outOf1024(request.hot ?? 1)),
    write: outOf1024(request.write ?? 0.3),
    collectEvery: inTime(request.collect),
    collectAt: m.time + inTime(request.collect),
    walked: NONE,
    exitAt: m.time + inTime(request.life),
  };
  const accesses = (request.touch ?? 0) / (owner.role === 'workload' || owner.role === 'reserve' ? m.scale : 1);
  // A process must wake to find that its time has come.
  const rate = Math.max(accesses, 1 / (request.life ?? NEVER), 8 / (request.collect ?? NEVER));
  return {
    activity,
    segments: [segment],
    usualRequest: request.touch ? usualRequest(request.touch, TURN) : undefined,
    demand: { rate, cost: 4000, calls: 1 / 64, uneven: request.life ? false : undefined },
  };
}

function ready(m: Machine, process: Process, heap: Heap, { warm, paged = 0, backed = 0 }: HeapRequest): void {
  if (warm && heap.filled === 0) {
    const { segment } = heap;
    const [out, copied] = [paged, backed].map((bytes) =>
      Math.min(segment.size, bytes && framesFor(m, bytes, segment.psize)),
    );
    heap.filled = prefill(m, segment, segment.size - out);
    if (out + copied > 0) heap.filled = prefillPagingSpace(m, segment, Math.max(0, heap.filled - copied));
    m.counters.faults += heap.filled;
    if (heap.exitAt === NEVER) m.kernelCost = 0;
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
  const frames = 1 << segment.psize.shift;
  for (let turn = 0; heap.filled < heap.pages && demand.growthCredit >= 1; turn++) {
    if (turn === TURN || m.pressure >= PRESSURE) return READY;
    if (heap.filled === segment.size) resizeSegment(m, segment, Math.min(heap.pages, segment.size + 4096));
    if (!touch(m, thread, segment, heap.filled, true)) return BLOCKED;
    heap.filled++;
    demand.growthCredit -= frames;
    process.done += frames;
  }
  paceGrowth(process, heap);
  return IDLE;
}

function touchAtRandom(m: Machine, thread: Thread, { segment, filled, hot, write }: Heap): number {
  const { process } = thread;
  const { demand } = process;
  const { table } = segment;
  const { flags } = segment.psize.frames;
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

function collect(m: Machine, thread: Thread, heap: Heap): number {
  for (let turn = 0; heap.walked < heap.filled; turn++) {
    if (turn === TURN || m.pressure >= PRESSURE) return READY;
    const page = heap.walked++;
    m.kernelCost += (WALK_COST << heap.segment.psize.shift) * m.scale;
    if (!touch(m, thread, heap.segment, page, true)) return BLOCKED;
  }
  heap.walked = NONE;
  heap.collectAt = m.time + heap.collectEvery;
  return READY;
}

function run(m: Machine, thread: Thread, heap: Heap): number {
  const { process } = thread;
  if (m.time >= heap.exitAt) return FINISHED;
  if (thread.page !== NONE && thread.page < heap.filled) {
    if (!touch(m, thread, heap.segment, thread.page, thread.writing)) return BLOCKED;
    process.done++;
  }
  thread.page = NONE;
  if (heap.walked === NONE && m.time >= heap.collectAt) heap.walked = 0;
  if (heap.walked !== NONE) return collect(m, thread, heap);
  const growing = heap.filled < heap.pages ? grow(m, thread, heap) : IDLE;
  if (growing !== IDLE) return growing;
  if (heap.filled > 0) return touchAtRandom(m, thread, heap);
  // Large pages are always there, so touching them only takes time.
  const touched = heap.segment.largePages > 0 ? Math.floor(process.demand.credit) : 0;
  process.done += touched;
  process.demand.credit = heap.segment.largePages > 0 ? process.demand.credit - touched : 0;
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
    paged: parseExtent,
    backed: parseExtent,
    threads: parseThreads,
    psize: parsePageSize,
    share: parseWord,
    collect: parseSeconds,
    life: parseSeconds,
    think: parseYes,
  },
  check: (request) => requireOption(request, request.size ?? request.share, 'size=SIZE'),
  isParallel: () => true,
  start,
  ready,
  run,
  weights: (m, { pages, segment, hot, write }) => [
    pages << segment.psize.shift || (segment.largePages * PAGES_PER_LARGE_PAGE) / m.scale,
    hot,
    write,
  ],
};

export const leak: Behaviour<HeapRequest, Heap> = {
  ...heap,
  options: { rate: parseRate },
  check: (request) => requireOption(request, request.rate, RATE_SPELLING),
  isParallel: undefined,
};
