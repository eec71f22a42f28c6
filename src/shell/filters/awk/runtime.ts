// awk's values, variables and current record.
import { seeded } from '../../../base/random.ts';
import { checkHeld } from '../../../partition/streams.ts';
import { sprintf } from '../format.ts';
import { compile, matches, type Regex, translate } from '../regex.ts';
import { fail } from './tokens.ts';

/** A program runs between two lines without yielding, so these bound what one line may cost. */
const MOST_STEPS = 5_000_000;
const MOST_ELEMENTS = 1_000_000;
const MOST_FIELDS = 10_000;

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

const NUMBER = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?/i;

export function toNumber(value: Value): number {
  if (typeof value === 'number') return value;
  return Number(NUMBER.exec(value instanceof InputText ? value.text : (value ?? ''))?.[0] ?? 0);
}

export function isNumeric(value: Value): boolean {
  if (!(value instanceof InputText)) return typeof value !== 'string';
  return NUMBER.exec(value.text)?.[0].length === value.text.trimEnd().length;
}

export const isTrue = (value: Value): boolean =>
  isNumeric(value) ? toNumber(value) !== 0 : (value instanceof InputText ? value.text : value) !== '';

export interface AwkFunction {
  parameters: string[];
  body(): unknown;
}

export class Runtime {
  readonly globals: Scope = new Map(
    Object.entries({ FS: ' ', OFS: ' ', ORS: '\n', SUBSEP: '\x1c', OFMT: '%.6g', CONVFMT: '%.6g', NR: 0, FNR: 0 }),
  );
  readonly functions = new Map<string, AwkFunction>();
  /** Text waiting to be written, by destination; the empty name is standard output. */
  readonly pending = new Map<string, { text: string; append: boolean }>();
  readonly random = seeded(1);
  locals: Scope | undefined;
  returned: Value;
  steps = 0;
  depth = 0;
  private record = '';
  private fields: Value[] = [];
  private stored = 0;
  private readonly regexes = new Map<string, Regex>();

  step(cost = 1): void {
    this.steps += cost;
    if (this.steps > MOST_STEPS) throw fail(`stopped: the limit is ${MOST_STEPS} steps for each line of input`);
  }

  text(value: Value, format = 'CONVFMT'): string {
    if (typeof value !== 'number') return value instanceof InputText ? value.text : (value ?? '');
    if (Number.isInteger(value) && Math.abs(value) < 2 ** 63) return String(BigInt(value));
    return sprintf(String(this.globals.get(format)), { number: () => value, text: () => '', character: () => '' });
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
    else this.scopeOf(name).set(name, value);
  }

  table(name: string): Table {
    const table = this.scopeOf(name).get(name) ?? new Map<string, Value>();
    if (!(table instanceof Map)) throw fail(`${name} is not an array`);
    this.scopeOf(name).set(name, table);
    return table;
  }

  store(table: Table, key: string, value: Value): void {
    if (!table.has(key)) this.stored += key.length + (typeof value === 'string' ? value.length : 0);
    if (table.size >= MOST_ELEMENTS || this.stored > 256 * MOST_ELEMENTS)
      throw fail(`an array is past the limit of ${MOST_ELEMENTS} elements`);
    table.set(key, value);
  }

  regex(pattern: string): Regex {
    if (this.regexes.size > 500) this.regexes.clear();
    if (!this.regexes.has(pattern)) this.step(500);
    const regex = this.regexes.get(pattern) ?? compile(translate(pattern, 'awk'));
    this.regexes.set(pattern, regex);
    return regex;
  }

  split(text: string, separator: string, isRegex = false): InputText[] {
    let parts: string[] = [];
    if (separator === ' ' && !isRegex) parts = text.match(/[^ \t\n]+/g) ?? [];
    else if (text !== '' && separator.length <= 1 && !isRegex) parts = text.split(separator);
    else if (text !== '') {
      let from = 0;
      for (const { start, end } of matches(this.regex(separator), text)) {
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

  print(destination: string, append: boolean, text: string): void {
    const entry = this.pending.get(destination) ?? { text: '', append };
    checkHeld(entry.text.length + text.length);
    entry.text += text;
    this.pending.set(destination, entry);
  }

  private rebuild(count: number): void {
    if (!(count >= 0 && count <= Math.max(MOST_FIELDS, this.fields.length))) throw fail(`there is no field ${count}`);
    this.step(count);
    this.fields = Array.from({ length: count }, (_, index) => this.fields[index] ?? '');
    this.record = this.fields.map((field) => this.text(field)).join(this.setting('OFS'));
    checkHeld(this.record.length);
  }
}
