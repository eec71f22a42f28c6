// AIX-style flags: single letters, in any order, joined or apart.
import { parseArgs } from 'node:util';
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

/** `letters` is as for getopt. `lacking` holds the flags that AIX has and aixsim does not. */
export function parseFlags(context: Context, letters: string, lacking = '', args = context.args): Flags {
  const known = new Map(
    [...letters.matchAll(/(\w)(:?)/g)].map(([, letter, colon]) => [letter, colon ? 'string' : 'boolean'] as const),
  );
  const options = Object.fromEntries([...known].map(([letter, type]) => [letter, { type, short: letter }]));
  const tokens: Token[] = [];
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'positional') tokens.push({ flag: '', value: token.value });
    if (token.kind !== 'option') continue;
    const flag = token.rawName.slice(1);
    if (!known.has(flag)) {
      throw flag.length === 1 && lacking.includes(flag)
        ? notSimulated(`-${flag}`)
        : misuse(context, `Not a recognized flag: ${flag}`);
    }
    if (known.get(flag) === 'string' && token.value === undefined)
      throw misuse(context, `A flag requires a parameter: ${flag}`);
    tokens.push({ flag, value: token.value });
  }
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
