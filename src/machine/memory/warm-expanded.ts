// A warm start on an expanded machine, where what true memory cannot hold begins compressed.
import type { Machine } from '../state.ts';
import { allocate } from './allocate.ts';
import { compress } from './compression.ts';
import { IN_TRANSIT, isPromoted, MODIFIED } from './frames.ts';
import { freeIn, poolOf } from './pools.ts';
import type { Segment } from './types.ts';

export const startsCompressed = (m: Machine, { psize, pinned, use }: Segment): boolean =>
  m.expansion !== undefined && m.limits.defps && psize === m.small && !pinned && (use === 'heap' || use === 'shared');

/** As `prefill`, making room by compressing the latest pages of this heap, and then of others. Returns how many. */
export function prefillCompressing(m: Machine, segment: Segment, pages: number): number {
  const { flags, segment: owners } = m.small.frames;
  const frames = m.segments
    .filter((other) => startsCompressed(m, other))
    .flatMap(({ table }) => [...table].filter((entry) => entry > 0 && !isPromoted(entry)).map((entry) => entry - 1))
    .filter((frame) => !(flags[frame] & IN_TRANSIT));
  const reserve = 2 * m.small.maxfree * m.small.pools.length;
  const { compressions } = m.counters;
  let page = 0;
  for (; page < pages; page++) {
    while (freeIn(m.small) < reserve) {
      const frame = frames.pop();
      if (frame === undefined || !compress(m, poolOf(m.small, frame), m.segments[owners[frame]], frame)) return page;
      // It stands for something that happened before anyone looked, and that lrud did not steal.
      m.counters.compressions = compressions;
    }
    if (allocate(m, segment, page, 1, MODIFIED) === 0) break;
    frames.push(segment.table[page] - 1);
    m.counters.zeroFills++;
    segment.virtual++;
    m.virtual++;
  }
  return page;
}
