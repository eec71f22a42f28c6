// Draws the charts, in the reader's browser. Zooming one zooms them all.
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { ChartData } from './data.ts';

const LOOKS: Record<string, Partial<uPlot.Series>> = {
  recorded: { stroke: '#444' },
  simulated: { stroke: '#0072b2', dash: [6, 3] },
  'what-if': { stroke: '#d55e00' },
};

export function drawCharts(holder: HTMLElement, { times, charts }: ChartData): void {
  const size = () => ({ width: holder.clientWidth, height: 190 });
  const plots: uPlot[] = [];

  function follow(source: uPlot, key: string): void {
    const { min = 0, max = 0 } = source.scales.x;
    if (key !== 'x') return;
    holder.dataset.seconds = String(Math.round(max - min));
    for (const plot of plots)
      if (plot.scales.x.min !== min || plot.scales.x.max !== max) plot.setScale('x', { min, max });
  }

  for (const { title, series } of charts) {
    const options: uPlot.Options = {
      ...size(),
      title,
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
      cursor: { sync: { key: 'report' } },
      scales: { y: { range: (_, __, max) => [0, Math.max(1, max) * 1.05] } },
      axes: [{}, { size: 80 }],
      series: [{}, ...series.map(({ label }) => ({ label, width: 1.5, ...LOOKS[label] }))],
      hooks: { setScale: [follow] },
    };
    plots.push(new uPlot(options, [times, ...series.map(({ values }) => values)], holder));
  }

  addEventListener('resize', () => {
    for (const plot of plots) plot.setSize(size());
  });
}
