// How `sim tune` tells a better run from a worse one. A run is judged by its second half.
import { sum } from '../../base/numbers.ts';
import { BUFFER_POOLS } from '../../diagnosis/evidence.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import type { Trial } from './trial.ts';

/** Milliseconds that nobody feels. */
const UNFELT = 0.05;
/** Beside another workload's gain, one may lose this many milliseconds, or this share of that gain, and not be worse off. */
const TRIFLE = { milliseconds: 1.5, share: 0.05 };
/** Paging out and waiting show at once what response times may show only after the run, but they count for less. */
const TROUBLE_WEIGHT = 0.3;

/** Each says how far a run is from well: above 1 is trouble. */
const TROUBLES: ((run: Trial) => number)[] = [
  ({ late }) => late.figures.po / PAGING,
  ({ late }) => late.figures.waits / 2,
  ({ whole }) => sum(BUFFER_POOLS.map((pool) => (pool === 'noPsbuf' ? 0 : whole.rates[pool]))) / 10,
];

export const isTroubled = (run: Trial): boolean => TROUBLES.some((trouble) => trouble(run) > 1);

/** Something that a workload feels, such that less is better, and the share by which it may rise unnoticed. */
interface Cost {
  of(run: Trial): number;
  slack: number;
  isTime?: boolean;
}

function costsFor(name: string, isStream: boolean, seconds: number): Cost[] {
  const pace: Cost = { of: ({ late }) => 1 / ((late.work.get(name) ?? 0) + 1), slack: 0.05 };
  const response: Cost = {
    of: ({ late }) => (late.figures.response[name]?.mean ?? 1000 * seconds) + UNFELT,
    slack: 0.1,
    isTime: true,
  };
  return isStream ? [pace] : [pace, response];
}

export interface Verdict {
  /** The shares of their time that the workloads save, added up: 0.5 where one answers twice as fast. */
  gain: number;
  /** A workload is worse off, beyond noise. */
  harms: boolean;
  /** Anything is better or worse, beyond noise. */
  differs: boolean;
}

export type Judge = (run: Trial) => Verdict;

/** `again` is the run of `before` with another seed: what differs between those two is noise. */
export function judgeAgainst(before: Trial, again: Trial, streams: string[], seconds: number): Judge {
  const names = [...new Set([...before.late.work.keys(), ...before.lost])];
  const costs = names.flatMap((name) => costsFor(name, streams.includes(name), seconds));
  const noiseOf = ({ of }: Cost): number => Math.min(0.25, Math.abs(of(again) / of(before) - 1));
  const shareSaved = (now: number, then: number): number => Math.max(-2, 1 - now / then);
  return (run) => {
    const added = ({ of, isTime }: Cost): number => (isTime ? of(run) - of(before) : 0);
    const mostSaved = -Math.min(0, ...costs.map(added));
    const trifle = Math.min(mostSaved, Math.max(TRIFLE.milliseconds, TRIFLE.share * mostSaved));
    const felt = costs.map((cost) => {
      const saved = added(cost) > 0 && added(cost) < trifle ? 0 : shareSaved(cost.of(run), cost.of(before));
      const noise = noiseOf(cost);
      return { saved: Math.abs(saved) > noise ? saved : 0, limit: cost.slack + noise };
    });
    const eased = TROUBLES.map((trouble) => shareSaved(Math.max(1, trouble(run)), Math.max(1, trouble(before))));
    const kills = run.lost.some((name) => !before.lost.includes(name)) || run.whole.deaths > before.whole.deaths;
    return {
      gain: sum(felt.map(({ saved }) => saved)) + TROUBLE_WEIGHT * sum(eased),
      harms: kills || felt.some(({ saved, limit }) => saved < -limit),
      differs:
        kills || felt.some(({ saved, limit }) => Math.abs(saved) > limit) || eased.some((one) => Math.abs(one) > 0.3),
    };
  };
}
