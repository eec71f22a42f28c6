// vi's motions, over lines of text. The editor and the prompt's vi mode share them.
export interface Position {
  row: number;
  column: number;
}

/** How an operator takes a motion: up to its end, through it, or as whole lines. */
export interface Target extends Position {
  reach: 'before' | 'through' | 'lines';
}

export interface Find {
  key: string;
  character: string;
}

export const firstWord = (line: string): number =>
  Math.min(line.length - line.trimStart().length, Math.max(0, line.length - 1));

/** Words are runs of one class: 0 is blank. A big word has only one other class. */
const classOf = (character: string | undefined, big: boolean): number =>
  character === undefined || /\s/.test(character) ? 0 : big || /[\p{L}\d_]/u.test(character) ? 1 : 2;

/** Steps through the text. Each line's end counts as one blank place. */
class Walker {
  row: number;
  column: number;

  constructor(
    private readonly lines: readonly string[],
    { row, column }: Position,
    private readonly big: boolean,
  ) {
    this.row = row;
    this.column = column;
  }

  get kind(): number {
    return this.kindAt(0);
  }

  get onEmptyLine(): boolean {
    return this.lines[this.row] === '';
  }

  kindAt(offset: number): number {
    return classOf(this.lines[this.row][this.column + offset], this.big);
  }

  forward(): boolean {
    if (this.column < this.lines[this.row].length) this.column++;
    else if (this.row + 1 < this.lines.length) [this.row, this.column] = [this.row + 1, 0];
    else return false;
    return true;
  }

  back(): boolean {
    if (this.column > 0) this.column--;
    else if (this.row > 0) this.column = this.lines[--this.row].length;
    else return false;
    return true;
  }
}

const WORD_STEPS: Record<string, (at: Walker) => void> = {
  w(at) {
    const { kind } = at;
    while (at.forward() && kind !== 0 && at.kind === kind);
    while (at.kind === 0 && !at.onEmptyLine && at.forward());
  },
  e(at) {
    while (at.forward() && at.kind === 0);
    while (at.kind !== 0 && at.kindAt(1) === at.kind) at.forward();
  },
  b(at) {
    while (at.back() && at.kind === 0 && !at.onEmptyLine);
    while (at.kind !== 0 && at.kindAt(-1) === at.kind) at.back();
  },
};

function byWords(lines: readonly string[], from: Position, key: string, count: number): Target {
  const step = key.toLowerCase();
  const at = new Walker(lines, from, key !== step);
  for (let done = 0; done < count; done++) WORD_STEPS[step](at);
  return { row: at.row, column: at.column, reach: step === 'e' ? 'through' : 'before' };
}

/** What `cw` changes: to the end of the word under the cursor, leaving the blanks after it. */
export function toWordEnd(lines: readonly string[], from: Position, key: string, count: number): Target {
  const at = new Walker(lines, from, key === 'W');
  if (at.kind === 0) return byWords(lines, from, key, count);
  return byWords(lines, from, key === 'W' ? 'E' : 'e', count - Number(at.kindAt(1) !== at.kind));
}

export function toCharacter(
  line: string,
  { row, column }: Position,
  { key, character }: Find,
  count: number,
): Target | undefined {
  const forward = key === 'f' || key === 't';
  let at = column;
  for (let done = 0; done < count && at >= 0; done++)
    at = forward ? line.indexOf(character, at + 1) : at > 0 ? line.lastIndexOf(character, at - 1) : -1;
  if (at < 0) return undefined;
  return { row, column: at + (key === 't' ? -1 : Number(key === 'T')), reach: forward ? 'through' : 'before' };
}

export const MOTION_KEYS = [
  ...'hljk0^$|wWeEbBG+-_ ',
  'gg',
  'return',
  'backspace',
  'left',
  'right',
  'up',
  'down',
  'home',
  'end',
];

/** Undefined where the cursor cannot go. `wanted` is the column that j and k try to keep. */
export function moved(
  lines: readonly string[],
  from: Position,
  key: string,
  given: number | undefined,
  wanted: number,
): Target | undefined {
  const count = given ?? 1;
  const { row, column } = from;
  const is = (...keys: string[]): boolean => keys.includes(key);
  const inLine = (to: number): Target => ({
    row,
    column: Math.max(0, Math.min(to, lines[row].length)),
    reach: 'before',
  });
  const toLine = (to: number, at?: number): Target | undefined =>
    lines[to] === undefined ? undefined : { row: to, column: at ?? firstWord(lines[to]), reach: 'lines' };
  if (is('h', 'left', 'backspace')) return inLine(column - count);
  if (is('l', 'right', ' ')) return inLine(column + count);
  if (is('0', 'home')) return inLine(0);
  if (is('^')) return inLine(firstWord(lines[row]));
  if (is('|')) return inLine(count - 1);
  if (is('j', 'down')) return toLine(row + count, wanted);
  if (is('k', 'up')) return toLine(row - count, wanted);
  if (is('+', 'return')) return toLine(row + count);
  if (is('-')) return toLine(row - count);
  if (is('_')) return toLine(row + count - 1);
  if (is('G')) return toLine((given ?? lines.length) - 1);
  if (is('gg')) return toLine(count - 1);
  if (!is('$', 'end')) return byWords(lines, from, key, count);
  const last = row + count - 1;
  return lines[last] === undefined ? undefined : { row: last, column: lines[last].length, reach: 'before' };
}
