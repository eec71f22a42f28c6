// A replay's part of a report: its answer, and its runs beside the recording.
import { PAGES_PER_MB } from '../../base/sizes.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import type { Day } from '../facts/day.ts';
import { describeFit, isHypothesis } from '../replay/fit.ts';
import type { Replay } from '../replay/replay.ts';
import { FITTED_NOTE, meansOf, pagingWords, runsOf, verdictOf } from '../replay/replay-text.ts';
import type { Row } from '../replay/row.ts';
import type { Answer } from './answer.ts';
import type { Chart, Look, Unit } from './data.ts';
import { box, bullets, element, figureHtml, paragraphs, section } from './markup.ts';
import { columnsOf, gapPoint, gapsIn, STRETCHES, Thinner } from './thinning.ts';
import { peaksIn } from './timeline.ts';

const FIGURES: Record<keyof Row, [title: string, Unit]> = {
  po: ['Pages out a second (po)', 'pages/s'],
  numperm: ['File cache, as a share of memory (numperm)', '%'],
  pi: ['Pages in a second (pi)', 'pages/s'],
  fre: ['Free memory (fre)', 'MB'],
  fr: ['Pages freed a second (fr)', 'pages/s'],
  sr: ['Pages scanned a second (sr)', 'pages/s'],
  comp: ['Programs and the kernel, as a share of memory (comp)', '%'],
};
/** What every replay takes for granted, and so every size. */
export const MODELLED = [
  'in a replay, that programs go over their pages and files in a regular way, which a recording does not show',
  'in a replay, that the disks are fast and paging space does not run out',
  'that the model holds for this machine: its paging has been checked on one real machine, which it was also built on',
];
const NAMES = Object.keys(FIGURES) as (keyof Row)[];

export function replayCharts(replay: Replay, day: Day): Record<string, Chart> {
  const times = [...day.intervals()].map(({ at }) => at);
  const [runs, gaps] = [runsOf(replay), gapsIn(day.intervals(), day.every)];
  const kept = new Set([times[0], times.at(-1), ...gaps.flat()]);
  function chartOf(name: keyof Row): Chart {
    const [title, unit] = FIGURES[name];
    const thinner = new Thinner(times.length, STRETCHES);
    for (const [index, at] of times.entries()) {
      const values = runs.map(([label, rows]) => [label, rows[index][name] / (unit === 'MB' ? PAGES_PER_MB : 1)]);
      thinner.add({ at, values: Object.fromEntries(values) }, kept.has(at));
    }
    const { x, column } = columnsOf([...thinner.points(), ...gaps.map(gapPoint)]);
    const series = runs.map(([label]) => ({ label, look: label as Look, values: column(label) }));
    const isFitted = replay.fittedTo.includes(name);
    // The size of programs drives the whole run, and under a hypothesis free memory is the recording's own figure.
    const fittedUntil = name === 'comp' || name === 'fre' ? times.at(-1) : times[replay.fitted.intervals - 1];
    return {
      ...{ unit, x, series, marks: [], summary: peaksIn(x, series, unit) },
      title: isFitted ? `${title} *` : title,
      fittedUntil: isFitted ? fittedUntil : undefined,
    };
  }
  return Object.fromEntries(NAMES.map((name) => [`replay-${name}`, chartOf(name)]));
}

export function replayAnswer(replay: Replay): Answer {
  const { whatIf, explained, fitted, intervals } = replay;
  const [comparison, agreement] = verdictOf(replay);
  if (!whatIf) {
    const isSure = explained && !isHypothesis(fitted);
    const action = explained
      ? 'To try a change on this day, replay it with --memory or --set.'
      : 'Do not act on a what-if of this recording. Go by the findings below.';
    return {
      sentence: explained
        ? 'The replay agrees with the recording on whether and when it pages.'
        : 'The replay does not reproduce the paging that was recorded.',
      tone: isSure ? 'good' : 'warning',
      sureness: isSure ? 'Explained' : explained ? 'Only on a hypothesis' : 'Not explained',
      isSure,
      whyHtml: paragraphs([comparison, isSure ? '' : agreement]),
      actionHtml: element('p', action),
    };
  }
  const rows = intervals.map(({ simulated }) => simulated);
  const pages = rows.some(({ po }) => po >= PAGING);
  const outcome = pages ? 'pages' : 'does not page';
  const action = pages
    ? 'Do not count on this change: the machine would page with it.'
    : 'The change holds for the load that was recorded. Record again once it is made.';
  return {
    sentence: whatIf.reliable
      ? `With ${whatIf.change}, the machine would ${pages ? 'page' : 'not page'}.`
      : `With ${whatIf.change} the replay ${outcome}, but that is not reliable.`,
    tone: whatIf.reliable ? (pages ? 'critical' : 'good') : 'warning',
    sureness: whatIf.reliable ? 'Reliable' : 'Not reliable',
    isSure: whatIf.reliable,
    whyHtml: bullets(whatIf.doubts) + paragraphs([`${comparison} With the change it ${pagingWords(rows)}.`]),
    actionHtml: paragraphs(
      whatIf.reliable
        ? [action, 'A what-if tells whether it would page, but not how hard.']
        : ['Do not act on this what-if. Go by the findings below.'],
    ),
  };
}

export const replayPicture = (charts: Record<string, Chart>): string =>
  figureHtml(charts, 'replay-po', 'tall terse') +
  figureHtml(charts, 'replay-numperm', 'low terse') +
  element('p', '* The fit saw the shaded part, so that part is no prediction.', 'note');

export function closenessHtml(replay: Replay, charts: Record<string, Chart>): string {
  const [headings, ...rows] = meansOf(replay);
  const rowHtml = (name: string) => (cells: string[]) =>
    box('tr', '', ...cells.map((cell, column) => element(name, cell, column ? 'figure' : '')));
  const table = box(
    'table',
    '',
    box('thead', '', rowHtml('th')(headings)),
    box('tbody', '', ...rows.map(rowHtml('td'))),
  );
  return section(
    'How close the replay comes',
    element('p', describeFit(replay.fitted)),
    box(
      'div',
      'grid',
      box('div', 'scrolls', table, element('p', FITTED_NOTE, 'note')),
      ...NAMES.slice(2).map((name) => figureHtml(charts, `replay-${name}`)),
    ),
  );
}
