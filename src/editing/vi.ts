// vi's command and insert modes, on a buffer of lines. What needs a file, a screen or a history is left to its owner.

import { UserError } from '../base/errors.ts';
import { lookup } from '../base/text.ts';
import {
  type Find,
  firstWord,
  MOTION_KEYS,
  moved,
  type Position,
  type Target,
  toCharacter,
  toWordEnd,
} from './motions.ts';

const MOST_COUNT = 99_999;
const MOST_TEXT = 4 * 1024 * 1024;

const SHORT_FORMS: Record<string, string[]> = {
  x: ['d', 'l'],
  delete: ['d', 'l'],
  X: ['d', 'h'],
  D: ['d', '$'],
  C: ['c', '$'],
  s: ['c', 'l'],
  S: ['c', 'c'],
  Y: ['y', 'y'],
};
const ARROWS = ['left', 'right', 'up', 'down', 'home', 'end'];

interface Command {
  count: number | undefined;
  operator: string | undefined;
  key: string;
  /** The character after f, t or r. */
  argument: string;
}

/** A key that is not this engine's, with the count that was typed before it. */
export interface Unhandled {
  key: string;
  count: number | undefined;
}

export const isCharacter = (key: string): boolean => [...key].length === 1;
const textOf = (key: string): string => (key === 'tab' ? '\t' : isCharacter(key) ? key : '');

/** Undefined while more keys are needed. */
function parse(pressed: readonly string[]): Command | undefined {
  const keys = [...pressed];
  const number = (): number | undefined => {
    let digits = '';
    while (/^\d$/.test(keys[0] ?? '') && (digits || keys[0] !== '0')) digits += keys.shift();
    return digits ? Number(digits) : undefined;
  };
  const first = number();
  keys.unshift(...(Object.hasOwn(SHORT_FORMS, keys[0] ?? '') ? SHORT_FORMS[keys.shift() ?? ''] : []));
  const operator = /^[dcy<>]$/.test(keys[0] ?? '') ? keys.shift() : undefined;
  const second = number();
  const [key, argument] = keys;
  if (key === undefined || (/^[fFtTrgZ]$/.test(key) && argument === undefined)) return undefined;
  const count = (first ?? second) && Math.min(MOST_COUNT, (first ?? 1) * (second ?? 1));
  return {
    count,
    operator,
    key: key === operator ? '_' : /^[gZ]$/.test(key) ? key + argument : key,
    argument: argument ?? '',
  };
}

export class Vi {
  lines: string[];
  row = 0;
  column = 0;
  mode: 'command' | 'insert' | 'replace' = 'command';
  private wanted = 0;
  private pending: string[] = [];
  private register = { text: [] as string[], whole: false };
  private lastFind: Find | undefined;
  /** As in AIX's vi, there is one level of undo, and u undoes itself. */
  private undone: (Position & { lines: string[] }) | undefined;
  private lastChange: { command: Command; typed: string[] } | undefined;
  private typed: string[] = [];
  private repeats = 1;

  constructor(lines: string[]) {
    this.lines = lines.length > 0 ? lines : [''];
  }

  get line(): string {
    return this.lines[this.row];
  }

  get isIdle(): boolean {
    return this.mode === 'command' && this.pending.length === 0;
  }

  press(key: string): Unhandled | undefined {
    if (this.mode !== 'command') return this.type(key);
    const command = key === 'escape' ? undefined : parse([...this.pending, key]);
    this.pending = command || key === 'escape' ? [] : [...this.pending.slice(-20), key];
    return command && this.obey(command);
  }

  goTo(row: number, column?: number): void {
    this.row = Math.max(0, Math.min(row, this.lines.length - 1));
    const last = this.line.length - Number(this.mode === 'command');
    this.wanted = column ?? firstWord(this.line);
    this.column = Math.max(0, Math.min(this.wanted, last));
  }

  /** Call before a change, so that u can take it back. */
  remember(): void {
    this.undone = { lines: [...this.lines], row: this.row, column: this.column };
  }

