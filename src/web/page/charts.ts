// Live charts of response time and paging, with each change marked.
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { Sample } from '../../partition/history.ts';
import { byId, drawIn, element } from './elements.ts';

const LEAST_SECONDS = 60;
const MOST_MARKS = 4;
const FONT = '11px system-ui, sans-serif';

const colour = (name: string) => (): string => getComputedStyle(document.body).getPropertyValue(`--${name}`);
const brief = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 }).format;
const clock = (seconds: number): string =>
  `${seconds < 0 ? '-' : ''}${Math.floor(Math.abs(seconds) / 60)}:${String(Math.abs(seconds) % 60).padStart(2, '0')}`;

interface Mark {
  number: number;
  time: number;
  text: string;
}

export class LiveCharts {
  private plots: uPlot[] = [];
  private marks: Mark[] = [];
  private samples: Sample[] = [];

  constructor() {
    new ResizeObserver(() => this.draw()).observe(byId('response-plot'));
    matchMedia('(prefers-color-scheme: dark)').onchange = () => this.draw();
  }

  show(samples: Sample[]): void {
    const marked = samples.flatMap(({ time, marks }) => (marks ? { time, text: marks.join(', ') } : []));
    this.marks = marked.map((mark, index) => ({ ...mark, number: index + 1 }));
    this.samples = samples;
    byId('live').classList.toggle('idle', !samples.some(({ slowest }) => slowest));
    const last = samples.at(-1);
    const milliseconds = last?.slowest?.milliseconds ?? 0;
    byId('response-now').textContent = last?.slowest
      ? `${last.slowest.name} ${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`
      : 'no requests';
    for (const name of ['pi', 'po'] as const)
      byId(`${name}-now`).textContent = `${name} ${Math.round(last?.[name] ?? 0)}`;
    drawIn(byId('marks'), this.marks.slice(-MOST_MARKS), (marks) =>
      marks.map(({ number, text }) => element('li', '', element('b', '', String(number)), text)),
    );
    this.draw();
  }

  private draw(): void {
    const { clientWidth: width } = byId('response-plot');
    if (width === 0) return;
    if (this.plots.length === 0)
      this.plots = [
        this.plot('response-plot', [{ stroke: colour('response'), fill: colour('response-fill') }], false),
        this.plot('paging-plot', [{ stroke: colour('in') }, { stroke: colour('out'), dash: [5, 2] }], true),
      ];
    const column = (figure: (sample: Sample) => number | null) => this.samples.map(figure);
    const times = this.samples.map(({ time }) => time);
    const data = [
      [column(({ slowest }) => slowest?.milliseconds ?? null)],
      [column(({ pi }) => pi), column(({ po }) => po)],
    ];
    for (const [index, plot] of this.plots.entries()) {
      const height = plot.root.parentElement?.clientHeight ?? 0;
      if (plot.width !== width || plot.height !== height) plot.setSize({ width, height });
      plot.setData([times, ...data[index]]);
    }
  }

  private plot(id: string, series: uPlot.Series[], hasTimes: boolean): uPlot {
    const axis = { stroke: colour('faint'), font: FONT, ticks: { show: false }, gap: 4 };
    const options: uPlot.Options = {
      width: 1,
      height: 1,
      padding: [8, 14, hasTimes ? 0 : 6, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: {
          time: false,
          range: () => {
            const [first, last] = [0, -1].map((index) => this.samples.at(index)?.time ?? 0);
            return [first - 1, Math.max(last, first + LEAST_SECONDS)];
          },
        },
        y: { range: (_, __, most) => [0, Math.max(10, 1.1 * most)] },
      },
      axes: [
        {
          ...axis,
          show: hasTimes,
          size: 18,
          incrs: [10, 20, 30, 60, 120],
          grid: { show: false },
          values: (_, all) => all.map(clock),
        },
        {
          ...axis,
          size: 40,
          space: ({ height }) => Math.max(16, height / 6),
          grid: { stroke: colour('line'), width: 1 },
          values: (_, all) => all.map((one) => brief(one)),
        },
      ],
      series: [{}, ...series.map((one) => ({ width: 1.5, points: { show: false }, ...one }))],
      hooks: { draw: [(plot) => this.drawMarks(plot, !hasTimes)] },
    };
    return new uPlot(options, [[], ...series.map(() => [])], byId(id));
  }

  private drawMarks(plot: uPlot, isNumbered: boolean): void {
    const { ctx, bbox } = plot;
    const unit = devicePixelRatio;
    ctx.save();
    Object.assign(ctx, {
      font: `bold ${10 * unit}px system-ui, sans-serif`,
      textAlign: 'center',
      textBaseline: 'middle',
    });
    for (const { number, time } of this.marks) {
      const x = Math.round(plot.valToPos(time, 'x', true));
      ctx.fillStyle = colour('faint')();
      ctx.fillRect(x, bbox.top, unit, bbox.height);
      if (!isNumbered) continue;
      ctx.beginPath();
      ctx.arc(x, bbox.top, 7.5 * unit, 0, 2 * Math.PI);
      ctx.fill();
      ctx.fillStyle = colour('paper')();
      ctx.fillText(String(number), x, bbox.top + unit / 2);
    }
    ctx.restore();
  }
}
