// The whole machine as plain data, so that a snapshot is a structured clone.
// Sizes are in simulated frames, each standing for `scale` real ones. Times are whole microseconds since boot.
import type { Random } from '../base/random.ts';
import type { Settings } from '../tunables/values.ts';
import type { Counters } from './counters.ts';
import type { Cores } from './devices/cores.ts';
import type { Disk, FileSystem } from './devices/types.ts';
import type { Limits } from './limits.ts';
import type { Cap, WlmClass } from './memory/caps.ts';

import type { DataFile, Expansion, PageSize, PagingSpace, Pool, Segment } from './memory/types.ts';
import type { AddressSpace } from './processes/address-space.ts';
import type { Process, RunningWorkload, SharedMemory, Thread } from './processes/process.ts';
import type { Request } from './processes/request.ts';
import type { MachineSpec } from './spec.ts';
import type { Timer } from './timers.ts';

export interface ErrorLogEntry {
  time: number;
  label: 'PGSP_KILL' | 'PGSP_ASSERT';
  pid: number;
  program: string;
  /** Its paging space, in real 4 KB blocks. */
  blocks: number;
}

export interface Death {
  name: string;
  pid: number;
  time: number;
  cause: string;
  signal: number;
  /** Where malloc failed: its data in 4 KB pages, and the bytes of each region of its shared memory. */
  refused?: { workload?: string; size: number; space: AddressSpace; regions: number[] };
}

export interface Checkpoint {
  time: number;
  counters: Counters;
}

/** What someone who ran vmstat -s and ps v at that time would have noted. */
export interface Observation extends Checkpoint {
  /** Each workload process's ID and SIZE. */
  sizes: Map<number, number>;
  /** The frames that each has allocated and not yet touched. */
  untouched: Map<number, number>;
}

export interface Repages {
  file: number;
  computational: number;
}

export interface Processors {
  cores: Cores;
  /** Logical CPUs for each unit of capacity: work times this is a share of all the logical CPUs' time. */
  weight: number;
  /** For each core, when its last thread ends. */
  heldUntil: Float64Array;
  /** A row of totals for each logical CPU, and how much of the machine's counters they cover. */
  tallies: Float64Array;
  tallied: Pick<Counters, 'faults' | 'ioWaits' | 'syscalls'>;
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
  /** When it booted: 0, or earlier if it then stood idle. */
  upSince: number;
  timers: Timer[];
  counters: Counters;
  /** Recent copies of the counters, oldest first. */
  checkpoints: Checkpoint[];
  /** When the counters of frames times seconds were last brought up to date. */
  sampledAt: number;
  /** The counters when lrud's limits last changed. */
  retuned?: Checkpoint;
  /** The last two minutes, oldest first. */
  history: Observation[];
  loadAverage: number[];
  housekeeping: Timer;
  /** When load control last found the system thrashing. */
  thrashedAt: number;

  processors: Processors;
  /** Nanoseconds of kernel work done in the current event, and not yet charged. */
  kernelCost: number;
  /** Microseconds for which the work that was last charged ran on a CPU. The rest of its time it waited for one. */
  ranFor: number;
  blocked: number;
  blockedSince: number;

  small: PageSize;
  medium: PageSize;
  /** Set once a segment has had 64 KB pages; until then psmd has nothing to do. */
  mediumInUse: boolean;
  /** The 4 KB pools, and then their 64 KB twins. */
  pools: Pool[];
  /** Real pages taken in the current event from a pool that is short. */
  pressure: number;
  /** 4 KB frames in use, by kind. */
  resident: Int32Array;
  pinned: number;
  /** Working pages ever touched. */
  virtual: number;
  fileCap: Cap;
  clientCap: Cap;
  classes: WlmClass[];
  wlmActive: boolean;
  segments: Segment[];
  segmentsMade: number;
  /** In all segments' tables together. */
  tableEntries: number;
  /** On a full system: the segments that every process has, the daemons' files, and the file system of the programs. */
  system: { segments: Segment[]; files: Segment; root: FileSystem } | undefined;
  /** JFS2's caches, and the frames that inodes are read through. Each is made when it is first needed. */
  kernelCaches: Partial<Record<'inode' | 'metadata' | 'buffers', Segment>>;
  faultSequence: number;
  /** Repages in the run of pages that was given frames last. */
  runRepages: number;
  /** The free list, in 4 KB frames, when lrud last paged out: the `fre` of vmstat's last row with a `po`. */
  freeAtPageOut: number;
  repages: Repages;

  /** With Active Memory Expansion. A boot with it has no 64 KB pages, unless ame_mpsize_support says so. */
  expansion: Expansion | undefined;
  bootedExpanded: boolean;

  pagingSpaces: PagingSpace[];
  /** Neither used nor reserved early. */
  freeBlocks: number;
  nextPagingSpace: number;
  /** Set from when SIGDANGER is sent until paging space recovers. */
  danger: boolean;
  /** Set when npsassert has halted the partition. */
  halted: boolean;
  errorLog: ErrorLogEntry[];
  /** Whether each kind of garbage collection is under way, and where the scrubber has got to. */
  collectors: { repaging: boolean; scrubbing: boolean; segment: number; page: number };

  disks: Disk[];
  fileSystems: FileSystem[];
  files: DataFile[];

  workloads: RunningWorkload[];
  /** The latest that have ended, without their timings, so that they can be started again. */
  formerWorkloads: RunningWorkload[];
  /** The latest deaths, and how many there have been in all. */
  ended: Death[];
  deaths: number;
  /** The same for processes that go on after malloc has failed. */
  stalls: Death[];
  stallCount: number;
  /** Children that the running thread has asked for. */
  forks: Request[];
  sharedMemory: Map<Segment, SharedMemory>;
  processes: Process[];
  threads: (Thread | undefined)[];
  ioWaiters: Thread[];
  frameWaiters: Thread[];
  lastPid: number;
}