  replaceLines(first: number, count: number, lines: string[]): void {
    const all = this.lines.slice(0, first).concat(lines, this.lines.slice(first + count));
    if (lines.length > 0) checkSize(all.reduce((length, line) => length + line.length + 1, 0));
    this.lines = all.length > 0 ? all : [''];
  }

  private target({ key, count, argument, operator }: Command): Target | undefined {
    if (/^[fFtT]$/.test(key)) this.lastFind = { key, character: textOf(argument) };
    if (/^[fFtT;,]$/.test(key)) {
      const find = this.lastFind;
      return (
        find && toCharacter(this.line, this, key === ',' ? { ...find, key: swapCase(find.key) } : find, count ?? 1)
      );
    }
    if (operator === 'c' && /^[wW]$/.test(key)) return toWordEnd(this.lines, this, key, count ?? 1);
    const target = moved(this.lines, this, key, count, this.wanted);
    // An operator's last word ends with its line, not at the next word.
    const spills =
      operator &&
      /^[wW]$/.test(key) &&
      target &&
      target.row > this.row &&
      target.column <= firstWord(this.lines[target.row]);
    return spills ? { row: target.row - 1, column: this.lines[target.row - 1].length, reach: 'before' } : target;
  }

  private obey(command: Command): Unhandled | undefined {
    const { key, count, operator } = command;
    if (MOTION_KEYS.includes(key) || /^[fFtT;,]$/.test(key)) {
      const target = this.target(command);
      if (target && operator) this.operate(command, target);
      else if (target) this.goTo(target.row, key === '$' ? Number.POSITIVE_INFINITY : target.column);
      if (!['j', 'k', 'up', 'down', '$'].includes(key)) this.wanted = this.column;
    } else if (operator) return { key: operator + key, count };
    else if (key === 'u') this.undo();
    else if (key === '.') this.repeat(count);
    else if (/^[iaIAoORrpPJ~]$/.test(key)) this.change(command);
    else return { key, count };
    return undefined;
  }

  private undo(): void {
    const { undone } = this;
    if (!undone) return;
    this.remember();
    this.lines = undone.lines;
    this.goTo(undone.row, undone.column);
  }

  private repeat(count: number | undefined): void {
    if (!this.lastChange) return;
    const { command, typed } = this.lastChange;
    this.obey({ ...command, count: count ?? command.count });
    if (this.mode !== 'command') for (const key of [...typed, 'escape']) this.type(key);
  }

  private begin(command: Command): void {
    this.remember();
    this.typed = [];
    this.repeats = 1;
    this.lastChange = { command, typed: this.typed };
  }

  private operate(command: Command, target: Target): void {
    const { operator } = command;
    const here = { row: this.row, column: this.column };
    const [from, to] = (target.row - here.row || target.column - here.column) < 0 ? [target, here] : [here, target];
    const taken = this.lines.slice(from.row, to.row + 1);
    const whole = target.reach === 'lines';
    const end = to.column + Number(target.reach === 'through');
    if (operator !== 'y') this.begin(command);
    if (operator === '<' || operator === '>') {
      const shifted = taken.map((line) =>
        operator === '>' ? line && `\t${line}` : line.replace(/^( {0,7}\t| {1,8})/, ''),
      );
      this.replaceLines(from.row, taken.length, shifted);
      this.goTo(from.row);
      return;
    }
    const text = taken.map((line, index) =>
      line.slice(index === 0 ? from.column : 0, index === taken.length - 1 ? end : undefined),
    );
    if (whole || text.join('\n')) this.register = { text: whole ? taken : text, whole };
    const left = whole
      ? operator === 'c'
        ? ['']
        : []
      : [taken[0].slice(0, from.column) + this.lines[to.row].slice(end)];
    if (operator !== 'y') this.replaceLines(from.row, taken.length, left);
    if (operator === 'c') this.mode = 'insert';
    this.goTo(from.row, whole && operator !== 'y' ? undefined : whole ? here.column : from.column);
  }

