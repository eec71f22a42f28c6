// A replay: fits a recording's first part, runs all of it, and scores the rest.

import { UserError } from '../../base/errors.ts';
import { mean, round, sum } from '../../base/numbers.ts';
import { formatSize } from '../../base/sizes.ts';
import { HEAVY_PAGING, NEARLY_FULL, PAGING } from '../../diagnosis/thresholds.ts';
import { withMemory } from '../../machine/reconfigure.ts';
import { checkSpec, memoryFramesOf } from '../../machine/spec.ts';
import type { Facts } from '../facts/facts.ts';
import type { Interval } from '../read/recordings/recording.ts';
import { timeOf } from '../read/recordings/recording.ts';
import { FILE_SHARE, hardwareOf } from '../twin/hardware.ts';
import { demandsOf, secondsOf } from './demands.ts';
import { type Fit, firstFit, refined } from './fit.ts';
import { type Row, type RunOptions, simulate } from './simulate.ts';

const MOST_REPLAYED = 20_000;
const MOST_DAYS = 62;

export interface ReplayOptions extends RunOptions {
  /** Bytes. This and `set` are the what-if. */
  memory?: number;
}

export interface Replay {
  /** `simulated` is the what-if where there is one, and `unchanged` is then the run without it. */
  intervals: { time: string; recorded: Row; simulated: Row; unchanged?: Row }[];
  explained: boolean;
  /** Mean absolute differences between the unchanged run and the recording: over all of it, and over the part not fitted. */
  error: Row;
  unfittedError: Row;
  fitted: Fit;
  whatIf?: { change: string; reliable: boolean };
  scale: number;
  assumed: string[];
}

export const recordedRow = ({ comp, numperm, pi, po, fr, sr, free }: Interval): Row => ({
  comp,
  numperm,
  pi,
  po,
  fr,
  sr,
  fre: free,
});

/** Whether a machine at the edge pages a little in one interval or two is more than a replay can know. */
function withoutEdgePaging(rows: Row[]): Row[] {
  const paging = rows.filter(({ po }) => po >= PAGING);
  const isLight = paging.length < 3 && paging.every(({ po, comp }) => po < HEAVY_PAGING && comp >= NEARLY_FULL);
  return isLight ? rows.map((row) => ({ ...row, po: 0 })) : rows;
}

/** Neither run pages; or both do, mostly within two intervals of each other, and within a factor of ten in amount. */
function explains(recorded: Row[], simulated: Row[]): boolean {
  const paged = (rows: Row[]): number => sum(rows.map(({ po }) => (po >= PAGING ? po : 0)));
  const near = (rows: Row[], others: Row[]): Row[] =>
    rows.filter((_, index) => paged(others.slice(Math.max(0, index - 2), index + 3)) > 0);
  const [real, predicted] = [paged(recorded), paged(simulated)];
  const together = paged(near(recorded, simulated)) >= real / 2 && paged(near(simulated, recorded)) >= predicted / 2;
  return together && predicted <= 10 * real && real <= 10 * predicted;
}

function replayedIntervals(facts: Facts): Interval[] {
  const intervals: Interval[] = [];
  for (const interval of facts.recording.intervals()) {
    if (intervals.push(interval) > MOST_REPLAYED)
      throw new UserError(`a replay takes at most ${MOST_REPLAYED} intervals`);
  }
  if (intervals.length === 0)
    throw new UserError(
      ['a replay needs an AIX nmon recording with its ZZZZ, MEM, MEMNEW and PAGE sections.', ...facts.losses].join(' '),
    );
  return intervals;
}

/** A recording made ready to run, and its run with nothing changed. */
export function prepare(facts: Facts, options: Omit<RunOptions, 'set'>) {
  const intervals = replayedIntervals(facts);
  const assumed: string[] = [];
  const spec = hardwareOf(facts, assumed);
  const seconds = secondsOf(intervals, facts.recording.interval);
  if (sum(seconds) > MOST_DAYS * 86_400) throw new UserError(`a replay takes at most ${MOST_DAYS} days`);
  const recorded = intervals.map(recordedRow);
  const fit = firstFit(intervals, seconds, spec);
  const day = {
    demands: demandsOf(intervals, seconds, spec, fit),
    cachedPages: (intervals[0].numperm * memoryFramesOf(spec)) / 100,
    filePages: fit.rereads ? FILE_SHARE * memoryFramesOf(spec) : undefined,
    fit,
  };
  for (let tries = fit.hot < 1 ? 0 : 2; tries > 0; tries--)
    day.fit = refined(
      day.fit,
      recorded,
      simulate(spec, { ...day, demands: day.demands.slice(0, fit.intervals) }, { set: [] })[0],
    );
  const [unchanged, scale] = simulate(spec, day, { ...options, set: [] });
  const agrees = (from: number): boolean => {
    const [real, run] = [recorded, unchanged].map((rows) => rows.slice(from));
    return explains(real, run) || explains(withoutEdgePaging(real), withoutEdgePaging(run));
  };
  const restPages = recorded.slice(fit.intervals).filter(({ po }) => po >= PAGING).length >= 3;
  const explained = agrees(0) && (!restPages || agrees(fit.intervals));
  return { intervals, spec, day, recorded, unchanged, scale, explained, assumed: [...assumed, ...facts.losses] };
}

function errorBetween(recorded: Row[], simulated: Row[], from: number): Row {
  const names = Object.keys(recorded[0]) as (keyof Row)[];
  const errorIn = (name: keyof Row): number =>
    round(mean(recorded.map((row, index) => Math.abs(row[name] - simulated[index][name])).slice(from)), 2);
  return Object.fromEntries(names.map((name) => [name, errorIn(name)])) as Row;
}

export function replay(facts: Facts, options: ReplayOptions): Replay {
  const changes = [...(options.memory ? [`memory ${formatSize(options.memory)}`] : []), ...options.set];
  const part = (done: number) => (share: number) => options.progress?.((done + share) / (changes.length ? 2 : 1));
  const { intervals, spec, day, recorded, unchanged, scale, explained, assumed } = prepare(facts, {
    exact: options.exact,
    progress: part(0),
  });
  const changed = options.memory ? withMemory(spec, options.memory) : spec;
  checkSpec(changed, (field) => `--${field}`);
  const [whatIf] = changes.length ? simulate(changed, day, { ...options, progress: part(1) }) : [];
  return {
    intervals: intervals.map(({ at }, index) => ({
      time: timeOf(at),
      recorded: recorded[index],
      simulated: (whatIf ?? unchanged)[index],
      unchanged: whatIf && unchanged[index],
    })),
    explained,
    error: errorBetween(recorded, unchanged, 0),
    unfittedError: errorBetween(recorded, unchanged, day.fit.intervals),
    fitted: day.fit,
    whatIf: whatIf && { change: changes.join(', '), reliable: explained },
    scale,
    assumed,
  };
}
