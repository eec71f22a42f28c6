// getopt, with which older scripts put their flags in order.
import { type Command, program } from '../command.ts';
import { misuse, parseFlags } from '../flags.ts';

/** Unlike a command's own flags, these end at the first operand. */
function endOfFlags(letters: string, words: string[]): number {
  let end = 0;
  while (/^-./.test(words[end] ?? '') && words[end] !== '--') {
    const flags = [...words[end].slice(1)];
    end += flags.findIndex((flag) => letters.includes(`${flag}:`)) === flags.length - 1 ? 2 : 1;
  }
  return end;
}

export const getopt: Command = program('getopt', 'Letters [Word...]', "put a script's flags in order", (context) => {
  const [letters, ...words] = context.args;
  if (letters === undefined || letters.startsWith('-')) throw misuse(context, 'The letters of the flags come first.');
  const end = endOfFlags(letters, words);
  const { tokens } = parseFlags(context, letters, '', words.slice(0, end));
  const flags = tokens.flatMap(({ flag, value }) => [`-${flag}`, ...(value === undefined ? [] : [value])]);
  return context.out(`${[...flags, '--', ...words.slice(end + Number(words[end] === '--'))].join(' ')}\n`);
});
