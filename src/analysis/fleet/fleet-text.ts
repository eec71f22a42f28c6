// A fleet as one table: for the terminal, a spreadsheet or the page.
import { describePages, MB, PAGE } from '../../base/sizes.ts';
import { lines, printable, table } from '../../base/text.ts';
import { HEADROOM, type Sizing } from '../size/size.ts';
import type { HostReport } from './fleet.ts';

export type Cell = string | { text: string; value: number };

export interface Table {
  headings: string[];
  rows: Cell[][];
}

const amount = (bytes: number): Cell => ({ text: describePages(bytes / PAGE), value: bytes });
const count = (value: number): Cell => ({ text: String(value), value });
export const textOf = (cell: Cell): string => (typeof cell === 'string' ? cell : cell.text);

export function adviceTable(hosts: HostReport[]): Table {
  const rows = hosts.map(({ host, findings, days }) => {
    const [first, ...others] = findings;
    const also = others.filter(({ severity }) => severity !== 'info').map(({ id }) => id);
    const worst = ['critical', 'warning', 'info'].find((severity) => findings.some((one) => one.severity === severity));
    const files = new Set(days.flatMap((day) => day.files));
    return [
      host,
      worst ?? 'unknown',
      first?.id ?? 'too little data',
      also.join(' '),
      count(files.size),
      first?.certain ? 'yes' : 'NO',
    ];
  });
  return { headings: ['host', 'severity', 'finding', 'also', 'files', 'certain'], rows };
}

export function sizeTable(hosts: HostReport[]): Table {
  const rows = hosts.flatMap(({ host, sizing }) => {
    if (!sizing) return [];
    const { current, least, recommended, reliable, cache, hours } = sizing;
    return [
      [
        host,
        ...[current, least, recommended].map(amount),
        reliable ? 'yes' : 'NO',
        ...[cache.now, cache.recommended].map(amount),
        { text: hours.toFixed(1), value: hours },
      ],
    ];
  });
  return {
    headings: ['host', 'current', 'least', 'recommended', 'reliable', 'cache now', 'cache then', 'hours'],
    rows,
  };
}

export const tableLines = ({ headings, rows }: Table, leftColumns: number): string[] =>
  table([headings, ...rows.map((row) => row.map((cell) => printable(textOf(cell)).replace(/\s/g, ' ')))], leftColumns);

/** Sizes are in bytes. Text that a spreadsheet would take for a formula gets an apostrophe first. */
export function csvOf({ headings, rows }: Table): string {
  const field = (cell: Cell): string => {
    if (typeof cell !== 'string') return String(cell.value);
    const text = printable(cell).replace(/^\s*[=+@-]/, "'$&");
    return /[",;\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return lines([headings, ...rows].map((row) => row.map(field).join(',')));
}

export function readCost({ reads, cache, caution }: Sizing): string {
  const rate = (bytes: number): string => `${(bytes / MB).toFixed(1)} MB/s`;
  if (caution) return caution;
  if (cache.recommended >= cache.now) return 'Its cache would be no smaller, so its disks would read no more.';
  const extra =
    reads.mostExtra === undefined
      ? "an unknown amount: the recording lacks nmon's FILE section"
      : reads.mostExtra < MB / 20
        ? 'next to nothing'
        : `at most ${rate(reads.mostExtra)}`;
  return `Its disks read ${rate(reads.now)} now. The smaller cache would add ${extra}.`;
}

export const SIZE_NOTES = [
  `"least" is the least memory with which the recorded time did not page in a replay. "recommended" adds ${100 * HEADROOM}%, and is then rounded up.`,
  "A day is not a month's end: record the busiest one before you take memory away.",
  'Where "reliable" is NO, the sizes are not to be acted on.',
];
