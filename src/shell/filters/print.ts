// echo, print, printf and yes.
import { UserError } from '../../base/errors.ts';
import { misuse, notSimulated } from '../../commands/flags.ts';
import { builtin } from '../builtins/language.ts';
import type { Builtin, ShellContext } from '../invoke.ts';
import { interpretEscapes, sprintf } from './format.ts';
import { filter } from './input.ts';

/** As on AIX: backslash escapes are interpreted, and \c ends the output without a newline. */
function echoed(words: string[], ending: string): string {
  const text = words.join(' ');
  const stop = [...text.matchAll(/\\./g)].find(([sequence]) => sequence === '\\c');
  return interpretEscapes(text.slice(0, stop?.index), 'echo') + (stop ? '' : ending);
}

function print(context: ShellContext): Promise<void> {
  const words = [...context.args];
  let flags = '';
  while (/^-[a-zA-Z]/.test(words[0] ?? '')) flags += words.shift()?.slice(1);
  if (words[0] === '-' || words[0] === '--') words.shift();
  const lacking = /[^nrR]/.exec(flags.replace(/u[12]/, ''));
  if (lacking) throw notSimulated(`-${lacking[0]}`);
  const ending = flags.includes('n') ? '' : '\n';
  return (flags.includes('u2') ? context.err : context.out)(
    /r/i.test(flags) ? words.join(' ') + ending : echoed(words, ending),
  );
}

function numberIn(text: string): number | bigint {
  if (/^\s*([-+]?\d+|0x[\da-f]+)?\s*$/i.test(text)) return BigInt(text);
  if (Number.isNaN(Number(text))) throw new UserError(`${text}: not a number`);
  return Number(text);
}

async function printf(context: ShellContext): Promise<void> {
  const [format, ...words] = context.args.slice(context.args[0] === '--' ? 1 : 0);
  if (format === undefined) throw misuse(context, 'A format is required.');
  let used = 0;
  const text = (): string => words[used++] ?? '';
  do {
    await context.out(
      sprintf(interpretEscapes(format), { text, number: () => numberIn(text()), character: () => text().slice(0, 1) }),
    );
  } while (used > 0 && used < words.length);
}

async function yes({ args, out }: ShellContext): Promise<void> {
  const line = `${args.join(' ') || 'y'}\n`;
  const block = line.repeat(Math.ceil(512 / line.length));
  for (;;) await out(block);
}

export const PRINTERS: Builtin[] = [
  builtin('echo', '[Word...]', 'print words', ({ args, out }) =>
    out(args[0] === '-n' ? echoed(args.slice(1), '') : echoed(args, '\n')),
  ),
  builtin('print', '[-n] [-r] [-u2] [Word...]', 'print words', print),
  builtin('printf', 'Format [Word...]', 'print words in a format', printf),
  filter('yes', '[Word]', 'print a word for ever', yes),
];
