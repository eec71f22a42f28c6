// AIX-style flags: single letters, in any order, joined or apart.
import { UserError } from '../base/errors.ts';
import type { Command, Context } from './command.ts';

export interface Token {
  /** Empty for an operand. */
  flag: string;
  value?: string;
}

export interface Flags {
  tokens: Token[];
  operands: string[];
  has(flag: string): boolean;
  value(flag: string): string | undefined;
  values(flag: string): string[];
}

export const usageOf = (command: Command, name = command.name): string =>
  command.synopsis
    .map((form, index) =>
      `${index ? '       ' : 'Usage: '}${form.startsWith(' ') ? ' '.repeat(name.length) : name} ${form}`.trimEnd(),
    )
    .join('\n');

export const misuse = (context: Context, problem: string): UserError =>
  new UserError(`${problem}\n${usageOf(context.command, context.name)}`, 2);

export const notSimulated = (what: string): UserError => new UserError(`${what} is not simulated`);

function tokensOf(context: Context, letters: string, lacking: string, args: string[]): Token[] {
  const tokens: Token[] = [];
  for (let at = 0, ended = false; at < args.length; at++) {
    const word = args[at];
    if (ended || word === '-' || !word.startsWith('-')) tokens.push({ flag: '', value: word });
    else if (word === '--') ended = true;
    else if (word.startsWith('--')) throw misuse(context, `Not a recognized flag: ${word.slice(1).split('=')[0]}`);
    else {
      for (const [index, flag] of word.slice(1).split('').entries()) {
        if (flag === '@' && lacking.includes(flag)) throw new UserError('-@ is not simulated: there are no WPARs');
        if (flag === ':' || !letters.includes(flag))
          throw lacking.includes(flag) ? notSimulated(`-${flag}`) : misuse(context, `Not a recognized flag: ${flag}`);
        const takesValue = letters.includes(`${flag}:`);
        const value = takesValue ? word.slice(index + 2) || args[++at] : undefined;
        if (takesValue && value === undefined) throw misuse(context, `A flag requires a parameter: ${flag}`);
        tokens.push({ flag, value });
        if (takesValue) break;
      }
    }
  }
  return tokens;
}

/** `letters` is as for getopt. `lacking` holds the flags that AIX has and aixsim does not. */
export function parseFlags(context: Context, letters: string, lacking = '', args = context.args): Flags {
  const tokens = tokensOf(context, letters, lacking, args);
  const values = (flag: string): string[] =>
    tokens.flatMap((token) => (token.flag === flag ? (token.value ?? []) : []));
  return {
    tokens,
    operands: values(''),
    has: (flag) => tokens.some((token) => token.flag === flag),
    value: (flag) => values(flag).at(-1),
    values,
  };
}

/** Like parseFlags, for a command that takes from `least` to `most` operands. */
export function parseCall(context: Context, letters: string, lacking = '', least = 0, most = least): Flags {
  const flags = parseFlags(context, letters, lacking);
  if (flags.operands.length < least) throw misuse(context, 'A parameter is missing.');
  if (flags.operands.length > most) throw misuse(context, `Unexpected parameter: ${flags.operands[most]}`);
  return flags;
}

export function required(context: Context, flags: Flags, flag: string): string {
  const value = flags.value(flag);
  if (value === undefined) throw misuse(context, `The -${flag} flag is required.`);
  return value;
}

/** Refuses flags that would override each other. An empty flag stands for the operands. */
export function exclusive(context: Context, flags: Flags, ...choices: string[]): void {
  const [first, second] = choices.filter((flag) => flags.has(flag));
  if (second === undefined) return;
  const other = second ? `-${second}` : flags.operands[0];
  throw misuse(context, `The -${first} flag cannot be used with ${other}.`);
}
