// test, [ and [[ ]].

import type { TestExpression, Word } from 'unbash';
import { UserError } from '../../base/errors.ts';
import { lookup } from '../../base/text.ts';
import type { Entry } from '../../partition/files.ts';
import { outputAt } from '../descriptors.ts';
import { type Builtin, type Environment, filesOf, pace } from '../environment.ts';
import { Refusal, ShellError, unsupported } from '../errors.ts';
import { expandPattern, expandText, wordPieces } from '../expand.ts';
import { findCommand } from '../look-up.ts';
import { calculate, parameter } from '../parameters.ts';
import { matcher } from '../patterns.ts';

const MOST_WORDS = 1000;

const never = (): boolean => false;
const FILE_TESTS: Record<string, (entry: Entry) => boolean> = {
  '-a': () => true,
  '-e': () => true,
  '-r': () => true,
  '-w': () => true,
  '-x': ({ kind }) => kind === 'folder',
  '-f': ({ kind }) => kind === 'text' || kind === 'data',
  '-d': ({ kind }) => kind === 'folder',
  '-c': ({ kind }) => kind === 'device',
  '-s': (entry) =>
    entry.kind === 'text' ? entry.text !== '' : entry.kind === 'data' ? entry.file.bytes > 0 : entry.kind === 'folder',
  '-L': never,
  '-h': never,
  '-b': never,
  '-p': never,
  '-S': never,
};

/** The operands of -eq and its kin are arithmetic, or numbers with decimals. */
const number = (env: Environment, text: string): number | bigint =>
  /^\s*[-+]?(\d+\.\d*|\.\d+)\s*$/.test(text) ? Number(text) : calculate(env, text);

/** Each says which orders of its two operands satisfy it: less, equal and greater. */
const COMPARISONS: Record<string, string> = {
  '=': '=',
  '==': '=',
  '!=': '<>',
  '<': '<',
  '>': '>',
  '-eq': '=',
  '-ne': '<>',
  '-lt': '<',
  '-le': '<=',
  '-gt': '>',
  '-ge': '>=',
};

/** A file that is missing is older than any other. */
function filesCompared(env: Environment, left: string, operator: string, right: string): boolean {
  const files = filesOf(env);
  const [a, b] = [left, right].map((name) => (files.find(name) ? files.status(name).modified : -1));
  if (operator === '-ef') return a >= 0 && b >= 0 && files.resolve(left) === files.resolve(right);
  return operator === '-nt' ? a > b : a < b;
}

function compared(env: Environment, left: string, operator: string, right: string): boolean {
  if (/^-(nt|ot|ef)$/.test(operator)) return filesCompared(env, left, operator, right);
  const orders = lookup(COMPARISONS, operator);
  if (!orders) throw unsupported(`the test ${operator}`);
  const [a, b] = [left, right].map((text) => (operator.startsWith('-') ? number(env, text) : text));
  return orders.includes(a < b ? '<' : a > b ? '>' : '=');
}

function mayWrite(env: Environment, path: string): boolean {
  const files = filesOf(env);
  try {
    const kind = files.find(path)?.kind;
    return kind === 'device' || files.writable(kind === 'folder' ? `${path}/new` : path) !== '';
  } catch {
    return false;
  }
}

function unary(env: Environment, operator: string, operand: string): boolean {
  if (operator === '-z' || operator === '-n') return (operand === '') === (operator === '-z');
  if (operator === '-v') return parameter(env, operand) !== undefined;
  if (operator === '-t' && (operand !== '0' || !env.session.terminal))
    return outputAt(env, Number(operand))?.kind === 'terminal';
  const test = lookup(FILE_TESTS, operator);
  if (!test && /^-[A-Za-z]$/.test(operator)) throw unsupported(`the test ${operator}`);
  if (!test) throw new UserError(`${operator}: unknown operator`, 2);
  if (operand.includes('/') && findCommand(env.session.commands, operand))
    return operator === '-x' || test({ kind: 'text', text: operand });
  const entry = filesOf(env).find(operand);
  if (operator === '-x' && entry?.kind === 'text') return (filesOf(env).status(operand).mode & 0o111) !== 0;
  return entry !== undefined && test(entry) && (operator !== '-w' || mayWrite(env, operand));
}

