// bc as a calculator: expressions, variables, scale and the bases. Loops and functions are refused.
import { UserError } from '../../base/errors.ts';
import { parseCount } from '../../base/sizes.ts';
import { lines, lookup } from '../../base/text.ts';
import type { Context } from '../command.ts';
import { notSimulated, parseFlags } from '../flags.ts';
import { rawLines } from './input.ts';

const MOST_DIGITS = 5000;
const LINE = 69;
const TOKEN = /\s*([\dA-F]*\.[\dA-F]*|[\dA-F]+|[a-z][a-z\d_]*|[-+*/%^<>=!]=?|\S)/g;

/** digits / 10^scale */
interface Decimal {
  digits: bigint;
  scale: number;
}

const integral = (value: number | bigint): Decimal => ({ digits: BigInt(value), scale: 0 });
const tenTo = (power: number): bigint => 10n ** BigInt(power);

function checkDigits(count: number): void {
  if (count > MOST_DIGITS) throw new UserError(`a number would pass the limit of ${MOST_DIGITS} digits`);
}

/** Cuts, and never rounds. */
function rescaled({ digits, scale }: Decimal, to: number): Decimal {
  return { digits: to >= scale ? digits * tenTo(to - scale) : digits / tenTo(scale - to), scale: to };
}

function added(a: Decimal, b: Decimal, sign = 1n): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { digits: rescaled(a, scale).digits + sign * rescaled(b, scale).digits, scale };
}

const product = (a: Decimal, b: Decimal): Decimal => ({ digits: a.digits * b.digits, scale: a.scale + b.scale });

function quotient(a: Decimal, b: Decimal, scale: number): Decimal {
  if (b.digits === 0n) throw new UserError('divide by 0');
  return { digits: (a.digits * tenTo(scale + b.scale)) / (b.digits * tenTo(a.scale)), scale };
}

function power(a: Decimal, b: Decimal, scale: number): Decimal {
  const exponent = Number(rescaled(b, 0).digits);
  const size = Math.abs(exponent);
  checkDigits(size * Math.max(a.scale, Math.log10(Math.max(2, Math.abs(Number(a.digits))))));
  const exact = { digits: a.digits ** BigInt(size), scale: a.scale * size };
  return exponent < 0
    ? quotient(integral(1), exact, scale)
    : rescaled(exact, Math.min(exact.scale, Math.max(scale, a.scale)));
}

function squareRoot(a: Decimal, least: number): Decimal {
  if (a.digits < 0n) throw new UserError('sqrt of a negative number');
  const scale = Math.max(least, a.scale);
  const square = rescaled(a, 2 * scale).digits;
  let root = tenTo(Math.ceil(String(square).length / 2));
  while (root * root > square) root = (root + square / root) / 2n;
  return { digits: root, scale };
}

const compared = (holds: (difference: bigint) => boolean) => (a: Decimal, b: Decimal) =>
  integral(Number(holds(added(a, b, -1n).digits)));

const OPERATORS: Record<string, [precedence: number, (a: Decimal, b: Decimal, scale: number) => Decimal]> = {
  '==': [1, compared((by) => by === 0n)],
  '!=': [1, compared((by) => by !== 0n)],
  '<': [1, compared((by) => by < 0n)],
  '<=': [1, compared((by) => by <= 0n)],
  '>': [1, compared((by) => by > 0n)],
  '>=': [1, compared((by) => by >= 0n)],
  '+': [2, (a, b) => added(a, b)],
  '-': [2, (a, b) => added(a, b, -1n)],
  '*': [3, (a, b, scale) => rescaled(product(a, b), Math.min(a.scale + b.scale, Math.max(scale, a.scale, b.scale)))],
  '/': [3, quotient],
  '%': [3, (a, b, scale) => added(a, product(quotient(a, b, scale), b), -1n)],
  '^': [4, power],
};

class Calculator {
  private readonly variables: Map<string, Decimal>;
  private tokens: string[] = [];

  constructor(scale: number) {
    this.variables = new Map(Object.entries({ scale: integral(scale), ibase: integral(10), obase: integral(10) }));
  }

