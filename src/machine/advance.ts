// The event loop. Events happen at their own times, so results do not depend on how a caller divides the run.
import { countBlocked } from './devices/cpu.ts';
import { iodone } from './devices/iodone.ts';
import { controlLoad } from './load-control.ts';
import { checkPagingSpace } from './low-paging-space.ts';
import { SAMPLE_EVERY, sample } from './means.ts';
import { processSizes, untouchedFrames } from './memory/extents.ts';
import { scrub } from './memory/garbage-collection.ts';
import { scanForPromotion } from './memory/promotion-scan.ts';
import { userProcesses } from './processes/lifecycle.ts';
import { runThread } from './processes/threads.ts';
import { runLrud } from './replacement/lrud.ts';
import type { Machine } from './state.ts';
import { clearTimer, DISK, LRUD, SECOND, setTimer, THREAD } from './timers.ts';

const CHECKPOINT_SECONDS = 5;
const CHECKPOINTS = 3;
const LOAD_AVERAGE_SECONDS = [60, 300, 900];

const [OBSERVE_EVERY, OBSERVATIONS] = [10 * SECOND, 13];

function observe(m: Machine): void {
  const { history, time } = m;
  if (time - (history.at(-1)?.time ?? -OBSERVE_EVERY) < OBSERVE_EVERY) return;
  const processes = userProcesses(m);
  const sizes = new Map(processes.map((process) => [process.pid, processSizes(m, process).size]));
  const untouched = new Map(processes.map((process) => [process.pid, untouchedFrames(process)]));
  history.push({ time, counters: m.checkpoints[m.checkpoints.length - 1].counters, sizes, untouched });
  while (time - history[0].time >= OBSERVATIONS * OBSERVE_EVERY) history.shift();
}

/** Keeps recent counters, the load averages and load control. Once a second while load control is on. */
function keepHouse(m: Machine): void {
  countBlocked(m, 0);
  sample(m);
  const last = m.checkpoints[m.checkpoints.length - 1];
  const elapsed = m.time - last.time;
  const load = (m.counters.runnableTime - last.counters.runnableTime) / elapsed;
  for (let index = 0; index < LOAD_AVERAGE_SECONDS.length; index++) {
    m.loadAverage[index] += ((load - m.loadAverage[index]) * elapsed) / SECOND / LOAD_AVERAGE_SECONDS[index];
  }
  const controlling = m.limits.loadControl.systemRepage > 0 || m.processes.some((process) => process.suspended);
  if (controlling) controlLoad(m, last.counters);
  scrub(m);
  scanForPromotion(m);
  for (const pool of m.pools) pool.turnover /= 2;
  m.checkpoints.push({ time: m.time, counters: { ...m.counters } });
  while (m.time - m.checkpoints[0].time >= CHECKPOINTS * CHECKPOINT_SECONDS * SECOND) m.checkpoints.shift();
  if (m.workloads.length > 0) observe(m);
  setTimer(m.timers, m.housekeeping, m.time + (controlling ? 1 : CHECKPOINT_SECONDS) * SECOND);
}

/** Runs the machine up to a time, or for at most `events` events. Returns whether it got there. */
export function advance(m: Machine, until: number, events = Number.POSITIVE_INFINITY): boolean {
  const { timers } = m;
  for (let count = 0; !m.halted && timers.length > 0 && timers[0].at < until; count++) {
    if (count >= events) return false;
    const timer = timers[0];
    clearTimer(timers, timer);
    m.time = timer.at;
    if (m.time - m.sampledAt >= SAMPLE_EVERY) sample(m);
    if (timer.kind === THREAD) {
      const thread = m.threads[timer.owner];
      if (thread) runThread(m, thread);
    } else if (timer.kind === LRUD) runLrud(m, m.pools[timer.owner]);
    else if (timer.kind === DISK) iodone(m, m.disks[timer.owner]);
    else keepHouse(m);
    if (m.danger || m.freeBlocks < m.limits.npswarn || m.freeBlocks < m.limits.npskill) checkPagingSpace(m);
  }
  if (!m.halted) m.time = Math.max(m.time, until);
  return true;
}
