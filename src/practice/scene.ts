// What a cause of a drawn incident is given, and what it plants.
import type { FindingId } from '../diagnosis/evidence.ts';
import type { MachineFile } from '../store/machine-schema.ts';
import type { LevelName } from '../tunables/levels.ts';
import type { Goal } from './goal.ts';

export interface Scene {
  level: LevelName;
  /** Megabytes: all of memory, and what the system leaves for the work. */
  memory: number;
  room: number;
  /** Megabytes beyond the room with which it still pages once the system's idle pages have gone out. */
  excess: number;
  between(least: number, most: number): number;
  /** The main application, of about this many megabytes. */
  app(size: number, extra?: string): string;
}

/** A scene on a machine that has been lived in. */
export interface Site extends Scene {
  /** The large pages that are in use. */
  largePages: number;
  /** Takes the name of one of the small jobs that every site has, so that no name gives a fault away. */
  job(): string;
}

export interface Fault {
  workloads: string[];
  machine?: Pick<MachineFile, 'cpus' | 'cpuSpeed' | 'srads' | 'expansion'>;
  tunables?: Record<string, number>;
  classes?: { name: string; limit: number }[];
  setup?: string;
  /** The workloads that the setup starts, and that must keep running. */
  started?: string[];
  budget?: { memory?: string; reboots?: number; stop?: string[] };
  /** The changes that the fix makes. */
  par: number;
  /** The usual advice for the cause, where that is not the fix, and the most changes that any of it makes. */
  advice?: { commands: string[]; changes: number };
  /** Seconds that a cure needs to take effect, if more than most do. */
  settle?: number;
  /** Seconds to measure for, if its symptom comes seldom. */
  seconds?: number;
  goals?: Goal[];
  tolerates?: string[];
  /** Other answers that are right. */
  alsoCalled?: FindingId[];
  /** The workloads that must get their work done, rather than only run. */
  paced?: string[];
  symptom: string;
  fix: string;
  why: string;
}

export interface Cause {
  finding: FindingId;
  /** Tells apart the causes that have one finding. */
  variant?: string;
  levels: readonly LevelName[];
  /** Whether tunables alone can cure it. */
  tunable: boolean;
  /** Its sizes leave no room for a second cause. */
  alone?: boolean;
  plant(site: Site): Fault;
}

export const MODERN = ['6.1', '7.1', '7.2', '7.3'] as const;
export const ANY = ['5.3', ...MODERN] as const;
export const SLOW = 'Users say that the application (app) has slowed to a crawl.';
export const megabytes = (count: number): string => `${Math.round(count)}M`;

/** An application with no hot set, so that its users feel all of its paging. */
export const victim = (size: number, extra = ''): string =>
  `heap name=app size=${megabytes(size)} touch=10000 threads=8 ${extra}`.trim();

export const answers = (of: string, atMost: number): Goal => ({ figure: 'mean', of, atMost });
export const NO_PAGING: Goal = { figure: 'po', atMost: 5 };
/** Its pages come back only as it touches them, so a cured application is still slower than one that never paged. */
export const APP_IS_WELL: Goal[] = [answers('app', 25), NO_PAGING];
