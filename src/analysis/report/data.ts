// What a report is made of. Both its markup and its script take this.
import { describePages, PAGES_PER_MB } from '../../base/sizes.ts';

/** Each is a class in report.css, which gives its colour and its dashes. */
export type Look =
  | ('kernel' | 'programs' | 'cache' | 'free' | 'other' | 'limit')
  | ('out' | 'in' | 'recorded' | 'simulated' | 'what-if')
  | `line-${number}`;

export type Unit = 'MB' | '%' | 'pages/s';

export interface Series {
  label: string;
  look: Look;
  /** An area lies on top of those before it. Any other series is a line. */
  isArea?: boolean;
  /** Null where nothing was recorded. */
  values: (number | null)[];
}

export interface Chart {
  title: string;
  /** What it shows, for those who cannot see it. */
  summary: string;
  unit: Unit;
  /** Seconds on the recording machine's clock or, with `isBySize`, megabytes of memory. */
  x: number[];
  isBySize?: boolean;
  series: Series[];
  marks: { x: number; label: string }[];
  /** The part that a replay was fitted on ends here. */
  fittedUntil?: number;
}

/** Each figure in `html` names its chart. */
export interface Report {
  title: string;
  html: string;
  charts: Record<string, Chart>;
}

export function amountOf(value: number, unit: Unit): string {
  if (unit === 'MB') return describePages(value * PAGES_PER_MB);
  const figure = value.toLocaleString('en', { maximumFractionDigits: value < 100 ? 1 : 0 });
  return unit === '%' ? `${figure}%` : `${figure}/s`;
}

const inUtc = (at: number): string => new Date(at * 1000).toISOString();

/** Such as "2026-01-05", as in the findings. */
export const dateOf = (at: number): string => inUtc(at).slice(0, 10);
export const clockOf = (at: number, withSeconds = at % 60 !== 0): string => inUtc(at).slice(11, withSeconds ? 19 : 16);
export const momentOf = (at: number): string => `${dateOf(at)} ${clockOf(at)}`;
export const periodOf = (from: number, to: number): string =>
  `${dateOf(from)} ${clockOf(from, false)} to ${dateOf(to) === dateOf(from) ? '' : `${dateOf(to)} `}${clockOf(to, false)}`;
