// syncd, and the sync command: write every modified file page, a batch at a time.
import { NONE } from '../memory/frames.ts';
import { flush } from '../memory/page-out.ts';
import { BLOCKED, FINISHED, IDLE, type Process, type Thread } from '../processes/process.ts';
import { waitForIo } from '../processes/waits.ts';
import type { Machine } from '../state.ts';

const BATCH = 2048;
const STEP = 256;

/** `filled` is the segment being written, and `position` the page within it. */
export function runSync(m: Machine, thread: Thread, process: Process): number {
  if (process.credit < 1) return IDLE;
  const before = m.counters.fileOuts;
  let last = NONE;
  for (; process.filled < m.segments.length; process.filled++, process.position = 0) {
    const segment = m.segments[process.filled];
    while (segment.modified > 0 && process.position < segment.size) {
      const frame = flush(m, segment, process.position, Math.min(segment.size, process.position + STEP));
      process.position += STEP;
      if (frame !== NONE) last = frame;
      if ((m.counters.fileOuts - before) * m.scale >= BATCH) break;
    }
    if (last === NONE) continue;
    waitForIo(m, thread, last);
    return BLOCKED;
  }
  process.filled = 0;
  process.credit = 0;
  return process.role === 'system' ? IDLE : FINISHED;
}
