// The whole machine as plain data, so that a snapshot is a structured clone.
// Sizes are in simulated frames, each standing for `scale` real ones. Times are whole microseconds since boot.
import type { Random } from '../base/random.ts';
import type { Settings } from '../tunables/values.ts';
import type { Counters } from './counters.ts';
import type { Disk, FileSystem } from './devices/types.ts';
import type { Limits } from './limits.ts';
import type { Cap, WlmClass } from './memory/caps.ts';
import type { FrameTable } from './memory/frames.ts';
import type { DataFile, PagingSpace, Pool, Segment } from './memory/types.ts';
import type { Process, Thread } from './processes/process.ts';
import type { MachineSpec } from './spec.ts';
import type { Timer } from './timers.ts';

export interface ErrorLogEntry {
  time: number;
  label: 'PGSP_KILL' | 'PGSP_ASSERT';
  pid: number;
  program: string;
}

export interface Checkpoint {
  time: number;
  counters: Counters;
}

export interface Repages {
  file: number;
  computational: number;
}

export interface Machine {
  spec: MachineSpec;
  scale: number;
  /** Real 4 KB frames: all of memory, and the part given to the pools. */
  memoryFrames: number;
  poolFrames: number;
  settings: Settings;
  limits: Limits;
  random: Random;

  time: number;
  timers: Timer[];
  counters: Counters;
  /** Recent copies of the counters, oldest first. */
  checkpoints: Checkpoint[];
  loadAverage: number[];
  housekeeping: Timer;
  /** When load control last found the system thrashing. */
  thrashedAt: number;

  /** When the CPUs will have worked off all that was asked of them. */
  cpuClock: number;
  /** Nanoseconds of kernel work done in the current event, and not yet charged. */
  kernelCost: number;
  blocked: number;
  blockedSince: number;

  frames: FrameTable;
  pools: Pool[];
  /** The pool that gives the next frame, and how many more it gives before its neighbour's turn. */
  turn: number;
  turnLeft: number;
  /** Real pages taken in the current event from a pool that is short. */
  pressure: number;
  /** Frames in use, by kind. */
  resident: Int32Array;
  pinned: number;
  /** Working pages ever touched. */
  virtual: number;
  fileCap: Cap;
  clientCap: Cap;
  classes: WlmClass[];
  wlmActive: boolean;
  segments: Segment[];
  faultSequence: number;
  /** Repages in the run of pages that was given frames last. */
  runRepages: number;
  repages: Repages;

  pagingSpaces: PagingSpace[];
  freeBlocks: number;
  nextPagingSpace: number;
  /** Set from when SIGDANGER is sent until paging space recovers. */
  danger: boolean;
  /** Set when npsassert has halted the partition. */
  halted: boolean;
  errorLog: ErrorLogEntry[];

  disks: Disk[];
  fileSystems: FileSystem[];
  files: DataFile[];

  processes: Process[];
  threads: (Thread | undefined)[];
  ioWaiters: Thread[];
  frameWaiters: Thread[];
  lastPid: number;
}
