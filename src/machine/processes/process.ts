// Processes and their threads, as data.

import type { Random } from '../../base/random.ts';
import type { WlmClass } from '../memory/caps.ts';
import type { Segment } from '../memory/types.ts';
import type { Timer } from '../timers.ts';
import type { AddressSpace } from './address-space.ts';
import type { Obstacle } from './refusal.ts';
import type { Request } from './request.ts';
import type { Timings } from './timings.ts';

/** `workload`: the user's. `system`: daemons and their children. `kernel`: kernel processes. `reserve`: holds frames out of the pools. */
export type Role = 'workload' | 'system' | 'kernel' | 'reserve';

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
  /** Whether its latest wait was for a free frame, and not for I/O. */
  lacksFrame: boolean;
  /** Its request: the accesses left, the microseconds spent in each place, and the place of its wait, or -1 with none. */
  left: number;
  spent: Float64Array;
  waitPlace: number;
}

/** How a process's work comes, where someone waits for it. */
export interface Requests {
  /** Simulated accesses in one, and the real requests that those stand for. */
  size: number;
  standsFor: number;
  /** When each came. Those before `taken` have a thread, and at most `most` wait for one. */
  arrivals: number[];
  taken: number;
  most: number;
  /** Accesses that do not yet make a whole request. */
  owed: number;
  /** For one user: the mean microseconds of thought, and when the next request is sent. */
  think: number | undefined;
  nextAt: number;
}

/** What a process asks for, in frames a second, and how much of that has arrived and is not yet done. */
export interface Demand {
  rate: number;
  credit: number;
  /** The same for first touches. */
  growth: number;
  growthCredit: number;
  /** Work arrives in batches this far apart, of one size or `uneven`. */
  every: number;
  uneven: boolean;
  nextBatch: number;
  /** Nanoseconds of user time, and system calls, for each real page accessed. */
  cost: number;
  calls: number;
  /** Whether the disks see its page-ins as one stream. */
  sequential: boolean;
  /** Whether each access reads a file, and whether it writes one. */
  reads: boolean;
  writes: boolean;
}

/** The state of what a process does. Each file in behaviours/ adds its own fields. */
export interface Activity {
  kind: string;
}

/** What one `sim start` began: one process, or an application's many. It ends with its first process. */
export interface RunningWorkload {
  name: string;
  kind: string;
  /** Whether it has left the terminal. */
  daemon?: boolean;
  pid: number;
  /** Page accesses completed by all its processes, living or not. */
  done: number;
  timings?: Timings;
  /** What it was started with, so that it can start again. */
  members: Request[];
  /** Why it did not start. */
  refused?: { time: number; message: string; obstacle: Obstacle };
}

export interface Process {
  pid: number;
  /** The process that forked it, or 0. */
  ppid: number;
  children: number;
  workload: RunningWorkload | undefined;
  name: string;
  command: string;
  role: Role;
  uid: number;
  handlesSigdanger: boolean;
  wlmClass: WlmClass;
  /** Its home, or -1 on a machine that states no SRADs. */
  srad: number;
  startedAt: number;
  random: Random;
  segments: Segment[];
  /** The first few segments, on a full system, are its image: the program, its data, and the libraries. */
  image: { segments: number; due: number; touchedAt: number };
  space: AddressSpace;
  /** Why its malloc fails, once it has. */
  stuck: string | undefined;
  activity: Activity;
  demand: Demand;
  requests: Requests | undefined;

  threads: Thread[];
  /** Threads with nothing to do. One of them, the pacer, has its timer set for the next batch of work. */
  parked: Thread[];
  pacer: Thread | undefined;
  suspended: boolean;
  resumedAt: number;

  done: number;
  faults: number;
  pageIns: number;
  repages: number;
  /** `faults` and `repages` as load control last saw them. */
  lastFaults: number;
  lastRepages: number;
  cpuTime: number;
}

export interface SharedMemory {
  creator: Pick<Process, 'pid' | 'uid' | 'name' | 'space'>;
  workload: string | undefined;
  /** The process that attached or detached last. */
  lastPid: number;
  createdAt: number;
  attachedAt: number;
  detachedAt: number | undefined;
  /** ipcrm has named it, so it goes with its last process. */
  removed: boolean;
}

/** The working storage that is the process's alone. */
export const ownSegments = ({ segments }: Process): Segment[] =>
  segments.filter(({ use }) => use === 'private' || use === 'heap' || use === 'library data');

/** A share as pickPage and the loops that run most take it: out of 1024. */
export const outOf1024 = (share: number): number => Math.round(1024 * share);

/** The page that a random number selects. The hot share, at the start, gets nine accesses in ten. */
export function pickPage(random: number, pages: number, hot: number): number {
  const mixed = Math.imul(random, 0x9e3779b1) >>> 22;
  const range = hot < 1024 && mixed < 922 ? (pages * hot) / 1024 : pages;
  return ((random >>> 0) * range * 2 ** -32) | 0;
}
