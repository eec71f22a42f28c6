// Pools, segments, paging spaces and files, as data.
import type { Disk, FileSystem } from '../devices/types.ts';
import type { Timer } from '../timers.ts';
import type { WlmClass } from './caps.ts';
import type { FrameTable } from './frames.ts';
import type { List } from './lists.ts';

/** The frames of one page size. Its counts, and its pools' and segments', are in pages of that size. */
export interface PageSize {
  /** One of its pages is 2 to this power of 4 KB pages. */
  shift: number;
  frames: FrameTable;
  pools: Pool[];
  /** With SRADs: the pool that has each stripe of rows. Equal pools take the stripes in turn. */
  stripeOwners: number[] | undefined;
  /** The pool that gives the next frame, and how many more it gives before its neighbour's turn. */
  turn: number;
  turnLeft: number;
  /** For each pool. */
  minfree: number;
  maxfree: number;
  /** Nothing is promoted to this size before this time. */
  promotesFrom: number;
}

/** A memory pool's frames of one page size. */
export interface Pool {
  index: number;
  /** Its SRAD, its share of memory, and with SRADs its stripes of rows. */
  srad: number;
  share: number;
  stripes: number[];
  psize: PageSize;
  frames: number;
  free: number;
  freeHead: number;
  freeTail: number;
  /** Free frames that have no row yet, and so cost the host nothing. */
  fresh: number;
  /** Rows from this position on have never been used. Those that psmd took back are chained from `parked`. */
  unused: number;
  parked: number;
  /** Pinned frames, and those of them that are locked. */
  pinned: number;
  locked: number;
  /** Frames that hold runs of mixed segments, and those of them that have paging-space blocks. */
  promoted: number;
  promotedBacked: number;
  /** lrud's position among those, and how far it has still to move. */
  promotedHand: number;
  rowsOwed: number;
  /** How many times over lrud has lately scanned it. */
  turnover: number;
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

export type SegmentUse =
  | 'compressed pool'
  | 'kernel'
  | 'kernel heap'
  | 'code'
  | 'private'
  | 'heap'
  | 'library text'
  | 'library data'
  | 'shared'
  | 'file';

export interface Segment {
  index: number;
  /** Its number in svmon. */
  id: number;
  use: SegmentUse;
  /** The program that a code segment holds, or what a shared one is called within its workload. */
  name: string;
  /** The processes that have it. Working storage goes with the last, unless it is the kernel's. */
  attached: number;
  kind: number;
  psize: PageSize;
  /** It counts 4 KB pages, and `promoted` runs of them are each in one 64 KB frame. */
  mixed: boolean;
  promoted: number;
  pinned: boolean;
  /** Pinned, but not counted against the reserve that must stay unpinned. */
  locked: boolean;
  /** Real 16 MB pages. A segment of those has no table, since they are set aside whole and never move. */
  largePages: number;
  wlmClass: WlmClass;
  /** The home of the process that it is placed for, or -1, and whether that has MEMORY_AFFINITY=MCM. */
  srad: number;
  mcm: boolean;
  fileSystem: FileSystem | undefined;
  /** Pages from here on do not exist. A segment of size 0 with nothing resident is a vacant slot. */
  size: number;
  /** Per page: 0 never touched; frame + 1 if resident; see `isPromoted`; otherwise the complement of its last fault's number. */
  table: Int32Array;
  resident: number;
  /** Working pages ever touched. */
  virtual: number;
  /** File pages that are modified, and that are being written. */
  modified: number;
  writing: number;
  /** 4 KB paging-space blocks held, by paging space. */
  blocks: number[];
  /** With PSALLOC=early: every page has a block, or one of those that are `reserved` and on no device yet. */
  early: boolean;
  reserved: number;
  /** How well its pages compress; the flags of each that is in the compressed pool; and how many are. */
  ratio: number;
  packed: Uint8Array;
  packedPages: number;
}

export interface Expansion {
  /** Its resident pages are the compressed pool's frames. */
  pool: Segment;
  /** The 4 KB pages that it holds, and the frames that they take. */
  pages: number;
  used: number;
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
