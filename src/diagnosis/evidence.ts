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
  /** When this was, such as "at 02:40:00". */
  when?: string;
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
  | 'legacy-tuning';

export interface Finding {
  id: FindingId;
  severity: 'critical' | 'warning' | 'info';
  evidence: string;
  advice: string;
  commands: string[];
  undo: string[];
  tunables: string[];
}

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
