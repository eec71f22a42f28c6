// A row as runs of styled text, so that it can be measured and cut before it is painted.
import { sum } from '../../base/numbers.ts';
import { left } from '../../base/text.ts';
import { paint, type Style } from '../paint.ts';

export type Run = [text: string, style?: Style];
export type Row = Run[];

/** The columns for a part's name. */
export const GUTTER = 11;
export const LEVELS = ' ▁▂▃▄▅▆▇█';

export const widthOf = (row: Row): number => sum(row.map(([text]) => text.length));
export const named = (name: string, ...rest: Row): Row => [[left(name, GUTTER), 'bold'], ...rest];

/** The first wording that fits, or else the last. */
export const fitting = (width: number, ...wordings: string[]): string =>
  wordings.find(({ length }) => length <= width) ?? wordings[wordings.length - 1];

/** A user's name for something, one column to a character. */
export const plain = (name: string): string => name.replace(/[^ -~]/gu, '?');

/** In at most six columns. */
export const brief = (value: number): string =>
  value >= 99_999_500
    ? `${Math.round(value / 1e6)}M`
    : value >= 999_999.5
      ? `${Math.round(value / 1e3)}k`
      : String(Math.round(value));

/** Cut or padded to exactly this width. */
export function sized(row: Row, width: number): Row {
  let room = width;
  const cut = row.map(([text, style]): Run => {
    const kept = text.slice(0, room);
    room -= kept.length;
    return [kept, style];
  });
  return [...cut, [' '.repeat(room)]];
}

/** Each change of style costs time to draw, so neighbours of one style are joined. */
export function painted(row: Row): string {
  const runs: Row = [];
  for (const [text, style] of row) {
    const last = runs.at(-1);
    if (last && last[1] === style) last[0] += text;
    else if (text) runs.push([text, style]);
  }
  return runs
    .map(([text, style]) => (style && text.trim() ? paint(style, text) : text))
    .join('')
    .trimEnd();
}
