// Segments as AIX shows them: working storage comes in pieces of 256 MB, each with an ID of its own.

import { sum } from '../../base/numbers.ts';
import { PAGE, PAGES_PER_LARGE_PAGE, PAGES_PER_MB } from '../../base/sizes.ts';
import { ownSegments, type Process } from '../processes/process.ts';
import type { Machine } from '../state.ts';
import { BACKED, isPromoted, promotedFrame, RUN, WORKING } from './frames.ts';
import type { Segment } from './types.ts';

export type PageSizeLetter = 's' | 'm' | 'sm' | 'L';

/** Real 4 KB pages. */
export interface Usage {
  inuse: number;
  pin: number;
  pgsp: number;
  virtual: number;
}

export interface Extent extends Usage {
  segment: Segment;
  vsid: number;
  psize: PageSizeLetter;
  /** How much of its usage is in 64 KB frames: all of an `m`, and the promoted part of an `sm`. */
  medium: Usage;
  /** The real 4 KB pages of its segment that it spans, as `pagesOf` takes them. */
  from: number;
  to: number;
}

export const PAGES_IN = { s: 1, sm: 1, m: 16, L: PAGES_PER_LARGE_PAGE };
const UNUSED: Usage = { inuse: 0, pin: 0, pgsp: 0, virtual: 0 };
const EXTENT_PAGES = 256 * PAGES_PER_MB;

/** The kernel's own is 0. The others only need to differ, and to look like AIX's. */
const vsidOf = ({ id, use }: Segment, part: number): number =>
  use === 'kernel' ? 0 : 0x800000 + (part >> 7) * 0x800000 + (((id * 128 + (part & 127)) * 0x1003) % 0x800000);

function countPages(m: Machine, { table, psize, size, packed }: Segment, first: number, pages: number) {
  const counts = { resident: 0, backed: 0, virtual: 0, promoted: 0, promotedBacked: 0 };
  for (let page = first, end = Math.min(size, first + pages); page < end; page++) {
    const entry = table[page];
    if (isPromoted(entry)) {
      counts.promoted++;
      if (m.medium.frames.flags[promotedFrame(entry)] & BACKED) counts.promotedBacked++;
      continue;
    }
    if (entry !== 0) counts.virtual++;
    if (entry > 0 || packed[page]) counts.resident++;
    if ((entry < 0 && (packed[page] || BACKED) & BACKED) || (entry > 0 && psize.frames.flags[entry - 1] & BACKED))
      counts.backed++;
  }
  return counts;
}

function largeExtents(segment: Segment): Extent[] {
  const total = segment.largePages * PAGES_PER_LARGE_PAGE;
  return Array.from({ length: Math.ceil(total / EXTENT_PAGES) }, (_, part) => {
    const pages = Math.min(EXTENT_PAGES, total - part * EXTENT_PAGES);
    const place = { segment, vsid: vsidOf(segment, part), from: part * EXTENT_PAGES, to: (part + 1) * EXTENT_PAGES };
    return { ...place, psize: 'L', inuse: pages, pin: pages, pgsp: 0, virtual: pages, medium: UNUSED };
  });
}

export function extentsOf(m: Machine, segment: Segment): Extent[] {
  if (segment.largePages > 0) return largeExtents(segment);
  const { shift } = segment.psize;
  const real = (pages: number): number => (pages << shift) * m.scale;
  const each = Math.max(segment.mixed ? RUN : 1, EXTENT_PAGES / real(1));
  const parts = segment.kind === WORKING ? Math.max(1, Math.ceil(segment.size / each)) : 1;
  const whole = {
    resident: segment.resident + segment.packedPages,
    backed: sum(segment.blocks) >> shift,
    virtual: segment.virtual,
  };
  return Array.from({ length: parts }, (_, part) => {
    const { resident, backed, virtual, promoted, promotedBacked } =
      parts === 1 && segment.promoted === 0
        ? { ...whole, promoted: 0, promotedBacked: 0 }
        : countPages(m, segment, part * each, each);
    const [inuse, pgsp] = [real(resident + promoted), real(backed + promotedBacked)];
    const usage = { inuse, pin: segment.pinned ? inuse : 0, pgsp, virtual: real(virtual + promoted) };
    const medium = shift
      ? usage
      : { inuse: real(promoted), pin: 0, pgsp: real(promotedBacked), virtual: real(promoted) };
    const span = { from: real(part * each), to: real(parts === 1 ? segment.size : (part + 1) * each) };
    return {
      segment,
      vsid: vsidOf(segment, part),
      psize: segment.mixed ? 'sm' : shift ? 'm' : 's',
      ...usage,
      medium,
      ...span,
    };
  });
}

export function totalUsage(parts: readonly Usage[]): Usage {
  const total = (key: keyof Usage): number => sum(parts.map((part) => part[key]));
  return { inuse: total('inuse'), pin: total('pin'), pgsp: total('pgsp'), virtual: total('virtual') };
}

/** What `ps v` shows, in kilobytes. Shared memory is in none of them. */
export function processSizes(m: Machine, process: Process) {
  const kilobytes = (segments: Segment[], pages: (segment: Segment) => number): number =>
    4 * sum(segments.map((one) => (pages(one) << one.psize.shift) * m.scale + one.largePages * PAGES_PER_LARGE_PAGE));
  const own = ownSegments(process);
  const code = process.segments.filter(({ use }) => use === 'code');
  return {
    size: kilobytes(own, ({ virtual }) => virtual),
    residentData: kilobytes(own, ({ resident, packedPages }) => resident + packedPages),
    text: kilobytes(code, ({ size }) => size),
    residentText: kilobytes(code, ({ resident }) => resident),
  };
}

/** With those that a killed process has left behind, which nothing has attached. */
export const sharedSegments = (m: Machine): Segment[] => [...m.sharedMemory.keys()];

export const bytesOf = (m: Machine, { size, psize, largePages }: Segment): number =>
  ((size << psize.shift) * m.scale + largePages * PAGES_PER_LARGE_PAGE) * PAGE;

export const untouchedFrames = (process: Process): number =>
  sum(ownSegments(process).map((segment) => segment.size - segment.virtual));
