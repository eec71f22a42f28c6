// The dashboard's rows. Every part is told apart by its characters, so colour only helps.
import { largest, percent } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import { left, right } from '../base/text.ts';
import { SECOND } from '../machine/timers.ts';
import { type FrameMap, type Picture, SHADES, type Shade } from '../partition/picture.ts';
import { paint, type Style } from './paint.ts';
import { type Sample, SERIES } from './trend.ts';

const LOOK: Record<Shade, [character: string, style: Style]> = {
  pinned: ['#', 'red'],
  computational: ['█', 'yellow'],
  persistent: ['▒', 'magenta'],
  client: ['░', 'cyan'],
  free: ['·', 'dim'],
};
const LEVELS = ' ▁▂▃▄▅▆▇█';
const LABEL = 7;
const POOL_WIDTH = 38;
/** The title, memory's three rows, two headings, the sparklines and the row under them. */
const FIXED_ROWS = 7 + SERIES.length;
/** Left for the prompt, the status line and some output. */
const SHELL_ROWS = 7;

export interface Layout {
  width: number;
  /** The most rows in all. */
  height: number;
  poolRows: number;
  mapRows: number;
}

export function layoutFor(columns: number, rows: number, pools: number): Layout {
  const width = Math.max(20, columns - 1);
  const spare = Math.max(2, Math.min(rows - SHELL_ROWS, Math.ceil(rows * 0.6) + 2) - FIXED_ROWS);
  const poolRows = Math.min(Math.ceil(pools / Math.max(1, Math.floor(width / POOL_WIDTH))), Math.floor(spare / 2));
  return { width, height: Math.max(0, rows - 4), poolRows, mapRows: Math.min(10, spare - poolRows) };
}

export const mapCells = ({ width, mapRows }: Layout): number => (width - LABEL) * mapRows;

const shade = (name: Shade, count: number): string => paint(LOOK[name][1], LOOK[name][0].repeat(Math.max(0, count)));
const brief = (value: number): string =>
  value >= 1e7
    ? `${Math.round(value / 1e6)}M`
    : value >= 1e5
      ? `${Math.round(value / 1e3)}k`
      : String(Math.round(value));

/** Labels under a bar, each at or just after its mark. */
function marks(width: number, points: [at: number, label: string][]): string {
  let row = '';
  for (const [at, label] of points.toSorted(([a], [b]) => a - b)) {
    const fits = at + label.length + 1 <= width;
    row = fits ? `${left(row, at)}^${label} ` : `${left(row, Math.max(0, at - label.length))}${label}^`;
  }
  return row.slice(0, width);
}

/** File pages fill from the right, so the limits on them are measured from there. */
function memoryRows({ memory, limits }: Picture, width: number): string[] {
  const total = memory.memory - memory.stolen;
  const parts: [Shade, number][] = [
    ['pinned', memory.pinned],
    ['computational', memory.working - memory.pinned],
    ['free', memory.free],
    ['persistent', memory.persistent],
    ['client', memory.client + memory.compressed],
  ];
  const cells = width - LABEL;
  let pages = 0;
  const bar = parts.map(([name, size]) => {
    const from = Math.round((pages * cells) / total);
    pages += size;
    return shade(name, Math.round((pages * cells) / total) - from);
  });
  const point = (limit: number, name: string): [number, string] => [
    Math.min(cells - 1, Math.round(((total - limit) * cells) / total)),
    `${name} ${Math.round(percent(limit, memory.lruable))}%`,
  ];
  const upper =
    limits.maxperm === limits.maxclient
      ? [point(limits.maxperm, 'maxperm, maxclient')]
      : [point(limits.maxperm, 'maxperm'), point(limits.maxclient, 'maxclient')];
  const legend = parts.map(
    ([name, size]) =>
      `${shade(name, 1)} ${width < 95 && name === 'computational' ? 'comp' : name} ${Math.round(percent(size, total))}%`,
  );
  return [
    left('memory', LABEL) + bar.join(''),
    ' '.repeat(LABEL) + marks(cells, [...upper, point(limits.minperm, 'minperm')]),
    ' '.repeat(LABEL) + legend.join('  '),
  ];
}

