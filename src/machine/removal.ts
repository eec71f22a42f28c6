// What stands in the way of taking memory from a running machine.
import { sum } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import { FORMULAS } from '../tunables/values.ts';
import { untouched } from './behaviours/heap-start.ts';
import { memoryFigures } from './figures.ts';
import { expandedFramesOf, kernelOf, type MachineSpec, memoryFramesOf } from './spec.ts';
import type { Machine } from './state.ts';
import { tuningOf } from './tuning.ts';

/** The share of true memory that may be beyond lrud's reach, whatever maxpin% says. */
const MOST_UNPAGEABLE = 0.95;

export const PAGING_SPACE_SHORT = 'paging space would run out';

/** Simulated frames that are to be held out of the pools, and that lrud has yet to free. */
export const framesAwaited = (m: Machine): number =>
  sum(m.processes.map((process) => (process.role === 'reserve' ? untouched(process) : 0)));

/** Why the machine cannot become the smaller one now, if it cannot. */
export function obstacleTo(m: Machine, smaller: MachineSpec): string | undefined {
  const tuning = tuningOf(m);
  const { free, file, working } = memoryFigures(m);
  const frames = memoryFramesOf(smaller);
  const visible = expandedFramesOf(frames, m.spec.expansion);
  const fromTables = m.memoryFrames - frames - (kernelOf(m.spec).lruable - kernelOf(smaller).lruable);
  const taken = tuning.frames - visible - fromTables;
  const pinned = tuning.pinned - fromTables;
  const maxpin = FORMULAS.maxpin({ ...tuning, frames: visible, lruable: tuning.lruable - taken });
  if (pinned > Math.min(maxpin, MOST_UNPAGEABLE * frames))
    return `${describePages(tuning.pinned)} is pinned, and too little pinnable memory would be left`;
  const pool = (m.expansion?.pool.resident ?? 0) * m.scale;
  if (pool > 0 && (pinned + pool > MOST_UNPAGEABLE * frames || working - fromTables > visible))
    return 'the compressed pool needs the rest';
  const pagedOut = taken - free - Math.max(0, file - m.limits.minperm * m.scale);
  return pagedOut > Math.max(0, m.freeBlocks - m.limits.npswarn) * m.scale ? PAGING_SPACE_SHORT : undefined;
}
