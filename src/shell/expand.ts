// Word expansion: parameters, commands and arithmetic, then field splitting and file names.
import type { ArithmeticExpression, ParameterExpansionPart, Word, WordPart } from 'unbash';
import { checkHeld } from '../partition/streams.ts';
import { evaluate } from './arithmetic.ts';
import { type Frame, LimitError, ShellError, unsupported } from './frame.ts';
import { glob } from './glob.ts';
import { captureOutput } from './interpreter.ts';
import { escapePattern, isPattern, trimmed } from './patterns.ts';
import { checkSyntax, parseScript } from './syntax.ts';

const MOST_FIELDS = 100_000;

/** `literal` text is taken as it is; a `pattern` may match file names; an `expansion` is also split. */
interface Piece {
  kind: 'literal' | 'pattern' | 'expansion' | 'break';
  text: string;
}

function parameter({ state, session }: Frame, name: string): string | undefined {
  if (/^\d+$/.test(name)) return state.positional[Number(name)];
  if (name === '@' || name === '*') return state.positional.slice(1).join(' ');
  if (name === '#') return String(state.positional.length - 1);
  if (name === '?') return String(state.status);
  if (name === '!') return state.lastJob?.toString();
  if (name === '$') return String(session.pid);
  if (name === 'PWD') return state.folder;
  if (name === '-' || name === 'RANDOM' || name === 'SECONDS') throw unsupported(`$${name}`);
  return state.variables.get(name);
}

function requiredParameter(frame: Frame, name: string): string {
  const value = parameter(frame, name);
  if (value === undefined && frame.state.options.has('u')) throw new ShellError(`${name}: parameter not set`);
  return value ?? '';
}

