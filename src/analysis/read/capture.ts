// What was read from a user's files, as it stood there. Nothing here is reconciled or guessed: facts/ does that.
// Sizes are in 4 KB pages.

import type { BufferPool, Consumer, Evidence, Message } from '../../diagnosis/evidence.ts';
import type { LevelName } from '../../tunables/levels.ts';
import { noPrograms } from './programs.ts';
import { Recording } from './recordings/recording.ts';
import { TopProcesses } from './recordings/top.ts';

export type Figure =
  | 'cpus'
  | 'entitlement'
  | 'pools'
  /** What programs see. With Active Memory Expansion that is more than `trueMemory`. */
  | 'memory'
  | 'trueMemory'
  | 'deficit'
  | 'kernelCaches'
  /** Taken away by rmss. */
  | 'stolen'
  | 'lruable'
  | 'free'
  | 'available'
  | 'pinned'
  | 'file'
  | 'client'
  | 'avm'
  | 'pagingSpace'
  | 'pagingUsed'
  /** One physical partition of rootvg. */
  | 'partition'
  | 'mediumInuse'
  | 'mediumFree'
  | 'mediumPinned'
  | 'mediumVirtual'
  /** The pool of 16 MB pages, and what is used of it. */
  | 'largePool'
  | 'largeInuse';

/** These run from boot. */
export type Counter = BufferPool | 'pagingIns' | 'pagingOuts' | 'scanned' | 'freed' | 'freeFrameWaits';

const MOST_CONSUMERS = 5000;
const MOST_CHANGES = 1000;
const MOST_UNREAD = 20;

/** How far a figure can be trusted. A better source replaces a worse one, wherever each stands in the files. */
export const ROUNDED = 1;
export const INDIRECT = 2;
export const EXACT = 3;

/** The latest value of a figure on one kind of screen, and the range of all its values there. */
export interface Reading {
  value: number;
  least: number;
  most: number;
  rank: number;
  /** Its place among all readings. */
  order: number;
}

/** `default` stands for a value known only to equal its default. */
export interface Setting {
  value: bigint | 'default';
  rank: number;
  screen: string;
}

/** The ranks of values that were, or will be, set at a boot. Any listing of current values is better. */
export const NEXT_BOOT = 0;
export const LAST_BOOT = 0.5;

/** A tunable was given another value after rates had been seen. */
interface Change {
  name: string;
  from?: Setting;
  to: Setting['value'];
  /** The worst rows until then, and how many rows there had been. */
  after?: Rows;
  rowsBefore: number;
}

/** Something that was seen once or more. The times are those of the `date` lines before it, in seconds. */
export interface Series {
  first: number;
  last: number;
  firstAt?: number;
  lastAt?: number;
  /** How often it was seen again, and how often it was then higher or lower than before. */
  steps: number;
  rises: number;
  falls: number;
}

/** The means of a run of rows, a second. */
export interface Rows {
  screen: string;
  rows: number;
  pi: number;
  po: number;
  /** Undefined where the screen lacks them. */
  fr?: number;
  sr?: number;
  fi?: number;
  fo?: number;
  free?: number;
  leastFree?: number;
  avm?: number;
  /** A lone row of vmstat, which may be the mean since boot. */
  lone?: boolean;
  /** The rows had no heading, and were taken for this command's. */
  takenFor?: string;
}

export interface PagingSpaceRow {
  size: number;
  used: number;
  disk?: string;
  group?: string;
  active: boolean;
}

function extend<K>(all: Map<K, Series>, key: K, value: number, at: number | undefined): void {
  const series = all.get(key);
  if (!series) all.set(key, { first: value, last: value, firstAt: at, lastAt: at, steps: 0, rises: 0, falls: 0 });
  else {
    series.steps++;
    series.rises += Number(value > series.last);
    series.falls += Number(value < series.last);
    [series.last, series.lastAt] = [value, at];
  }
}

