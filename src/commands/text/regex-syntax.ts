// POSIX's basic and extended regular expressions, in RE2's syntax.

import { bracketEnd, bracketTest, translateBracket } from '../../base/brackets.ts';
import { UserError } from '../../base/errors.ts';
import { lookup } from '../../base/text.ts';

const LONGEST_PATTERN = 4096;

export interface Dialect {
  extended: boolean;
  /** What a backslash and a letter stand for, such as \n in sed. */
  letters: Record<string, string>;
  /** In awk, a backslash escapes within brackets too. */
  escapesInBrackets?: boolean;
}

export interface Translation {
  source: string;
  /** A \< at the very start, or a \> at the very end, which RE2's \b alone would not hold to. */
  startsWord: boolean;
  endsWord: boolean;
}

interface Token {
  kind: 'atom' | 'repeat' | '(' | ')' | '|' | '^' | '$' | '<' | '>';
  text: string;
  /** For an atom: matches nothing but letters, digits and underscores. */
  inWord?: boolean;
}

const fail = (problem: string): UserError => new UserError(problem, 2);
const NON_WORD = String.fromCharCode(...Array(256).keys()).replace(/\w/g, '');

export const literal = (text: string): string => text.replace(/[!-/:-@[-^`{-~]/g, '\\$&');
const character = (text: string): Token => ({ kind: 'atom', text: literal(text), inWord: /\w/.test(text) });

function escaped(letter: string, { letters }: Dialect): Token {
  const meant = lookup(letters, letter);
  if (meant !== undefined) return character(meant);
  if (letter === '<' || letter === '>') return { kind: letter, text: '\\b' };
  if (/[wWsSb]/.test(letter)) return { kind: 'atom', text: `\\${letter}`, inWord: letter === 'w' };
  if (/[1-9]/.test(letter)) throw fail('back-references in a pattern are not supported');
  if (/[\w`']/.test(letter)) throw fail(`\\${letter} in a pattern is not supported`);
  return character(letter);
}

function tokensOf(pattern: string, dialect: Dialect): Token[] {
  const { extended, letters, escapesInBrackets } = dialect;
  const tokens: Token[] = [];
  for (let at = 0; at < pattern.length; at++) {
    const backslash = pattern[at] === '\\';
    if (backslash && ++at === pattern.length) throw fail(`${pattern} ends in a backslash`);
    const letter = pattern[at];
    const rest = pattern.slice(at + 1, at + 24);
    const atStart = ['(', '|', '^'].includes(tokens.at(-1)?.kind ?? '(');
    const isOperator = '(){|+?'.includes(letter) ? backslash !== extended : !backslash;
    const interval = (extended ? /^(\d*)(,\d*)?\}/ : /^(\d*)(,\d*)?\\\}/).exec(rest);
    if (!isOperator) tokens.push(backslash ? escaped(letter, dialect) : character(letter));
    else if (letter === '[') {
      const end = bracketEnd(pattern, at, '^', escapesInBrackets);
      if (end < 0) throw fail(`a ] is missing in ${pattern}`);
      const bracket = pattern.slice(at, end + 1);
      if (/^\[:\w+:\]$/.test(bracket)) throw fail(`write [${bracket}], not ${bracket}`);
      const text = translateBracket(bracket, (next) => lookup(letters, next) ?? (escapesInBrackets ? next : undefined));
      tokens.push({ kind: 'atom', text, inWord: !bracket.includes('\\') && ![...NON_WORD].some(bracketTest(bracket)) });
      at = end;
    } else if ('*+?{'.includes(letter) && atStart) {
      if (extended && letter !== '{') throw fail(`a ${letter} with nothing to repeat is not supported`);
      tokens.push(character(letter));
    } else if (letter === '{' && interval && interval[0].length > (extended ? 1 : 2)) {
      tokens.push({ kind: 'repeat', text: `{${interval[1] || 0}${interval[2] ?? ''}}` });
      at += interval[0].length;
    } else if (letter === '{' && !extended) throw fail(`a \\{ is not closed in ${pattern}`);
    else if ('*+?'.includes(letter)) tokens.push({ kind: 'repeat', text: letter });
    else if (letter === '(' || letter === ')' || letter === '|') tokens.push({ kind: letter, text: letter });
    else if (letter === '^' && (extended || (atStart && tokens.at(-1)?.kind !== '^')))
      tokens.push({ kind: '^', text: '^' });
    else if (letter === '$' && (extended || /^(\\[)|]|$)/.test(rest))) tokens.push({ kind: '$', text: '$' });
    else tokens.push(letter === '.' ? { kind: 'atom', text: '.' } : character(letter));
  }
  return tokens;
}

const isOptional = (token?: Token): boolean => token?.kind === 'repeat' && /^([*?]|\{0)/.test(token.text);

/** Whether the word character that \< needs after it, or \> before it, is sure to be there, so that \b will do. */
function hasSureNeighbour(tokens: Token[], index: number): boolean {
  if (tokens[index].kind === '<') return Boolean(tokens[index + 1]?.inWord) && !isOptional(tokens[index + 2]);
  const repeated = tokens[index - 1]?.kind === 'repeat';
  return Boolean(tokens[index - (repeated ? 2 : 1)]?.inWord) && !isOptional(tokens[index - 1]);
}

/** RE2 reads a*? as a lazy repeat, where POSIX repeats the repeat. */
function joinedTokens(tokens: Token[]): string {
  const pieces: string[] = [];
  const opened: number[] = [];
  let lastAtom = 0;
  for (const [index, { kind, text }] of tokens.entries()) {
    if (kind === '(') opened.push(index);
    else if (kind !== 'repeat') lastAtom = kind === ')' ? (opened.pop() ?? 0) : index;
    const stacked = kind === 'repeat' && tokens[index - 1].kind === 'repeat';
    if (stacked) pieces[lastAtom] = `(?:${pieces[lastAtom]}`;
    pieces.push(stacked ? `)${text}` : text);
  }
  return pieces.join('');
}

export function translate(pattern: string, dialect: Dialect): Translation {
  if (pattern.length > LONGEST_PATTERN) throw fail(`a pattern may have at most ${LONGEST_PATTERN} characters`);
  const tokens = tokensOf(pattern, dialect);
  let depth = 0;
  const branches = tokens.some(({ kind }) => {
    depth += Number(kind === '(') - Number(kind === ')');
    return kind === '|' && depth === 0;
  });
  const translation = { source: joinedTokens(tokens), startsWord: false, endsWord: false };
  for (const [index, { kind }] of tokens.entries()) {
    if ((kind !== '<' && kind !== '>') || hasSureNeighbour(tokens, index)) continue;
    if (branches || index !== (kind === '<' ? 0 : tokens.length - 1))
      throw fail(`\\${kind} at that place in ${pattern} is not supported`);
    translation[kind === '<' ? 'startsWord' : 'endsWord'] = true;
  }
  return translation;
}
