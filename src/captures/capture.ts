// Everything learnt from a user's files. Sizes are in 4 KB pages.
import type { Activity, BufferPool } from '../diagnosis/evidence.ts';
import type { LevelName } from '../tunables/levels.ts';
import { Recording } from './recording.ts';

export type Fact =
  | 'cpus'
  | 'entitlement'
  | 'pools'
  | 'memory'
  | 'lruable'
  | 'free'
  | 'pinned'
  | 'file'
  | 'client'
  | 'avm'
  | 'pagingSpace'
  | 'pagingUsed';

/** How far a figure can be trusted. A better source replaces a worse one, wherever each stands in the files. */
export const ROUNDED = 1;
export const INDIRECT = 2;
export const EXACT = 3;

class Ranked<K, V> {
  private readonly entries = new Map<K, { value: V; rank: number }>();

  /** Of two equally good figures the later wins, as the more recent. */
  set(key: K, value: V, rank: number): void {
    if (rank >= (this.entries.get(key)?.rank ?? 0)) this.entries.set(key, { value, rank });
  }

  get(key: K): V | undefined {
    return this.entries.get(key)?.value;
  }

  keys(): K[] {
    return [...this.entries.keys()];
  }
}

export interface VmstatWindow extends Activity {
  rows: number;
  free: number;
  fi?: number;
  fo?: number;
}

export class Capture {
  readonly facts = new Ranked<Fact, number>();
  /** `default` stands for a value known only to equal its default. */
  readonly tunables = new Ranked<string, bigint | 'default'>();
  readonly recognised = new Set<string>();
  readonly recording = new Recording();
  /** The first and the latest reading of each counter that runs from boot. */
  readonly blocked = new Map<BufferPool, [first: number, last: number]>();
  level: LevelName | undefined;
  host: string | undefined;
  /** A sign of 6.1 or later, such as the last line of its vmstat -v. */
  modern = false;
  /** The run of vmstat rows that paged most. */
  vmstat: VmstatWindow | undefined;
  vmstatRows = 0;
  /** Lines that were understood, so that a file with none can be refused. */
  understood = 0;

  saw(what: string): void {
    this.recognised.add(what);
    this.understood++;
  }

  fact(name: Fact, value: number, rank: number): void {
    if (value >= 0 && value < 2 ** 40) this.facts.set(name, name === 'entitlement' ? value : Math.round(value), rank);
  }
}

/** Looks at one cleaned line. Returns true if the line was its own. */
export type Recogniser = (line: string, words: string[]) => boolean;
