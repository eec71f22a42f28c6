// Pools, segments, paging spaces and files, as data.

import type { Disk, FileSystem } from '../devices/types.ts';
import type { Timer } from '../timers.ts';
import type { WlmClass } from './caps.ts';
import type { List } from './lists.ts';

export interface Pool {
  index: number;
  frames: number;
  free: number;
  freeHead: number;
  freeTail: number;
  /** Frames from this position on have never been used. They are free, and cost the host nothing. */
  unused: number;
  /** Stolen frames that will be free once their pages are written. */
  leaving: number;
  lists: List[];

  lrud: Timer;
  stealing: boolean;
  /** Frames scanned since the last steal. */
  fruitless: number;
  /** The frame-table scan: positions within the pool. */
  hand: number;
  bucketStart: number;
  secondPass: boolean;
  /** The frame that lrud looked at last, under either method. */
  lastScanned: number;
}

export interface Segment {
  index: number;
  kind: number;
  pinned: boolean;
  wlmClass: WlmClass;
  fileSystem: FileSystem | undefined;
  /** Pages from here on do not exist. A segment of size 0 with nothing resident is a vacant slot. */
  size: number;
  /** Per page: 0 never touched; frame + 1 if resident; otherwise the complement of its last fault's number. */
  table: Int32Array;
  resident: number;
  /** Working pages ever touched. */
  virtual: number;
  /** File pages that are modified, and that are being written. */
  modified: number;
  writing: number;
  /** Paging-space blocks held, by paging space. */
  blocks: number[];
}

export interface PagingSpace {
  name: string;
  index: number;
  disk: Disk;
  /** Real 4 KB blocks. Zero once it is removed. */
  size: number;
  /** Simulated blocks, like `used`. */
  blocks: number;
  used: number;
  active: boolean;
}

export interface DataFile {
  path: string;
  bytes: number;
  segment: Segment | undefined;
}
