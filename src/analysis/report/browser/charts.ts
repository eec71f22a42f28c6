// Draws a report's charts. Those over time share a cursor and a zoom, by mouse or by keyboard.
import type uPlot from 'uplot';
import { amountOf, type Chart, momentOf, periodOf } from '../data.ts';
import { plotIn } from './plot.ts';

const LEAST_SECONDS = 10;
/** The margin on each side of a chart of sizes, as a share of their range. */
const MARGIN = 0.06;

interface Drawn {
  holder: HTMLElement;
  chart: Chart;
  plot: uPlot;
}

/** Puts the figures of the point nearest to `x` in the key, or with no `x` takes them away. */
function readOut({ holder, chart, plot }: Drawn, x: number | undefined): void {
  const index = x === undefined ? -1 : plot.valToIdx(x);
  const figure = holder.parentElement;
  for (const [place, slot] of [...(figure?.querySelectorAll('.key b') ?? [])].entries()) {
    const value = chart.series[place].values[index];
    slot.textContent = value === undefined ? '' : value === null ? '–' : amountOf(value, chart.unit);
  }
  const where = (at: number): string => (chart.isBySize ? amountOf(at, 'MB') : momentOf(at));
  const hasValue = chart.series.some(({ values }) => values[index] !== null);
  figure?.querySelector('.moment')?.replaceChildren(index < 0 ? '' : hasValue ? where(chart.x[index]) : 'not recorded');
}

class Linked {
  private readonly drawn: Drawn[] = [];
  private readonly whole: number[];
  private shown: number[];
  private cursor: number | undefined;
  private pointing: HTMLElement | undefined;
  private readonly reset = Object.assign(document.createElement('button'), {
    type: 'button',
    className: 'reset',
    hidden: true,
  });

  constructor(root: HTMLElement, whole: number[]) {
    [this.whole, this.shown] = [whole, whole];
    this.reset.onclick = () => this.zoom(whole);
    root.append(this.reset);
  }

  add(holder: HTMLElement, chart: Chart): void {
    const plot = plotIn(holder, chart, this.whole, {
      setSelect: [
        ({ select: { left, width } }) => {
          if (width > 0) this.zoom([left, left + width].map((position) => plot.posToVal(position, 'x')));
          plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          this.point(plot.posToVal(plot.cursor.left ?? 0, 'x'), plot);
        },
      ],
    });
    const drawn = { holder, chart, plot };
    this.drawn.push(drawn);
    plot.over.onmousemove = ({ clientX }) => {
      this.pointing = holder;
      this.point(plot.posToVal(clientX - plot.over.getBoundingClientRect().left, 'x'), plot);
    };
    // A chart that scrolls from under the mouse must not take the cursor from one that has the keys.
    const leave = (): void => {
      if (this.pointing === holder) this.point(undefined);
    };
    holder.onblur = leave;
    plot.over.onmouseleave = leave;
    holder.ondblclick = () => this.zoom(this.whole);
    holder.onkeydown = (event) => this.press(event, drawn);
  }

  private point(x: number | undefined, source?: uPlot): void {
    this.cursor = x;
    for (const drawn of this.drawn) {
      const { plot } = drawn;
      if (plot !== source)
        plot.setCursor({ left: x === undefined ? -10 : plot.valToPos(x, 'x'), top: x === undefined ? -10 : 1 }, false);
      readOut(drawn, x);
    }
  }

  private zoom([from, to]: number[]): void {
    const [first, last] = this.whole;
    const span = Math.min(last - first, Math.max(LEAST_SECONDS, to - from));
    const min = Math.max(first, Math.min(from, last - span));
    this.shown = [min, min + span];
    for (const { plot } of this.drawn) plot.batch(() => plot.setScale('x', { min, max: min + span }));
    this.reset.hidden = span === last - first;
    this.reset.textContent = `Showing ${periodOf(min, min + span)} · Show all`;
  }

  private press(event: KeyboardEvent, { holder, chart, plot }: Drawn): void {
    const [from, to] = this.shown;
    const x = this.cursor ?? Math.max(from, Math.min(to, chart.marks[0]?.x ?? (from + to) / 2));
    const scale = (factor: number) => (): void => {
      if (!chart.isBySize) this.zoom([x - (x - from) * factor, x + (to - x) * factor]);
      this.point(x);
    };
    const step = (direction: number) => (): void => {
      const next = chart.x[plot.valToIdx(x + (event.shiftKey ? (direction * (to - from)) / 10 : 0))];
      const beyond = direction > 0 ? chart.x.find((one) => one > next) : chart.x.findLast((one) => one < next);
      const target = beyond ?? next;
      const shift = Math.max(0, target - to) + Math.min(0, target - from);
      if (shift) this.zoom([from + shift, to + shift]);
      this.point(target);
    };
    const actions: Record<string, () => void> = {
      ArrowLeft: step(-1),
      ArrowRight: step(1),
      '+': scale(0.5),
      '=': scale(0.5),
      '-': scale(2),
      0: () => this.zoom(this.whole),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !actions[event.key]) return;
    event.preventDefault();
    this.pointing = holder;
    actions[event.key]();
  }
}

function extentOf(charts: Chart[], margin: number): number[] {
  const ends = charts.flatMap(({ x, marks }) => [x[0], x[x.length - 1], ...marks.map((mark) => mark.x)]);
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  return [least - margin * (most - least), Math.max(least + 1, most + margin * (most - least))];
}

export function drawCharts(root: HTMLElement, charts: Record<string, Chart>): void {
  const figures = [...root.querySelectorAll<HTMLElement>('[data-chart]')].map((holder) => ({
    holder,
    chart: charts[holder.dataset.chart ?? ''],
  }));
  for (const isBySize of [false, true]) {
    const alike = figures.filter(({ chart }) => Boolean(chart.isBySize) === isBySize);
    if (alike.length === 0) continue;
    const linked = new Linked(
      root,
      extentOf(
        alike.map(({ chart }) => chart),
        isBySize ? MARGIN : 0,
      ),
    );
    for (const { holder, chart } of alike) linked.add(holder, chart);
  }
}
