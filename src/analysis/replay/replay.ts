// A replay: fits a recording's first part, runs all of it, and scores the rest.

import { UserError } from '../../base/errors.ts';
import { mean, percent, round, sum } from '../../base/numbers.ts';
import { formatSize } from '../../base/sizes.ts';
import { HEAVY_PAGING, LASTING, NEARLY_FULL, PAGING } from '../../diagnosis/thresholds.ts';
import { type MachineSpec, memoryFramesOf } from '../../machine/spec.ts';
import { type Interval, timeOf } from '../facts/day.ts';
import { onScreens } from '../facts/evidence.ts';
import type { Facts } from '../facts/facts.ts';
import { FILE_SHARE, hardwareOf } from '../twin/hardware.ts';
import { demandsOf, secondsOf } from './demands.ts';
import { doubtsAbout, doubtsAboutChange } from './doubts.ts';
import { type Fit, firstFits, fittedTo, refined } from './fit.ts';
import { type Row, recordedRow } from './row.ts';
import { type Load, type RunOptions, simulate } from './simulate.ts';

const MOST_REPLAYED = 20_000;
const MOST_DAYS = 62;

export interface Replay {
  /** `simulated` is the what-if where there is one, and `unchanged` is then the run without it. */
  intervals: { time: string; recorded: Row; simulated: Row; unchanged?: Row }[];
  explained: boolean;
  /** How many intervals paged that could not be replayed, if any did. */
  pagingLeftOut?: number;
  /** Mean absolute differences between the unchanged run and the recording: over all of it, and over the part not fitted. */
  error: Row;
  unfittedError: Row;
  /** The same for plain arithmetic, with no simulation: the cache is what is left, and the rest stays as it was. */
  plainError: Row;
  fitted: Fit;
  /** The figures that the fit saw, which are therefore no prediction. */
  fittedTo: (keyof Row)[];
  whatIf?: { change: string; reliable: boolean; doubts: string[] };
  scale: number;
  assumed: string[];
}

