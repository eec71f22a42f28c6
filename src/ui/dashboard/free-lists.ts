// Each pool's free list against minfree and maxfree, and the compressed pool.
import { describePages } from '../../base/sizes.ts';
import { left, right } from '../../base/text.ts';
import type { Picture } from '../../partition/picture.ts';
import type { Style } from '../paint.ts';
import { brief, fitting, GUTTER, LEVELS, named, type Row, widthOf } from './row.ts';

const FIGURE = 9;
const [NARROWEST_THIRD, WIDEST_THIRD] = [3, 8];

/** A third each for: below minfree, up to maxfree, and as much again. From 0 to 3. */
function thirdsOf({ limits: { minfree, maxfree } }: Picture, free: number): number {
  if (free < minfree) return free / minfree;
  return free < maxfree ? 1 + (free - minfree) / (maxfree - minfree) : Math.min(3, 1 + free / maxfree);
}

const styleOf = (thirds: number): Style => (thirds < 0.5 ? 'red' : thirds < 1 ? 'yellow' : 'green');
const nameOf = ({ srads }: Picture, pool: number): string => `${srads ? `SRAD ${srads[pool]} ` : ''}pool ${pool}`;
const nameWidth = (picture: Picture): number => nameOf(picture, picture.freeLists.length - 1).length + 1;
const gaugeWidth = (picture: Picture, third: number): number => nameWidth(picture) + 3 * third + 4 + FIGURE;

/** The pools of one page size. `each` of its pages makes up that many 4 KB frames. */
interface Lists {
  name: string;
  free: number[];
  each: number;
}

const listsOf = ({ freeLists, mediumFreeLists }: Picture): Lists[] =>
  mediumFreeLists
    ? [
        { name: 'free 4 KB', free: freeLists, each: 1 },
        { name: 'free 64 KB', free: mediumFreeLists, each: 16 },
      ]
    : [{ name: 'free list', free: freeLists, each: 1 }];

function gauge(picture: Picture, { free, each }: Lists, pool: number, third: number): Row {
  const thirds = thirdsOf(picture, free[pool] * each);
  const cells = [0, 1, 2].flatMap((part): Row => {
    const filled = Math.floor(third * Math.min(1, Math.max(0, thirds - part)));
    return [[part ? '|' : '['], [left('='.repeat(filled), third), styleOf(thirds)]];
  });
  const figure = each > 1 ? `${brief(free[pool])}x${each}` : brief(free[pool]);
  return [[left(nameOf(picture, pool), nameWidth(picture))], ...cells, [`] ${left(figure, FIGURE - 1)}`]];
}

/** For more pools than there is room for: the emptiest, and a small bar for each. */
function summary(picture: Picture, lists: Lists, third: number, width: number, tall: boolean): Row[] {
  const { srads } = picture;
  const lowest = gauge(picture, lists, lists.free.indexOf(Math.min(...lists.free)), third);
  const bars = lists.free.map((free, pool): Row[number] => {
    const thirds = thirdsOf(picture, free * lists.each);
    const gap = pool > 0 && srads?.[pool] !== srads?.[pool - 1] ? ' ' : '';
    return [gap + LEVELS[1 + Math.floor((thirds * 7) / 3)], styleOf(thirds)];
  });
  const words = ` lowest of ${lists.free.length}`;
  const room = width - GUTTER - widthOf(lowest) - words.length - 2;
  const first = named(lists.name, ...lowest, [words, 'dim']);
  if (!tall) return [widthOf(bars) <= room ? [...first, [': ', 'dim'], ...bars] : first];
  const order = srads ? ' each pool, by SRAD' : ' each pool';
  return [first, named('', ...bars, [order, 'dim'])];
}

function compressedRow({ compressed }: Picture, width: number): Row[] {
  if (!compressed) return [];
  const [size, most, holds] = [compressed.poolSize, compressed.most, compressed.compressed].map(describePages);
  const filled = Math.min(12, Math.round((12 * compressed.poolSize) / Math.max(1, compressed.most)));
  const words = fitting(
    width - GUTTER - 15,
    `${size} of at most ${most}, holding ${holds} of pages`,
    `${size} of ${most}, holds ${holds}`,
  );
  return [named('compressed', ['['], [left('='.repeat(filled), 12), filled < 12 ? 'green' : 'red'], [`] ${words}`])];
}

const mostAcross = (picture: Picture, width: number): number =>
  Math.max(1, Math.floor((width - GUTTER + 1) / (gaugeWidth(picture, NARROWEST_THIRD) + 1)));

/** The rows that it needs at least, to give every pool a small bar, and to give each a gauge. */
export function freeListHeights(picture: Picture, width: number): [least: number, middling: number, whole: number] {
  const others = picture.compressed ? 2 : 1;
  const sizes = listsOf(picture).length;
  const rows = Math.ceil(picture.freeLists.length / mostAcross(picture, width));
  return [others + sizes, others + sizes * Math.min(2, rows), others + sizes * rows];
}

export function freeListRows(picture: Picture, width: number, height: number): Row[] {
  const pools = picture.freeLists.length;
  const [least, , whole] = freeListHeights(picture, width);
  const isWhole = height >= whole;
  const rows = Math.ceil(pools / mostAcross(picture, width));
  const across = Math.ceil(pools / rows);
  const room = Math.floor((width - GUTTER + 1) / across) - 1 - gaugeWidth(picture, 0);
  const third = isWhole ? Math.max(2, Math.min(WIDEST_THIRD, Math.floor(room / 3))) : NARROWEST_THIRD;
  const gauges = listsOf(picture).flatMap((lists) => {
    if (!isWhole) return summary(picture, lists, third, width, height > least);
    const all = lists.free.map((_, pool): Row => [...gauge(picture, lists, pool, third), [' ']]);
    return Array.from({ length: rows }, (_, row) =>
      named(row ? '' : lists.name, ...all.slice(row * across, (row + 1) * across).flat()),
    );
  });
  const first = GUTTER + nameWidth(picture) + 1 + third;
  const { minfree, maxfree } = picture.limits;
  const limits = `${right(`minfree ${minfree}^`, first + 1)}${' '.repeat(third)}^maxfree ${maxfree}`;
  return [...gauges, [[limits]], ...compressedRow(picture, width)];
}
