// A page frame table, of which each page size has its own: one row per frame, in parallel typed arrays.
//
//   flags    bit 7    6           5       4         3           2 1 0
//            BACKED   IN_TRANSIT  PINNED  MODIFIED  REFERENCED  kind
//   segment  the owner's index      page   the page within the owner
//   fault    the sequence number of the fault that filled the frame, for the repage history
//   next, previous   links in the free list, or in an LRU list

export const NONE = -1;

export const FREE = 0;
export const WORKING = 1;
/** These three hold file pages. */
export const PERSISTENT = 2;
export const CLIENT = 3;
export const COMPRESSED = 4;
/** Program text: it comes from a file, but is computational, as working storage is. */
export const TEXT = 5;
export const KINDS = 5;
/** The kind of a 64 KB frame that holds a run of a mixed segment. It is on no list, and is demoted before it is stolen. */
export const PROMOTED = 6;

export const isFileKind = (kind: number): boolean => kind !== WORKING && kind < TEXT;

export const KIND = 7;
export const REFERENCED = 8;
export const MODIFIED = 16;
export const PINNED = 32;
export const IN_TRANSIT = 64;
/** A working page that has a paging-space block. */
export const BACKED = 128;

/** The flags of a row whose memory psmd has given to the other page size. */
export const PARKED = FREE | PINNED;

/** lrud passes over a frame with either of these. */
export const BUSY = REFERENCED | IN_TRANSIT;

/** Fault sequence numbers wrap within this mask, which is far more than the history's length. */
export const SEQUENCE = 0x3fffffff;

/** The 4 KB pages in a 64 KB one. */
export const RUN = 16;
/** In a mixed segment, each page of a promoted run has this entry for its 64 KB frame, below any fault's complement. */
export const promotedEntry = (frame: number): number => ~(SEQUENCE + 1 + frame);
export const isPromoted = (entry: number): boolean => entry < ~SEQUENCE;
export const promotedFrame = (entry: number): number => ~entry & SEQUENCE;

export interface FrameTable {
  flags: Uint8Array;
  segment: Uint16Array;
  page: Int32Array;
  fault: Int32Array;
  next: Int32Array;
  previous: Int32Array;
}

/** A table of `count` frames, starting with the rows of `old`. */
export function newFrameTable(count: number, old?: FrameTable): FrameTable {
  const table: FrameTable = {
    flags: new Uint8Array(count),
    segment: new Uint16Array(count),
    page: new Int32Array(count),
    fault: new Int32Array(count),
    next: new Int32Array(count),
    previous: new Int32Array(count),
  };
  if (old) for (const column of Object.keys(table) as (keyof FrameTable)[]) table[column].set(old[column]);
  return table;
}
