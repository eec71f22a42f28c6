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

/** A run is frames that are already linked to each other, from `first` to `last`. */
export function appendRun(frames: FrameTable, list: List, first: number, last: number): void {
  frames.previous[first] = list.tail;
  frames.next[last] = NONE;
  if (list.tail === NONE) list.head = first;
  else frames.next[list.tail] = first;
  list.tail = last;
}

/** Adds a frame where the scan will come to it next. */
export function insertNext(frames: FrameTable, list: List, frame: number): void {
  const inFirstPass = list.firstPassLeft > 0 && list.cursor !== NONE;
  const next = inFirstPass ? list.cursor : list.head;
  const previous = inFirstPass ? frames.previous[next] : NONE;
  frames.next[frame] = next;
  frames.previous[frame] = previous;
  if (previous === NONE) list.head = frame;
  else frames.next[previous] = frame;
  if (next === NONE) list.tail = frame;
  else frames.previous[next] = frame;
  if (inFirstPass) {
    list.cursor = frame;
    list.firstPassLeft++;
  } else list.spared++;
}

export function unlinkRun(frames: FrameTable, list: List, first: number, last: number): void {
  const next = frames.next[last];
  const previous = frames.previous[first];
  if (previous === NONE) list.head = next;
  else frames.next[previous] = next;
  if (next === NONE) list.tail = previous;
  else frames.previous[next] = previous;
  if (list.cursor === first) list.cursor = next;
}
