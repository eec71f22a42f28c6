// What happens as paging space runs out: SIGDANGER below npswarn, and SIGKILL below npskill.

import { endProcess, workloadsOf } from './processes/lifecycle.ts';
import type { Process } from './processes/process.ts';
import type { ErrorLogEntry, Machine } from './state.ts';

const LOG_ENTRIES = 500;

function log(m: Machine, label: ErrorLogEntry['label'], pid: number, program: string): void {
  m.errorLog.push({ time: m.time, label, pid, program });
  if (m.errorLog.length > LOG_ENTRIES) m.errorLog.shift();
}

/** The youngest process that is not spared. Daemons and the user's shell are always spared. */
function victim(m: Machine): Process | undefined {
  const exposed = workloadsOf(m).filter((process) => process.uid >= m.limits.nokilluid);
  const unguarded = exposed.findLast((process) => !process.handlesSigdanger);
  return unguarded ?? (m.limits.killsHandlers ? exposed.at(-1) : undefined);
}

/** Blocks held by pages of ended processes whose I/O is still under way; they are about to be free. */
function blocksOnTheWay(m: Machine): number {
  let blocks = 0;
  for (const segment of m.segments) if (segment.size === 0 && !segment.fileSystem) blocks += segment.resident;
  return blocks;
}

export function checkPagingSpace(m: Machine): void {
  const low = m.freeBlocks < m.limits.npswarn;
  if (low && !m.danger) m.counters.sigdangers++;
  m.danger = low;
  while (m.freeBlocks < m.limits.npskill && m.freeBlocks + blocksOnTheWay(m) < m.limits.npskill) {
    if (m.limits.npsassert) {
      m.halted = true;
      log(m, 'PGSP_ASSERT', 0, 'kernel');
      return;
    }
    const process = victim(m);
    if (!process) return;
    log(m, 'PGSP_KILL', process.pid, process.name);
    endProcess(m, process);
  }
}
