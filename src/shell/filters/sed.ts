import { misuse, parseFlags } from '../../commands/flags.ts';
import { checkHeld } from '../../partition/streams.ts';
import type { ShellContext } from '../invoke.ts';
import { chomp, rawLines } from './input.ts';
import { replace } from './regex.ts';
import { type Address, parseSed, type SedCommand } from './sed-script.ts';

interface Editor {
  space: string;
  hold: string;
  number: number;
  isLast: boolean;
  output: string;
  /** Text from `a`, written after the line. */
  appended: string;
}

function selects(command: SedCommand, editor: Editor): boolean {
  const { from, to } = command;
  const at = (address: Address): boolean =>
    typeof address === 'number'
      ? editor.number === address
      : address === '$'
        ? editor.isLast
        : address.test(editor.space);
  if (from === undefined || to === undefined) return from === undefined || at(from);
  if (command.inRange) command.inRange = typeof to === 'number' ? editor.number < to : !at(to);
  else if (at(from)) command.inRange = typeof to !== 'number' || editor.number < to;
  else return false;
  return true;
}

function substitute({ regex, text, flags }: SedCommand, editor: Editor): void {
  if (!regex) return;
  const first = Number(/\d+/.exec(flags)?.[0] ?? 1);
  const result = replace(regex, editor.space, first, flags.includes('g') ? -1 : first, (match) =>
    text.replace(/&|\\(.)/gs, (_, escaped = '0') =>
      /\d/.test(escaped) ? match.group(Number(escaped)) : ({ n: '\n', t: '\t' }[escaped as 'n'] ?? escaped),
    ),
  );
  editor.space = result.text;
  if (result.count > 0 && flags.includes('p')) editor.output += `${editor.space}\n`;
}

function edit(command: SedCommand, editor: Editor): void {
  const { letter, text, sources } = command;
  const { space, hold } = editor;
  if (letter === 's') substitute(command, editor);
  else if (letter === 'y')
    editor.space = [...space].map((character) => text[sources.indexOf(character)] ?? character).join('');
  else if (letter === 'p') editor.output += `${space}\n`;
  else if (letter === '=') editor.output += `${editor.number}\n`;
  else if (letter === 'a') editor.appended += `${text}\n`;
  else if (letter === 'i' || (letter === 'c' && !command.inRange)) editor.output += `${text}\n`;
  if ('hHx'.includes(letter)) editor.hold = letter === 'H' ? `${hold}\n${space}` : space;
  if ('gGx'.includes(letter)) editor.space = letter === 'G' ? `${space}\n${hold}` : hold;
  checkHeld(editor.space.length + editor.hold.length + editor.output.length);
}

export async function run(context: ShellContext): Promise<number> {
  const flags = parseFlags(context, 'nEe:f:', 'u');
  const operands = [...flags.operands];
  const given = [...flags.values('e'), ...flags.values('f').map((name) => context.files.read(name))];
  const scripts = given.length ? given : operands.splice(0, 1);
  if (scripts.length === 0) throw misuse(context, 'A script is required.');
  const commands = parseSed(scripts.join('\n'), flags.has('E') ? 'extended' : 'basic');
  const input = rawLines(context, operands);
  const editor: Editor = { space: '', hold: '', number: 0, isLast: false, output: '', appended: '' };
  // Only `$` needs to see a line ahead, which would hold a live stream back by one line.
  const looksAhead = commands.some(
    ({ from, to }) => from === '$' || (to === '$' && commands.some(({ letter }) => letter === 'c')),
  );
  let ahead: IteratorResult<string> | undefined;
  let ending = '\n';
  const nextLine = async (): Promise<string | undefined> => {
    const line = ahead ?? (await input.next());
    if (line.done) return undefined;
    ahead = looksAhead ? await input.next() : undefined;
    editor.isLast = ahead?.done ?? false;
    editor.number++;
    ending = line.value.endsWith('\n') ? '\n' : '';
    return chomp(line.value);
  };
  const printed = (): string => (flags.has('n') ? '' : editor.space + ending);

  for (let line = await nextLine(); line !== undefined; line = await nextLine()) {
    editor.space = line;
    let end = '';
    for (let index = 0; index < commands.length && !end; index++) {
      const command = commands[index];
      if (selects(command, editor) === command.negated) index = command.skipTo - 1;
      else if (command.letter === 'n' || command.letter === 'N') {
        const before = printed();
        const next = await nextLine();
        if (next === undefined) end = 'q';
        else if (command.letter === 'N') editor.space += `\n${next}`;
        else [editor.output, editor.appended, editor.space] = [editor.output + before + editor.appended, '', next];
      } else {
        edit(command, editor);
        if ('dcq'.includes(command.letter)) end = command.letter;
      }
    }
    await context.out(editor.output + (end === 'd' || end === 'c' ? '' : printed()) + editor.appended);
    [editor.output, editor.appended] = ['', ''];
    if (end === 'q') break;
  }
  return 0;
}