function holds(env: Environment, words: string[]): boolean {
  const [first, second, third] = words;
  if (words.length === 3 && /^(==?|!=|[<>]|=~|-[a-z]{2})$/.test(second)) return compared(env, first, second, third);
  if (words.length < 2) return Boolean(first);
  if (first === '!' && words.length <= 4 && !(words.length === 3 && /^-[ao]$/.test(second)))
    return !holds(env, words.slice(1));
  for (const joiner of ['-o', '-a']) {
    let depth = 0;
    const at = words.findIndex((word, index) => {
      depth += Number(word === '(') - Number(word === ')');
      return word === joiner && depth === 0 && index > 0 && index < words.length - 1;
    });
    if (at < 0) continue;
    const sides = [words.slice(0, at), words.slice(at + 1)].map((side) => holds(env, side));
    return joiner === '-o' ? sides.includes(true) : !sides.includes(false);
  }
  if (first === '!') return !holds(env, words.slice(1));
  if (first === '(' && words.at(-1) === ')') return holds(env, words.slice(1, -1));
  if (words.length === 2) return unary(env, first, second);
  throw new UserError(`cannot understand the test ${words.join(' ')}`, 2);
}

async function matchesRegex(env: Environment, text: string, word: Word): Promise<boolean> {
  const [{ Regex }, { translate }] = await env.session.partition.clock.hold(
    Promise.all([import('../../commands/text/regex.ts'), import('../../commands/text/regex-syntax.ts')]),
  );
  const pieces = await wordPieces(env, word);
  const source = pieces.map((piece) =>
    piece.kind === 'quoted' ? piece.text.replace(/[\\^$.*+?()[{|]/g, '\\$&') : piece.text,
  );
  // ksh93 reads some marks within quotes as themselves, and others not.
  const quotesMarks = /['"]/.test(word.text) && source.some((text, index) => text !== pieces[index].text);
  if (quotesMarks || /\\\w/.test(word.text)) throw unsupported(`the expression ${word.text}`);
  await pace(env, text.length >> 6);
  try {
    return new Regex(translate(source.join(''), { extended: true, letters: {} })).test(text);
  } catch (error) {
    throw error instanceof UserError ? unsupported(`the expression ${source.join('')}`) : error;
  }
}

export async function testExpression(env: Environment, node: TestExpression): Promise<boolean> {
  if (node.type === 'TestGroup') return testExpression(env, node.expression);
  if (node.type === 'TestNot') return (await testExpression(env, node.operand)) === (node.negations.length % 2 === 0);
  if (node.type === 'TestUnary') return unary(env, node.operator, await expandText(env, node.operand));
  if (node.type === 'TestLogical') {
    const decisive = node.operator === '||';
    for (const operand of node.operands) if ((await testExpression(env, operand)) === decisive) return decisive;
    return !decisive;
  }
  const left = await expandText(env, node.left);
  if (node.operator === '=~') return matchesRegex(env, left, node.right);
  if (!node.operator.endsWith('=')) return compared(env, left, node.operator, await expandText(env, node.right));
  const matches = matcher(await expandPattern(env, node.right));
  await pace(env, left.length >> 6);
  return matches(left) === (node.operator !== '!=');
}

export const test: Builtin = {
  name: 'test',
  aliases: ['['],
  synopsis: ['Expression'],
  summary: 'compare strings or numbers, or ask about a file',
  async run({ env, name, args }) {
    if (name === '[' && args.at(-1) !== ']') throw new UserError('a ] is missing', 2);
    if (args.length > MOST_WORDS) throw new UserError(`the limit is ${MOST_WORDS} words`, 2);
    try {
      return Number(!holds(env, name === '[' ? args.slice(0, -1) : args));
    } catch (error) {
      // Unlike in [[ ]], a bad number here fails only the test.
      throw error instanceof ShellError && !(error instanceof Refusal) ? new UserError(error.message, 2) : error;
    }
  },
};
