// Processes and their threads, as data.
import type { Random } from '../../base/random.ts';
import type { WlmClass } from '../memory/caps.ts';
import type { Segment } from '../memory/types.ts';
import type { Timer } from '../timers.ts';
import type { WorkloadKind } from './workload.ts';

/** `workload`: the user's. `system`: the kernel and its daemons. `reserve`: holds frames out of the pools. */
export type Role = 'workload' | 'system' | 'reserve';

// How a thread's turn on the CPU ended.
export const READY = 0;
export const BLOCKED = 1;
export const IDLE = 2;
export const FINISHED = 3;

/** The most accesses in one turn, and the most real pages taken in one turn from a pool that is short. */
export const TURN = 256;
export const PRESSURE = 32;

export interface Thread {
  process: Process;
  timer: Timer;
  /** When its last turn's work is done. */
  readyAt: number;
  /** The access that it is blocked in, or NONE. */
  page: number;
  writing: boolean;
  waitingFor: number;
  waitingIn: Segment | undefined;
}

export interface Process {
  pid: number;
  name: string;
  command: string;
  kind: WorkloadKind;
  role: Role;
  uid: number;
  handlesSigdanger: boolean;
  wlmClass: WlmClass;
  startedAt: number;
  random: Random;

  threads: Thread[];
  /** Threads with nothing to do. One of them, the pacer, has its timer set for the next batch of work. */
  parked: Thread[];
  pacer: Thread | undefined;
  suspended: boolean;
  resumedAt: number;

  /** Demand, in frames a second, and what has arrived of it and is not yet done. */
  rate: number;
  growth: number;
  credit: number;
  growthCredit: number;
  every: number;
  nextBatch: number;
  /** Nanoseconds of user time, and system calls, for each real page accessed. */
  cost: number;
  calls: number;

  /** Frames that it ranges over. A heap has touched `filled` of them. */
  pages: number;
  filled: number;
  /** Shares out of 1024. */
  hot: number;
  write: number;
  heap: Segment | undefined;
  /** Its working storage: the heap, or the few pages that a program for files needs. */
  working: Segment | undefined;

  source: Segment | undefined;
  sink: Segment | undefined;
  sequential: boolean;
  position: number;
  /** Read-ahead: its size, the page whose access starts the next one, and the pages still to be asked for. */
  window: number;
  trigger: number;
  aheadFrom: number;
  aheadTo: number;
  /** Write-behind has covered the pages before this one. */
  behind: number;

  done: number;
  faults: number;
  pageIns: number;
  repages: number;
  /** `faults` and `repages` as load control last saw them. */
  lastFaults: number;
  lastRepages: number;
  cpuTime: number;
}

/** The page that a random number selects. The hot share, at the start, gets nine accesses in ten. */
export function pickPage(random: number, pages: number, hot: number): number {
  const mixed = Math.imul(random, 0x9e3779b1) >>> 22;
  const range = hot < 1024 && mixed < 922 ? (pages * hot) / 1024 : pages;
  return ((random >>> 0) * range * 2 ** -32) | 0;
}
