// Memory by kind. The file cache comes first, so that its end can be read against its limits.
import { percent } from '../../base/numbers.ts';
import { describePages } from '../../base/sizes.ts';
import type { Picture, Shade } from '../../partition/picture.ts';
import type { Style } from '../paint.ts';
import { GUTTER, named, type Row, widthOf } from './row.ts';
import { type Point, ruler } from './ruler.ts';

type Kind = Shade | 'deficit';

export const LOOK: Record<Kind, [character: string, style: Style]> = {
  client: ['░', 'cyan'],
  persistent: ['▒', 'blue'],
  free: ['·', 'dim'],
  computational: ['█', 'yellow'],
  pinned: ['#', 'magenta'],
  deficit: ['x', 'red'],
};

function kindsOf({ memory }: Picture): [Kind, number][] {
  const { file, persistent, free, pinned, deficit } = memory;
  const kinds: [Kind, number][] = [
    ['client', file - persistent],
    ['persistent', persistent],
    ['free', free],
    ['computational', memory.working + memory.text - pinned],
    ['pinned', pinned],
    ['deficit', deficit],
  ];
  return kinds.filter(([kind, pages]) => pages > 0 || kind === 'free');
}

const sizeOf = (pages: number): string => (pages < 256 ? `${4 * pages} KB` : describePages(pages));

function legend(kinds: [Kind, number][], width: number): Row {
  const both = kinds.filter(([kind]) => kind === 'client' || kind === 'persistent').length > 1;
  // vmstat counts pinned pages as computational too.
  const cache = (kind: Kind): string => {
    if (kind === 'computational') return 'unpinned computational';
    return kind !== 'client' && kind !== 'persistent' ? kind : both ? `${kind} files` : 'file cache';
  };
  const short = (kind: Kind): string => cache(kind).replace('utational', '');
  const terse = (pages: number): string => sizeOf(pages).replace(/ (.)B/, '$1');
  const worded = (indent: number, gap: string, words: (kind: Kind, pages: number) => string): Row => [
    [' '.repeat(indent)],
    ...kinds.flatMap(([kind, pages], index): Row => [[index ? gap : ''], LOOK[kind], [` ${words(kind, pages)}`]]),
  ];
  const wordings = [
    worded(GUTTER, '   ', (kind, pages) => `${cache(kind)} ${sizeOf(pages)}`),
    worded(GUTTER, '  ', (kind, pages) => `${cache(kind)} ${terse(pages)}`),
    worded(GUTTER, '  ', (kind, pages) => `${short(kind)} ${terse(pages)}`),
    worded(0, ' ', (kind, pages) => `${short(kind).replace(' files', '')} ${terse(pages)}`),
    worded(0, ' ', (kind, pages) => `${kind.replace('utational', '')} ${terse(pages)}`),
    worded(0, ' ', (kind) => kind.replace('utational', '')),
  ];
  return wordings.find((row) => widthOf(row) <= width) ?? wordings[wordings.length - 1];
}

export const limitPercent = ({ limits, memory }: Picture, name: 'minperm' | 'maxperm' | 'maxclient'): string =>
  `${Math.round(percent(limits[name], memory.lruable))}%`;

/** The bar, the limits under it, and the legend. */
export function memoryRows(picture: Picture, width: number, height: number): Row[] {
  const { memory, limits } = picture;
  const cells = width - GUTTER;
  const cellAt = (pages: number): number => Math.round((pages * cells) / (memory.memory - memory.stolen));
  const kinds = kindsOf(picture);
  let sofar = 0;
  const bar: Row = kinds.map(([kind, pages]) => {
    const from = cellAt(sofar);
    sofar += pages;
    return [LOOK[kind][0].repeat(cellAt(sofar) - from), LOOK[kind][1]];
  });
  const point = (name: 'minperm' | 'maxperm' | 'maxclient', label: string = name): Point => [
    GUTTER + Math.min(cells - 1, Math.max(0, cellAt(limits[name]) - 1)),
    `${width < 72 ? label.replace(/perm.*/, '') : label} ${limitPercent(picture, name)}`,
  ];
  const upper =
    limits.maxperm === limits.maxclient
      ? [point('maxperm', 'maxperm, maxclient')]
      : [point('maxclient'), point('maxperm')];
  const bars = Array.from({ length: Math.max(1, height - 2) }, (_, row) => named(row ? '' : 'memory', ...bar));
  return [...bars, [[ruler([point('minperm'), ...upper], width)]], legend(kinds, width)];
}
