// An LRU list: the unpinned frames of one kind and WLM class in one pool, oldest first.
import { type FrameTable, NONE } from './frames.ts';

export interface List {
  kind: number;
  wlmClass: number;
  /** Kept under either scan method; the links only when lrud scans lists. */
  size: number;
  head: number;
  tail: number;
  /** The first pass's next frame, and how many it has left in this bucket. */
  cursor: number;
  firstPassLeft: number;
  /** Frames that the first pass spared. They are at the head, where the second pass starts. */
  spared: number;
  /** Scanning owed to this list, so that lists are scanned in proportion to their sizes. */
  credit: number;
}

export function newList(kind: number, wlmClass: number): List {
  return { kind, wlmClass, size: 0, head: NONE, tail: NONE, cursor: NONE, firstPassLeft: 0, spared: 0, credit: 0 };
}

export function append(frames: FrameTable, list: List, frame: number): void {
  frames.previous[frame] = list.tail;
  frames.next[frame] = NONE;
  if (list.tail === NONE) list.head = frame;
  else frames.next[list.tail] = frame;
  list.tail = frame;
}

export function unlink(frames: FrameTable, list: List, frame: number): void {
  const next = frames.next[frame];
  const previous = frames.previous[frame];
  if (previous === NONE) list.head = next;
  else frames.next[previous] = next;
  if (next === NONE) list.tail = previous;
  else frames.previous[next] = previous;
  if (list.cursor === frame) list.cursor = next;
}
