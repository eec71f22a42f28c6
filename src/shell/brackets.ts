// POSIX bracket expressions, such as [a-z] and [[:digit:]], which patterns, regular expressions and tr all share.
import { UserError } from '../base/errors.ts';
import { lookup } from '../base/text.ts';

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

/** Where the expression that opens at `start` closes, or -1. */
export function bracketEnd(text: string, start: number, negations = '^'): number {
  let at = start + 1;
  if (negations.includes(text[at])) at++;
  if (text[at] === ']') at++;
  for (; at < text.length && text[at] !== ']'; at++) {
    if (text.startsWith('[:', at) && text.includes(':]', at + 2)) at = text.indexOf(':]', at + 2) + 1;
  }
  return at < text.length ? at : -1;
}

/** The same set, in the syntax that JavaScript and RE2 have in common. In awk, a backslash escapes within it. */
export function translateBracket(bracket: string, escapes = false): string {
  const inner = bracket
    .slice(1, -1)
    .replace(escapes ? /\[:(\w+):\]|\\.|[[\]]/g : /\[:(\w+):\]|[\\[\]]/g, (match, name?: string) => {
      if (name === undefined) return match.length > 1 ? match : `\\${match}`;
      const set = lookup(CLASSES, name);
      if (!set) throw new UserError(`[:${name}:] is not a character class`, 2);
      return set;
    });
  return `[${inner}]`;
}

export function bracketTest(bracket: string): (character: string) => boolean {
  const source = translateBracket(bracket);
  try {
    const set = new RegExp(source);
    return (character) => set.test(character);
  } catch {
    return () => false;
  }
}
