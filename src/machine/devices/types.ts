// Disks and file systems, as data.
import type { Random } from '../../base/random.ts';
import type { Timer } from '../timers.ts';

export const FILE_SYSTEM_TYPES = ['jfs2', 'jfs', 'nfs', 'compressed'] as const;
export type FileSystemType = (typeof FILE_SYSTEM_TYPES)[number];

/** Means, in microseconds. Service times keep the disk busy; latencies overlap between requests. */
export interface DiskModel {
  sequentialService: number;
  sequentialLatency: number;
  randomService: number;
  randomLatency: number;
  readPerPage: number;
  writePerPage: number;
}

/** Requests that have ended, and the microseconds that they took. */
export interface Timing {
  count: number;
  total: number;
  least: number;
  most: number;
}

export interface Disk {
  /** Empty for an NFS server, which iostat does not list. */
  name: string;
  model: DiskModel;
  timer: Timer;
  queue: Float64Array;
  /** Offsets of the oldest row and of the end of the newest. */
  head: number;
  tail: number;
  random: Random;
  /** The row of the request that was made last, and its time over the mean. */
  newest: number;
  pace: number;
  /** When the next request can start, and the earliest at which one that keeps its order can end. */
  busyUntil: number;
  orderedUntil: number;
  buffers: number;
  /** Its volume group's pv_pbuf_count, where lvmo has set one, and the requests that found no pbuf. */
  pbufs: number;
  noPbuf: number;
  reads: Timing;
  writes: Timing;
  waits: Timing;
  /** Microseconds with any request outstanding, up to the end of the last. */
  activeTime: number;
  activeUntil: number;
  transfers: number;
  pagesRead: number;
  pagesWritten: number;
}

export interface FileSystem {
  type: FileSystemType;
  mountPoint: string;
  device: string;
  kind: number;
  blockedCounter: 'noFsbuf' | 'noClientFsbuf' | 'noPagerFsbuf';
  bytes: number;
  disk: Disk;
  mounted: boolean;
  options: string[];
  releaseAfterRead: boolean;
  releaseAfterWrite: boolean;
  /** cio and dio: no read-ahead either. */
  direct: boolean;
  fsbufs: number;
}
