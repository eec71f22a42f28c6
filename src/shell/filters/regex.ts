// POSIX regular expressions on RE2: matching takes linear time, and finds the leftmost longest match.
import { RE2JS } from 're2js';
import { messageOf, UserError } from '../../base/errors.ts';
import { checkHeld } from '../../partition/streams.ts';
import { bracketEnd, translateBracket } from '../brackets.ts';

const LONGEST_PATTERN = 4096;

export type Regex = RE2JS;
export type Dialect = 'basic' | 'extended' | 'awk';

export const literal = (text: string): string => RE2JS.quote(text);

function escaped(character: string, dialect: Dialect): string {
  if (/[1-9]/.test(character)) throw new UserError('back-references in a pattern are not supported', 2);
  if (character === '<' || character === '>') return '\\b';
  if (dialect === 'basic' && '(){}|+?'.includes(character)) return character;
  return /[ntrwWsSb]/.test(character) ? `\\${character}` : literal(character);
}

export function translate(pattern: string, dialect: Dialect): string {
  if (pattern.length > LONGEST_PATTERN)
    throw new UserError(`a pattern may have at most ${LONGEST_PATTERN} characters`, 2);
  const basic = dialect === 'basic';
  let result = '';
  let atStart = true;
  for (let at = 0; at < pattern.length; at++) {
    const character = pattern[at];
    let piece = character;
    if (character === '[') {
      const end = bracketEnd(pattern, at);
      if (end < 0) throw new UserError(`a ] is missing in ${pattern}`, 2);
      piece = translateBracket(
        pattern.slice(at, end + 1),
        dialect === 'awk' ? (letter) => ({ n: '\n', t: '\t' })[letter] ?? letter : undefined,
      );
      at = end;
    } else if (character === '\\') piece = escaped(pattern[++at] ?? '\\', dialect);
    else if (atStart && '*+?'.includes(character)) piece = `\\${character}`;
    else if (basic && ('(){}|+?'.includes(character) || (character === '^' && !atStart))) piece = `\\${character}`;
    else if (basic && character === '$' && !/^(\\[)|]|$)/.test(pattern.slice(at + 1))) piece = '\\$';
    atStart = piece === '(' || piece === '|' || piece === '^';
    result += piece;
  }
  return result;
}

export function compile(source: string, ignoreCase = false): Regex {
  try {
    return RE2JS.compile(source, RE2JS.LONGEST_MATCH | RE2JS.DOTALL | (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0));
  } catch (error) {
    throw new UserError(`bad regular expression: ${messageOf(error).replace('error parsing regexp: ', '')}`, 2);
  }
}

export interface Match {
  start: number;
  end: number;
  group(index: number): string;
}

/** As in sed and awk, an empty match directly after another match does not count. */
export function* matches(regex: Regex, text: string): Generator<Match> {
  const found = regex.matcher(text);
  for (let previousEnd = -1; found.find(); previousEnd = found.end()) {
    if (found.end() !== previousEnd)
      yield { start: found.start(), end: found.end(), group: (index) => found.group(index) ?? '' };
  }
}

/** Replaces the matches from the `first` to the `last`, counting from 1. */
export function replace(
  regex: Regex,
  text: string,
  first: number,
  last: number,
  replacement: (match: Match) => string,
) {
  let [result, from, seen, count] = ['', 0, 0, 0];
  for (const match of matches(regex, text)) {
    if (++seen < first) continue;
    result += text.slice(from, match.start) + replacement(match);
    checkHeld(result.length);
    from = match.end;
    count++;
    if (seen === last) break;
  }
  return { text: result + text.slice(from), count };
}
