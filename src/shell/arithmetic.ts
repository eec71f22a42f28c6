// $((…)), in 64-bit integers and in floating point. As in ksh, the text is read only after its words have been expanded, so $x may hold
// part of an expression. Where an integer would overflow, this refuses.
import { lookup } from '../base/text.ts';
import { LimitError, ShellError, unsupported } from './errors.ts';
import { BINARY, FUNCTIONS, inRange, UNARY, type Value, whole, within } from './operators.ts';

/** How an expression reaches the shell's variables. */
export interface Operands {
  /** `nested` is true within a subscript, or the value of another variable. */
  get(name: string, nested: boolean): string | number;
  set(name: string, value: Value): void;
}

const LONGEST_EXPRESSION = 16_384;
const MOST_DEPTH = 100;
const MOST_LOOKUPS = 10_000;
const TOKEN =
  /\s*([\d.]+[eE][-+]?\d+|\d[\w#.]*|\.\d+|[A-Za-z_]\w*|\*\*|<<=?|>>=?|&&|\|\||\+\+|--|[-+*/%&|^<>=!]=?|\S)/g;
const NAME = /^[A-Za-z_]\w*(\[\d+\])?$/;

function literal(token: string): Value | undefined {
  if (/^(\d+|0x[\da-f]+)$/i.test(token)) return inRange(BigInt(token));
  if (/^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(token)) return inRange(Number(token));
  const [, base, digits] = /^(\d+)#([\da-z]+)$/i.exec(token) ?? [];
  const values = [...(digits ?? '')].map((digit) => Number.parseInt(digit, Number(base)));
  if (!digits || values.some(Number.isNaN)) return undefined;
  return inRange(values.reduce((value, digit) => value * BigInt(base) + BigInt(digit), 0n));
}

/** Works an expression out while reading it. In the branch not taken it only reads. */
class Evaluation {
  private readonly text: string;
  private readonly tokens: string[];
  private readonly operands: Operands;
  /** Shared with the evaluations of variables that themselves hold expressions. */
  private readonly used: { depth: number; lookups: number };
  private nested: boolean;
  private at = 0;
  private live = true;

  constructor(text: string, operands: Operands, outer?: Evaluation['used']) {
    const used = outer ?? { depth: 0, lookups: 0 };
    this.nested = outer !== undefined;
    used.lookups += 1 + (text.length >> 6);
    if (text.length > LONGEST_EXPRESSION || used.lookups > MOST_LOOKUPS)
      throw new LimitError(`arithmetic is limited to ${LONGEST_EXPRESSION} characters and ${MOST_LOOKUPS} variables`);
    this.text = text;
    this.tokens = [...text.trimEnd().matchAll(TOKEN)].map(([, token]) => token);
    this.operands = operands;
    this.used = used;
  }

  whole(): Value {
    const value = this.tokens.length > 0 ? this.list() : 0n;
    if (this.at < this.tokens.length) throw this.unexpected();
    return value;
  }

  private unexpected(): ShellError {
    const token = this.tokens[this.at];
    if (token === '[' || token === "'" || (token === '(' && NAME.test(this.tokens[this.at - 1])))
      return unsupported(`the arithmetic in ${this.text.trim()}`);
    return new ShellError(`${this.text.trim()}: arithmetic syntax error`);
  }

  private accept(token: string): boolean {
    if (this.tokens[this.at] !== token) return false;
    this.at++;
    return true;
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected();
  }

  private onlyIf(taken: unknown, read: () => Value): Value {
    const { live } = this;
    this.live &&= Boolean(taken);
    const value = read();
    this.live = live;
    return value;
  }

  private apply(operator: string, left: Value, right: Value): Value {
    return this.live ? inRange(BINARY[operator][1](left, right)) : 0n;
  }

  private variable(name: string): Value {
    if (!this.live) return 0n;
    const held = this.operands.get(name, this.nested);
    if (typeof held === 'number') return held;
    // Unless typeset has made it floating point, a variable that holds 2.0 holds an integer.
    const value = new Evaluation(held, this.operands, this.used).whole();
    return Number.isSafeInteger(value) ? BigInt(value) : value;
  }

  private store(name: string, value: Value): Value {
    if (typeof value === 'bigint' && !Number.isSafeInteger(Number(value)))
      throw unsupported('assigning more than 53 bits, which ksh93 would round,');
    if (this.live) this.operands.set(name, value);
    return value;
  }

  private list(): Value {
    let value = this.assignment();
    while (this.accept(',')) value = this.assignment();
    return value;
  }

  /** Turns a name with a subscript, if one is next, into the one token that names that element. */
  private resolveElement(): void {
    const { at, tokens } = this;
    if (!NAME.test(tokens[at] ?? '') || tokens[at + 1] !== '[') return;
    this.at += 2;
    const { nested } = this;
    this.nested = true;
    const index = within(whole(this.list()), 4_194_303n, 'a subscript');
    this.nested = nested;
    this.expect(']');
    tokens.splice(at, this.at - at, index === 0n ? tokens[at] : `${tokens[at]}[${index}]`);
    this.at = at;
  }

  private assignment(): Value {
    this.resolveElement();
    const [name = '', operator = ''] = this.tokens.slice(this.at, this.at + 2);
    if (!NAME.test(name) || !/^([-+*/%&|^]|<<|>>)?=$/.test(operator)) return this.conditional();
    this.at += 2;
    const before = operator === '=' ? 0n : this.variable(name);
    const value = this.assignment();
    return this.store(name, operator === '=' ? value : this.apply(operator.slice(0, -1), before, value));
  }

  private conditional(): Value {
    const test = this.binary(1);
    if (!this.accept('?')) return test;
    const yes = this.onlyIf(test, () => this.list());
    this.expect(':');
    const no = this.onlyIf(!test, () => this.assignment());
    return test ? yes : no;
  }

  private binary(least: number): Value {
    let left = this.unary();
    for (;;) {
      const operator = this.tokens[this.at] ?? '';
      const precedence = lookup(BINARY, operator)?.[0] ?? 0;
      if (precedence < least) return left;
      this.at++;
      const needed = operator === '&&' ? left : operator !== '||' || !left;
      const right = this.onlyIf(needed, () => this.binary(operator === '**' ? precedence : precedence + 1));
      left = this.apply(operator, left, right);
    }
  }

  private unary(): Value {
    if (++this.used.depth > MOST_DEPTH) throw new ShellError(`${this.text.trim().slice(0, 40)}: recursion too deep`);
    const operate = lookup(UNARY, this.tokens[this.at] ?? '');
    if (operate) this.at++;
    const value = operate ? inRange(operate(this.unary())) : this.primary();
    this.used.depth--;
    return value;
  }

  private call(compute: (...values: number[]) => number): Value {
    this.at += 2;
    const values = [this.assignment()];
    while (this.accept(',')) values.push(this.assignment());
    if (values.length !== compute.length) throw this.unexpected();
    this.expect(')');
    return this.live ? inRange(compute(...values.map(Number))) : 0n;
  }

  private primary(): Value {
    const compute = this.tokens[this.at + 1] === '(' && lookup(FUNCTIONS, this.tokens[this.at]);
    if (compute) return this.call(compute);
    if (this.accept('(')) {
      const value = this.list();
      this.expect(')');
      return value;
    }
    const step = (): string | undefined => (this.accept('++') ? '+' : this.accept('--') ? '-' : undefined);
    const before = step();
    this.resolveElement();
    const token = this.tokens[this.at] ?? '';
    const value = NAME.test(token) ? this.variable(token) : before ? undefined : literal(token);
    if (value === undefined) throw this.unexpected();
    this.at++;
    if (before) return this.store(token, this.apply(before, value, 1n));
    const after = NAME.test(token) && step();
    if (after) this.store(token, this.apply(after, value, 1n));
    return value;
  }
}

export const evaluate = (text: string, operands: Operands): Value => new Evaluation(text, operands).whole();
