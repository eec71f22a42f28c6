// Where each of a process's segments lies in its address space, for procmap and svmon.

import { PAGE } from '../../base/sizes.ts';
import { heapOf } from '../../machine/behaviours/heap-state.ts';
import { bytesOf } from '../../machine/memory/extents.ts';
import type { Segment, SegmentUse } from '../../machine/memory/types.ts';
import type { AddressSpace } from '../../machine/processes/address-space.ts';
import { SEGMENT_BYTES } from '../../machine/processes/login.ts';
import type { Process } from '../../machine/processes/process.ts';
import type { Machine } from '../../machine/state.ts';

export interface Place {
  segment: Segment;
  bytes: number;
  /** The effective segment ID of each 256 MB of it. A file has none, nor has a library that is loaded privately. */
  esids: number[];
  /** For a region that EXTSHM packs among others, the bytes before it in its first segment. */
  packedAt?: number;
}

const FIRST_32: Partial<Record<SegmentUse, number>> = { kernel: 0, code: 1, private: 2 };
const LIBRARIES_32: typeof FIRST_32 = { 'library text': 0xd, 'library data': 0xf };
const FIRST_64: typeof FIRST_32 = {
  kernel: 0,
  code: 0x10,
  heap: 0x11,
  shared: 0x70000000,
  private: 0xf00000002,
  'library text': 0x90000000,
  'library data': 0x9001000a,
};

const run = (first: number, count: number): number[] => Array.from({ length: count }, (_, index) => first + index);
const segmentsIn = (bytes: number): number => Math.max(1, Math.ceil(bytes / SEGMENT_BYTES));

/** The largest programs give up the shared libraries' two segments. */
const sharesLibraries = ({ model, maxdata }: AddressSpace): boolean =>
  model !== 'very large' || (maxdata > 0 && maxdata <= 10 * SEGMENT_BYTES);

/** A leak's heap ends at the last page that it has touched. */
function bytesIn(m: Machine, process: Process, segment: Segment): number {
  if (segment.use !== 'heap') return bytesOf(m, segment);
  const leaks = heapOf(process)?.kind === 'leak' && segment.largePages === 0;
  const size = leaks ? segment.table.findLastIndex((entry) => entry !== 0) + 1 : segment.size;
  return Math.max(PAGE, Math.min(process.space.dataLimit, bytesOf(m, { ...segment, size })));
}

function place64(places: Place[]): void {
  const next = { ...FIRST_64 };
  for (const place of places) {
    const first = next[place.segment.use];
    if (first === undefined) continue;
    place.esids = run(first, segmentsIn(place.bytes));
    next[place.segment.use] = first + place.esids.length;
  }
}

function place32(places: Place[], space: AddressSpace): void {
  const firsts = { ...FIRST_32, ...(sharesLibraries(space) ? LIBRARIES_32 : {}) };
  let free = sharesLibraries(space) ? [...run(3, 10), 0xe] : run(3, 13);
  for (const place of places) {
    const { use, largePages } = place.segment;
    const first = firsts[use];
    if (first !== undefined) place.esids = [first];
    else if (use === 'heap') place.esids = space.maxdata || largePages ? free.splice(0, segmentsIn(place.bytes)) : [2];
  }
  if (space.model === 'large') free = free.filter((esid) => esid >= 3 + segmentsIn(space.maxdata));
  // With DSA the heap grows up, and shared memory is attached from the top down.
  const take = (bytes: number): number[] =>
    space.model === 'very large' ? free.splice(-segmentsIn(bytes)) : free.splice(0, segmentsIn(bytes));
  const regions = places.filter(({ segment }) => segment.use === 'shared');
  const packed = regions.filter(({ bytes }) => space.extshm && bytes < SEGMENT_BYTES);
  for (const place of regions) if (!packed.includes(place)) place.esids = take(place.bytes);
  const window = take(packed.reduce((total, { bytes }) => total + bytes, 0));
  let offset = 0;
  for (const place of packed) {
    place.esids = window.slice(Math.floor(offset / SEGMENT_BYTES), segmentsIn(offset + place.bytes));
    place.packedAt = offset % SEGMENT_BYTES;
    offset += place.bytes;
  }
}

export function placesOf(m: Machine, process: Process): Place[] {
  const places = process.segments.map(
    (segment): Place => ({ segment, bytes: bytesIn(m, process, segment), esids: [] }),
  );
  if (process.space.bits === 64) place64(places);
  else place32(places, process.space);
  return places;
}
