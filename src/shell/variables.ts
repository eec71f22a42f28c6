// The shell's variables, and which of them scripts inherit.

import { UserError } from '../base/errors.ts';
import { MB } from '../base/sizes.ts';
import { evaluate } from './arithmetic.ts';
import { LimitError, ShellError, unsupported } from './errors.ts';
import { formatted, shown, type Value, whole } from './operators.ts';

const MOST_TEXT = 64 * MB;
/** What a variable costs besides its text, so that the limit bounds their number too. */
const OVERHEAD = 4096;

/** Setting one of these changes how ksh or AIX's commands behave, in a way that is not simulated. */
const INFLUENTIAL = ['CDPATH', 'FIGNORE', 'FPATH', 'TMOUT', 'LINENO', 'TIMEFORMAT'];

export const DEFAULT_IFS = ' \t\n';
/** What every new shell starts with, whatever it inherits. */
const FRESH = { IFS: DEFAULT_IFS, OPTIND: '1', PS2: '> ', PS4: '+ ' };

export const isName = (word: string): boolean => /^[A-Za-z_]\w*$/.test(word);

export interface Variable {
  readonly value: string | undefined;
  /** A floating-point variable's value, before it was rounded to be shown. */
  readonly exact?: number;
  readonly exported: boolean;
  readonly attributes?: Attributes;
}

/** What typeset can say about a variable. */
export interface Attributes {
  integer?: boolean;
  /** The printf format of a floating-point variable. */
  floating?: string;
  associative?: boolean;
  readOnly?: boolean;
  letterCase?: 'u' | 'l';
  /** Flush left, flush right, or filled with zeros. Without a width, the first value sets it. */
  justify?: { how: 'L' | 'R' | 'Z'; width: number | undefined };
}

/** For each of a function's own variables, the entries that it hides. */
export type Scope = Map<string, [string, Variable][]>;

/** An array's element is a variable named with its subscript. Element 0 is the plain name. */
export const elementName = (name: string, index: bigint | number | string): string =>
  String(index) === '0' ? name : `${name}[${index}]`;
