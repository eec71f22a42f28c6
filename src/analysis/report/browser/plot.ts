// One chart, drawn with uPlot. Its colours and dashes are those of its key, which report.css sets.
import uPlot from 'uplot';
import type { Chart, Series } from '../data.ts';
import { amountAxis, FONT, sizeAxis, timeAxis } from './axes.ts';

const INK = '#1b2430';
const LABEL_ROW = 16;
/** A few stray pages must not fill a chart. */
const LEAST_TOP = { MB: 16, '%': 100, 'pages/s': 10 };

/** Each area's values become those of its top edge. */
function stacked(series: Series[]): (number | null)[][] {
  const below: number[] = [];
  return series.map(({ isArea, values }) =>
    values.map((value, index) => {
      if (!isArea || value === null) return value;
      below[index] = (below[index] ?? 0) + value;
      return below[index];
    }),
  );
}

function lookOf({ isArea, values }: Series, swatch: Element, hasDots: boolean): uPlot.Series {
  const style = getComputedStyle(swatch);
  const [colour, edge, dashes, width] = ['colour', 'edge', 'dashes', 'width'].map((name) =>
    style.getPropertyValue(`--${name}`).trim(),
  );
  const stroke = edge || colour;
  // A value between two gaps has no line to be on.
  const dots = [...values.keys()].filter(
    (index) =>
      values[index] !== null &&
      (hasDots || ((values[index - 1] ?? null) === null && (values[index + 1] ?? null) === null)),
  );
  return {
    stroke,
    fill: isArea ? colour : undefined,
    width: isArea ? 1 : Number(width || 2),
    dash: dashes ? dashes.split(' ').map((length) => Number(length) * uPlot.pxRatio) : undefined,
    points: { show: false, filter: dots, size: hasDots ? 9 : 4, fill: stroke },
  };
}

function withPen(plot: uPlot, draw: (pen: CanvasRenderingContext2D, ratio: number) => void): void {
  const pen = plot.ctx;
  pen.save();
  Object.assign(pen, {
    font: `600 ${FONT.replace('12', String(12 * uPlot.pxRatio))}`,
    textAlign: 'left',
    textBaseline: 'bottom',
  });
  draw(pen, uPlot.pxRatio);
  pen.restore();
}

function shadeFitted(plot: uPlot, until: number): void {
  const { left, top, width, height } = plot.bbox;
  const shaded = Math.min(width, plot.valToPos(until, 'x', true) - left);
  if (shaded <= 0) return;
  withPen(plot, (pen, ratio) => {
    pen.fillStyle = '#edf0f4';
    pen.fillRect(left, top, shaded, height);
    pen.fillStyle = '#4d5866';
    pen.fillText('fitted *', left, top - 3 * ratio);
  });
}

/** Labels that would meet go on rows of their own. */
function drawMarks(plot: uPlot, marks: Chart['marks'], isLabelled: boolean): void {
  const { left, top, width, height } = plot.bbox;
  withPen(plot, (pen, ratio) => {
    const ends: number[] = [];
    for (const { x, label } of marks.toSorted((a, b) => a.x - b.x)) {
      const at = plot.valToPos(x, 'x', true);
      if (at < left - 1 || at > left + width + 1) continue;
      // A band lets a peak that is one pixel wide show through, where a line would hide it.
      pen.fillStyle = '#1b24302e';
      pen.fillRect(at - 4 * ratio, top, 8 * ratio, height);
      pen.fillStyle = INK;
      pen.fill(new Path2D(`M${at} ${top + 4 * ratio}l${-5 * ratio} ${-7 * ratio}h${10 * ratio}z`));
      if (!isLabelled) continue;
      const length = pen.measureText(label).width;
      const start = Math.max(left, Math.min(at - length / 2, left + width - length));
      const row = [...ends, -Infinity].findIndex((end) => end + 10 * ratio < start);
      ends[row] = start + length;
      pen.fillText(label, start, top - (4 + row * LABEL_ROW) * ratio);
    }
  });
}

export function plotIn(holder: HTMLElement, chart: Chart, [min, max]: number[], hooks: uPlot.Hooks.Arrays): uPlot {
  const { x, series, unit, marks, isBySize = false, fittedUntil } = chart;
  const swatches = holder.parentElement?.querySelectorAll('.key i') ?? [];
  const tops = stacked(series);
  const areas = series.filter(({ isArea }) => isArea).length;
  // Each area is filled down to the axis, so the highest is drawn first.
  const order = [...series.keys()].map((index) => (index < areas ? areas - 1 - index : index));
  const isLabelled = isBySize || holder.matches('.tall > *');
  const size = () => ({ width: holder.clientWidth, height: holder.clientHeight });
  const options: uPlot.Options = {
    ...size(),
    padding: [isBySize ? 3 * LABEL_ROW + 4 : isLabelled || fittedUntil ? LABEL_ROW + 4 : 8, 36, 0, 0],
    legend: { show: false },
    cursor: {
      y: false,
      points: { show: false },
      drag: { x: !isBySize, setScale: false, dist: 4 },
      bind: { dblclick: () => null },
    },
    scales: {
      x: { time: false, min, max },
      y: { range: (_, __, most) => [0, Math.max(LEAST_TOP[unit], (most ?? 0) * (unit === '%' ? 1 : 1.04))] },
    },
    axes: [isBySize ? { ...sizeAxis, size: 30, gap: 9, space: 70 } : timeAxis, amountAxis(unit)],
    series: [{}, ...order.map((index) => lookOf(series[index], swatches[index], isBySize))],
    hooks: {
      ...hooks,
      drawClear: [(plot) => fittedUntil && shadeFitted(plot, fittedUntil)],
      draw: [(plot) => drawMarks(plot, marks, isLabelled)],
    },
  };
  const plot = new uPlot(options, [x, ...order.map((index) => tops[index])], holder);
  new ResizeObserver(() => holder.clientWidth > 0 && holder.clientWidth !== plot.width && plot.setSize(size())).observe(
    holder,
  );
  return plot;
}
