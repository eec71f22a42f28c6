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
  fr?: number;
  sr?: number;
  freeFrameWaits?: number;
  /** Words to follow that figure, where it is of a longer time than the others. */
  waitsPeriod?: string;
  leastFree?: number;
  /** The free list when it last paged out, where that is not the same time as `free`. */
  freeThen?: number;
  /** File pages read. */
  fi?: number;
  /** In a recording: how many intervals paged, and of how many. */
  spread?: { paging: number; all: number };
  /** In a recording that ends without page-outs: the last of them, the seconds since, and page-ins at the end. */
  stopped?: { when: string; seconds: number; pi: number };
  /** Frames scanned for each one freed, over a minute or more. */
  scansPerSteal?: number;
  /** Percentages of the CPUs' time: in use, and idle while threads wait for I/O. */
  busy?: number;
  wait?: number;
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
  /** Shared memory that nothing is attached to, by the IDs that ipcs gives. */
  unattached?: number[];
  /** Its size includes shared segments, so it cannot be added to others. */
  withShared?: boolean;
  size: number;
  /** The most data that it may have. */
  limit?: number;
  /** Pages that are on paging space. */
  pagedOut?: number;
  /** Page faults a second, where only a recording's TOP says who pages. */
  faults?: number;
  /**
   * Pages a second, where it has grown steadily and still does, and for how many seconds that was seen. `mayBeFilling`
   * is set where nothing shows whether it is only touching what it asked for at its start. `ended` is set where
   * it grew until paging space was nearly full, by that percentage, and was gone after that.
   */
  growth?: { rate: number; seconds: number; mayBeFilling?: boolean; ended?: { when: string; full: number } };
}

/** A program whose data has stopped just under a limit. */
export interface DataStop extends Consumer {
  limit: number;
  by: 'ulimit -d' | 'MAXDATA' | 'its one data segment' | 'its shared memory';
  /** When, such as "5 seconds ago". */
  ended?: string;
  bits?: 32 | 64;
  maxdata?: number;
  user?: string;
  /** Undefined is unlimited. `isOfUser` is false for root's. `setByShell` has the account's limits, which a ulimit replaced. */
  ulimit?: {
    soft?: number;
    hard?: number;
    isOfUser: boolean;
    setByShell?: { file?: string; soft?: number; hard?: number };
  };
  /** A sentence on a start that was refused. `size` is then what it asked for. */
  refusal?: string;
  /** Where its shared memory had no room: the variables that would give it some, if any would. */
  unattachable?: { fitsWith?: Record<string, string> };
  variables?: Record<string, string>;
  hasShared?: boolean;
  /** Several regions of shared memory, which EXTSHM would pack into fewer segments. */
  hasSmallRegions?: boolean;
  /** What `sim restart` takes. A real machine has none. */
  workload?: string;
  /** Where the limit was not seen, or the size is not close to it. */
  doubt?: { why: string; decidedBy: string };
}

export interface Restartable {
  workload: string;
  user: string;
  variables: Record<string, string>;
}

export interface FailedStart extends Restartable {
  by: 'early' | 'maxpin' | 'maxuproc' | 'nproc' | 'npskill' | 'capabilities';
  words: string;
  /** Pages, or for maxuproc the processes that its user would have. */
  needs: number;
}

/** An error message, by what it tells of. */
export interface Message {
  kind:
    | ('data' | 'load' | 'shared' | 'pinning' | 'regions' | 'agent' | 'thread')
    | ('processes' | 'again' | 'fork-memory' | 'fork' | 'paging-space')
    | ('java-heap' | 'database-heap');
  text: string;
}

/** What a finding may rest on, besides tunables. `use` is how memory is divided, and `work` what programs do. */
export const BASES = ['level', 'memory', 'use', 'pinned', 'pagingSpace', 'pageSizes', 'rates', 'work'] as const;
export type Basis = (typeof BASES)[number];

