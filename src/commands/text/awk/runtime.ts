// awk's values, variables and current record.
import { seeded } from '../../../base/random.ts';
import { MB } from '../../../base/sizes.ts';
import { checkHeld, joinHeld } from '../../../partition/streams.ts';
import { sprintf } from '../format.ts';
import { Regex } from '../regex.ts';
import { type Dialect, translate } from '../regex-syntax.ts';
import { fail } from './tokens.ts';

/** A program runs between two lines without yielding, so these bound what one line may cost. */
const MOST_STEPS = 5_000_000;
const MOST_FIELDS = 10_000;
const MOST_PARTS = 250_000;
const MOST_DESTINATIONS = 200;
/** All variables and elements together. Each counts as its text and an overhead. */
const MOST_STORED = 128 * MB;
const OVERHEAD = 100;

const DIALECT: Dialect = {
  extended: true,
  letters: { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' },
  escapesInBrackets: true,
};

/** Text from the input, which compares as a number if it looks like one. */
export class InputText {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Value = number | string | InputText | undefined;
export type Table = Map<string, Value>;
export type Scope = Map<string, Value | Table>;

const LONGEST_NUMBER = 400;
const NUMBER = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?/i;

export function toNumber(value: Value): number {
  if (typeof value === 'number') return value;
  const text = value instanceof InputText ? value.text : (value ?? '');
  const digits = NUMBER.exec(text.slice(0, LONGEST_NUMBER))?.[0] ?? '';
  if (digits.length === LONGEST_NUMBER) throw fail(`a number is past the limit of ${LONGEST_NUMBER} digits`);
  return Number(digits);
}

export function isNumeric(value: Value): boolean {
  if (!(value instanceof InputText)) return typeof value !== 'string';
  return value.text.length <= LONGEST_NUMBER && NUMBER.exec(value.text)?.[0].length === value.text.trimEnd().length;
}

export const isTrue = (value: Value): boolean =>
  isNumeric(value) ? toNumber(value) !== 0 : (value instanceof InputText ? value.text : value) !== '';

const sizeOf = (value: Value | Table): number =>
  typeof value === 'string' ? value.length : value instanceof InputText ? value.text.length : 0;

export interface AwkFunction {
  parameters: string[];
  body(): unknown;
}

/** All that a program must wait for. A line is undefined at the end, and null if its file cannot be opened. */
export interface Outside {
  nextRecord(): Promise<string | undefined>;
  readLine(name: string, isCommand: boolean): Promise<string | undefined | null>;
  system(command: string): Promise<number>;
  close(name: string): Promise<number>;
}

export class Runtime {
  readonly globals: Scope = new Map(
    Object.entries({
      FS: ' ',
      OFS: ' ',
      ORS: '\n',
      SUBSEP: '\x1c',
      OFMT: '%.6g',
      CONVFMT: '%.6g',
      NR: 0,
      FNR: 0,
      RS: '\n',
      RSTART: 0,
      RLENGTH: -1,
    }),
  );
  readonly functions = new Map<string, AwkFunction>();
  /** Text waiting to be written, by destination; the empty name is standard output. */
  readonly pending = new Map<string, { text: string; redirection?: string }>();
  readonly random = seeded(1);
  locals: Scope | undefined;
  returned: Value;
  /** Steps since the last line of input, and since others had a turn. */
  steps = 0;
  unpaced = 0;
  depth = 0;
  seed = 1;
  /** Seconds since 1970. With no date +%s on older levels, scripts get the time from srand. */
  timeOfDay = (): number => 0;
  /** The length of all that is pending. */
  unwritten = 0;
  private record = '';
  private fields: Value[] = [];
  private stored = 0;
  private readonly regexes = new Map<string, Regex>();

  step(cost = 1): void {
    this.steps += cost;
    this.unpaced += cost;
    if (this.steps > MOST_STEPS) throw fail(`stopped: the limit is ${MOST_STEPS} steps for each line of input`);
  }

  text(value: Value, format = 'CONVFMT'): string {
    if (typeof value !== 'number') {
      this.step(sizeOf(value) >> 5);
      return value instanceof InputText ? value.text : (value ?? '');
    }
    if (!Number.isFinite(value)) throw fail('a number that is infinite or undefined is not supported');
    if (Number.isInteger(value)) return String(BigInt(value));
    return sprintf(String(this.globals.get(format)), { number: () => value, text: () => '', character: () => '' });
  }

  /** Text that is only to be joined to other text, which costs nothing however long it is. */
  piece(value: Value): string {
    return typeof value === 'string' ? value : this.text(value);
  }

  setting(name: string): string {
    return this.text(this.get(name));
  }

  scopeOf(name: string): Scope {
    return this.locals?.has(name) ? this.locals : this.globals;
  }

  get(name: string): Value {
    if (name === 'NF') return this.fields.length;
    const value = this.scopeOf(name).get(name);
    if (value instanceof Map) throw fail(`${name} is an array`);
    return value;
  }

  set(name: string, value: Value): void {
    if (name === 'RS' && this.text(value) !== '\n') throw fail('changing RS is not supported');
    if (name === 'NF') this.rebuild(toNumber(value));
    else if (this.scopeOf(name).get(name) instanceof Map) throw fail(`${name} is an array`);
    else this.store(this.scopeOf(name), name, value);
  }

  table(name: string): Table {
    const table = this.scopeOf(name).get(name) ?? new Map<string, Value>();
    if (!(table instanceof Map)) throw fail(`${name} is not an array`);
    this.scopeOf(name).set(name, table);
    return table;
  }

  store(table: Table | Scope, key: string, value: Value): void {
    this.stored += table.has(key) ? sizeOf(value) - sizeOf(table.get(key)) : OVERHEAD + key.length + sizeOf(value);
    if (this.stored > MOST_STORED) throw fail('its variables and arrays are past the limit of 128M');
    table.set(key, value);
  }

  /** Deletes an element, or all of them. */
  remove(table: Table | Scope, only?: string): void {
    for (const key of only === undefined ? table.keys() : table.has(only) ? [only] : []) {
      this.stored -= OVERHEAD + key.length + sizeOf(table.get(key));
      table.delete(key);
    }
  }

  /** Counts the steps of a search that is about to be made. */
  searching(regex: Regex, text: string): Regex {
    this.step(regex.cost(text) >> 3);
    return regex;
  }

  regex(pattern: string): Regex {
    if (this.regexes.size > 500) this.regexes.clear();
    if (!this.regexes.has(pattern)) this.step(500 + 20 * pattern.length);
    const regex = this.regexes.get(pattern) ?? new Regex(translate(pattern, DIALECT));
    this.regexes.set(pattern, regex);
    return regex;
  }

  split(text: string, separator: string, isRegex = false): InputText[] {
    let parts: string[] = [];
    if (text.length > 2 * MOST_PARTS) throw fail(`split takes at most ${2 * MOST_PARTS} characters`);
    this.step(text.length >> 2);
    if (separator === ' ' && !isRegex) parts = text.match(/[^ \t\n]+/g) ?? [];
    else if (text !== '' && separator.length <= 1 && !isRegex) parts = text.split(separator);
    else if (text !== '') {
      let from = 0;
      for (const { start, end } of this.searching(this.regex(separator), text).matches(text)) {
        if (end === start) continue;
        parts.push(text.slice(from, start));
        from = end;
      }
      parts.push(text.slice(from));
    }
    return parts.map((part) => new InputText(part));
  }

  field(index: number): Value {
    if (!(index >= 0)) throw fail(`there is no field ${index}`);
    return index === 0 ? new InputText(this.record) : (this.fields[index - 1] ?? new InputText(''));
  }

  setField(index: number, value: Value): void {
    if (index === 0) {
      this.record = this.text(value);
      this.fields = this.split(this.record, this.setting('FS'));
      return;
    }
    this.rebuild(index < 0 ? index : Math.max(index, this.fields.length));
    this.fields[index - 1] = value;
    this.rebuild(this.fields.length);
  }

  print(destination: string, redirection: string | undefined, text: string): void {
    const entry = this.pending.get(destination) ?? { text: '', redirection };
    this.unwritten += text.length + destination.length;
    this.step(1 + (text.length >> 4));
    checkHeld(this.unwritten);
    if (this.pending.size > MOST_DESTINATIONS) throw fail(`the limit is ${MOST_DESTINATIONS} output files`);
    entry.text += text;
    this.pending.set(destination, entry);
  }

  private rebuild(count: number): void {
    if (!(count >= 0 && count <= Math.max(MOST_FIELDS, this.fields.length))) throw fail(`there is no field ${count}`);
    this.step(count);
    this.fields = Array.from({ length: count }, (_, index) => this.fields[index] ?? new InputText(''));
    this.record = joinHeld(
      this.fields.map((field) => this.text(field)),
      this.setting('OFS'),
    );
    this.step(this.record.length >> 4);
  }
}