  private change(command: Command): void {
    const { key, count = 1, argument } = command;
    const { line, row, column } = this;
    if (key === 'r' && (column + count > line.length || !(textOf(argument) || argument === 'return'))) return;
    this.begin(command);
    if (key === 'p' || key === 'P') this.put(key === 'p', count);
    else if (key === 'J') this.join(Math.max(2, count));
    else if (key === 'r' || key === '~') {
      const covered = line.slice(column, column + count);
      const text = key === '~' ? swapCase(covered) : textOf(argument).repeat(count) || '\n';
      this.replaceLines(row, 1, (line.slice(0, column) + text + line.slice(column + count)).split('\n'));
      if (text === '\n') this.goTo(row + 1);
      else this.goTo(row, column + count - Number(key === 'r'));
    } else {
      this.mode = key === 'R' ? 'replace' : 'insert';
      this.repeats = /^[oO]$/.test(key) ? 1 : count;
      const below = row + Number(key === 'o');
      if (/^[oO]$/.test(key)) this.replaceLines(below, 0, ['']);
      this.goTo(
        below,
        lookup({ a: column + 1, A: line.length, I: line.length - line.trimStart().length }, key) ?? column,
      );
    }
  }

  private put(after: boolean, count: number): void {
    const { text, whole } = this.register;
    if (text.length === 0) return;
    const piece = text.join('\n') + (whole ? '\n' : '');
    checkSize(piece.length * count);
    const { line, row } = this;
    if (whole) {
      this.replaceLines(row + Number(after), 0, piece.repeat(count).split('\n').slice(0, -1));
      this.goTo(row + Number(after));
      return;
    }
    const at = Math.min(line.length, this.column + Number(after));
    this.replaceLines(row, 1, (line.slice(0, at) + piece.repeat(count) + line.slice(at)).split('\n'));
    this.goTo(row, text.length > 1 ? at : at + piece.length * count - 1);
  }

  private join(count: number): void {
    const [first, ...rest] = this.lines.slice(this.row, this.row + count);
    const joined = rest.reduce(
      (text, line) => text + (/\s$/.test(text) || !line.trim() ? '' : ' ') + line.trimStart(),
      first,
    );
    this.replaceLines(this.row, 1 + rest.length, [joined]);
    this.goTo(this.row, first.length);
  }

  private type(key: string): Unhandled | undefined {
    const { line, row, column } = this;
    const erased = lookup({ backspace: /.$/u, 'C-w': /(\w+|[^\w\s]+)?\s*$/, 'C-u': /.*/ }, key)?.exec(
      line.slice(Math.max(0, column - 1000), column),
    );
    if (key === 'escape') this.leaveInsert();
    else if (ARROWS.includes(key)) {
      const target = moved(this.lines, this, key, undefined, column);
      if (target) this.goTo(target.row, target.column);
    } else if (key === 'return') {
      this.replaceLines(row, 1, [line.slice(0, column), line.slice(column)]);
      this.goTo(row + 1, 0);
    } else if (erased || textOf(key)) {
      const before = line.slice(0, column - (erased?.[0].length ?? 0)) + textOf(key);
      checkSize(before.length);
      this.lines[row] = before + line.slice(column + Number(this.mode === 'replace' && !erased));
      this.goTo(row, before.length);
    } else return key === 'backspace' ? undefined : { key, count: undefined };
    if (key !== 'escape') this.typed.push(key);
    return undefined;
  }

  private leaveInsert(): void {
    const typed = [...this.typed];
    const again = Math.min(this.repeats - 1, Math.floor(MOST_COUNT / Math.max(1, typed.length) / 10));
    for (let done = 0; done < again; done++) for (const key of typed) this.type(key);
    this.typed.length = typed.length;
    this.mode = 'command';
    this.goTo(this.row, Math.max(0, this.column - 1));
  }
}

function checkSize(length: number): void {
  if (length > MOST_TEXT) throw new UserError('The text would pass the limit of 4M.');
}

const swapCase = (text: string): string =>
  text.replace(/\p{L}/gu, (letter) => (letter === letter.toUpperCase() ? letter.toLowerCase() : letter.toUpperCase()));
