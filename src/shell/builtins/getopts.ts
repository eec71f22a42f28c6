import { printable } from '../../base/text.ts';
import { misuse } from '../../commands/flags.ts';
import type { ShellContext } from '../environment.ts';
import { unsupported } from '../errors.ts';
import { isName, type Variable } from '../variables.ts';

/** How far into a word such as -abc it has read. Any assignment to OPTIND makes a new entry, and so starts afresh. */
const offsets = new WeakMap<Variable, number>();

export async function getopts(context: ShellContext): Promise<number> {
  const { variables, positional } = context.env.state;
  const [given, name = '', ...own] = context.args;
  if (!isName(name)) throw misuse(context, 'The flags and a variable name are required.');
  if (/^-|[[(#]/.test(given)) throw unsupported(`getopts ${given.slice(0, 40)}`);
  const letters = given.replace(/^\+/, '');
  const words = own.length > 0 ? own : positional.slice(1);
  const before = variables.entry('OPTIND');
  let index = Math.max(1, Number(before?.value) || 1);
  const word = words[index - 1] ?? '';
  const answer = (flag: string, value?: string, offset = 1): void => {
    variables.set(name, flag);
    variables.set('OPTIND', String(index));
    const after = variables.entry('OPTIND');
    if (after) offsets.set(after, offset);
    if (value === undefined) variables.unset('OPTARG');
    else variables.set('OPTARG', value);
  };
  if (word === '--' || !/^[-+]./s.test(word)) {
    index += Number(word === '--');
    answer('?');
    return 1;
  }
  if (/^-[-?]|^\+/.test(word)) throw unsupported(`the flag ${word} in getopts`);
  const at = Math.min((before && offsets.get(before)) ?? 1, word.length - 1);
  const [letter, rest] = [word[at], word.slice(at + 1)];
  const known = letter !== ':' && letters.includes(letter);
  const takesValue = known && letters.includes(`${letter}:`);
  const more = rest !== '' && !takesValue;
  if (!more) index++;
  const value = takesValue ? rest || words[index - 1] : undefined;
  if (value !== undefined && !rest) index++;
  const offset = more ? at + 1 : 1;
  if (known && (!takesValue || value !== undefined)) answer(letter, value, offset);
  else if (letters.startsWith(':')) answer(known ? ':' : '?', letter, offset);
  else {
    await context.err(
      printable(`${positional[0]}: -${letter}: ${known ? 'argument expected' : 'unknown option'}`).concat('\n'),
    );
    answer('?', undefined, offset);
  }
  return 0;
}
