// awk's tokens, and a cursor over them.

import { bracketEnd } from '../../../base/brackets.ts';
import { UserError } from '../../../base/errors.ts';
import { interpretEscapes } from '../format.ts';

export interface Token {
  /** `call` is a name directly followed by a bracket; `symbol` covers operators and keywords. */
  kind: 'number' | 'string' | 'regex' | 'name' | 'call' | 'symbol' | 'end';
  text: string;
}

const KEYWORDS =
  /^(BEGIN|END|function|if|else|while|for|do|break|continue|next|exit|return|delete|in|print|printf|getline)$/;
const TOKEN =
  /(?:[ \t\r]|\\\n|#.*)+|(\d+\.?\d*(?:e[-+]?\d+)?|\.\d+(?:e[-+]?\d+)?)|"((?:[^"\\\n]|\\[\s\S])*)"|([A-Z_]\w*)|(&&|\|\||\+\+|--|>>|!~|[-+*/%^=!<>]=|[-+*/%^=!<>~?:,;$(){}[\]|\n])/iy;

export const fail = (problem: string): UserError => new UserError(problem, 2);

const LACKING = /^(nextfile|IGNORECASE|FIELDWIDTHS|FPAT|PROCINFO|RT|BEGINFILE|ENDFILE|func)$/;

export function checkVariable(name: string): void {
  if (LACKING.test(name)) throw fail(`${name} is not supported`);
}

/** A slash divides after a value, and starts a regular expression anywhere else. */
const endsValue = (token?: Token): boolean =>
  token !== undefined && (token.kind !== 'symbol' || [')', ']', '++', '--'].includes(token.text));

function regexEnd(source: string, start: number): number {
  for (let at = start + 1; at < source.length && source[at] !== '\n'; at++) {
    if (source[at] === '/') return at;
    if (source[at] === '\\') at++;
    else if (source[at] === '[') at = Math.max(at, bracketEnd(source, at, '^', true));
  }
  throw fail('syntax error: a regular expression is not closed');
}

function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < source.length; ) {
    if (source[at] === '/' && !endsValue(tokens.at(-1))) {
      const end = regexEnd(source, at);
      tokens.push({ kind: 'regex', text: source.slice(at + 1, end) });
      at = end + 1;
      continue;
    }
    TOKEN.lastIndex = at;
    const [whole, number, text, name, symbol] = TOKEN.exec(source) ?? [];
    if (!whole) throw fail(`syntax error at ${source.slice(at, at + 20)}`);
    at += whole.length;
    if (number === '0' && /x/i.test(source[at] ?? '')) throw fail('hexadecimal numbers are not supported');
    const [strange] = text?.replaceAll('\\\\', '').match(/\\(?![abfnrtv])[A-Za-z]/) ?? [];
    if (strange) throw fail(`${strange} in a string is not supported`);
    if (number) tokens.push({ kind: 'number', text: number });
    else if (text !== undefined)
      tokens.push({
        kind: 'string',
        text: interpretEscapes(text.replace(/\\(.)/gs, (all, next) => ('"/'.includes(next) ? next : all))),
      });
    else if (name)
      tokens.push({ kind: KEYWORDS.test(name) ? 'symbol' : source[at] === '(' ? 'call' : 'name', text: name });
    else if (symbol) tokens.push({ kind: 'symbol', text: symbol });
  }
  return tokens;
}

export class Tokens {
  position = 0;
  private readonly all: Token[];

  constructor(source: string) {
    this.all = tokenize(source);
  }

  peek(ahead = 0): Token {
    return this.all[this.position + ahead] ?? { kind: 'end', text: 'the end of the program' };
  }

  next(): Token {
    this.position++;
    return this.peek(-1);
  }

  is(...symbols: string[]): boolean {
    return this.peek().kind === 'symbol' && symbols.includes(this.peek().text);
  }

  accept(...symbols: string[]): string | undefined {
    return this.is(...symbols) ? this.next().text : undefined;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected();
  }

  skip(...symbols: string[]): void {
    while (this.is(...symbols)) this.position++;
  }

  name(): string {
    if (this.peek().kind !== 'name') throw this.unexpected();
    return this.next().text;
  }

  unexpected(): UserError {
    return fail(`syntax error at ${this.is('\n') ? 'the end of a line' : this.peek().text}`);
  }
}
