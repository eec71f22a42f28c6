// $((…)), in 64-bit integers.
import type { ArithmeticExpression } from 'unbash';
import { lookup } from '../base/text.ts';
import { ShellError, unsupported } from './frame.ts';

export interface Scope {
  variables: Map<string, string>;
  /** Expands a piece of text that contains `$` or a backquote. */
  expand(text: string): Promise<string>;
}

const NAME = /^[A-Za-z_]\w*$/;
const truth = (condition: boolean): bigint => (condition ? 1n : 0n);

function divisor(value: bigint): bigint {
  if (value === 0n) throw new ShellError('division by zero');
  return value;
}

const BINARY: Record<string, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / divisor(b),
  '%': (a, b) => a % divisor(b),
  '**': (a, b) => (b < 0n || b > 64n ? 0n : a ** b),
  '<<': (a, b) => a << (b & 63n),
  '>>': (a, b) => a >> (b & 63n),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<': (a, b) => truth(a < b),
  '<=': (a, b) => truth(a <= b),
  '>': (a, b) => truth(a > b),
  '>=': (a, b) => truth(a >= b),
  '==': (a, b) => truth(a === b),
  '!=': (a, b) => truth(a !== b),
  ',': (_, b) => b,
};
const UNARY: Record<string, (a: bigint) => bigint> = {
  '-': (a) => -a,
  '+': (a) => a,
  '!': (a) => truth(!a),
  '~': (a) => ~a,
};

function toInteger(text: string): bigint {
  const word = text.trim();
  if (/^([-+]?\d{1,19}|0x[\da-f]{1,16})$/i.test(word)) return BigInt.asIntN(64, BigInt(word));
  throw new ShellError(word ? `${word}: not a whole number` : 'an arithmetic expression is incomplete');
}

const variable = (scope: Scope, name: string): bigint => toInteger(scope.variables.get(name) || '0');

function assign(scope: Scope, target: ArithmeticExpression, update: (old: bigint) => bigint): bigint {
  if (target.type !== 'ArithmeticWord' || !NAME.test(target.value))
    throw new ShellError('only a variable can be assigned to');
  const value = BigInt.asIntN(64, update(variable(scope, target.value)));
  scope.variables.set(target.value, String(value));
  return value;
}

async function binary(
  scope: Scope,
  { operator, left, right }: Extract<ArithmeticExpression, { type: 'ArithmeticBinary' }>,
): Promise<bigint> {
  if (operator === '&&') return truth(!!(await evaluate(scope, left)) && !!(await evaluate(scope, right)));
  if (operator === '||') return truth(!!(await evaluate(scope, left)) || !!(await evaluate(scope, right)));
  const plain = lookup(BINARY, operator);
  if (plain) return BigInt.asIntN(64, plain(await evaluate(scope, left), await evaluate(scope, right)));
  const combine = operator === '=' ? BINARY[','] : lookup(BINARY, operator.slice(0, -1));
  if (!combine) throw unsupported(`the operator ${operator}`);
  const value = await evaluate(scope, right);
  return assign(scope, left, (old) => combine(old, value));
}

export async function evaluate(scope: Scope, node: ArithmeticExpression | undefined): Promise<bigint> {
  if (!node) return 0n;
  switch (node.type) {
    case 'ArithmeticGroup':
      return evaluate(scope, node.expression);
    case 'ArithmeticTernary':
      return evaluate(scope, (await evaluate(scope, node.test)) ? node.consequent : node.alternate);
    case 'ArithmeticBinary':
      return binary(scope, node);
    case 'ArithmeticUnary': {
      const simple = lookup(UNARY, node.operator);
      if (simple) return simple(await evaluate(scope, node.operand));
      const step = node.operator === '++' ? 1n : -1n;
      return assign(scope, node.operand, (old) => old + step) - (node.prefix ? 0n : step);
    }
    default: {
      const text = node.type === 'ArithmeticWord' ? node.value : node.text;
      const word = /[$`]/.test(text) ? (await scope.expand(text)).trim() || '0' : text;
      return NAME.test(word) ? variable(scope, word) : toInteger(word);
    }
  }
}
