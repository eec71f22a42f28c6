// Everything learnt from a user's files. Sizes are in 4 KB pages.

import { describePages } from '../../base/sizes.ts';
import type { Activity, BufferPool, Consumer, Evidence } from '../../diagnosis/evidence.ts';
import type { LevelName } from '../../tunables/levels.ts';
import { Recording } from './recordings/recording.ts';
import { TopProcesses } from './recordings/top.ts';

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
  | 'pagingUsed'
  | 'mediumFree'
  | 'mediumPinned'
  | 'mediumVirtual';

const MOST_CONSUMERS = 5000;
const MOST_CONFLICTS = 10;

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
  /** The same a second, in the recording where it was most. */
  blockedRates: Partial<Record<BufferPool, number>> | undefined;
  /** Processes by ID, and shared segments by theirs. */
  readonly consumers = new Map<string, Consumer>();
  readonly kills = new Map<string, NonNullable<Evidence['kills']>[number]>();
  readonly top = new TopProcesses();
  /** What had to be guessed or dropped, and figures that disagree. */
  readonly assumed = new Set<string>();
  readonly conflicts = new Set<string>();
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

  consumer(key: string, consumer: Consumer): void {
    if (consumer.size >= 0 && this.consumers.size < MOST_CONSUMERS)
      this.consumers.set(key, { ...this.consumers.get(key), ...consumer });
  }

  conflict(text: string): void {
    if (this.conflicts.size < MOST_CONFLICTS) this.conflicts.add(text);
  }

  fact(name: Fact, value: number, rank: number): void {
    const known = this.facts.get('memory');
    if (name === 'memory' && known && value > 0 && Math.abs(value / known - 1) > 0.03) {
      const [less, more] = [known, value].sort((a, b) => a - b).map(describePages);
      this.conflict(
        `The screens disagree on the size of memory (${more} and ${less}), so they may be of different machines or times.`,
      );
    }
    if (value >= 0 && value < 2 ** 40) this.facts.set(name, name === 'entitlement' ? value : Math.round(value), rank);
  }
}

/** Looks at one cleaned line. Returns true if the line was its own. */
export type Recogniser = (line: string, words: string[]) => boolean;
