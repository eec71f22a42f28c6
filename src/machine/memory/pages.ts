// A segment's pages one by one, as real pages.
import { PAGES_PER_LARGE_PAGE } from '../../base/sizes.ts';
import type { Machine } from '../state.ts';
import {
  BACKED,
  type FrameTable,
  isPromoted,
  KIND,
  MODIFIED,
  PARKED,
  PINNED,
  promotedFrame,
  REFERENCED,
  RUN,
} from './frames.ts';
import type { Segment } from './types.ts';

export interface Page {
  /** Where it starts in the segment and among the frames, both in 4 KB pages. One that is not resident has no frame. */
  page: number;
  frame: number | undefined;
  psize: 's' | 'm' | 'L';
  resident: boolean;
  pinned: boolean;
  referenced: boolean;
  modified: boolean;
  /** It has a paging-space block. */
  backed: boolean;
}

const described = (page: number, psize: Page['psize'], frame: number | undefined, flags: number): Page => ({
  page,
  frame,
  psize,
  resident: frame !== undefined,
  pinned: (flags & PINNED) > 0,
  referenced: (flags & REFERENCED) > 0,
  modified: (flags & MODIFIED) > 0,
  backed: (flags & BACKED) > 0,
});

/** Each size numbers its frames apart from the others': 4 KB frames first, then 64 KB ones, then large pages. */
function firstFrames({ small, medium, scale }: Machine) {
  const aligned = (frames: number): number => Math.ceil(frames / PAGES_PER_LARGE_PAGE) * PAGES_PER_LARGE_PAGE;
  const m = aligned(small.frames.flags.length * scale);
  return { s: 0, m, L: m + aligned(medium.frames.flags.length * RUN * scale) };
}

/** For each row, how many before it stand for memory that the machine has at that page size. */
function ranksIn(m: Machine, { flags, segment }: FrameTable): Int32Array {
  const isAway = (row: number): boolean =>
    flags[row] === PARKED || ((flags[row] & KIND) > 0 && m.segments[segment[row]]?.locked);
  let count = 0;
  return Int32Array.from(flags, (_, row) => (isAway(row) ? count : count++));
}

/** Where frames lie in real memory: 4 KB ones from the bottom, and large pages and then 64 KB ones from the top. */
export function realFrames(m: Machine): (psize: Page['psize'], frame: number) => number {
  const first = firstFrames(m);
  const ranks = { s: ranksIn(m, m.small.frames), m: ranksIn(m, m.medium.frames) };
  const large = m.segments.reduce((pages, { largePages }) => pages + largePages * PAGES_PER_LARGE_PAGE, 0);
  const boundary = large > 0 ? PAGES_PER_LARGE_PAGE : RUN;
  const top = Math.floor(m.memoryFrames / boundary) * boundary - large;
  return (psize, frame) => {
    const own = frame - first[psize];
    if (psize === 'L') return top + own;
    const each = psize === 'm' ? RUN * m.scale : m.scale;
    const rank = ranks[psize][Math.floor(own / each)];
    return (psize === 'm' ? top - (rank + 1) * each : rank * each) + (own % each);
  };
}

function* largePagesOf(m: Machine, segment: Segment, from: number, to: number): Generator<Page> {
  let base = firstFrames(m).L;
  for (const other of m.segments.slice(0, segment.index)) base += other.largePages * PAGES_PER_LARGE_PAGE;
  for (let page = 0; page < Math.min(to, segment.largePages * PAGES_PER_LARGE_PAGE); page += PAGES_PER_LARGE_PAGE)
    if (page >= from) yield described(page, 'L', base + page, PINNED | REFERENCED | MODIFIED);
}

/**
 * The pages that are resident or on paging space, in order, from one real 4 KB page of the segment up to another. A
 * 64 KB or 16 MB page comes once.
 */
export function* pagesOf(m: Machine, segment: Segment, from = 0, to = Number.POSITIVE_INFINITY): Generator<Page> {
  yield* largePagesOf(m, segment, from, to);
  const { table, size, psize, fileSystem } = segment;
  const first = firstFrames(m);
  const each = m.scale << psize.shift;
  for (let at = Math.floor(from / each) & -RUN; at < size && at * each < to; at++) {
    const entry = table[at];
    const promoted = isPromoted(entry);
    if (entry === 0 || (entry < 0 && fileSystem) || (promoted && at % RUN > 0)) continue;
    const { shift, frames } = promoted ? m.medium : psize;
    const frame = promoted ? promotedFrame(entry) : entry - 1;
    const letter = shift ? 'm' : 's';
    // On a sampled machine, a simulated page stands for as many real ones as the scale.
    for (let copy = 0; copy < m.scale; copy++) {
      const page = at * each + (copy << shift);
      if (page < from || page >= to) continue;
      if (frame < 0) yield described(page, letter, undefined, BACKED);
      else yield described(page, letter, first[letter] + (frame * m.scale + copy) * 2 ** shift, frames.flags[frame]);
    }
  }
}
