// test, [ and [[ ]].
import type { TestExpression } from 'unbash';
import { UserError } from '../../base/errors.ts';
import { lookup } from '../../base/text.ts';
import type { Entry } from '../../partition/files.ts';
import { expandPattern, expandText } from '../expand.ts';
import { type Frame, filesOf, unsupported } from '../frame.ts';
import { type Builtin, findCommand } from '../invoke.ts';
import { matcher } from '../patterns.ts';

const FILE_TESTS: Record<string, (entry: Entry) => boolean> = {
  '-e': () => true,
  '-r': () => true,
  '-w': () => true,
  '-x': ({ kind }) => kind === 'text' || kind === 'folder',
  '-f': ({ kind }) => kind === 'text' || kind === 'data',
  '-d': ({ kind }) => kind === 'folder',
  '-s': (entry) => (entry.kind === 'text' ? entry.text !== '' : entry.kind !== 'device'),
};

function number(text: string): number {
  if (/^\s*[-+]?(\d+\.?\d*|\.\d+)?\s*$/.test(text)) return Number(text);
  throw new UserError(`${text}: not a number`, 2);
}

const COMPARISONS: Record<string, (a: string, b: string) => boolean> = {
  '=': (a, b) => a === b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '-eq': (a, b) => number(a) === number(b),
  '-ne': (a, b) => number(a) !== number(b),
  '-lt': (a, b) => number(a) < number(b),
  '-le': (a, b) => number(a) <= number(b),
  '-gt': (a, b) => number(a) > number(b),
  '-ge': (a, b) => number(a) >= number(b),
};

function unary(frame: Frame, operator: string, operand: string): boolean {
  if (operator === '-z' || operator === '-n') return (operand === '') === (operator === '-z');
  const test = lookup(FILE_TESTS, operator);
  if (!test) throw new UserError(`the test ${operator} is not supported`, 2);
  const isProgram = operand.includes('/') && findCommand(frame.session.commands, operand);
  const entry: Entry | undefined = isProgram ? { kind: 'text', text: operand } : filesOf(frame).find(operand);
  return entry !== undefined && test(entry);
}

function holds(frame: Frame, words: string[]): boolean {
  const compare = words.length === 3 ? lookup(COMPARISONS, words[1]) : undefined;
  if (compare) return compare(words[0], words[2]);
  if (words.length < 2) return Boolean(words[0]);
  for (const joiner of ['-o', '-a']) {
    let depth = 0;
    const at = words.findIndex((word, index) => {
      depth += Number(word === '(') - Number(word === ')');
      return word === joiner && depth === 0 && index > 0 && index < words.length - 1;
    });
    if (at < 0) continue;
    const sides = [words.slice(0, at), words.slice(at + 1)].map((side) => holds(frame, side));
    return joiner === '-o' ? sides.includes(true) : !sides.includes(false);
  }
  if (words[0] === '!') return !holds(frame, words.slice(1));
  if (words[0] === '(' && words.at(-1) === ')') return holds(frame, words.slice(1, -1));
  if (words.length === 2) return unary(frame, words[0], words[1]);
  throw new UserError(`cannot understand the test ${words.join(' ')}`, 2);
}

export async function testExpression(frame: Frame, node: TestExpression): Promise<boolean> {
  if (node.type === 'TestGroup') return testExpression(frame, node.expression);
  if (node.type === 'TestNot') return (await testExpression(frame, node.operand)) === (node.negations.length % 2 === 0);
  if (node.type === 'TestUnary') return unary(frame, node.operator, await expandText(frame, node.operand));
  if (node.type === 'TestLogical') {
    const decisive = node.operator === '||';
    for (const operand of node.operands) if ((await testExpression(frame, operand)) === decisive) return decisive;
    return !decisive;
  }
  const compare = lookup(COMPARISONS, node.operator);
  if (!compare) throw unsupported(`the test ${node.operator}`);
  const left = await expandText(frame, node.left);
  if (!node.operator.endsWith('=')) return compare(left, await expandText(frame, node.right));
  return matcher(await expandPattern(frame, node.right))(left) === (node.operator !== '!=');
}

export const test: Builtin = {
  name: 'test',
  aliases: ['['],
  synopsis: ['Expression'],
  summary: 'compare strings or numbers, or ask about a file',
  async run({ frame, name, args }) {
    if (name === '[' && args.at(-1) !== ']') throw new UserError('a ] is missing', 2);
    return Number(!holds(frame, name === '[' ? args.slice(0, -1) : args));
  },
};
