// Hard limits on a group of pages: strict_maxperm, strict_maxclient, and a WLM class's memory.

const UNLIMITED = 0x3fffffff;

export interface Cap {
  /** The group's frames, and those of them that are stolen and being written. */
  count: number;
  leaving: number;
  /** Requests wait at `hard`. lrud starts above `wake`, and steals down to `stop`. */
  hard: number;
  wake: number;
  stop: number;
}

export interface WlmClass {
  name: string;
  index: number;
  /** The hard memory limit, in percent. */
  limit: number;
  cap: Cap;
}

export const newCap = (): Cap => ({ count: 0, leaving: 0, hard: UNLIMITED, wake: UNLIMITED, stop: UNLIMITED });

/** Stealing starts within minfree of the limit, and ends maxfree below it. A small limit keeps half for use. */
export function setCap(cap: Cap, limit: number | undefined, minfree: number, maxfree: number): void {
  cap.hard = limit === undefined ? UNLIMITED : Math.max(2, limit);
  cap.wake = limit === undefined ? UNLIMITED : Math.max(cap.hard - minfree, Math.floor(cap.hard * 0.6));
  cap.stop = limit === undefined ? UNLIMITED : Math.max(cap.hard - maxfree, Math.floor(cap.hard * 0.5));
}

/** How many frames lrud should still take from the group. */
export function excess(cap: Cap, stealing: boolean): number {
  const staying = cap.count - cap.leaving;
  return stealing || staying > cap.wake ? staying - cap.stop : 0;
}
