// A tunable's default, range and current value on one machine.
import { findTunable, isSupported, type Tunable } from './catalogue.ts';
import { type Edition, LEVELS } from './levels.ts';
import { parseNotation } from './notation.ts';

/** The tunables that were set. The rest follow their defaults, which may depend on the machine's size. */
export type Settings = Record<string, bigint>;

/** What defaults and derived values are worked out from. Sizes are in 4 KB pages. */
export interface Tuning {
  level: Edition;
  settings: Settings;
  frames: number;
  lruable: number;
  pinned: number;
  numpsblks: number;
  cpus: number;
  pools: number;
  /** The pools there would be without a mempools setting. */
  defaultPools: number;
  /** Active Memory Expansion is on. */
  expanded?: boolean;
}

/** Each pool takes its own share, rounded down. */
function shareOfPools(tuning: Tuning, name: string): number {
  const { lruable, pools } = tuning;
  const share = (frames: number): number => Math.floor((frames * numberOf(tuning, name)) / 100);
  const frames = Math.floor(lruable / pools);
  const larger = lruable % pools;
  return larger * share(frames + 1) + (pools - larger) * share(frames);
}

function maxpin(tuning: Tuning): number {
  const base = LEVELS[tuning.level].maxpinFromLruable ? tuning.lruable : tuning.frames;
  return tuning.frames - Math.floor((base * (100 - numberOf(tuning, 'maxpin%'))) / 100);
}

const npskill = (tuning: Tuning): number => Math.max(64, Math.floor(tuning.numpsblks / 128));
const npswarn = (tuning: Tuning): number => Math.max(512, 4 * npskill(tuning));

/** 5.2's defaults for one pool. It shows and takes the sum over all of them. */
export const FREE_LIST_52 = { minfree: 120, maxfree: 128 };

export const FORMULAS = {
  maxperm: (tuning) => shareOfPools(tuning, 'maxperm%'),
  minperm: (tuning) => shareOfPools(tuning, 'minperm%'),
  maxclient: (tuning) => shareOfPools(tuning, 'maxclient%'),
  maxpin,
  memory_frames: (tuning) => tuning.frames,
  pinnable_frames: (tuning) => tuning.frames - tuning.pinned,
  numpsblks: (tuning) => tuning.numpsblks,
  lastblock: (tuning) => tuning.numpsblks - 1,
  npskill,
  npswarn,
  npsrpgmin: (tuning) => Math.floor(1.5 * npswarn(tuning)),
  npsrpgmax: (tuning) => 2 * npswarn(tuning),
  freelimit: (tuning) => Math.floor(tuning.frames * 0.8),
  cpus: (tuning) => Math.max(tuning.cpus, tuning.defaultPools),
  mempools: (tuning) => tuning.defaultPools,
  minfree52: (tuning) => FREE_LIST_52.minfree * tuning.pools,
  maxfree52: (tuning) => FREE_LIST_52.maxfree * tuning.pools,
} satisfies Record<string, (tuning: Tuning) => number>;

/** The number that a field of a catalogue row stands for, or undefined for an empty field or `n/a`. */
export function evaluate(tuning: Tuning, field: string): bigint | undefined {
  if (!field.startsWith('@')) return parseNotation(field);
  return BigInt(FORMULAS[field.slice(1) as keyof typeof FORMULAS](tuning));
}

export const defaultOf = (tuning: Tuning, tunable: Tunable): bigint => evaluate(tuning, tunable.default) ?? 0n;

/** The value that was asked for. */
export const settingOf = (tuning: Tuning, tunable: Tunable): bigint =>
  tuning.settings[tunable.name] ?? defaultOf(tuning, tunable);

/** The value in force; undefined where the platform does not support the tunable. */
export function currentOf(tuning: Tuning, tunable: Tunable): bigint | undefined {
  const setting = settingOf(tuning, tunable);
  if (tunable.current === 'n/a' && isSupported(tunable, tuning)) return setting;
  const kernelChooses = tunable.current && (tunable.current === 'n/a' || setting === defaultOf(tuning, tunable));
  return kernelChooses ? evaluate(tuning, tunable.current) : setting;
}

/** A tunable's setting by name, or `absent` on a level without it. */
export function numberOf(tuning: Tuning, name: string, absent = 0): number {
  const tunable = findTunable(tuning.level, name);
  return tunable ? Number(settingOf(tuning, tunable)) : absent;
}
