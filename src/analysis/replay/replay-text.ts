// A replay, for the terminal.
import { largest, mean } from '../../base/numbers.ts';
import { table, wrap } from '../../base/text.ts';
import { figure } from '../../commands/sim/whatif.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import { describeFit, isHypothesis } from './fit.ts';
import type { Replay } from './replay.ts';
import type { Row } from './row.ts';

const MOST_ROWS = 12;
const FIGURES: Record<keyof Row, string> = {
  comp: 'comp %',
  numperm: 'numperm %',
  fre: 'fre',
  fr: 'fr',
  sr: 'sr',
  pi: 'pi',
  po: 'po',
};

/** The recording, the unchanged run, and the what-if if there is one. */
export function runsOf({ intervals, whatIf }: Replay): [label: string, rows: Row[]][] {
  const runs: [string, Row[]][] = [
    ['recorded', intervals.map(({ recorded }) => recorded)],
    ['simulated', intervals.map(({ simulated, unchanged }) => unchanged ?? simulated)],
  ];
  return whatIf ? [...runs, ['what-if', intervals.map(({ simulated }) => simulated)]] : runs;
}

export function pagingWords(rows: Row[]): string {
  const paging = rows.filter(({ po }) => po >= PAGING).length;
  return paging
    ? `pages in ${paging} of ${rows.length} intervals, at up to ${Math.round(largest(rows.map(({ po }) => po)))} a second`
    : 'does not page';
}

export function verdictOf(replay: Replay): string[] {
  const [recorded, simulated, changed] = runsOf(replay).map(([, rows]) => pagingWords(rows));
  const { explained, whatIf, pagingLeftOut } = replay;
  const machine = pagingLeftOut
    ? `pages in ${pagingLeftOut} of the intervals that could not be replayed. In the rest it ${recorded}`
    : recorded;
  return [
    `The recorded machine ${machine}. The simulated one ${simulated}.`,
    explained
      ? `So the replay agrees with the recording on whether and when it pages${isHypothesis(replay.fitted) ? ', but on a hypothesis that was fitted to it' : ''}.`
      : `NOT EXPLAINED: the replay does not reproduce this paging.${pagingLeftOut ? '' : ' Its cause may be one that the model lacks.'}`,
    ...(whatIf
      ? [
          [
            `With ${whatIf.change} it ${changed}.`,
            ...(whatIf.reliable ? [] : ['That what-if is UNRELIABLE.', ...whatIf.doubts]),
          ].join(' '),
        ]
      : []),
  ];
}

const average = (rows: Row[], name: keyof Row): string => figure(mean(rows.map((row) => row[name])));

export const FITTED_NOTE =
  '* The fit saw this figure, so it is no prediction. The plain error is that of taking the cache as what is left of memory, and the other figures as they were.';

/** A table, with its headings, of the means and errors over the part that was not fitted. */
export function meansOf(replay: Replay): string[][] {
  const runs = runsOf(replay);
  const labels = runs.map(([label]) => label);
  const { unfittedError: error, plainError, fitted, fittedTo } = replay;
  const means = (Object.keys(FIGURES) as (keyof Row)[]).map((name) => {
    const [recorded, simulated, ...changed] = runs.map(([, rows]) => average(rows.slice(fitted.intervals), name));
    return [
      FIGURES[name] + (fittedTo.includes(name) ? ' *' : ''),
      recorded,
      simulated,
      figure(error[name]),
      figure(plainError[name]),
      ...changed,
    ];
  });
  return [['mean of the rest', ...labels.slice(0, 2), 'error', 'plain error', ...labels.slice(2)], ...means];
}

export function replayLines(replay: Replay): string[] {
  const runs = runsOf(replay);
  const { intervals, fitted, scale } = replay;
  const step = Math.ceil(intervals.length / MOST_ROWS);
  const starts = intervals.flatMap((_, index) => (index % step === 0 ? index : []));
  const shown = ['numperm', 'po'] as const;
  const periods = starts.map((start) => [
    intervals[start].time.slice(5, 16).replace('T', ' '),
    ...shown.flatMap((name) => runs.map(([, rows]) => average(rows.slice(start, start + step), name))),
  ]);
  const labels = runs.map(([label]) => label);
  return [
    '',
    `${intervals.length} intervals, ${scale > 1 ? `with one simulated frame for ${scale} real ones` : 'with every frame simulated'}.`,
    ...wrap(describeFit(fitted)),
    '',
    ...table(meansOf(replay)),
    ...wrap(FITTED_NOTE),
    '',
    ...table([['', ...shown.flatMap((name) => labels.map(() => name))], ['from', ...labels, ...labels], ...periods]),
    '',
    ...verdictOf(replay).flatMap((sentence) => wrap(sentence)),
  ];
}
