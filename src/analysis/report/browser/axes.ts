// The charts' axes: the recording's own clock, and amounts with their units.
import type uPlot from 'uplot';
import { amountOf, clockOf, dateOf, type Unit } from '../data.ts';

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const times = (unit: number, counts: number[]): number[] => counts.map((count) => count * unit);
const TIME_STEPS = [
  ...[1, MINUTE].flatMap((unit) => times(unit, [1, 2, 5, 10, 15, 30])),
  ...times(HOUR, [1, 2, 3, 4, 6, 12]),
  ...times(DAY, [1, 2, 4, 7, 14, 30, 90, 365, 3650, 36_500]),
];
const SIZE_STEPS = Array.from({ length: 32 }, (_, power) => 2 ** power);

export const FONT = '12px system-ui, sans-serif';
const PLAIN: uPlot.Axis = {
  font: FONT,
  stroke: '#4d5866',
  grid: { stroke: '#e6e9ed', width: 1 },
  ticks: { show: false },
};

const sizeTick = (megabytes: number): string =>
  megabytes >= 1024 ? `${Number((megabytes / 1024).toFixed(2))} GB` : megabytes ? `${megabytes} MB` : '0';

export const sizeAxis: uPlot.Axis = { ...PLAIN, incrs: SIZE_STEPS, values: (_, ticks) => ticks.map(sizeTick) };

/** The date stands under the first time, and under each that begins another day. */
export const timeAxis: uPlot.Axis = {
  ...PLAIN,
  size: 38,
  space: 84,
  incrs: TIME_STEPS,
  grid: { show: false },
  ticks: { stroke: '#aab3bd', width: 1, size: 4 },
  gap: 3,
  lineGap: 1.2,
  values: (_, ticks, __, ___, step) =>
    ticks.map((at, index) => {
      if (step >= DAY) return dateOf(at);
      const isNewDay = index === 0 || dateOf(at) !== dateOf(ticks[index - 1]);
      return clockOf(at, step < MINUTE) + (isNewDay ? `\n${dateOf(at)}` : '');
    }),
};

export function amountAxis(unit: Unit): uPlot.Axis {
  const common = { size: 76, space: 26 };
  if (unit === 'MB') return { ...sizeAxis, ...common };
  return { ...PLAIN, ...common, values: (_, ticks) => ticks.map((value) => (value ? amountOf(value, unit) : '0')) };
}
