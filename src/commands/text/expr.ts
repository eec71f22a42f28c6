// expr.
import { UserError } from '../../base/errors.ts';
import { lookup } from '../../base/text.ts';
import type { Context } from '../command.ts';
import { Regex } from './regex.ts';
import { translate } from './regex-syntax.ts';

const isInteger = (value: string): boolean => /^-?\d+$/.test(value);
const isTrue = (value: string): boolean => value !== '' && !/^-?0+$/.test(value);
const failure = (text: string): UserError => new UserError(text, 2);

function integer(value: string): bigint {
  if (isInteger(value) && value.length < 100) return BigInt(value);
  throw failure('0402-046 A specified operator requires numeric parameters.');
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw failure('0402-047 Cannot divide by zero.');
  return value;
}

type Operator = (a: string, b: string) => string;

const arithmetic =
  (operate: (a: bigint, b: bigint) => bigint): Operator =>
  (a, b) =>
    String(operate(integer(a), integer(b)));

const comparison =
  (holds: (order: number) => boolean): Operator =>
  (a, b) => {
    const [x, y] = isInteger(a) && isInteger(b) ? [integer(a), integer(b)] : [a, b];
    return String(Number(holds(x < y ? -1 : Number(x > y))));
  };

function match(text: string, pattern: string): string {
  const regex = new Regex(
    translate(pattern.startsWith('^') ? pattern : `^${pattern}`, { extended: false, letters: {} }),
  );
  const [found] = regex.matches(text);
  return regex.groups > 0 ? (found?.group(1) ?? '') : String(found?.end ?? 0);
}

/** From the loosest to the tightest. */
const LEVELS_OF_OPERATORS: Record<string, Operator>[] = [
  { '|': (a, b) => (isTrue(a) ? a : isTrue(b) ? b : '0') },
  { '&': (a, b) => (isTrue(a) && isTrue(b) ? a : '0') },
  {
    '=': comparison((order) => order === 0),
    '!=': comparison((order) => order !== 0),
    '<': comparison((order) => order < 0),
    '<=': comparison((order) => order <= 0),
    '>': comparison((order) => order > 0),
    '>=': comparison((order) => order >= 0),
  },
  { '+': arithmetic((a, b) => a + b), '-': arithmetic((a, b) => a - b) },
  {
    '*': arithmetic((a, b) => a * b),
    '/': arithmetic((a, b) => a / divisor(b)),
    '%': arithmetic((a, b) => a % divisor(b)),
  },
  { ':': match },
];

const FUNCTIONS: Record<string, (...words: string[]) => string> = {
  length: (text) => String(text.length),
  match,
  index: (text, wanted) => String([...text].findIndex((character) => wanted.includes(character)) + 1),
  substr: (text, from, count) =>
    Number(from) > 0 && Number(count) > 0 ? text.slice(Number(from) - 1, Number(from) - 1 + Number(count)) : '',
};

export async function expr(context: Context): Promise<number> {
  const words = context.args.slice(Number(context.args[0] === '--'));
  const syntax = (): UserError => failure('0402-050 Syntax error.');
  const primary = (): string => {
    const word = words.shift();
    if (word === undefined || word === ')') throw syntax();
    const called = lookup(FUNCTIONS, word);
    if (called) return called(...Array.from({ length: called.length }, primary));
    if (word !== '(') return word;
    const value = binary(0);
    if (words.shift() !== ')') throw syntax();
    return value;
  };
  const binary = (level: number): string => {
    const operators = LEVELS_OF_OPERATORS[level];
    if (!operators) return primary();
    let value = binary(level + 1);
    while (lookup(operators, words[0] ?? '')) value = operators[words.shift() ?? ''](value, binary(level + 1));
    return value;
  };
  const value = binary(0);
  if (words.length > 0) throw syntax();
  await context.out(`${value}\n`);
  return Number(!isTrue(value));
}
