// What a word would run: whence, type, command and which.
import { printable, shellQuote } from '../../base/text.ts';
import { parseCall } from '../../commands/flags.ts';
import { type Builtin, builtin, deeper, type Environment, type ShellContext } from '../environment.ts';
import { invoke } from '../invoke.ts';
import { lookUp } from '../look-up.ts';

const KEYWORDS = '! [[ { } case do done elif else esac fi for function if in select then time until while'.split(' ');

/** The short answer, and the long one. */
function meaningOf(env: Environment, word: string, programsOnly: boolean): [string, string] | undefined {
  if (!programsOnly) {
    const alias = env.state.aliases.get(word);
    if (KEYWORDS.includes(word)) return [word, 'a keyword'];
    if (alias !== undefined) return [shellQuote(alias), `an alias for ${shellQuote(alias)}`];
    if (env.state.functions.has(word)) return [word, 'a function'];
  }
  const found = lookUp(env, word);
  if (found?.path) return [found.path, found.path];
  return found && [word, `a ${'command' in found && found.command.special ? 'special ' : ''}shell builtin`];
}

async function describe(context: ShellContext): Promise<number> {
  const { env, name } = context;
  const letters = name === 'which' ? '' : name === 'command' ? 'pvV' : 'pqv';
  const flags = parseCall(context, letters, 'aft', 1, 1000);
  const programsOnly = name === 'which' || (name !== 'command' && (flags.has('p') || flags.has('q')));
  const long = name === 'command' ? flags.has('V') : flags.has('v') || (name === 'type' && !programsOnly);
  let status = 0;
  for (const word of flags.operands) {
    const meaning = meaningOf(env, word, programsOnly);
    if (!meaning) status = 1;
    if (flags.has('q')) continue;
    if (meaning) await context.out(long ? `${word} is ${meaning[1]}\n` : `${meaning[0]}\n`);
    else if (long) await context.err(`ksh: ${name}: ${printable(word)}: not found\n`);
  }
  return status;
}

function command(context: ShellContext): Promise<number> | number {
  const words = context.args.slice(Number(context.args[0] === '-p' || context.args[0] === '--'));
  if (words.length === 0) return 0;
  return words[0].startsWith('-') ? describe(context) : invoke(deeper(context.env), words, false);
}

export const WHENCE: Builtin[] = [
  builtin('which whence type', '[-v] Command...', 'show where a command is', describe),
  builtin(
    'command',
    '[-v|-V] Command [Word...]',
    'run a command, passing over functions; -v shows where it is',
    command,
  ),
];
