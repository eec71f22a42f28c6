// $((…)), in 64-bit integers. As in ksh, the text is read only after its words have been expanded, so $x may hold
// part of an expression. Where ksh93 would go on in floating point, this refuses.
import { lookup } from '../base/text.ts';
import { LimitError, ShellError, unsupported } from './errors.ts';

/** How an expression reaches the shell's variables. */
export interface Operands {
  /** `nested` is true within a subscript, or the value of another variable. */
  get(name: string, nested: boolean): string;
  set(name: string, value: string): void;
}

const LONGEST_EXPRESSION = 16_384;
const MOST_DEPTH = 100;
const MOST_LOOKUPS = 10_000;
const TOKEN = /\s*(\d[\w#.]*|\.\d+|[A-Za-z_]\w*|\*\*|<<=?|>>=?|&&|\|\||\+\+|--|[-+*/%&|^<>=!]=?|\S)/g;
const NAME = /^[A-Za-z_]\w*(\[\d+\])?$/;

const truth = (condition: unknown): bigint => (condition ? 1n : 0n);

function inRange(value: bigint): bigint {
  if (BigInt.asIntN(64, value) !== value) throw unsupported('a number of more than 64 bits');
  return value;
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new ShellError('divide by zero');
  return value;
}

function within(value: bigint, most: bigint, what: string): bigint {
  if (value < 0n || value > most) throw unsupported(`${what} of ${value}`);
  return value;
}

/** Each operator's precedence, and what it does. */
const BINARY: Record<string, [number, (a: bigint, b: bigint) => bigint]> = {
  '||': [1, (a, b) => truth(a || b)],
  '&&': [2, (a, b) => truth(a && b)],
  '|': [3, (a, b) => a | b],
  '^': [4, (a, b) => a ^ b],
  '&': [5, (a, b) => a & b],
  '==': [6, (a, b) => truth(a === b)],
  '!=': [6, (a, b) => truth(a !== b)],
  '<': [7, (a, b) => truth(a < b)],
  '<=': [7, (a, b) => truth(a <= b)],
  '>': [7, (a, b) => truth(a > b)],
  '>=': [7, (a, b) => truth(a >= b)],
  '<<': [8, (a, b) => a << within(b, 63n, 'a shift')],
  '>>': [8, (a, b) => a >> within(b, 63n, 'a shift')],
  '+': [9, (a, b) => a + b],
  '-': [9, (a, b) => a - b],
  '*': [10, (a, b) => a * b],
  '/': [10, (a, b) => a / divisor(b)],
  '%': [10, (a, b) => a % divisor(b)],
  '**': [11, (a, b) => a ** within(b, 64n, 'a power')],
};
const UNARY: Record<string, (a: bigint) => bigint> = {
  '-': (a) => -a,
  '+': (a) => a,
  '!': (a) => truth(!a),
  '~': (a) => ~a,
};

function literal(token: string): bigint | undefined {
  if (/^(\d+|0x[\da-f]+)$/i.test(token)) return inRange(BigInt(token));
  if (/^[\d.]+(e\d*)?$/i.test(token)) throw unsupported(`the floating-point number ${token}`);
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

  whole(): bigint {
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

  private onlyIf(taken: unknown, read: () => bigint): bigint {
    const { live } = this;
    this.live &&= Boolean(taken);
    const value = read();
    this.live = live;
    return value;
  }

  private apply(operator: string, left: bigint, right: bigint): bigint {
    return this.live ? inRange(BINARY[operator][1](left, right)) : 0n;
  }

  private variable(name: string): bigint {
    return this.live ? new Evaluation(this.operands.get(name, this.nested), this.operands, this.used).whole() : 0n;
  }

  private store(name: string, value: bigint): bigint {
    if (!Number.isSafeInteger(Number(value)))
      throw unsupported('assigning more than 53 bits, which ksh93 would round,');
    if (this.live) this.operands.set(name, String(value));
    return value;
  }

  private list(): bigint {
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
    const index = within(this.list(), 4_194_303n, 'a subscript');
    this.nested = nested;
    this.expect(']');
    tokens.splice(at, this.at - at, index === 0n ? tokens[at] : `${tokens[at]}[${index}]`);
    this.at = at;
  }

  private assignment(): bigint {
    this.resolveElement();
    const [name = '', operator = ''] = this.tokens.slice(this.at, this.at + 2);
    if (!NAME.test(name) || !/^([-+*/%&|^]|<<|>>)?=$/.test(operator)) return this.conditional();
    this.at += 2;
    const before = operator === '=' ? 0n : this.variable(name);
    const value = this.assignment();
    return this.store(name, operator === '=' ? value : this.apply(operator.slice(0, -1), before, value));
  }

  private conditional(): bigint {
    const test = this.binary(1);
    if (!this.accept('?')) return test;
    const yes = this.onlyIf(test, () => this.list());
    this.expect(':');
    const no = this.onlyIf(!test, () => this.assignment());
    return test ? yes : no;
  }

  private binary(least: number): bigint {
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

  private unary(): bigint {
    if (++this.used.depth > MOST_DEPTH) throw new ShellError(`${this.text.trim().slice(0, 40)}: recursion too deep`);
    const operate = lookup(UNARY, this.tokens[this.at] ?? '');
    if (operate) this.at++;
    const value = operate ? inRange(operate(this.unary())) : this.primary();
    this.used.depth--;
    return value;
  }

  private primary(): bigint {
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

export const evaluate = (text: string, operands: Operands): bigint => new Evaluation(text, operands).whole();