async function braced(frame: Frame, part: ParameterExpansionPart): Promise<string> {
  const { parameter: name, operation, prefix } = part;
  if (part.index || prefix === '!' || !/^(\w+|[@*#?!$])$/.test(name)) throw unsupported(part.text);
  if (prefix === '#') return String(requiredParameter(frame, name).length);
  if (!operation) return requiredParameter(frame, name);
  if (operation.type === 'Remove') {
    return trimmed(requiredParameter(frame, name), operation.operator, await expandPattern(frame, operation.operand));
  }
  if (operation.type !== 'Default') throw unsupported(part.text);
  const value = parameter(frame, name);
  const missing = value === undefined || (value === '' && operation.operator.startsWith(':'));
  const action = operation.operator.at(-1);
  if (missing === (action === '+')) return value ?? '';
  const operand = await expandText(frame, operation.operand);
  if (action === '?') throw new ShellError(`${name}: ${operand || 'parameter not set'}`);
  if (action === '=') frame.state.variables.set(name, operand);
  return operand;
}

export function arithmetic(frame: Frame, expression: ArithmeticExpression | undefined): Promise<bigint> {
  const expand = (text: string): Promise<string> => {
    const command = parseScript(`: "${text.replaceAll('"', '')}"`).commands[0].command;
    const word = command.type === 'Command' ? command.args[0] : undefined;
    if (word?.type !== 'Word') throw unsupported(text);
    return expandText(frame, word);
  };
  return evaluate({ variables: frame.state.variables, expand }, expression);
}

async function substituted(frame: Frame, part: WordPart): Promise<string> {
  if (part.type === 'SimpleExpansion') return requiredParameter(frame, part.text.slice(1));
  if (part.type === 'ParameterExpansion') return braced(frame, part);
  if (part.type === 'ArithmeticExpansion') return String(await arithmetic(frame, part.expression));
  if (part.type !== 'CommandExpansion') throw unsupported(part.text);
  const output = await captureOutput(frame, checkSyntax(part.script));
  let end = output.length;
  while (output[end - 1] === '\n') end--;
  return output.slice(0, end);
}

const isAllArguments = (part: WordPart): boolean => part.text === '$@' || part.text === '${@}';

async function piecesOf(frame: Frame, parts: readonly WordPart[], quoted: boolean): Promise<Piece[]> {
  const pieces: Piece[] = [];
  for (const part of parts) {
    if (part.type === 'Literal' || part.type === 'SingleQuoted' || part.type === 'AnsiCQuoted') {
      pieces.push({ kind: 'literal', text: part.value });
    } else if (part.type === 'Glob') {
      if (part.parts?.some((inner) => inner.type !== 'Literal')) throw unsupported(part.text);
      pieces.push({ kind: quoted ? 'literal' : 'pattern', text: part.value });
    } else if (part.type === 'DoubleQuoted') {
      if (!part.parts.some(isAllArguments)) pieces.push({ kind: 'literal', text: '' });
      pieces.push(...(await piecesOf(frame, part.parts, true)));
    } else if (quoted && isAllArguments(part)) {
      const words = frame.state.positional.slice(1);
      pieces.push(
        ...words
          .flatMap((text): Piece[] => [
            { kind: 'break', text: ' ' },
            { kind: 'literal', text },
          ])
          .slice(1),
      );
    } else pieces.push({ kind: quoted ? 'literal' : 'expansion', text: await substituted(frame, part) });
  }
  checkHeld(pieces.reduce((length, piece) => length + piece.text.length, 0));
  return pieces;
}

async function wordPieces(frame: Frame, word: Word): Promise<Piece[]> {
  const pieces = word.parts
    ? await piecesOf(frame, word.parts, false)
    : [{ kind: 'literal' as const, text: word.value }];
  if (/^~(\/|$)/.test(word.text))
    pieces[0].text = pieces[0].text.replace('~', () => parameter(frame, 'HOME') ?? '~').replace('//', '/');
  return pieces;
}

const joined = (pieces: Piece[]): string => pieces.map((piece) => piece.text).join('');
const asPattern = (pieces: Piece[]): string =>
  pieces.map(({ kind, text }) => (kind === 'literal' ? escapePattern(text) : text)).join('');

/** One string, neither split nor matched against file names: for assignments and redirections. */
export const expandText = async (frame: Frame, word: Word): Promise<string> => joined(await wordPieces(frame, word));
export const expandPattern = async (frame: Frame, word: Word): Promise<string> =>
  asPattern(await wordPieces(frame, word));
export const expandQuoted = async (frame: Frame, parts: readonly WordPart[]): Promise<string> =>
  joined(await piecesOf(frame, parts, true));

/** Matches one field separator: a run of IFS white space, around at most one other IFS character. */
export function separatorOf(frame: Frame): RegExp {
  const ifs = frame.state.variables.get('IFS') ?? ' \t\n';
  const blank = `[${ifs.replace(/\S/g, '')}]`;
  const other = `[${ifs.replace(/\s/g, '').replace(/\W/g, '\\$&')}]`;
  return new RegExp(`${blank}+(?:${other}${blank}*)?|${other}${blank}*`, 'g');
}

function split(frame: Frame, pieces: Piece[]): Piece[][] {
  const fields: Piece[][] = [[]];
  const endField = (evenIfEmpty: boolean): void => {
    if (fields[fields.length - 1].length > 0 || evenIfEmpty) fields.push([]);
    if (fields.length > MOST_FIELDS) throw new LimitError(`a word expands to more than ${MOST_FIELDS} fields`);
  };
  for (const piece of pieces) {
    const add = (text: string): unknown =>
      (text || piece.kind === 'literal') && fields[fields.length - 1].push({ ...piece, text });
    let from = 0;
    for (const match of piece.kind === 'expansion' ? piece.text.matchAll(separatorOf(frame)) : []) {
      add(piece.text.slice(from, match.index));
      endField(/\S/.test(match[0]));
      from = match.index + match[0].length;
    }
    if (piece.kind === 'break') endField(false);
    else add(piece.text.slice(from));
  }
  if (fields[fields.length - 1].length === 0) fields.pop();
  return fields;
}

export async function expandWords(frame: Frame, words: readonly Word[]): Promise<string[]> {
  const results: string[] = [];
  for (const word of words) {
    for (const field of split(frame, await wordPieces(frame, word))) {
      const pattern = asPattern(field);
      const paths = isPattern(pattern) && pattern.length < 256 ? await glob(frame, pattern) : [];
      results.push(...(paths.length ? paths : [joined(field)]));
    }
  }
  return results;
}
