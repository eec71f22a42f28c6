// What `lab compare` asks of a replacement policy.
import type { Settings } from '../tunables/values.ts';

export interface Run {
  /** Each is page × 2, plus 1 for a write. */
  entries: Int32Array;
  pages: number;
  frames: number;
  /** For AIX: which pages are file pages, and its tunables. */
  isFile(page: number): boolean;
  settings: Settings;
}

export interface Policy {
  access(page: number, write: boolean, index: number): void;
  faults(): number;
}
