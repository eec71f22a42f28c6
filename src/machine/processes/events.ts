// What happened to a process that the shell tells of: its end, or a malloc that failed.
import type { Machine } from '../state.ts';
import type { Process } from './process.ts';

const MOST_KEPT = 100;

/** `signal` is 0 for a process that exits by itself. */
export function noteEvent(m: Machine, process: Process, cause: string, hasEnded: boolean, signal = 0): void {
  const { pid, workload } = process;
  const event = { name: workload?.pid === pid ? workload.name : process.name, pid, time: m.time, cause, signal };
  const list = hasEnded ? m.ended : m.stalls;
  if (hasEnded) m.deaths++;
  else m.stallCount++;
  if (list.push(event) > MOST_KEPT) list.shift();
}
