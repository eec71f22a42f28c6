// Working storage: each page is touched once, and then pages are touched at random. A leak never stops growing.

import { UserError } from '../../base/errors.ts';
import { xorshift } from '../../base/random.ts';
import {
  describePages,
  PAGE,
  PAGES_PER_LARGE_PAGE,
  parseChoice,
  parseCount,
  parseNumber,
  parsePercent,
} from '../../base/sizes.ts';
import { framesFor } from '../devices/file-systems.ts';
import { prefill, prefillPagingSpace, touch } from '../memory/fault.ts';
import { IN_TRANSIT, isPromoted, MODIFIED, NONE, promotedFrame, REFERENCED } from '../memory/frames.ts';
import { parsePageSize } from '../memory/page-sizes.ts';
import { canReserve, reserveEarly } from '../memory/paging-space.ts';
import { freeIn } from '../memory/pools.ts';
import { promoteAll } from '../memory/promotion-scan.ts';
import { resizeSegment } from '../memory/segments.ts';
import { prefillCompressing, startsCompressed } from '../memory/warm-expanded.ts';
import { addressSpaceOf, describeLimit } from '../processes/address-space.ts';
import { noteEvent } from '../processes/events.ts';
import { privateBytes } from '../processes/image.ts';
import {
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
import { Refusal } from '../processes/refusal.ts';
import { NEVER, usualRequest } from '../processes/requests.ts';
import type { Machine } from '../state.ts';
import { SECOND } from '../timers.ts';
import { type Behaviour, framesASecond, type Owner, type Start } from './behaviour.ts';
import { attachRegions, regionSizes, segmentFor, sharedWithin } from './heap-start.ts';
import type { Heap, HeapRequest } from './heap-state.ts';
import { heapOf } from './heap-state.ts';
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
const FREE_AFTER = 60;

const parseEnomem = (text: string, name: string) => parseChoice(text, name, ['exit', 'stay'] as const);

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

/** Bytes that the process holds as data before its heap has any. */
const ownData = (m: Machine, request: HeapRequest): number => (m.system ? privateBytes(request) : 0);

function start(m: Machine, request: HeapRequest, owner: Owner): Start<Heap> {
  const existing = sharedWithin(m, owner, request.share);
  if (!existing && request.share && request.size === undefined)
    throw new UserError(`the first process with share=${request.share} needs size=SIZE`);
  const space = addressSpaceOf(request, regionSizes(m, request, existing));
  const wanted = request.kind === 'leak' ? NEVER : (request.size ?? PAGE);
  // Without bits=, ulimit is held against the heap alone, and one that is too large does not start: scripts rely on that.
  const isChecked = !request.share && !request.bits && space.limitedBy === 'ulimit -d' && request.kind === 'heap';
  if (isChecked && wanted > space.dataLimit)
    throw new Refusal(`There is not enough memory available now: ${describeLimit(space)}.`, {
      by: 'data',
      request,
      bytes: wanted,
    });
  const room = request.share || isChecked ? NEVER : Math.max(PAGE, space.dataLimit - ownData(m, request));
  const bytes = request.kind === 'leak' ? PAGE : Math.min(wanted, room);
  if (space.early && !existing && !request.pin && !canReserve(m, framesFor(m, bytes)))
    throw new Refusal(
      `There is not enough memory available now: PSALLOC=early needs ${describePages(bytes / PAGE)} of paging space.`,
      { by: 'early', bytes },
    );
  const segment = existing ?? segmentFor(m, request, owner, space, bytes);
  if (space.early && !existing && !segment.pinned) reserveEarly(m, segment);
  const { shift } = segment.psize;
  const pages =
    request.kind === 'leak' ? Math.max(1, Math.min(LEAK_LIMIT, room / PAGE / m.scale) >> shift) : segment.size;
  const inTime = (seconds: number | undefined): number =>
    seconds === undefined ? NEVER : Math.round(seconds * SECOND);
  const activity: Heap = {
    kind: request.kind,
    segment,
    pages,
    filled: existing ? segment.size : 0,
    growth: framesASecond(m, request.grow ?? request.rate),
    hot: Math.max(1, outOf1024(request.hot ?? 1)),
    write: outOf1024(request.write ?? 0.3),
    collectEvery: inTime(request.collect),
    collectAt: m.time + inTime(request.collect),
    walked: NONE,
    exitAt: m.time + inTime(request.life),
    refusal: wanted > room ? describeLimit(space) : undefined,
    exitsOnFailure: (request.enomem ?? (request.kind === 'leak' ? 'stay' : 'exit')) === 'exit',
    freeAt: m.time + inTime(request.free ? (request.after ?? FREE_AFTER) : undefined),
    kept: Math.max(1, pages - framesFor(m, request.free ?? 0, segment.psize)),
  };
  const accesses = (request.touch ?? 0) / (owner.role === 'workload' || owner.role === 'reserve' ? m.scale : 1);
  // A process must wake to find that its time has come.
  const rate = Math.max(accesses, 1 / (request.life ?? NEVER), 8 / (request.collect ?? NEVER), request.free ? 1 : 0);
  return {
    activity,
    space,
    segments: [segment, ...attachRegions(m, request, owner, space)],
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
    const isExpanded = startsCompressed(m, segment) && segment.size > freeIn(m.small) / 2;
    heap.filled = (isExpanded ? prefillCompressing : prefill)(m, segment, segment.size - out);
    const first = isExpanded ? Math.min(heap.filled, segment.size - out - copied) : heap.filled - copied;
    if (out + copied > 0) heap.filled = prefillPagingSpace(m, segment, Math.max(0, first));
    promoteAll(m, segment);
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

/** A leak asks for a little at a time. Returns whether it got it. */
function extend(m: Machine, heap: Heap): boolean {
  const { segment } = heap;
  const size = Math.min(heap.pages, segment.size + (segment.early ? 256 : 4096));
  if (segment.early && !canReserve(m, (size - segment.size) << segment.psize.shift)) {
    [heap.pages, heap.refusal] = [heap.filled, 'paging space cannot be reserved for PSALLOC=early'];
    return false;
  }
  resizeSegment(m, segment, size);
  return true;
}

/** malloc keeps what is freed, to give it out again, so the process shrinks only if it disclaims it. */
function free(m: Machine, process: Process, heap: Heap): void {
  heap.freeAt = NEVER;
  heap.pages = heap.kept;
  heap.filled = Math.min(heap.filled, heap.kept);
  heap.refusal = undefined;
  if (process.space.disclaim) resizeSegment(m, heap.segment, heap.kept);
  paceGrowth(process, heap);
}

function grow(m: Machine, thread: Thread, heap: Heap): number {
  const { process } = thread;
  const { demand } = process;
  const { segment } = heap;
  const frames = 1 << segment.psize.shift;
  for (let turn = 0; heap.filled < heap.pages && demand.growthCredit >= 1; turn++) {
    if (turn === TURN || m.pressure >= PRESSURE) return READY;
    if (heap.filled === segment.size && !extend(m, heap)) break;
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
    else if (isPromoted(frame + 1))
      m.medium.frames.flags[promotedFrame(frame + 1)] |= writing ? REFERENCED | MODIFIED : REFERENCED;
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
  if (m.time >= heap.freeAt) free(m, process, heap);
  if (thread.page !== NONE && thread.page < heap.filled) {
    if (!touch(m, thread, heap.segment, thread.page, thread.writing)) return BLOCKED;
    process.done++;
  }
  thread.page = NONE;
  if (heap.walked === NONE && m.time >= heap.collectAt) heap.walked = 0;
  if (heap.walked !== NONE) return collect(m, thread, heap);
  const growing = heap.filled < heap.pages ? grow(m, thread, heap) : IDLE;
  if (growing !== IDLE) return growing;
  if (heap.refusal && heap.filled >= heap.pages && !process.stuck) {
    process.stuck = `malloc failed: ${heap.refusal}`;
    noteEvent(m, process, process.stuck, heap.exitsOnFailure);
    if (heap.exitsOnFailure) return FINISHED;
  }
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
    regions: (text, name) => parseCount(text, name, 0, 256),
    region: parseExtent,
    enomem: parseEnomem,
    free: parseExtent,
    after: parseSeconds,
  },
  check(request) {
    requireOption(request, request.size ?? request.share, 'size=SIZE');
    if (request.free && (request.share || request.free > (request.size ?? 0)))
      throw new UserError('free= is at most size=, and not for shared memory');
    if (request.after && !request.free) throw new UserError('after= needs free=SIZE');
  },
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
  options: { rate: parseRate, enomem: parseEnomem, regions: heap.options?.regions, region: parseExtent },
  check: (request) => requireOption(request, request.rate, RATE_SPELLING),
  isParallel: undefined,
};
