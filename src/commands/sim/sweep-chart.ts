// A sweep as rows of bars: one row for each value, and two panels side by side.
import { describeMilliseconds } from '../../base/durations.ts';
import { largest } from '../../base/numbers.ts';
import { left, right } from '../../base/text.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import type { Trial } from './trial.ts';
import { figure } from './whatif.ts';

const BAR = 14;
const NUMBER = 9;
const PANEL = NUMBER + 2 + BAR;
const MOST_PANELS = 6;

export interface Row {
  label: string;
  present: boolean;
  trial: Trial;
}

interface Panel {
  title: string;
  /** Undefined where the workload finished nothing. */
  values: (number | undefined)[];
  /** The same, such that less is better. */
  costs: number[];
  describe(value: number): string;
}

/** What finished nothing is as bad as the worst that did, twice over. */
function costsOf(values: (number | undefined)[]): number[] {
  const worst = largest(values.map((value) => value ?? 0));
  return values.map((value) => value ?? 2 * worst);
}

/** The share of the worst cost that the best value saves. */
const spreadOf = ({ costs }: Panel): number => (largest(costs) > 0 ? 1 - Math.min(...costs) / largest(costs) : 0);

/** Going from the worst value to the best, the first that has nine tenths of the gain. None on a level line. */
function kneeOf(panel: Panel): number | undefined {
  const { costs } = panel;
  const [least, most] = [Math.min(...costs), largest(costs)];
  if (spreadOf(panel) < 0.2) return undefined;
  const step = Math.sign(costs.indexOf(least) - costs.indexOf(most));
  let at = costs.indexOf(most);
  while (costs[at] > least + (most - least) / 10) at += step;
  return at;
}

function panelsOf(rows: Row[], workloads: string[], streams: string[]): Panel[] {
  const runs = rows.map(({ trial }) => trial.whole);
  const shorten = (name: string): string => name.slice(0, PANEL - 13);
  const bySpread = (a: Panel, b: Panel): number => spreadOf(b) - spreadOf(a);
  const responses = workloads
    .filter((name) => !streams.includes(name) && runs.some(({ figures }) => name in figures.response))
    .map((name): Panel => {
      const values = runs.map(({ figures }) => figures.response[name]?.mean);
      return { title: `${shorten(name)}: response`, values, costs: costsOf(values), describe: describeMilliseconds };
    });
  const rates = streams.map((name): Panel => {
    const values = runs.map(({ work }) => work.get(name) || undefined);
    const costs = costsOf(values.map((value) => value && 1 / value));
    return { title: `${shorten(name)}: pages/s`, values, costs, describe: figure };
  });
  const values = runs.map(({ figures }) => figures.pi + figures.po);
  const paging = { title: 'paging: pi + po', values, costs: values.map((one) => one + PAGING), describe: figure };
  const all = [...responses.sort(bySpread), ...rates.sort(bySpread)];
  return [...all.slice(0, 1), paging, ...all.slice(1, MOST_PANELS - 1)];
}

function cell({ values, describe }: Panel, row: number): string {
  const value = values[row];
  const most = largest(values.map((one) => one ?? 0));
  const bar = '#'.repeat(value ? Math.round((BAR * value) / most) : 0);
  return left(`${right(value === undefined ? 'stalled' : describe(value), NUMBER)} |${bar}`, PANEL);
}

/** `rows` are in the order of their values. `knee` is an index into them. */
export function chartOf(name: string, rows: Row[], workloads: string[], streams: string[]) {
  const panels = panelsOf(rows, workloads, streams);
  const bent = panels.find((panel) => kneeOf(panel) !== undefined);
  const knee = bent && kneeOf(bent);
  const width = largest(rows.map(({ label }) => label.length));
  const chart: string[] = [];
  for (let first = 0; first < panels.length; first += 2) {
    const pair = panels.slice(first, first + 2);
    chart.push('', [left('', width), ...pair.map(({ title }) => left(`  ${title}`, PANEL))].join('  ').trimEnd());
    for (const [at, { label, present }] of rows.entries()) {
      const marks = [present && 'now', at === knee && pair.some((panel) => panel === bent) && 'knee']
        .filter(Boolean)
        .join(', ');
      const cells = [right(label, width), ...pair.map((panel) => cell(panel, at)), marks && `< ${marks}`];
      chart.push(cells.join('  ').trimEnd());
    }
  }
  return { chart: [`By ${name}:`, ...chart.slice(1)], knee };
}
