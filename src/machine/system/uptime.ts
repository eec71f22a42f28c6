// A machine that is first opened has been up for a while. It stood idle, so that time adds to no count.
import type { Machine } from '../state.ts';
import { SECOND } from '../timers.ts';
import { LOGIN_SHELL } from './bare.ts';
import { SESSION } from './full.ts';

const IDLE_TIME = 37 * 60 * SECOND;

export const timeUp = (m: Machine): number => m.time - m.upSince;

/** Moves a full system's boot, and the start of its daemons, to before time 0, which is then the time of the login. */
export function backdateBoot(m: Machine): void {
  if (!m.system) return;
  m.upSince = -IDLE_TIME;
  const cron = m.processes.find(({ name }) => name === 'cron');
  for (const process of m.processes) {
    const isLater = process.command === LOGIN_SHELL || process.command === SESSION || process.ppid === cron?.pid;
    if (process.role !== 'workload' && !isLater) process.startedAt = m.upSince;
  }
}
