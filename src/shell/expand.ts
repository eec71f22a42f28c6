// Word expansion: tildes, parameters, commands and arithmetic, then field splitting and file names.

import type { ParameterExpansionPart, ParameterSliceOperation, Word, WordPart } from 'unbash';
import { lookup } from '../base/text.ts';
import { checkHeld } from '../partition/streams.ts';
import { homeOf, USERS } from '../partition/users.ts';
import { withoutBraces } from './braces.ts';
import { type Environment, pace } from './environment.ts';
import { ShellError, unsupported } from './errors.ts';
import { checkFieldCount, joined, type Piece, split } from './fields.ts';
import { glob } from './glob.ts';
import { shown, type Value, whole } from './operators.ts';
import { calculate, parameter, requiredParameter } from './parameters.ts';
import { escapePattern, isPattern, replaced, trimmed, unescapePattern } from './patterns.ts';
import { checkSyntax, partsOfText, wordOf } from './syntax.ts';
import { DEFAULT_IFS, elementName, isName } from './variables.ts';

/** Where a part stands: in a word, in the operand of an unquoted ${…}, or within double quotes. */
type Place = 'plain' | 'expansion' | 'quoted';

const LONGEST_PATH = 1023;

export const ifsOf = (env: Environment): string => env.state.variables.get('IFS') ?? DEFAULT_IFS;

const valueAt = (place: Place, text: string): Piece[] => [{ kind: place === 'quoted' ? 'quoted' : 'expansion', text }];

/** $@ and $*. */
function wordsAt(env: Environment, place: Place, name: string, words: string[]): Piece[] {
  const joiner = name === '*' ? ifsOf(env).slice(0, 1) : ' ';
  checkHeld(words.reduce((length, word) => length + word.length, 0));
  if (name === '*' && place === 'quoted') return valueAt(place, words.join(joiner));
  return words.flatMap((word): Piece[] => [{ kind: 'break', text: joiner }, ...valueAt(place, word)]).slice(1);
}

const isList = (name: string): boolean => name === '@' || name === '*';

function plainParameter(env: Environment, place: Place, name: string): Piece[] {
  if (isList(name)) return wordsAt(env, place, name, env.state.positional.slice(1));
  return valueAt(place, requiredParameter(env, name));
}

async function withDefault(
  env: Environment,
  place: Place,
  name: string,
  operator: string,
  operand: Word,
): Promise<Piece[]> {
  const value = parameter(env, isList(name) ? '1' : name);
  const missing = value === undefined || (value === '' && operator.startsWith(':'));
  const action = operator.at(-1);
  if (missing && action === '+') return valueAt(place, '');
  if (!missing && action !== '+') return plainParameter(env, place, name);
  const pieces = await wordPieces(env, operand, place === 'quoted' ? place : 'expansion');
  if (action === '?') throw new ShellError(`${name}: ${joined(pieces) || 'parameter not set'}`);
  if (action !== '=') return [...valueAt(place, ''), ...pieces];
  if (!/^[A-Za-z_]/.test(name)) throw new ShellError(`\${${name}${operator}…}: bad substitution`);
  env.state.variables.set(name, joined(pieces));
  return valueAt(place, joined(pieces));
}

/** The name of one element of an array. */
export async function subscripted(env: Environment, name: string, index: string): Promise<string> {
  const { variables } = env.state;
  if (variables.isAssociative(name)) return elementName(name, await expandWritten(env, index));
  const given = whole(await arithmetic(env, index));
  const number = given < 0n ? given + BigInt(variables.elements(name).at(-1)?.[0] ?? -1) + 1n : given;
  if (number < 0n || number > 4_194_303n) throw unsupported(`the subscript ${number}`);
  return elementName(name, number);
}

/** The start and the end of ${x:offset:length}, among so many characters or words. */
async function span(env: Environment, { offset, length }: ParameterSliceOperation, count: number): Promise<number[]> {
  const number = async ({ text }: Word): Promise<number> => Number(whole(await arithmetic(env, text)));
  const from = await number(offset);
  const start = from < 0 ? Math.max(0, count + from) : from;
  const most = length ? await number(length) : count;
  if (most < 0) throw unsupported('a substring of negative length');
  return [start, start + most];
}

/** What an operation makes of each value. */
async function edited(
  env: Environment,
  { operation, text }: ParameterExpansionPart,
  values: string[],
): Promise<string[]> {
  if (operation?.type !== 'Remove' && operation?.type !== 'Replace') throw unsupported(text);
  const removes = operation.type === 'Remove';
  if (!removes && /\\\d/.test(operation.replacement.text)) throw unsupported(text);
  const pattern = await expandPattern(env, removes ? operation.operand : operation.pattern);
  const replacement = removes ? '' : await expandText(env, operation.replacement);
  const results: string[] = [];
  for (const value of values) {
    results.push((removes ? trimmed : replaced)(value, operation.operator, pattern, replacement));
    await pace(env, value.length >> 6);
  }
  return results;
}

