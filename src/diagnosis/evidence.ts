// What is known about a machine, from the simulation or from a user's files. Sizes are in 4 KB pages.
import { percent } from '../base/numbers.ts';
import { findTunable } from '../tunables/catalogue.ts';
import { type Edition, LEVELS } from '../tunables/levels.ts';
import { parseNotation } from '../tunables/notation.ts';
import { FREE_LIST_52 } from '../tunables/values.ts';

export const BUFFER_POOLS = ['noPbuf', 'noPsbuf', 'noFsbuf', 'noClientFsbuf', 'noPagerFsbuf'] as const;
export type BufferPool = (typeof BUFFER_POOLS)[number];

/** Rates a second. Never totals since boot, which say nothing about now. */
export interface Activity {
  pi: number;
  po: number;
  fr: number;
  sr: number;
  freeFrameWaits?: number;
  leastFree?: number;
  /** The free list when it last paged out, where that is not the same time as `free`. */
  freeThen?: number;
  /** File pages read. */
  fi?: number;
  /** In a recording: how many intervals paged, and of how many. */
  spread?: { paging: number; all: number };
  /** Frames scanned for each one freed, over a minute or more. */
  scansPerSteal?: number;
  /** A lone row of vmstat, which may be the mean since boot. */
  lone?: boolean;
  /** When this was, such as "at 02:40:00". */
  when?: string;
}

/** A process, or a shared segment under its owner's name. */
export interface Consumer {
  name: string;
  pid?: number;
  shared?: boolean;
  /** Its size includes shared segments, so it cannot be added to others. */
  withShared?: boolean;
  size: number;
  /** Pages that are on paging space. */
  pagedOut?: number;
  /** Pages a second, where it has grown steadily and still does, and for how many seconds that was seen. */
  growth?: { rate: number; seconds: number };
}

export interface Evidence {
  level: Edition;
  cpus?: number;
  pools?: number;
  memory?: number;
  lruable?: number;
  free?: number;
  pinned?: number;
  file?: number;
  client?: number;
  avm?: number;
  pagingSpace?: number;
  pagingUsed?: number;
  consumers?: Consumer[];
  /** Recent PGSP_KILL entries of the error log, oldest first. */
  kills?: { program?: string; when?: string }[];
  /** Free 64 KB frames, and large pages that nothing uses, both in 4 KB pages. */
  mediumFree?: number;
  largeUnused?: number;
  /** Type B tunables whose nextboot value is not in force. */
  pending?: { name: string; now: number; wanted: number; inBootImage: boolean }[];
  /** A WLM class that is at its memory limit. */
  cappedClass?: { name: string; limit: number };
  tunables: Record<string, number>;
  activity?: Activity;
  /** The growth of the "blocked" counters, and the words for the time that it took. */
  blocked?: { counts: Partial<Record<BufferPool, number>>; period: string };
}

export type FindingId =
  | 'healthy'
  | 'cache-pages-out-computational'
  | 'overcommitted'
  | 'free-list-starved'
  | 'cache-capped'
  | 'pinned-high'
  | 'paging-space-low'
  | 'paging-with-free-memory'
  | 'readahead-gap'
  | 'buffers-blocked'
  | 'legacy-tuning'
  | 'process-killed'
  | 'leak'
  | 'computational-high'
  | 'has-paged'
  | 'paging'
  | 'page-size-short'
  | 'readahead-off'
  | 'scan-heavy'
  | 'bosboot-pending';

export interface Finding {
  id: FindingId;
  severity: 'critical' | 'warning' | 'info';
  evidence: string;
  advice: string;
  /** The AIX command that shows it. */
  seenWith: string;
  commands: string[];
  undo: string[];
  tunables: string[];
}

/** What a rule says. The command that shows it goes with its ID. */
export type Verdict = Omit<Finding, 'seenWith'>;

export const NO_CHANGE = { commands: [], undo: [], tunables: [] };

export const nameOf = ({ name, pid, shared }: Consumer): string =>
  shared ? `the shared memory of ${name}` : pid === undefined ? name : `${name} (process ${pid})`;

const poolsInSum = (e: Evidence): number => (LEVELS[e.level].minfreeIsSum ? (e.pools ?? 1) : 1);

export function defaultValue(e: Evidence, name: string): number {
  if (LEVELS[e.level].minfreeIsSum && (name === 'minfree' || name === 'maxfree'))
    return FREE_LIST_52[name] * poolsInSum(e);
  return Number(parseNotation(findTunable(e.level, name)?.default ?? '') ?? 0n);
}

/** A tunable's value, taken to be its default where nothing says otherwise. */
export const valueIn = (e: Evidence, name: string): number => e.tunables[name] ?? defaultValue(e, name);

export const perPool = (e: Evidence, name: 'minfree' | 'maxfree'): number => valueIn(e, name) / poolsInSum(e);
export const asSetting = (e: Evidence, pagesPerPool: number): number => Math.ceil(pagesPerPool * poolsInSum(e));

export const shareOfLruable = (e: Evidence, pages: number): number =>
  percent(pages, e.lruable ?? (e.memory ?? 0) * LEVELS[e.level].lruableShare);

/** The commands that make these changes last, and those that put the present values back. */
export function changing(e: Evidence, values: Record<string, number>): Pick<Finding, 'commands' | 'undo' | 'tunables'> {
  const changed = Object.keys(values).filter((name) => values[name] !== valueIn(e, name));
  const tunables = changed.flatMap((name) => findTunable(e.level, name) ?? []);
  const spell = (valueFor: (name: string) => number): string[] =>
    [...new Set(tunables.map((tunable) => tunable.command))].map((command) => {
      const own = tunables.filter((tunable) => tunable.command === command);
      const confirm = own.some((tunable) => tunable.visibility !== 'listed') ? ' -y' : '';
      return `${command} -p${confirm} ${own.map(({ name }) => `-o ${name}=${valueFor(name)}`).join(' ')}`;
    });
  return {
    commands: spell((name) => values[name]),
    undo: spell((name) => valueIn(e, name)),
    tunables: Object.keys(values).filter((name) => findTunable(e.level, name)),
  };
}
