// What arithmetic's operators and functions do. A bigint is an integer, and a number is floating point.
import { sprintf } from '../commands/text/format.ts';
import { ShellError, unsupported } from './errors.ts';

export type Value = bigint | number;

const truth = (condition: unknown): bigint => (condition ? 1n : 0n);

export function inRange<Kind extends Value>(value: Kind): Kind {
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) !== value)
    throw unsupported('a number of more than 64 bits');
  if (typeof value === 'number' && !Number.isFinite(value)) throw unsupported('a number that is infinite or undefined');
  return value;
}

export const whole = (value: Value): bigint => (typeof value === 'bigint' ? value : inRange(BigInt(Math.trunc(value))));

export const formatted = (format: string, value: Value): string =>
  sprintf(format, { number: () => value, text: () => '', character: () => '' });

/** Floating point is a double, which is good for 15 digits. */
export const shown = (value: Value): string =>
  typeof value === 'bigint' || Number.isSafeInteger(value) ? String(value) : formatted('%.15g', value);

function divisor<Kind extends Value>(value: Kind): Kind {
  if (!value) throw new ShellError('divide by zero');
  return value;
}

export function within(value: bigint, most: bigint, what: string): bigint {
  if (value < 0n || value > most) throw unsupported(`${what} of ${value}`);
  return value;
}

type Operate = (a: Value, b: Value) => Value;

function integer(value: Value): bigint {
  if (typeof value === 'number') throw new ShellError('invalid floating point operation');
  return value;
}

const bitwise =
  (operate: (a: bigint, b: bigint) => bigint): Operate =>
  (a, b) =>
    operate(integer(a), integer(b));
const either =
  (exact: (a: bigint, b: bigint) => Value, floating: (a: number, b: number) => number): Operate =>
  (a, b) =>
    typeof a === 'bigint' && typeof b === 'bigint' ? exact(a, b) : floating(Number(a), Number(b));

/** Each operator's precedence, and what it does. */
export const BINARY: Record<string, [number, Operate]> = {
  '||': [1, (a, b) => truth(a || b)],
  '&&': [2, (a, b) => truth(a && b)],
  '|': [3, bitwise((a, b) => a | b)],
  '^': [4, bitwise((a, b) => a ^ b)],
  '&': [5, bitwise((a, b) => a & b)],
  '==': [6, (a, b) => truth(a <= b && a >= b)],
  '!=': [6, (a, b) => truth(a < b || a > b)],
  '<': [7, (a, b) => truth(a < b)],
  '<=': [7, (a, b) => truth(a <= b)],
  '>': [7, (a, b) => truth(a > b)],
  '>=': [7, (a, b) => truth(a >= b)],
  '<<': [8, bitwise((a, b) => a << within(b, 63n, 'a shift'))],
  '>>': [8, bitwise((a, b) => a >> within(b, 63n, 'a shift'))],
  '+': [
    9,
    either(
      (a, b) => a + b,
      (a, b) => a + b,
    ),
  ],
  '-': [
    9,
    either(
      (a, b) => a - b,
      (a, b) => a - b,
    ),
  ],
  '*': [
    10,
    either(
      (a, b) => a * b,
      (a, b) => a * b,
    ),
  ],
  '/': [
    10,
    either(
      (a, b) => a / divisor(b),
      (a, b) => a / divisor(b),
    ),
  ],
  '%': [10, (a, b) => whole(a) % divisor(whole(b))],
  '**': [11, either((a, b) => a ** within(b, 64n, 'a power'), Math.pow)],
};

export const UNARY: Record<string, (a: Value) => Value> = {
  '-': (a) => -a,
  '+': (a) => a,
  '!': (a) => truth(!a),
  '~': (a) => ~integer(a),
};

const { abs, ceil, exp, floor, log, log10, log2, pow, sqrt, trunc } = Math;

export const FUNCTIONS: Record<string, (...values: number[]) => number> = {
  ...{ abs, ceil, exp, floor, log, log10, log2, pow, sqrt, trunc },
  fabs: abs,
  int: trunc,
  fmod: (a, b) => a % b,
  fmin: Math.min,
  fmax: Math.max,
  round: (a) => Math.sign(a) * Math.round(abs(a)),
};
