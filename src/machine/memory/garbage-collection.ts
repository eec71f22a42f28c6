// Freeing the paging-space blocks of pages that are back in memory: at their page-in, or later by the scrubber.
import type { Machine } from '../state.ts';
import { BACKED, IN_TRANSIT, isPromoted, MODIFIED, promotedFrame } from './frames.ts';
import { returnBlocks } from './paging-space.ts';
import { demote } from './promotion.ts';
import type { Segment } from './types.ts';

/** Page-table entries that the scrubber looks at in one run. */
const SCRUBBED = 2 ** 18;

/** Without its block the page has no copy, so it counts as modified. */
function freeBlocksOf(m: Machine, segment: Segment, frame: number): void {
  const { flags } = segment.psize.frames;
  flags[frame] = (flags[frame] & ~BACKED) | MODIFIED;
  returnBlocks(m, segment);
}

/** Each collector starts below its least number of free blocks, and goes on up to its most. */
const isDue = (m: Machine, running: boolean, { least, most }: { least: number; most: number }): boolean =>
  m.freeBlocks < (running ? most : least);

export function collectAtPageIn(m: Machine, segment: Segment, frame: number, write: boolean): void {
  const { control, clean, thresholds } = m.limits.repageCollection;
  const collector = m.collectors;
  collector.repaging = isDue(m, collector.repaging, thresholds);
  const forWrites = control >= 2 || (control === 1 && collector.repaging);
  const forReads = control === 3 || (control > 0 && clean && collector.repaging);
  if (write ? forWrites : forReads) freeBlocksOf(m, segment, frame);
}

export function scrub(m: Machine): void {
  const { enabled, clean, thresholds } = m.limits.scrubbing;
  const collector = m.collectors;
  collector.scrubbing = enabled && isDue(m, collector.scrubbing, thresholds);
  const wanted = clean ? BACKED : BACKED | MODIFIED;
  for (let left = SCRUBBED; collector.scrubbing && left > 0 && m.freeBlocks < thresholds.most; left--) {
    const segment = m.segments[collector.segment];
    if (segment.blocks.length === 0 || collector.page >= segment.size) {
      collector.segment = (collector.segment + 1) % m.segments.length;
      collector.page = 0;
      continue;
    }
    const entry = segment.table[collector.page];
    if (isPromoted(entry) && (m.medium.frames.flags[promotedFrame(entry)] & wanted) === wanted)
      demote(m, promotedFrame(entry));
    const frame = segment.table[collector.page++] - 1;
    if (frame >= 0 && (segment.psize.frames.flags[frame] & (wanted | IN_TRANSIT)) === wanted)
      freeBlocksOf(m, segment, frame);
  }
}
