// A heap's options, and its state while it runs.
import type { PageSizeName } from '../memory/page-sizes.ts';
import type { Segment } from '../memory/types.ts';
import type { Activity, Process } from '../processes/process.ts';
import type { Request } from '../processes/request.ts';

export interface HeapRequest extends Request {
  kind: 'heap' | 'leak';
  /** Bytes. */
  size?: number;
  /** Accesses a second. */
  touch?: number;
  /** Bytes a second of first touches: a heap's `grow`, and a leak's `rate`. */
  grow?: number;
  rate?: number;
  /** The share of the pages that gets nine accesses in ten, and the share of accesses that write. */
  hot?: number;
  write?: number;
  pin?: boolean;
  shm?: boolean;
  /** Already touched when the process starts. */
  warm?: boolean;
  /** With `warm`: the bytes at its end that start on paging space, and those before them that have a copy there. */
  paged?: number;
  backed?: number;
  psize?: PageSizeName;
  /** Makes it shared memory of that name: the workload's first process creates it, and the others attach it. */
  share?: string;
  /** Seconds between walks over all of it, as a garbage collector makes. No other work is done during one. */
  collect?: number;
  /** Seconds after which the process exits. */
  life?: number;
  /** How many pieces of shared memory it attaches besides, and the bytes of each. */
  regions?: number;
  region?: number;
  /** What it does when malloc fails. A leak goes on, and a heap exits. */
  enomem?: 'exit' | 'stay';
  /** Bytes that it frees, after so many seconds. */
  free?: number;
  after?: number;
}

export interface Heap extends Activity {
  segment: Segment;
  /** Pages that it ranges over, and how many of them it has touched. */
  pages: number;
  filled: number;
  /** 4 KB frames a second, while it is not yet full. */
  growth: number;
  /** Shares out of 1024. */
  hot: number;
  write: number;
  /** The collector: its period, when it next starts, and the page that it has got to, or NONE. */
  collectEvery: number;
  collectAt: number;
  walked: number;
  exitAt: number;
  /** It wants more than `pages`, and once those are touched malloc fails for this reason. */
  refusal: string | undefined;
  exitsOnFailure: boolean;
  /** When it frees some, and how many pages it then keeps. */
  freeAt: number;
  kept: number;
}

export const heapOf = ({ activity }: Process): Heap | undefined =>
  activity.kind === 'heap' || activity.kind === 'leak' ? (activity as Heap) : undefined;