  /** What a statement prints: nothing if it is an assignment. */
  run(statement: string): string[] {
    this.tokens = [...statement.trim().matchAll(TOKEN)].map(([, token]) => token);
    const lacking = this.tokens.find((token) => /^(if|while|for|define|print|[{"[])$/.test(token));
    if (lacking) throw notSimulated(lacking);
    if (this.tokens.length === 0) return [];
    const silent = this.atAssignment();
    const value = this.binary(1);
    if (this.tokens.length > 0) throw syntaxError();
    return silent ? [] : [this.format(value).replace(new RegExp(`.{${LINE}}(?=.)`, 'g'), '$&\\\n')];
  }

  private setting(name: string): number {
    return Number(rescaled(this.variables.get(name) ?? integral(0), 0).digits);
  }

  private atAssignment(): boolean {
    return /^[a-z]/.test(this.tokens[0] ?? '') && /^[-+*/%^]?=$/.test(this.tokens[1] ?? '');
  }

  private format(value: Decimal): string {
    const { digits, scale } = value;
    if (digits <= 0n) return digits === 0n ? '0' : `-${this.format({ digits: -digits, scale })}`;
    const base = this.setting('obase');
    if (base !== 10 && scale > 0) throw notSimulated('a fraction in another base');
    const text = digits.toString(base).toUpperCase().padStart(scale, '0');
    return scale > 0 ? `${text.slice(0, -scale)}.${text.slice(-scale)}` : text;
  }

  private binary(least: number): Decimal {
    let value = this.operand();
    while ((lookup(OPERATORS, this.tokens[0] ?? '')?.[0] ?? 0) >= least) {
      const operator = this.tokens.shift() ?? '';
      const [precedence, operate] = OPERATORS[operator];
      value = operate(value, this.binary(precedence + Number(operator !== '^')), this.setting('scale'));
      checkDigits(Math.max(String(value.digits).length, value.scale));
    }
    return value;
  }

  private assignment(): Decimal {
    const [name, operator] = this.tokens.splice(0, 2);
    const given = this.binary(2);
    const old = this.variables.get(name) ?? integral(0);
    const value = operator === '=' ? given : OPERATORS[operator[0]][1](old, given, this.setting('scale'));
    const range = lookup({ scale: [0, MOST_DIGITS / 5], ibase: [2, 16], obase: [2, 16] }, name);
    if (range) parseCount(String(rescaled(value, 0).digits), name, range[0], range[1]);
    this.variables.set(name, value);
    return value;
  }

  private operand(): Decimal {
    if (this.atAssignment()) return this.assignment();
    const token = this.tokens.shift() ?? '';
    if (token === '-') return product(integral(-1), this.operand());
    if (token === '(') {
      const value = this.binary(1);
      if (this.tokens.shift() !== ')') throw syntaxError();
      return value;
    }
    if (/^[a-z]/.test(token))
      return this.tokens[0] === '(' ? this.call(token) : (this.variables.get(token) ?? integral(0));
    if (!/^[\dA-F.]/.test(token)) throw syntaxError();
    checkDigits(token.length);
    const [whole, fraction = ''] = token.split('.');
    const base = BigInt(this.setting('ibase'));
    if (base !== 10n && fraction) throw notSimulated('a fraction in another base');
    const digits = [...whole, ...fraction].reduce(
      (value, digit) => value * base + BigInt(Number.parseInt(digit, 16)),
      0n,
    );
    return { digits, scale: fraction.length };
  }

  private call(name: string): Decimal {
    const value = this.operand();
    if (name === 'sqrt') return squareRoot(value, this.setting('scale'));
    if (name === 'scale') return integral(value.scale);
    if (name === 'length') return integral(Math.max(String(value.digits).replace('-', '').length, value.scale));
    throw notSimulated(`the function ${name}`);
  }
}

const syntaxError = (): UserError => new UserError('syntax error');

export async function bc(context: Context): Promise<void> {
  const flags = parseFlags(context, 'l', 'c');
  const calculator = new Calculator(flags.has('l') ? 20 : 0);
  for await (const line of rawLines(context, [...flags.operands, '-'])) {
    for (const statement of line.replace(/\/\*.*?\*\//g, ' ').split(';')) {
      if (statement.trim() === 'quit') return;
      await context.out(lines(calculator.run(statement)));
    }
  }
}
