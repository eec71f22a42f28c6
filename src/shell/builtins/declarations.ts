// typeset, alias, trap and let.

import { UserError } from '../../base/errors.ts';
import { parseCount } from '../../base/sizes.ts';
import { lines, lookup, printable, shellQuote, splitAssignment } from '../../base/text.ts';
import { parseFlags } from '../../commands/flags.ts';
import { type Builtin, builtin, type ShellContext } from '../environment.ts';
import { LimitError, unsupported } from '../errors.ts';
import { calculate } from '../parameters.ts';
import { SIGNAL_NAMES } from '../traps.ts';
import type { Attributes } from '../variables.ts';
import { special, variableName } from './language.ts';
import { ulimit } from './ulimit.ts';

const IMPLIED: Record<string, string[]> = { integer: ['-i'], float: ['-E'], readonly: ['-r'] };

function attributesFrom(words: string[]): Attributes & { exported?: boolean } {
  const attributes: Attributes & { exported?: boolean } = {};
  while (/^[-+]/.test(words[0] ?? '')) {
    const word = words.shift() ?? '';
    if (word === '--') break;
    const [, letters, digits] = /^-([aAirxul]*[LRZEF]?|RZ)(\d*)$/.exec(word) ?? [];
    const how = letters?.match(/[LRZ]$/)?.[0] as 'L' | 'R' | 'Z' | undefined;
    const floating = letters?.match(/[EF]$/)?.[0];
    if (!letters || (digits && !how && !floating && word !== '-i10')) throw unsupported(`typeset ${word}`);
    const width = digits || ((how || floating) && /^\d+$/.test(words[0] ?? '') ? words.shift() : '');
    if (how) attributes.justify = { how, width: width ? parseCount(width, 'width', 1, 10_000) : undefined };
    if (floating)
      attributes.floating = `%.${parseCount(width || '10', 'precision', 0, 50)}${floating === 'F' ? 'f' : 'g'}`;
    if (letters.includes('A')) attributes.associative = true;
    if (letters.includes('i')) attributes.integer = true;
    if (letters.includes('r')) attributes.readOnly = true;
    if (letters.includes('x')) attributes.exported = true;
    if (/[ul]/.test(letters)) attributes.letterCase = letters.includes('u') ? 'u' : 'l';
  }
  if (attributes.integer) attributes.floating = undefined;
  if ((attributes.integer || attributes.floating) && (attributes.justify || attributes.letterCase))
    throw unsupported('a number with another format');
  return attributes;
}

function typeset({ env, name: command, args }: ShellContext): void {
  const { variables } = env.state;
  const words = [...(IMPLIED[command] ?? []), ...args];
  const { exported, readOnly, ...format } = attributesFrom(words);
  if (words.length === 0) throw unsupported(`${command} without a name`);
  // AIX's ksh has local, which ksh93 lacks. Unlike typeset, it works in a function of either form.
  const scope = command === 'local' ? env.locals : env.scope;
  for (const [word, value] of words.map(splitAssignment)) {
    const name = variableName(word);
    if (scope && !scope.has(name) && command !== 'readonly') {
      const wasExported = variables.entry(name)?.exported;
      scope.set(name, variables.exchange(name, []));
      if (wasExported) variables.export(name);
    }
    // The old value need not suit the new attributes.
    const entry = variables.entry(name);
    if (value !== undefined && entry && !entry.attributes?.readOnly)
      variables.put(name, { ...entry, value: undefined });
    variables.declare(name, format);
    if (value !== undefined) variables.set(name, value);
    if (readOnly) variables.declare(name, { readOnly });
    if (exported) variables.export(name);
  }
}

async function alias(context: ShellContext): Promise<number> {
  const { state } = context.env;
  const { operands } = parseFlags(context, 'x', 'pt');
  let status = 0;
  for (const [name, value] of (operands.length ? operands : [...state.aliases.keys()].sort()).map(splitAssignment)) {
    const known = state.aliases.get(name);
    if (value !== undefined && !/^[\w.,%!@-]+$/.test(name)) throw new UserError(`${name}: invalid alias name`);
    if (value !== undefined && (state.aliases.size >= 1000 || value.length > 10_000))
      throw new LimitError('the limit is 1000 aliases of 10000 characters');
    if (value !== undefined) state.aliases = new Map(state.aliases).set(name, value);
    else if (known !== undefined)
      await context.out(`${name}=${known.replace(/(?<=^(\w+=)?)(?!\w+=).*/s, (rest) => shellQuote(rest))}\n`);
    else {
      await context.err(`${printable(name)}: alias not found\n`);
      status = 1;
    }
  }
  return status;
}

function unalias(context: ShellContext): number {
  const { state } = context.env;
  const flags = parseFlags(context, 'a');
  const missing = flags.operands.some((name) => !state.aliases.has(name));
  state.aliases = new Map([...state.aliases].filter(([name]) => !flags.has('a') && !flags.operands.includes(name)));
  return Number(missing);
}

function conditionNamed(word: string): string {
  const name = lookup(SIGNAL_NAMES, word) ?? word.toUpperCase().replace(/^SIG/, '');
  if ([...Object.values(SIGNAL_NAMES), 'ERR'].includes(name)) return name;
  // No other signal is ever sent here.
  if (/^([1-9]|[12]\d|3[01]|KILL|ABRT|ALRM|USR[12]|TSTP|SEGV|BUS|ILL|TRAP|FPE|DANGER|WINCH)$/.test(name)) return name;
  throw unsupported(`a trap on ${word}`);
}

function trap({ env, args, out }: ShellContext): unknown {
  const { traps } = env.state;
  const words = args.slice(Number(args[0] === '--'));
  if (words.length === 0)
    return out(lines([...traps].map(([name, commands]) => `trap -- ${shellQuote(commands)} ${name}`)));
  if (/^-./.test(words[0])) throw unsupported(`trap ${words[0]}`);
  const commands = words.length === 1 || /^\d+$/.test(words[0]) ? '-' : (words.shift() ?? '');
  for (const name of words.map(conditionNamed)) {
    if (commands === '-') traps.delete(name);
    else traps.set(name, commands);
  }
  return 0;
}

export const DECLARATIONS: Builtin[] = [
  special(
    'typeset integer float local readonly',
    '[-Ailrux] [-E|-F|-L|-R|-Z Width] Name[=Value]...',
    "give variables a format, or make them a function's own",
    typeset,
  ),
  builtin('let', 'Expression...', 'work out arithmetic', ({ env, args }) =>
    Number(!args.map((text) => calculate(env, text)).at(-1)),
  ),
  builtin('alias', '[Name[=Text]...]', 'define or list aliases', alias),
  builtin('unalias', '-a | Name...', 'remove aliases', unalias),
  special('trap', '[Commands] [EXIT|ERR|Signal...]', 'run commands at an exit, an error or a signal', trap),
  ulimit,
];
