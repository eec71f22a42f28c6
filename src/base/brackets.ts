// POSIX bracket expressions, such as [a-z] and [[:digit:]], which patterns, regular expressions and tr all share.
import { UserError } from './errors.ts';
import { lookup } from './text.ts';

const CLASSES: Record<string, string> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  blank: '\\t ',
  cntrl: '\\x00-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@\\[-`{-~',
  space: '\\t-\\r ',
  upper: 'A-Z',
  xdigit: '0-9A-Fa-f',
};

/** Where the expression that opens at `start` closes, or -1. In patterns and in awk, a backslash `escapes` within it. */
export function bracketEnd(text: string, start: number, negations = '^', escapes = false): number {
  let at = start + 1;
  if (negations.includes(text[at])) at++;
  if (text[at] === ']') at++;
  for (; at < text.length && text[at] !== ']'; at++) {
    if (escapes && text[at] === '\\') at++;
    else if (/^\[[:=.]/.test(text.slice(at, at + 2))) at = Math.max(at, text.indexOf(`${text[at + 1]}]`, at + 2) + 1);
  }
  return at < text.length ? at : -1;
}

const quoted = (character: string): string => (/[ -/:-@[-^`{-~]/.test(character) ? `\\${character}` : character);

/** The same set, in the syntax that JavaScript and RE2 have in common. `escaped` gives what \x stands for, if anything. */
export function translateBracket(bracket: string, escaped?: (letter: string) => string | undefined): string {
  const inner = bracket.slice(1, -1).replace(/\[([:=.])(.+?)\1\]|\\(.?)|[[\]]/gs, (match, mark, name, letter) => {
    if (letter !== undefined) {
      const meant = letter ? escaped?.(letter) : undefined;
      return meant === undefined ? `\\\\${letter === '-' ? letter : quoted(letter)}` : quoted(meant);
    }
    if (name === undefined) return quoted(match);
    if (mark !== ':') throw new UserError(`${match} is not supported`, 2);
    const set = lookup(CLASSES, name);
    if (!set) throw new UserError(`${match} is not a character class`, 2);
    return set;
  });
  return `[${inner}]`;
}

export function bracketTest(bracket: string): (character: string) => boolean {
  const source = translateBracket(bracket, (letter) => letter);
  try {
    const set = new RegExp(source);
    return (character) => set.test(character);
  } catch {
    throw new UserError(`the backward range in ${bracket} is not supported`, 2);
  }
}