/** ${a[@]} and ${a[*]}: the values, their number or their subscripts. */
async function wholeArray(
  env: Environment,
  place: Place,
  part: ParameterExpansionPart,
  which: string,
): Promise<Piece[]> {
  const { operation, prefix } = part;
  if (operation && prefix) throw unsupported(part.text);
  const elements = env.state.variables.elements(part.parameter);
  if (prefix === '#') return valueAt(place, String(elements.length));
  const values = elements.map(([index, value]) => (prefix ? index : value));
  if (operation?.type !== 'Slice')
    return wordsAt(env, place, which, operation ? await edited(env, part, values) : values);
  if (elements.some(([key], index) => key !== String(index))) throw unsupported(`${part.text}, of an array with gaps,`);
  return wordsAt(env, place, which, values.slice(...(await span(env, operation, values.length))));
}

async function braced(env: Environment, place: Place, part: ParameterExpansionPart): Promise<Piece[]> {
  const { operation, prefix } = part;
  const index = part.index?.text;
  const known = index === undefined ? /^([A-Za-z_]\w*|\d+|[-@*#?!$])$/.test(part.parameter) : isName(part.parameter);
  if (known && index !== undefined && isList(index)) return wholeArray(env, place, part, index);
  if (!known || prefix === '!' || (prefix && operation)) throw unsupported(part.text);
  const name = index === undefined ? part.parameter : await subscripted(env, part.parameter, index);
  const words = env.state.positional.slice(1);
  if (prefix) return valueAt(place, String(isList(name) ? words.length : requiredParameter(env, name).length));
  if (!operation) return plainParameter(env, place, name);
  if (operation.type === 'Default') return withDefault(env, place, name, operation.operator, operation.operand);
  if (operation.type === 'Slice') {
    const all = isList(name) ? env.state.positional : requiredParameter(env, name);
    const some = all.slice(...(await span(env, operation, all.length)));
    return typeof some === 'string' ? valueAt(place, some) : wordsAt(env, place, name, some);
  }
  const rests = await edited(env, part, isList(name) ? words : [requiredParameter(env, name)]);
  return isList(name) ? wordsAt(env, place, name, rests) : valueAt(place, rests[0]);
}

/** Expands an arithmetic expression's words, and works it out. */
export async function arithmetic(env: Environment, text: string): Promise<Value> {
  const expanded = /[$`]/.test(text) ? await expandQuoted(env, partsOfText(text)) : text;
  return calculate(env, expanded.replace(/"|\\\n/g, ''));
}

function withoutFinalNewlines(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n') end--;
  return text.slice(0, end);
}

/** Unquoted text, in which a backslash quotes the next character. */
function unquoted(text: string, kind: Place): Piece[] {
  return text.split(/(\\.)/s).flatMap((chunk, index): Piece[] => {
    if (index % 2 === 0) return chunk ? [{ kind, text: chunk }] : [];
    return chunk === '\\\n' ? [] : [{ kind: 'quoted', text: chunk[1] }];
  });
}

async function partPieces(env: Environment, part: WordPart, place: Place): Promise<Piece[]> {
  const around = async (before: string, inner: Piece[] | Promise<Piece[]>, after: string): Promise<Piece[]> => [
    { kind: place, text: before },
    ...(await inner),
    { kind: place, text: after },
  ];
  switch (part.type) {
    case 'Literal':
      return place === 'quoted' ? valueAt(place, part.value) : unquoted(part.text, place);
    case 'SingleQuoted':
      if (place === 'quoted' && /[$`\\"]/.test(part.text)) throw unsupported(`${part.text} within other quotes`);
      return valueAt('quoted', place === 'quoted' ? part.text : part.value);
    case 'AnsiCQuoted':
      return valueAt('quoted', part.value);
    case 'DoubleQuoted':
    case 'LocaleString': {
      const pieces = await piecesOf(env, part.parts, 'quoted');
      return part.parts.length > 0 ? pieces : valueAt('quoted', '');
    }
    case 'Glob':
      return part.parts ? around('[', piecesOf(env, part.parts, place), ']') : [{ kind: place, text: part.text }];
    case 'ExtendedGlob': {
      const inner = part.parts ? piecesOf(env, part.parts, place) : unquoted(part.text.slice(2, -1), place);
      return around(`${part.operator}(`, inner, ')');
    }
    case 'SimpleExpansion':
      return plainParameter(env, place, part.text.slice(1));
    case 'ParameterExpansion':
      return braced(env, place, part);
    case 'ArithmeticExpansion':
      if (!part.text.startsWith('$((')) throw unsupported(part.text);
      return valueAt(place, shown(await arithmetic(env, part.text.slice(3, -2))));
    case 'CommandExpansion':
      // ksh93 reads $( ((1)) ) as arithmetic, and other shells do not.
      if (/^\$(\{|\(\s+\(\(.*\)\)\s*\)$)/.test(part.text)) throw unsupported(part.text);
      return valueAt(
        place,
        withoutFinalNewlines(await env.session.interpreter.captureOutput(env, checkSyntax(part.script))),
      );
    case 'BraceExpansion':
      return part.parts ? around('{', piecesOf(env, part.parts, place), '}') : unquoted(part.text, place);
    case 'ProcessSubstitution':
      throw unsupported(part.text);
  }
}

async function piecesOf(env: Environment, parts: readonly WordPart[], place: Place): Promise<Piece[]> {
  const pieces: Piece[] = [];
  let length = 0;
  for (const part of parts) {
    for (const piece of await partPieces(env, part, place)) {
      length += 1 + piece.text.length;
      pieces.push(piece);
    }
    checkHeld(length);
    checkFieldCount(pieces.length >> 2);
  }
  if (length >= 1024) await pace(env, (length >> 10) + (pieces.length >> 4));
  return pieces;
}

function homeFor(env: Environment, user: string): string | undefined {
  const variable = lookup({ '': 'HOME', '+': 'PWD', '-': 'OLDPWD' }, user);
  if (variable) return parameter(env, variable);
  return lookup(USERS, user) === undefined ? undefined : homeOf(user);
}

/** A tilde counts at the start of a word, and in an assignment after each colon too. */
function withHomes(env: Environment, part: WordPart, first: boolean, last: boolean, isAssignment: boolean): WordPart[] {
  if (part.type !== 'Literal' || !part.text.includes('~')) return [part];
  const start = [...(first ? ['^'] : []), ...(isAssignment ? [':'] : [])].join('|');
  const end = `${isAssignment ? '[/:]' : '/'}${last ? '|$' : ''}`;
  if (!start) return [part];
  return part.text.split(new RegExp(`(?<=${start})(~[-+\\w.]*)(?=${end})`)).map((text, index, all) => {
    const home = index % 2 === 1 ? homeFor(env, text.slice(1)) : undefined;
    if (home === undefined) return { ...part, text };
    return { ...part, type: 'SingleQuoted', value: home === '/' && all[index + 1].startsWith('/') ? '' : home };
  });
}

export function wordPieces(
  env: Environment,
  word: Word,
  place: Place = 'plain',
  isAssignment = false,
): Promise<Piece[]> {
  const parts = word.parts ?? [{ type: 'Literal', pos: word.pos, end: word.end, text: word.text, value: word.value }];
  if (place === 'quoted') return piecesOf(env, parts, place);
  const homed = parts.flatMap((part, index) =>
    withHomes(env, part, index === 0, index === parts.length - 1, isAssignment),
  );
  return piecesOf(env, homed, place);
}

const asPattern = (pieces: Piece[]): string =>
  pieces.map(({ kind, text }) => (kind === 'quoted' ? escapePattern(text) : text)).join('');

/** One string, neither split nor matched against file names. */
export const expandText = async (env: Environment, word: Word): Promise<string> => joined(await wordPieces(env, word));
export const expandAssigned = async (env: Environment, word: Word): Promise<string> =>
  joined(await wordPieces(env, word, 'plain', true));
/** A subscript or a value that the parser has left as text. */
export const expandWritten = async (env: Environment, text: string): Promise<string> =>
  /[$`'"\\]/.test(text) ? expandText(env, wordOf(text)) : text;
export const expandPattern = async (env: Environment, word: Word): Promise<string> =>
  asPattern(await wordPieces(env, word));
export const expandQuoted = async (env: Environment, parts: readonly WordPart[]): Promise<string> =>
  joined(await piecesOf(env, parts, 'quoted'));

async function fileNames(env: Environment, field: Piece[]): Promise<string[]> {
  const text = joined(field);
  if (env.state.options.has('noglob') || text.length > LONGEST_PATH || !/[*?[({]/.test(text)) return [text];
  // In a file name, ksh takes the brackets and backslashes that an expansion gave as they are.
  const tamed = field.map((piece) =>
    piece.kind === 'expansion' ? { ...piece, text: piece.text.replace(/[()|&\\]/g, '\\$&') } : piece,
  );
  const pattern = asPattern(tamed);
  const patterns = withoutBraces(pattern);
  const names: string[] = [];
  for (const one of patterns) {
    const paths = isPattern(one) ? await glob(env, one) : [];
    checkFieldCount(names.push(...(paths.length ? paths : [one === pattern ? text : unescapePattern(one)])));
  }
  return names;
}

export async function expandWords(env: Environment, words: readonly Word[], results: string[] = []): Promise<string[]> {
  let length = results.reduce((total, result) => total + result.length, 0);
  for (const word of words) {
    const fields = split(await wordPieces(env, word), ifsOf(env));
    for (const field of fields) {
      for (const name of await fileNames(env, field)) {
        length += name.length;
        checkFieldCount(results.push(name));
      }
    }
    checkHeld(length);
    if (fields.length >= 16) await pace(env, fields.length >> 4);
  }
  return results;
}
