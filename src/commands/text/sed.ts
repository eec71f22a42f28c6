import { UserError } from '../../base/errors.ts';
import { lookup } from '../../base/text.ts';
import { checkHeld } from '../../partition/streams.ts';
import type { Context } from '../command.ts';
import { misuse, parseFlags } from '../flags.ts';
import { chomp, rawLines, readable } from './input.ts';
import { type Regex, replace } from './regex.ts';
import { type Address, type Pattern, parseSed, type SedCommand } from './sed-script.ts';

/** Text, and whether its line had a newline, which only a file's last can lack. */
interface Space {
  text: string;
  ended: boolean;
}

class Editor {
  space: Space = { text: '', ended: true };
  number = 0;
  isLast = false;
  /** Steps of matching that have not yet been paced. */
  work = 0;
  private hold: Space = { text: '', ended: true };
  private output = '';
  /** Text from `a`, written after the line. */
  private appended = '';
  private owesNewline = false;
  private lastRegex: Regex | undefined;

  print({ text, ended } = this.space): void {
    this.output += `${this.owesNewline ? '\n' : ''}${text}${ended ? '\n' : ''}`;
    this.owesNewline = !ended;
    checkHeld(this.output.length);
  }

  takeOutput(): string {
    if (this.appended) this.print({ text: chomp(this.appended), ended: true });
    const { output } = this;
    [this.output, this.appended] = ['', ''];
    return output;
  }

  selects(command: SedCommand): boolean {
    const { from, to } = command;
    if (from === undefined || to === undefined) return from === undefined || this.isAt(from);
    // After n, N or d, the line that starts or ends a range may have gone by unseen.
    const starts = (): boolean =>
      typeof from === 'number' ? !command.started && this.number >= from : this.isAt(from);
    const entering = !command.inRange;
    if (entering && !starts()) return false;
    command.started = true;
    if (typeof to !== 'number') {
      command.inRange = entering ? !(to === '$' && this.isLast) : !this.isAt(to);
      return true;
    }
    command.inRange = this.number < to;
    return this.number <= to || (entering && (typeof from !== 'number' || this.number === from));
  }

  edit(command: SedCommand): void {
    const { letter, text, sources } = command;
    const { space, hold } = this;
    const both = (first: Space, second: Space): Space => ({ ...second, text: `${first.text}\n${second.text}` });
    if (letter === 's') this.substitute(command);
    else if (letter === 'y') {
      const targets = new Map([...sources].map((source, index) => [source, text[index]]));
      this.space = { ...space, text: space.text.replace(/./gs, (character) => targets.get(character) ?? character) };
      this.work += 16 * space.text.length;
    } else if (letter === 'p') this.print();
    else if (letter === '=') this.print({ text: String(this.number), ended: true });
    else if (letter === 'a') this.appended += `${text}\n`;
    else if (letter === 'i' || (letter === 'c' && (!command.inRange || command.negated)))
      this.print({ text, ended: true });
    if ('hHx'.includes(letter)) this.hold = letter === 'H' ? both(hold, space) : space;
    if ('gGx'.includes(letter)) this.space = letter === 'G' ? both(space, hold) : hold;
    checkHeld(this.space.text.length + this.hold.text.length);
  }

  private regexFor(pattern: Pattern): Regex {
    if (pattern !== 'again') this.lastRegex = pattern;
    if (!this.lastRegex) throw new UserError('there is no earlier pattern to repeat', 2);
    this.work += this.lastRegex.cost(this.space.text);
    return this.lastRegex;
  }

  private isAt(address: Address): boolean {
    if (typeof address === 'number') return this.number === address;
    return address === '$' ? this.isLast : this.regexFor(address).test(this.space.text);
  }

  private substitute({ regex = 'again', text, flags }: SedCommand): void {
    const first = Number(/\d+/.exec(flags)?.[0] ?? 1);
    const template = text.match(/&|\\.|[^&\\]+/gs) ?? [];
    const result = replace(this.regexFor(regex), this.space.text, first, flags.includes('g') ? -1 : first, (match) =>
      template.map((part) => {
        if (/^(&|\\\d)$/.test(part)) return match.group(Number(part.slice(1)));
        return part.startsWith('\\') ? (lookup({ n: '\n', t: '\t' }, part[1]) ?? part[1]) : part;
      }),
    );
    this.space = { ...this.space, text: result.text };
    this.work += 256 * result.count;
    if (result.count > 0 && flags.includes('p')) this.print();
  }
}

/** Gives the editor's next line. Only `$` needs to see a line ahead, which holds a live stream back by one line. */
function lineSource(context: Context, names: string[], editor: Editor, looksAhead: boolean) {
  const input = rawLines(context, names);
  let ahead: IteratorResult<string> | undefined;
  return async (): Promise<Space | undefined> => {
    const line = ahead ?? (await input.next());
    if (line.done) return undefined;
    ahead = looksAhead ? await input.next() : undefined;
    editor.isLast = ahead?.done ?? false;
    editor.number++;
    return { text: chomp(line.value), ended: line.value.endsWith('\n') };
  };
}

export async function run(context: Context): Promise<number> {
  const flags = parseFlags(context, 'nEe:f:', 'iru');
  const operands = [...flags.operands];
  const given = flags.tokens.flatMap(({ flag, value = '' }) =>
    flag === 'e' ? value : flag === 'f' ? chomp(context.files.read(value)) : [],
  );
  const scripts = given.length ? given : operands.splice(0, 1);
  if (scripts.length === 0) throw misuse(context, 'A script is required.');
  const commands = parseSed(scripts.join('\n'), flags.has('E'));
  const prints = !flags.has('n') && !/^#n(\n|$)/.test(scripts[0]);
  const { names, status } = await readable(context, operands);
  if (names.length === 0) return status;
  const editor = new Editor();
  const looksAhead = commands.some(
    ({ from, to }) => from === '$' || (to === '$' && commands.some(({ letter }) => letter === 'c')),
  );
  const nextLine = lineSource(context, names, editor, looksAhead);

  /** Runs the script on the pattern space. Returns the letter that ended it, if one did. */
  const cycle = async (): Promise<string> => {
    for (let index = 0; index < commands.length; index++) {
      const command = commands[index];
      const { letter } = command;
      const applies = editor.selects(command) !== command.negated;
      if (!applies) index = command.skipTo - 1;
      else if (letter === 'n' || letter === 'N') {
        const next = await nextLine();
        if (!next) return 'q';
        if (letter === 'n' && prints) editor.print();
        await context.out(editor.takeOutput());
        editor.space = letter === 'n' ? next : { ...next, text: `${editor.space.text}\n${next.text}` };
      } else editor.edit(command);
      if (editor.work >= 65_536) {
        await context.pace(Math.floor(editor.work / 1024));
        editor.work = 0;
      }
      if (applies && 'dcq'.includes(letter)) return letter;
    }
    return '';
  };
  for (let line = await nextLine(); line; line = await nextLine()) {
    editor.space = line;
    const end = await cycle();
    if (prints && end !== 'd' && end !== 'c') editor.print();
    await context.out(editor.takeOutput());
    if (end === 'q') break;
  }
  return status;
}