const arrayOf = (name: string): string => name.replace(/\[.*/s, '');

function justified(value: string, how: string, width: number): string {
  if (how === 'L') return value.trimStart().padEnd(width).slice(0, width);
  const text = value.trim();
  return (how === 'Z' && /^\d/.test(text) ? text.padStart(width, '0') : text.padStart(width)).slice(-width);
}

const sizeOf = (name: string, variable?: Variable): number =>
  variable ? OVERHEAD + name.length + (variable.value?.length ?? 0) : 0;

export class Variables {
  private entries = new Map<string, Variable>();
  /** Includes all that the shells around this one hold, since replacing a variable here does not free theirs. */
  private size = 0;
  private readonly own = new Set<string>();
  /** set -a: whatever is given a value is exported. */
  exportsAll = false;

  static inheriting(environment: Iterable<[string, string]>): Variables {
    const variables = new Variables();
    for (const [name, value] of environment) variables.put(name, { value, exported: true });
    for (const [name, value] of Object.entries(FRESH)) variables.set(name, value);
    return variables;
  }

  get count(): number {
    return this.entries.size;
  }

  copy(): Variables {
    return Object.assign(new Variables(), {
      entries: new Map(this.entries),
      size: this.size,
      exportsAll: this.exportsAll,
    });
  }

  get(name: string): string | undefined {
    return this.entries.get(name)?.value;
  }

  /** With `put`, the way to set a variable for a while. */
  entry(name: string): Variable | undefined {
    return this.entries.get(name);
  }

  put(name: string, variable: Variable | undefined): void {
    const size = this.size + sizeOf(name, variable) - (this.own.has(name) ? sizeOf(name, this.entries.get(name)) : 0);
    if (size > MOST_TEXT) throw new LimitError('the variables would take more than the limit of 64M');
    this.size = size;
    if (variable) {
      this.entries.set(name, variable);
      this.own.add(name);
    } else {
      this.entries.delete(name);
      this.own.delete(name);
    }
  }

  set(name: string, value: string | Value): void {
    if (INFLUENTIAL.includes(name)) throw unsupported(`setting ${name}`);
    const { exported = false, attributes } = this.entries.get(arrayOf(name)) ?? {};
    if (attributes?.readOnly) throw new ShellError(`${arrayOf(name)}: is read only`);
    const own = name === arrayOf(name);
    const { value: text, exact } = this.shaped(value, attributes ?? {});
    const justify = attributes?.justify && { ...attributes.justify, width: text.length || undefined };
    this.put(
      name,
      own
        ? {
            value: text,
            exact,
            exported: exported || this.exportsAll,
            attributes: attributes && { ...attributes, justify },
          }
        : { value: text, exact, exported: false },
    );
  }

  private shaped(given: string | Value, attributes: Attributes): { value: string; exact?: number } {
    const { integer, floating, letterCase, justify } = attributes;
    const operands = {
      get: (name: string) => this.entry(name)?.exact ?? this.get(name) ?? '',
      set: (name: string, value: Value) => this.set(name, value),
    };
    const number = (): Value => (typeof given === 'string' ? evaluate(given, operands) : given);
    if (floating) {
      const exact = Number(number());
      return { value: formatted(floating, exact), exact };
    }
    const text = integer ? String(whole(number())) : typeof given === 'string' ? given : shown(given);
    const cased = letterCase === 'u' ? text.toUpperCase() : letterCase === 'l' ? text.toLowerCase() : text;
    return { value: justify ? justified(cased, justify.how, justify.width ?? cased.length) : cased };
  }

  /** Adds attributes, and reshapes the value to suit them. */
  declare(name: string, added: Attributes): void {
    const { value, exact, exported = false, attributes: old } = this.entries.get(name) ?? {};
    const attributes = { ...old, ...added };
    this.put(name, {
      value,
      ...(value === undefined ? {} : this.shaped(exact ?? value, attributes)),
      exported,
      attributes,
    });
  }

  /** A variable's entry and those of its elements. */
  family(name: string): [string, Variable][] {
    return [...this.entries].filter(([other]) => other === name || other.startsWith(`${name}[`));
  }

  /** Subscripts and values, in order. */
  elements(name: string): [string, string][] {
    const set = this.family(name).flatMap(([other, { value }]): [string, string][] =>
      value === undefined ? [] : [[other === name ? '0' : other.slice(name.length + 1, -1), value]],
    );
    return set.sort(this.isAssociative(name) ? ([a], [b]) => (a < b ? -1 : 1) : ([a], [b]) => Number(a) - Number(b));
  }

  isAssociative(name: string): boolean {
    return this.entries.get(name)?.attributes?.associative === true;
  }

  /** Puts these entries in place of a variable's, and returns the old ones. */
  exchange(name: string, entries: [string, Variable][]): [string, Variable][] {
    const old = this.family(name);
    for (const [other] of old) this.put(other, undefined);
    for (const [other, variable] of entries) this.put(other, variable);
    return old;
  }

  unset(name: string): void {
    if (this.entries.get(arrayOf(name))?.attributes?.readOnly) throw new UserError(`${arrayOf(name)}: is read only`);
    this.exchange(name, []);
  }

  export(name: string): void {
    this.put(name, { value: undefined, ...this.entries.get(name), exported: true });
  }

  /** Names and values, in order of name. */
  list(which: 'all' | 'exported'): [string, string][] {
    const listed = [...this.entries].flatMap(([name, { value, exported }]): [string, string][] =>
      value !== undefined && (exported || which === 'all') ? [[name, value]] : [],
    );
    return listed.sort(([a], [b]) => (a < b ? -1 : 1));
  }
}

export function setArray(variables: Variables, name: string, words: string[], append = false): void {
  const elements = variables.elements(name);
  const first = append ? Number(elements.at(-1)?.[0] ?? -1) + 1 : 0;
  const entry = variables.entry(name);
  if (entry?.attributes?.readOnly) throw new ShellError(`${name}: is read only`);
  if (!append) variables.exchange(name, entry ? [[name, { ...entry, value: undefined }]] : []);
  for (const [index, word] of words.entries()) variables.set(elementName(name, first + index), word);
}