export interface Evidence {
  level: Edition;
  /** Where the level is a guess: the others that fit as well. */
  otherLevels?: Edition[];
  /** Bases and tunables that have a value here although nothing showed it. A tunable with no value is unseen too. */
  guessed?: Set<string>;
  /** The figures are those of a real machine or of its twin, where what the model supposes need not be so. */
  isReal?: boolean;
  /** Active Memory Expansion is on, so `memory` is more than there truly is. */
  expanded?: boolean;
  trueMemory?: number;
  /** What of the expanded size compression cannot give. Undefined where it was not seen. */
  deficit?: number;
  /** JFS2's inode and metadata caches together. */
  kernelCaches?: number;
  memoryChanges?: { from: number; to: number; when: string }[];
  /** The counters of `vmstat -s`. */
  sinceBoot?: { pagingOuts: number; scanned?: number };
  /** The paging space that chps can grow, and the size of a physical partition. */
  growable?: { name: string; partition: number };
  cpus?: number;
  pools?: number;
  /** `tunables` and `workloads` are those that keep pages on it. lssrad gives only `frames` and `cpus`. */
  srads?: { frames: number; cpus: number; free?: number; pools?: number; tunables?: string[]; workloads?: string[] }[];
  memory?: number;
  lruable?: number;
  free?: number;
  pinned?: number;
  file?: number;
  client?: number;
  avm?: number;
  pagingSpace?: number;
  pagingUsed?: number;
  /** Where `pagingUsed` is a recording's peak, and far less was in use at its end. Then the percentage that was. */
  pagingPeak?: { when: string; fullAtEnd: number };
  /** Programs were still growing at the end of a recording. */
  isGrowing?: boolean;
  consumers?: Consumer[];
  /** Recent PGSP_KILL entries of the error log, oldest first. */
  kills?: { program?: string; when?: string }[];
  messages?: Message[];
  dataStops?: DataStop[];
  failedStarts?: FailedStart[];
  /** Pages of shared memory on paging space, where it is not known who asked for pinning. */
  sharedPagedOut?: number;
  /** Workloads that asked for pinned shared memory, and run without it. */
  unpinned?: (Restartable & { privileged: boolean })[];
  /** Limits that need not be asked for. `data` is the lowest that was seen, and may be infinite. */
  limitsSeen?: { data?: number; maxuproc?: number; hasLdrCntrl?: boolean };
  /** The user who is at maxuproc, with a sentence on the forks that were refused. */
  crowded?: { user: string; processes: number; maxuproc: number; refused?: string };
  /** A sentence on the forks that lacked paging space. */
  failedForks?: string;
  /** Free 64 KB frames, and large pages that nothing uses, both in 4 KB pages. */
  mediumFree?: number;
  largeUnused?: number;
  /** Tunables whose nextboot value is not in force. */
  pending?: { name: string; now: number; wanted: number; needsBoot: boolean; inBootImage?: boolean }[];
  /** A WLM class that is at its memory limit. */
  cappedClass?: { name: string; limit: number };
  tunables: Record<string, number>;
  activity?: Activity;
  /** lrud's limits have changed since those rates. */
  justRetuned?: boolean;
  /** The growth of the "blocked" counters, and the words for the time that it took. */
  blocked?: { counts: Partial<Record<BufferPool, number>>; period: string };
}

export type FindingId =
  | 'healthy'
  | 'cache-pages-out-computational'
  | 'overcommitted'
  | 'free-list-starved'
  | 'free-list-oversized'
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
  | 'pool-short'
  | 'readahead-off'
  | 'scan-heavy'
  | 'bosboot-pending'
  | 'data-limit'
  | 'process-limit'
  | 'fork-failed'
  | 'own-heap'
  | 'expansion-deficit'
  | 'kernel-caches-high'
  | 'memory-changed';

export interface Finding {
  id: FindingId;
  severity: 'critical' | 'warning' | 'info';
  /** False where it rests on an assumed value or a hypothesis. It then has no commands. */
  certain: boolean;
  /** What was measured, in plain words, where the usual headline of its ID would mislead. */
  headline?: string;
  /** The paging that it tells of stopped before the recording ended. */
  hasStopped?: boolean;
  evidence: string;
  advice: string;
  /** The AIX command that shows it or, where it is not certain, would decide it. */
  seenWith: string;
  commands: string[];
  undo: string[];
  tunables: string[];
}

/** What a rule says. The command that shows it goes with its ID. */
export interface Verdict extends Omit<Finding, 'seenWith' | 'certain'> {
  /** Where another command shows it better. */
  seenWith?: string;
  /** Tunables whose present values make it true. */
  restsOn?: string[];
  /** Where the figures leave it open: the causes that fit, and what decides, if not the tunables' listing. */
  open?: { causes: string; decidedBy?: string };
}

export const NO_CHANGE = { commands: [], undo: [], tunables: [] };

export const nameOf = ({ name, pid, shared, unattached }: Consumer): string =>
  unattached
    ? `shared memory that ${name} left, with nothing attached`
    : shared
      ? `the shared memory of ${name}`
      : pid === undefined
        ? name
        : `${name} (process ${pid})`;

const poolsInSum = (e: Evidence): number => (LEVELS[e.level].minfreeIsSum ? (e.pools ?? 1) : 1);

export function defaultValue(e: Evidence, name: string): number {
  if (LEVELS[e.level].minfreeIsSum && (name === 'minfree' || name === 'maxfree'))
    return FREE_LIST_52[name] * poolsInSum(e);
  return Number(parseNotation(findTunable(e.level, name)?.default ?? '') ?? 0n);
}

/** A tunable's value, taken to be its default where nothing says otherwise. */
export const valueIn = (e: Evidence, name: string): number => e.tunables[name] ?? defaultValue(e, name);

export const isSeen = (e: Evidence, name: string): boolean =>
  !findTunable(e.level, name) || (name in e.tunables && !e.guessed?.has(name));

export const perPool = (e: Evidence, name: 'minfree' | 'maxfree'): number => valueIn(e, name) / poolsInSum(e);
export const asSetting = (e: Evidence, pagesPerPool: number): number => Math.ceil(pagesPerPool * poolsInSum(e));

export const shareOfLruable = (e: Evidence, pages: number): number =>
  percent(pages, e.lruable ?? (e.memory ?? 0) * LEVELS[e.level].lruableShare);

/** The commands that make these changes last, and those that put the present values back: none if one was not seen. */
export function changing(e: Evidence, values: Record<string, number>): Pick<Finding, 'commands' | 'undo' | 'tunables'> {
  const names = Object.keys(values);
  const changed = names.every((name) => isSeen(e, name))
    ? names.filter((name) => values[name] !== valueIn(e, name))
    : [];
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
    tunables: names.filter((name) => findTunable(e.level, name)),
  };
}
