// Memory load control: while the system thrashes, processes that repage heavily are suspended.
import type { Counters } from './counters.ts';
import { userProcesses } from './processes/lifecycle.ts';
import { rouse } from './processes/threads.ts';
import type { Machine } from './state.ts';
import { SECOND } from './timers.ts';

/** `before` holds the counters as they were at the last call. */
export function controlLoad(m: Machine, before: Counters): void {
  const { systemRepage, processRepage, minProcess, wait, exempt } = m.limits.loadControl;
  const thrashing = (m.counters.pagingOuts - before.pagingOuts) * systemRepage > m.counters.stolen - before.stolen;
  if (thrashing) m.thrashedAt = m.time;
  const workloads = userProcesses(m);
  let running = workloads.filter((process) => !process.suspended).length;
  for (const process of workloads.toReversed()) {
    const repaging = (process.repages - process.lastRepages) * processRepage > process.faults - process.lastFaults;
    process.lastRepages = process.repages;
    process.lastFaults = process.faults;
    const exposed = !process.suspended && m.time - process.resumedAt >= exempt * SECOND;
    if (thrashing && repaging && exposed && running > minProcess) {
      process.suspended = true;
      running--;
    }
  }
  const calm = !thrashing && m.time - m.thrashedAt >= wait * SECOND;
  const resumed = calm || running < minProcess ? workloads.find((process) => process.suspended) : undefined;
  if (!resumed) return;
  resumed.suspended = false;
  resumed.resumedAt = m.time;
  rouse(m, resumed);
}