export class Capture {
  /** By screen, such as `svmon -G`. */
  readonly screens = new Map<string, Map<Figure, Reading>>();
  readonly tunables = new Map<string, Setting>();
  /** The values for the next boot, from a listing that has them beside the current ones. */
  readonly bootValues = new Map<string, bigint>();
  readonly changes: Change[] = [];
  /** The names on the prompts, and before the lines, of what was read. */
  readonly hosts = new Set<string>();
  readonly oslevels = new Set<LevelName>();
  /** What the latest prompt line ran. */
  command = '';
  readonly counters = new Map<Counter, Series>();
  /** Their growth a second between a recording's start and its end, in the recording where it was most. */
  readonly counterRates = new Map<Counter, number>();
  /** Processes by ID, and shared segments by theirs. */
  readonly consumers = new Map<string, Consumer>();
  /** The sizes of those, by screen and ID. */
  readonly sizes = new Map<string, Series>();
  readonly pagingSpaces = new Map<string, PagingSpaceRow>();
  /** WLM's classes: the hard limit on each one's memory and what it uses, in percent. */
  readonly classes = new Map<string, { limit?: number; used?: number }>();
  readonly kills = new Map<string, NonNullable<Evidence['kills']>[number]>();
  readonly messages = new Map<string, Message>();
  readonly programs = noPrograms();
  readonly recording = new Recording();
  readonly top = new TopProcesses((sentence) => this.couldNotRead(sentence));
  readonly recognised = new Set<string>();
  /** Whole sentences: what was there and could not be read, or was cut at a limit. */
  readonly unread = new Set<string>();
  /** How text was taken that could be read in two ways, such as a date. Each goes on from "Assumed:". */
  readonly takenAs = new Set<string>();
  level: LevelName | undefined;
  /** Those of the last lssrad. */
  srads: { frames: number; cpus: number }[] = [];
  host: string | undefined;
  /** Undefined where no screen says. */
  expanded: boolean | undefined;
  wlmActive: boolean | undefined;
  /** A sign of 6.1 or later, such as the last line of its vmstat -v. */
  modern = false;
  /** The run of rows that paged most. */
  vmstat: Rows | undefined;
  vmstatRows = 0;
  /** The time that the latest `date` line gave, in seconds. */
  now: number | undefined;
  /** Lines that were understood, so that a file with none can be refused. */
  understood = 0;
  private readings = 0;

  saw(screen: string): void {
    this.recognised.add(screen);
    this.understood++;
  }

  couldNotRead(sentence: string): void {
    this.unread.add(this.unread.size < MOST_UNREAD ? sentence : 'More than that could not be read.');
  }

  note(screen: string, name: Figure, given: number, rank: number): void {
    if (!(given >= 0 && given < 2 ** 40)) return;
    const value = name === 'entitlement' ? given : Math.round(given);
    const figures = this.screens.get(screen) ?? new Map<Figure, Reading>();
    const { least = value, most = value } = figures.get(name) ?? {};
    const range = { least: Math.min(least, value), most: Math.max(most, value) };
    this.screens.set(screen, figures.set(name, { value, ...range, rank, order: this.readings++ }));
  }

  /** Of two equally good values the later wins, as the more recent. */
  setting(screen: string, name: string, value: Setting['value'], rank: number): void {
    const from = this.tunables.get(name);
    const isSet = screen.endsWith(' -o');
    const isChange =
      rank === EXACT && from?.value !== value && (isSet || (from?.rank === EXACT && from.value !== 'default'));
    if (isChange && (this.vmstat || (isSet && this.recording.length > 0)) && this.changes.length < MOST_CHANGES)
      this.changes.push({ name, from, to: value, after: this.vmstat, rowsBefore: this.vmstatRows });
    if (rank >= (from?.rank ?? 0)) this.tunables.set(name, { value, rank, screen });
  }

  count(name: Counter, value: number): void {
    extend(this.counters, name, value, this.now);
  }

  consumer(screen: string, key: string, consumer: Consumer): void {
    if (!(consumer.size >= 0)) return;
    if (this.consumers.size >= MOST_CONSUMERS && !this.consumers.has(key)) {
      this.couldNotRead(`Processes and segments after the first ${MOST_CONSUMERS} were left out.`);
      return;
    }
    this.consumers.set(key, { ...this.consumers.get(key), ...consumer });
    const seen = this.sizes.get(`${screen} ${key}`);
    // A process comes again within one screen, as its segments are added up.
    if (seen && seen.lastAt === this.now)
      Object.assign(seen, seen.steps ? {} : { first: consumer.size }, { last: consumer.size });
    else extend(this.sizes, `${screen} ${key}`, consumer.size, this.now);
  }
}
