// What happens as paging space runs out: SIGDANGER below npswarn, and SIGKILL below npskill.

import { sum } from '../base/numbers.ts';
import { SIGKILL } from '../base/signals.ts';
import { killProcess, userProcesses } from './processes/lifecycle.ts';
import { ownSegments, type Process } from './processes/process.ts';
import type { ErrorLogEntry, Machine } from './state.ts';

const LOG_ENTRIES = 500;

function log(m: Machine, label: ErrorLogEntry['label'], process?: Process): void {
  const blocks = process ? sum(ownSegments(process).flatMap((segment) => segment.blocks)) * m.scale : 0;
  m.errorLog.push({ time: m.time, label, pid: process?.pid ?? 0, program: process?.name ?? 'kernel', blocks });
  if (m.errorLog.length > LOG_ENTRIES) m.errorLog.shift();
}

/** The youngest process that is not spared. Daemons and the user's shell are always spared. */
function victim(m: Machine): Process | undefined {
  const exposed = userProcesses(m).filter((process) => process.uid >= m.limits.nokilluid && !process.space.early);
  const unguarded = exposed.findLast((process) => !process.handlesSigdanger);
  return unguarded ?? (m.limits.killsHandlers ? exposed.at(-1) : undefined);
}

/** Blocks held by pages of ended processes whose I/O is still under way; they are about to be free. */
function blocksOnTheWay(m: Machine): number {
  let blocks = 0;
  for (const segment of m.segments)
    if (segment.size === 0 && !segment.fileSystem) blocks += segment.resident << segment.psize.shift;
  return blocks;
}

export function checkPagingSpace(m: Machine): void {
  const low = m.freeBlocks < m.limits.npswarn;
  if (low && !m.danger) m.counters.sigdangers++;
  m.danger = low;
  while (m.freeBlocks < m.limits.npskill && m.freeBlocks + blocksOnTheWay(m) < m.limits.npskill) {
    if (m.limits.npsassert) {
      m.halted = true;
      log(m, 'PGSP_ASSERT');
      return;
    }
    const process = victim(m);
    if (!process) return;
    log(m, 'PGSP_KILL', process);
    killProcess(m, process, SIGKILL, 'killed: paging space ran out');
  }
}
