// paste: lines side by side.
import { joinHeld } from '../../partition/streams.ts';
import { type Command, type Context, program } from '../command.ts';
import { misuse, parseFlags } from '../flags.ts';
import { chomp, rawLines, readable } from './input.ts';

const ESCAPES: Record<string, string> = { '\\n': '\n', '\\t': '\t', '\\0': '' };

async function run(context: Context): Promise<number> {
  const flags = parseFlags(context, 'sd:');
  const delimiters = (flags.value('d') ?? '\t').match(/\\?./gs)?.map((one) => ESCAPES[one] ?? one.slice(-1));
  if (!delimiters) throw misuse(context, 'The list of delimiters is empty.');
  if (flags.operands.length === 0) throw misuse(context, 'A file is required; - is standard input.');
  const { names, status } = await readable(context, flags.operands);
  if (status) return status;
  const before = (index: number): string => (index ? delimiters[(index - 1) % delimiters.length] : '');
  const sources = names.map((name) => rawLines(context, [name]));
  if (flags.has('s')) {
    for (const source of sources) {
      let index = 0;
      for await (const line of source) await context.out(before(index++) + chomp(line));
      await context.out('\n');
    }
    return 0;
  }
  for (;;) {
    const row: (string | undefined)[] = [];
    for (const source of sources) row.push((await source.next()).value);
    if (row.every((line) => line === undefined)) return 0;
    await context.out(`${joinHeld(row.map((line, index) => before(index) + chomp(line ?? '')))}\n`);
  }
}

export const paste: Command = program('paste', '[-s] [-d List] File...', 'join lines side by side', run);