/** Each gauge gives a third to each of: below minfree, up to maxfree, and as much again. */
function poolRows(
  { freeLists, srads, limits: { minfree, maxfree } }: Picture,
  { width, poolRows: rows }: Layout,
): string[] {
  const third = (from: number, to: number, free: number, style: Style): string => {
    const filled = Math.round(7 * Math.min(1, Math.max(0, (free - from) / Math.max(1, to - from))));
    return paint(style, '='.repeat(filled)) + ' '.repeat(7 - filled);
  };
  const gauges = freeLists.map((free, index) => {
    const thirds = [
      third(0, minfree, free, free < minfree / 2 ? 'red' : 'green'),
      third(minfree, maxfree, free, 'green'),
      third(maxfree, 2 * maxfree, free, 'green'),
    ];
    return `${left(srads ? `s${srads[index]} p${index}` : `pool ${index}`, LABEL)}[${thirds.join('|')}]${right(brief(free), 6)}`;
  });
  const across = Math.max(1, Math.floor(width / POOL_WIDTH));
  const hidden =
    freeLists.length > across * rows
      ? `; ${across * rows} of ${freeLists.length} pools, least ${brief(Math.min(...freeLists))}`
      : '';
  const grid = Array.from({ length: rows }, (_, row) => gauges.slice(row * across, (row + 1) * across).join(' '));
  return [
    paint('dim', `free lists${srads ? ' by SRAD and pool' : ''}: | minfree ${minfree} | maxfree ${maxfree}${hidden}`),
    ...grid,
  ];
}

function mapRows(map: FrameMap, { width, mapRows: rows }: Layout): string[] {
  const across = width - LABEL;
  const glyphs = map.cells.map((cell, index): [string, Style] => {
    if (index === map.hand) return ['@', 'bold'];
    return index === map.bucket?.[0] ? ['[', 'bold'] : index === map.bucket?.[1] ? [']', 'bold'] : LOOK[SHADES[cell]];
  });
  const drawn = (row: number): string => {
    const runs: [string, Style][] = [];
    for (const [character, style] of glyphs.slice(row * across, (row + 1) * across)) {
      if (runs.at(-1)?.[1] === style) runs[runs.length - 1][0] += character;
      else runs.push([character, style]);
    }
    return left(row ? '' : 'frames', LABEL) + runs.map(([text, style]) => paint(style, text)).join('');
  };
  const state =
    map.hand === undefined ? 'lrud has not run yet' : `[ ] bucket, @ hand, ${map.secondPass ? 'second' : 'first'} pass`;
  return [
    paint('dim', `${map.lists ? 'list' : 'frame table'} scan: ${state}`),
    ...Array.from({ length: rows }, (_, row) => drawn(row)),
  ];
}

function sparklines(samples: Sample[], width: number): string[] {
  const across = Math.max(1, width - LABEL - 18);
  const shown = samples.slice(-across);
  const rows = SERIES.map((name) => {
    const peak = largest(shown.map((sample) => sample[name]));
    const line = shown.map((sample) => LEVELS[peak < 0.5 ? 0 : Math.ceil((sample[name] * 8) / peak)]).join('');
    const style = name === 'pi' || name === 'po' ? 'red' : name === 'ms' ? 'green' : 'blue';
    return `${left(name === 'ms' ? 'req ms' : name, LABEL)}${paint(style, right(line, across))}${right(brief(shown.at(-1)?.[name] ?? 0), 7)}${paint('dim', ` max ${brief(peak)}`)}`;
  });
  const tuned = right(shown.map((sample) => (sample.tuned ? '^' : '─')).join(''), across).replace(/ /g, '─');
  return [...rows, paint('dim', `${'─'.repeat(LABEL)}${tuned} ^ tunable changed`)];
}

export function dashboardRows(picture: Picture, samples: Sample[], layout: Layout): string[] {
  const allowed = { any: 'any page', file: 'file pages', client: 'client pages' }[picture.target];
  const title = `── ${describePages(picture.memory.memory)}, up ${Math.floor(picture.now.time / SECOND)} s ── lrud may steal ${allowed} ── F2 closes `;
  const rows = [
    paint('dim', title.padEnd(layout.width, '─')),
    ...memoryRows(picture, layout.width),
    ...poolRows(picture, layout),
    ...(picture.map ? mapRows(picture.map, layout) : []),
    ...sparklines(samples, layout.width),
  ];
  return rows.slice(0, layout.height);
}