/** Whether a machine at the edge pages a little in one interval or two is more than a replay can know. */
function withoutEdgePaging(rows: Row[]): Row[] {
  const paging = rows.filter(({ po }) => po >= PAGING);
  const isLight = paging.length < LASTING && paging.every(({ po, comp }) => po < HEAVY_PAGING && comp >= NEARLY_FULL);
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

function replayedIntervals({ day, losses, conflicts }: Facts): Interval[] {
  if (day.count > MOST_REPLAYED) throw new UserError(`a replay takes at most ${MOST_REPLAYED} intervals`);
  const lost = [...losses, ...conflicts];
  if (day.count === 0)
    throw new UserError(
      ['a replay needs an AIX nmon recording with its ZZZZ, MEM, MEMNEW and PAGE sections.', ...lost].join(' '),
    );
  if (day.count === 1)
    throw new UserError(
      ['the recording has one whole snapshot, which is too short to size or to replay.', ...lost].join(' '),
    );
  return [...day.intervals()];
}

function loadFor(spec: MachineSpec, intervals: Interval[], seconds: number[], first: Fit): Load {
  const demands = demandsOf(intervals, seconds, spec, first);
  const load = { demands, filePages: first.rereads ? FILE_SHARE * memoryFramesOf(spec) : undefined, fit: first };
  for (let tries = first.hot < 1 ? 0 : 2; tries > 0; tries--) {
    const [rows] = simulate(spec, { ...load, demands: demands.slice(0, first.intervals) }, { set: [] });
    load.fit = refined(load.fit, intervals, rows);
  }
  return load;
}

/** A recording made ready to run, and its run with nothing changed. */
export function prepare(facts: Facts, options: Pick<RunOptions, 'exact' | 'progress'>) {
  const intervals = replayedIntervals(facts);
  const assumed: string[] = [];
  const spec = hardwareOf(facts, { ...onScreens(facts), pagingSpace: intervals[0].pagingSpace }, assumed);
  const seconds = secondsOf(intervals, facts.day.every);
  if (sum(seconds) > MOST_DAYS * 86_400) throw new UserError(`a replay takes at most ${MOST_DAYS} days`);
  const recorded = intervals.map(recordedRow);
  const [fit, rival] = firstFits(intervals, seconds, spec);
  const load = loadFor(spec, intervals, seconds, fit);
  const [unchanged, scale] = simulate(spec, load, { ...options, set: [] });
  const agrees = (from: number): boolean => {
    const [real, run] = [recorded, unchanged].map((rows) => rows.slice(from));
    return explains(real, run) || explains(withoutEdgePaging(real), withoutEdgePaging(run));
  };
  const restPages = recorded.slice(fit.intervals).filter(({ po }) => po >= PAGING).length >= LASTING;
  const missesPaging = facts.day.leftOut.paging > facts.day.paging;
  const explained = !missesPaging && agrees(0) && (!restPages || agrees(fit.intervals));
  return {
    ...{ intervals, seconds, spec, load, recorded, unchanged, scale, explained },
    /** The same day under the other cause that fits. */
    rival: rival && (() => loadFor(spec, intervals, seconds, rival)),
    doubts: doubtsAbout(facts, intervals, load.fit, explained),
    assumed: [...assumed, ...facts.losses],
  };
}

function errorBetween(recorded: Row[], simulated: Row[], from: number): Row {
  const names = Object.keys(recorded[0]) as (keyof Row)[];
  const errorIn = (name: keyof Row): number =>
    round(mean(recorded.map((row, index) => Math.abs(row[name] - simulated[index][name])).slice(from)), 2);
  return Object.fromEntries(names.map((name) => [name, errorIn(name)])) as Row;
}

function byArithmetic(intervals: Interval[], fitted: number): Row[] {
  const usual = (name: keyof Row): number => mean(intervals.slice(0, fitted).map((one) => recordedRow(one)[name]));
  const [pi, po, fr, sr, fre] = (['pi', 'po', 'fr', 'sr', 'fre'] as const).map(usual);
  return intervals.map(({ comp, memory }) => {
    return { comp, numperm: Math.max(0, 100 - comp - percent(fre, memory)), pi, po, fr, sr, fre };
  });
}

export function replay(facts: Facts, options: RunOptions): Replay {
  const changes = [...(options.memory ? [`memory ${formatSize(options.memory)}`] : []), ...options.set];
  const part = (done: number) => (share: number) => options.progress?.((done + share) / (changes.length ? 2 : 1));
  const day = prepare(facts, { exact: options.exact, progress: part(0) });
  const { intervals, spec, load, recorded, unchanged } = day;
  // Of two causes that fit, the one that the change helps less is shown: a cure must not be promised on a guess.
  const [whatIf] = (changes.length ? [load, ...(day.rival ? [day.rival()] : [])] : [])
    .map((one) => simulate(spec, one, { ...options, progress: part(1) })[0])
    .sort((a, b) => sum(b.map(({ po }) => po)) - sum(a.map(({ po }) => po)));
  const doubts = whatIf ? [...day.doubts, ...doubtsAboutChange(facts, day, options, whatIf)] : [];
  return {
    intervals: intervals.map(({ at }, index) => ({
      time: timeOf(at),
      recorded: recorded[index],
      simulated: (whatIf ?? unchanged)[index],
      unchanged: whatIf && unchanged[index],
    })),
    explained: day.explained,
    pagingLeftOut: facts.day.leftOut.paging || undefined,
    error: errorBetween(recorded, unchanged, 0),
    unfittedError: errorBetween(recorded, unchanged, load.fit.intervals),
    plainError: errorBetween(recorded, byArithmetic(intervals, load.fit.intervals), load.fit.intervals),
    fitted: load.fit,
    fittedTo: fittedTo(load.fit, recorded),
    whatIf: whatIf && { change: changes.join(', '), reliable: doubts.length === 0, doubts },
    scale: day.scale,
    assumed: day.assumed,
  };
}
