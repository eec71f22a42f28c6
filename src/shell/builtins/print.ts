// echo, print, printf and yes.

import { UserError } from '../../base/errors.ts';
import { shellQuote } from '../../base/text.ts';
import { type Context, program } from '../../commands/command.ts';
import { misuse, notSimulated } from '../../commands/flags.ts';
import { type Arguments, interpretEscapes, sprintf } from '../../commands/text/format.ts';
import { badUnit, outputAt } from '../descriptors.ts';
import { type Builtin, builtin, type ShellContext, write } from '../environment.ts';
import { Refusal, ShellError } from '../errors.ts';
import { calculate } from '../parameters.ts';

/** As on AIX: backslash escapes are interpreted, and \c ends the output without a newline. */
function echoed(words: string[], ending: string): string {
  const text = words.join(' ');
  const stop = [...text.matchAll(/\\./g)].find(([sequence]) => sequence === '\\c');
  return interpretEscapes(text.slice(0, stop?.index), 'echo') + (stop ? '' : ending);
}

function print(context: ShellContext): Promise<void> {
  const words = [...context.args];
  if (words[0] === '-f') return printf({ ...context, args: words.slice(1) });
  let flags = '';
  while (/^-[^-]/.test(words[0] ?? '') && (!flags.includes('R') || words[0] === '-n')) flags += words.shift()?.slice(1);
  if (flags.endsWith('u')) flags += words.shift();
  if ((words[0] === '-' || words[0] === '--') && !flags.includes('R')) words.shift();
  const lacking = /[^nrR]/.exec(flags.replace(/u\d|e/g, ''));
  if (lacking) throw notSimulated(`-${lacking[0]}`);
  const ending = flags.includes('n') ? '' : '\n';
  const text = /r/i.test(flags) ? words.join(' ') + ending : echoed(words, ending);
  const unit = /u(\d)/.exec(flags)?.[1];
  const output = unit === undefined ? context.stdout : outputAt(context.env, Number(unit));
  if (!output) throw badUnit();
  return write(context.env, output, text);
}

function echo({ args, out }: ShellContext): Promise<void> {
  const first = args.findIndex((word) => !/^-(n|e|ne|en)$/.test(word));
  const flags = first < 0 ? args : args.slice(0, first);
  return out(echoed(args.slice(flags.length), flags.join('').includes('n') ? '' : '\n'));
}

/** ksh takes a number with decimals, 'c for a character's code, or any arithmetic. */
function numberIn({ env }: ShellContext, text: string): number | bigint {
  if (/^['"]./.test(text)) return text.charCodeAt(1);
  return /^\s*[-+]?(\d+\.\d*|\.\d+|\d+(?=e))(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : calculate(env, text);
}

async function printf(context: ShellContext): Promise<void> {
  const [written, ...words] = context.args.slice(context.args[0] === '--' ? 1 : 0);
  if (written === undefined) throw misuse(context, 'A format is required.');
  if (/^-./.test(context.args[0]) && context.args[0] !== '--')
    throw misuse(context, `Not a recognized flag: ${written[1]}`);
  // ksh93 has \e and \x, and drops the backslash before a mark.
  const format = written.replace(/\\(x[\da-fA-F]{2}(?![\da-fA-F])|.)/gs, (whole, code: string) => {
    if (code.length > 1) return `\\${Number.parseInt(code.slice(1), 16).toString(8).padStart(3, '0')}`;
    return /[eE]/.test(code) ? '\x1b' : /[^\w\\%\n]/.test(code) ? code : whole;
  });
  const [strange] = format.replaceAll('\\\\', '').match(/\\([^0-7abfnrtv]|045)/s) ?? [];
  if (strange) throw new UserError(`${strange} in a format is not supported`);
  let used = 0;
  const text = (): string => words[used++] ?? '';
  const given: Arguments = {
    text,
    number: () => numberIn(context, text()),
    character: () => text().slice(0, 1) || '\0',
    quoted: () => shellQuote(text()),
    escaped() {
      if (words[used]?.replaceAll('\\\\', '').includes('\\c')) throw new UserError('\\c under %b is not supported');
      return interpretEscapes(text(), 'echo');
    },
  };
  try {
    do await context.out(sprintf(interpretEscapes(format), given));
    while (used > 0 && used < words.length);
  } catch (error) {
    if (!(error instanceof ShellError) || error instanceof Refusal) throw error;
    throw new UserError(`${error.message}; such a word is not supported as a number`);
  }
}

async function yes({ args, out }: Context): Promise<void> {
  const line = `${args.join(' ') || 'y'}\n`;
  const block = line.repeat(Math.ceil(512 / line.length));
  for (;;) await out(block);
}

export const PRINTERS: Builtin[] = [
  builtin('echo', '[-n] [-e] [Word...]', 'print words', echo),
  builtin('print', '[-n] [-r] [-u Descriptor] [Word...]', 'print words', print),
  builtin('printf', 'Format [Word...]', 'print words in a format', printf),
  program('yes', '[Word]', 'print a word for ever', yes),
];
