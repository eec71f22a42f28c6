// How the terminal's room is shared among the dashboard's parts.
import { sum } from '../../base/numbers.ts';
import type { Picture } from '../../partition/picture.ts';
import { freeListHeights } from './free-lists.ts';
import { ruleCount, sentenceRows } from './lrud.ts';

export const STATE = ['memory', 'lrud', 'free', 'frames'] as const;
export const TRENDS = ['response', 'po', 'pi', 'sr', 'fr', 'fre', 'numperm', 'axis'] as const;
export type Block = (typeof STATE)[number] | (typeof TRENDS)[number];

/** From this width the charts stand beside the rest. */
const SIDE_BY_SIDE = 160;
const NARROWEST_STATE = 78;
const MOST_ROWS = 27;
/** The prompt, the status line and some output. */
const SHELL_ROWS = 6;
export const DIVIDER = ' │';

export interface Column {
  width: number;
  /** Those that there is room for, from the top. */
  blocks: [Block, height: number][];
  /** Whether there is room for a blank row after each part of the state. */
  spaced: boolean;
}

/** Heights to give, the most needed first. One that does not fit is passed over. */
function wishes(picture: Picture, width: number): [Block | 'spaces', number][] {
  const [least, middling, whole] = freeListHeights(picture, width);
  const charts = (height: number, ...names: Block[]) => names.map((name): [Block, number] => [name, height]);
  return [
    ['memory', 3],
    ['lrud', sentenceRows(width)],
    ...charts(1, 'response', 'po', 'axis', 'pi'),
    ['free', least],
    ['frames', 2],
    ['sr', 1],
    ['response', 2],
    ...charts(1, 'fr', 'fre'),
    ['free', middling],
    ...charts(2, 'po', 'pi'),
    ['numperm', 1],
    ['response', 3],
    ['lrud', sentenceRows(width) + ruleCount(picture)],
    ['free', whole],
    ['spaces', STATE.length],
    ['frames', 3],
    ['memory', 4],
    ...charts(2, 'sr', 'fr', 'fre', 'numperm'),
    ...[3, 4, 5].flatMap((height) => [...charts(height + 1, 'response'), ...charts(height, 'po', 'pi')]),
    ...charts(3, 'sr', 'fr', 'fre', 'numperm'),
    ...[4, 5, 6, 7, 8, 9].flatMap((height) => charts(height, 'frames')),
  ];
}

function column(picture: Picture, names: readonly Block[], width: number, rows: number, first: Block[]): Column {
  const heights = new Map<Block | 'spaces', number>();
  const all = wishes(picture, width).filter(([name]) => names.includes(name === 'spaces' ? 'memory' : name));
  // lrud is explained with its table of rules.
  const needed = first.flatMap((block) => all.filter(([name]) => name === block).slice(0, block === 'lrud' ? 2 : 1));
  for (const [name, height] of [...needed, ...all]) {
    const more = height - (heights.get(name) ?? 0);
    if (more > 0 && sum([...heights.values()]) + more <= rows) heights.set(name, height);
  }
  const blocks = names.map((name): [Block, number] => [name, heights.get(name) ?? 0]);
  return { width, blocks: blocks.filter(([, height]) => height > 0), spaced: heights.has('spaces') };
}

/** The rows that the dashboard takes below its title. */
export const rowsFor = (rows: number): number =>
  Math.min(MOST_ROWS, rows - 1 - Math.max(SHELL_ROWS, Math.floor(rows * 0.28)));

/** Each column leaves one character on its left, for the mark of the part being explained. That part comes `first`. */
export function columnsFor(picture: Picture, width: number, rows: number, first: Block[]): Column[] {
  if (width < SIDE_BY_SIDE - 1) return [column(picture, [...STATE, ...TRENDS], width - 1, rows, first)];
  const state = Math.max(NARROWEST_STATE, Math.floor(width * 0.42));
  return [
    column(picture, STATE, state, rows, first),
    column(picture, TRENDS, width - state - DIVIDER.length - 2, rows, first),
  ];
}
