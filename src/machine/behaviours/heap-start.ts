// The segments that a heap starts with: its own or a shared one, and the regions that it attaches.

import { sum } from '../../base/numbers.ts';
import { describePages, LARGE_PAGE_BYTES, MB } from '../../base/sizes.ts';
import { FORMULAS } from '../../tunables/values.ts';
import { framesFor } from '../devices/file-systems.ts';
import { bytesOf } from '../memory/extents.ts';
import { prefill } from '../memory/fault.ts';
import { largePagesFor, type PageSizeName, pageSizeGranted, pageSizeNamed } from '../memory/page-sizes.ts';
import { createSegment } from '../memory/segments.ts';
import type { Segment } from '../memory/types.ts';
import type { AddressSpace } from '../processes/address-space.ts';
import type { Process } from '../processes/process.ts';
import { Refusal } from '../processes/refusal.ts';
import type { Machine } from '../state.ts';
import { tuningOf } from '../tuning.ts';
import type { Owner } from './behaviour.ts';
import { type HeapRequest, heapOf } from './heap-state.ts';

const USUAL_REGION = MB;

/** 4 KB frames that a process has asked for and not yet touched. */
export function untouched(process: Process): number {
  const heap = heapOf(process);
  return heap ? (heap.pages - heap.filled) << heap.segment.psize.shift : 0;
}

/** Real pages that can still be pinned, counting what other processes have asked for and not yet touched. */
function pinnable(m: Machine): number {
  const tuning = tuningOf(m);
  const promised = sum(m.processes.map((process) => (heapOf(process)?.segment.pinned ? untouched(process) : 0)));
  return (
    Math.min(FORMULAS.maxpin(tuning), m.memoryFrames * 0.98 - (m.expansion?.pool.resident ?? 0) * m.scale) -
    tuning.pinned -
    promised * m.scale
  );
}

/** `psize=` is taken at its word. What the loader is asked for falls to the next size that there is. */
function pageSizeFor(m: Machine, request: HeapRequest, space: AddressSpace, bytes: number): PageSizeName | undefined {
  const chosen = space.psizes[request.share ? 'shm' : 'data'];
  if (request.psize && request.psize !== 'AUTO' && request.psize !== 'MIXED') return request.psize;
  if (!chosen) return request.psize;
  // A leak's size has no end, and large pages are set aside whole.
  return pageSizeGranted(m, chosen, space.login.privileged, request.kind === 'leak' ? Number.POSITIVE_INFINITY : bytes);
}

export function segmentFor(
  m: Machine,
  request: HeapRequest,
  { role, wlmClass }: Owner,
  space: AddressSpace,
  bytes: number,
): Segment {
  const kind = { use: request.share ? 'shared' : 'heap', name: request.share, wlmClass } as const;
  const name = pageSizeFor(m, request, space, bytes);
  if (name === '16M') {
    if (!space.login.privileged)
      throw new Refusal(
        `${space.login.user} may not have large pages: it takes the capabilities CAP_BYPASS_RAC_VMM and CAP_PROPAGATE`,
        { by: 'capabilities' },
      );
    return createSegment(m, { ...kind, size: 0, largePages: largePagesFor(m, Math.max(bytes, LARGE_PAGE_BYTES)) });
  }
  const psize = pageSizeNamed(m, name ?? '4K');
  const size = framesFor(m, bytes, psize);
  const pinned = Boolean(request.pin || (request.shm && m.limits.pinshm && space.login.privileged));
  const [wanted, room] = [
    (size << psize.shift) * m.scale,
    pinned && role === 'workload' ? pinnable(m) : Number.POSITIVE_INFINITY,
  ];
  if (wanted > room)
    throw new Refusal(`cannot pin ${describePages(wanted)}: maxpin% leaves ${describePages(Math.max(0, room))}`, {
      by: 'maxpin',
      bytes,
    });
  const mixed = name ? name === 'MIXED' : request.mixed && !request.share;
  return createSegment(m, { ...kind, psize, mixed, size, pinned, locked: role === 'reserve' });
}

export function sharedWithin(m: Machine, { workload }: Owner, name: string | undefined): Segment | undefined {
  const others = name && workload ? m.processes.filter((process) => process.workload === workload) : [];
  return others
    .flatMap(({ segments }) => segments)
    .find((segment) => segment.use === 'shared' && segment.name === name);
}

/** The bytes of each piece of shared memory that the process will have. */
export function regionSizes(
  m: Machine,
  { share, size = 0, regions = 0, region = USUAL_REGION }: HeapRequest,
  existing?: Segment,
): number[] {
  return [...(share ? [existing ? bytesOf(m, existing) : size] : []), ...Array<number>(regions).fill(region)];
}

/** Shared memory beside the heap, which the program has written once and does not use again. */
export function attachRegions(
  m: Machine,
  { regions = 0, region = USUAL_REGION }: HeapRequest,
  { wlmClass }: Owner,
  space: AddressSpace,
): Segment[] {
  const psize = pageSizeNamed(m, pageSizeGranted(m, space.psizes.shm ?? '4K', false, region));
  return Array.from({ length: regions }, (_, index) => {
    const segment = createSegment(m, {
      use: 'shared',
      name: `region${index + 1}`,
      psize,
      size: framesFor(m, region, psize),
      wlmClass,
    });
    prefill(m, segment);
    return segment;
  });
}
