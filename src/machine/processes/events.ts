// What happened to a process that the shell tells of: its end, or a malloc that failed.
import { bytesOf, processSizes } from '../memory/extents.ts';
import type { Death, Machine } from '../state.ts';
import type { Process } from './process.ts';

const MOST_KEPT = 100;

/** What a process whose malloc failed had then. */
function refusedOf(m: Machine, process: Process): Death['refused'] {
  const { stuck, workload, space, segments } = process;
  if (!stuck) return undefined;
  const regions = segments.filter(({ use }) => use === 'shared').map((segment) => bytesOf(m, segment));
  return { workload: workload?.name, size: processSizes(m, process).size / 4, space, regions };
}

/** `signal` is 0 for a process that exits by itself. */
export function noteEvent(m: Machine, process: Process, cause: string, hasEnded: boolean, signal = 0): void {
  const { pid, workload } = process;
  const event = {
    name: workload?.pid === pid ? workload.name : process.name,
    pid,
    time: m.time,
    cause,
    signal,
    refused: signal ? undefined : refusedOf(m, process),
  };
  const list = hasEnded ? m.ended : m.stalls;
  if (hasEnded) m.deaths++;
  else m.stallCount++;
  if (list.push(event) > MOST_KEPT) list.shift();
}
