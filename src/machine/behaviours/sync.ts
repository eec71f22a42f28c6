// syncd, and the sync command: write every modified file page, a batch at a time.
import { NONE } from '../memory/frames.ts';
import { flush } from '../memory/page-out.ts';
import { type Activity, BLOCKED, FINISHED, IDLE, type Thread } from '../processes/process.ts';
import type { Request } from '../processes/request.ts';
import { waitForIo } from '../processes/waits.ts';
import type { Machine } from '../state.ts';
import type { Behaviour } from './behaviour.ts';

const BATCH = 2048;
const STEP = 256;

export interface SyncRequest extends Request {
  kind: 'sync';
}

interface Sweep extends Activity {
  /** The segment being written, and the page within it. */
  segment: number;
  page: number;
}

function run(m: Machine, thread: Thread, sweep: Sweep): number {
  const { process } = thread;
  if (process.demand.credit < 1) return IDLE;
  const before = m.counters.fileOuts;
  let last = NONE;
  for (; sweep.segment < m.segments.length; sweep.segment++, sweep.page = 0) {
    const segment = m.segments[sweep.segment];
    while (segment.modified > 0 && sweep.page < segment.size) {
      const frame = flush(m, segment, sweep.page, Math.min(segment.size, sweep.page + STEP));
      sweep.page += STEP;
      if (frame !== NONE) last = frame;
      if ((m.counters.fileOuts - before) * m.scale >= BATCH) break;
    }
    if (last === NONE) continue;
    waitForIo(m, thread, segment, last);
    return BLOCKED;
  }
  sweep.segment = 0;
  process.demand.credit = 0;
  return process.role === 'system' ? IDLE : FINISHED;
}

export const sync: Behaviour<SyncRequest, Sweep> = {
  start: (_, { kind, every = 0.01 }) => ({
    activity: { kind, segment: 0, page: 0 },
    segments: [],
    demand: { rate: 1 / every, uneven: false },
  }),
  run,
  weights: () => [],
};
