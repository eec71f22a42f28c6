import { checkHeld } from '../../partition/streams.ts';
import type { Context } from '../command.ts';
import { type Flags, misuse, notSimulated, parseFlags } from '../flags.ts';
import { chomp, rawLines, readable } from './input.ts';
import { Regex } from './regex.ts';
import { literal, translate } from './regex-syntax.ts';

function regexOf(context: Context, flags: Flags, patterns: string[]): Regex {
  const fixed = flags.has('F') || context.name === 'fgrep';
  const extended = flags.has('E') || context.name === 'egrep';
  if (fixed && extended) throw misuse(context, 'The -E and -F flags cannot be used together.');
  const sources = patterns
    .flatMap((text) => text.split('\n'))
    .map((text) => {
      if (fixed) return literal(text);
      const { source, startsWord, endsWord } = translate(text, { extended, letters: {} });
      if ((startsWord || endsWord) && (flags.has('x') || flags.has('w'))) throw notSimulated(`${text} with -w or -x`);
      return `${startsWord ? '(?:^|\\W)' : ''}(?:${source})${endsWord ? '(?:\\W|$)' : ''}`;
    });
  const any = sources.join('|');
  const source = flags.has('x') ? `^(?:${any})$` : flags.has('w') ? `(?:^|\\W)(?:${any})(?:\\W|$)` : any;
  return new Regex({ source, startsWord: false, endsWord: false }, flags.has('i'));
}

export async function run(context: Context): Promise<number> {
  const flags = parseFlags(context, 'EFchilnpqsvwxe:', 'bfHLrRuUy');
  const operands = [...flags.operands];
  const given = flags.has('e') ? flags.values('e') : operands.splice(0, 1);
  if (given.length === 0) throw misuse(context, 'A pattern is required.');
  const regex = regexOf(context, flags, given);
  const { names, status } = await readable(context, operands, flags.has('s'));
  const [inverted, paragraphs, counts, numbers, quiet, lists] = [...'vpcnql'].map(flags.has);

  let found = false;
  for (const name of names) {
    const title = name === '-' ? '(standard input)' : name;
    const label = operands.length > 1 && !flags.has('h') ? `${title}:` : '';
    let [count, number, paragraph, matched] = [0, 0, '', false];
    const finish = async (): Promise<void> => {
      const wanted = paragraph !== '' && matched !== inverted;
      if (wanted && !counts && !quiet && !lists) await context.out(paragraph + (paragraphs ? '\n' : ''));
      [count, paragraph, matched] = [count + Number(wanted), '', false];
    };
    for await (const raw of rawLines(context, [name])) {
      const line = chomp(raw);
      number++;
      if (line !== '' || !paragraphs) {
        matched ||= regex.test(line);
        paragraph += `${label}${numbers ? `${number}:` : ''}${line}\n`;
        checkHeld(paragraph.length);
        if (regex.cost(line) >= 65_536) await context.pace(regex.cost(line) >> 10);
      }
      if (line === '' || !paragraphs) await finish();
      if (count > 0 && (quiet || lists)) break;
    }
    await finish();
    found ||= count > 0;
    if (quiet && found) break;
    if (lists && count > 0) await context.out(`${title}\n`);
    else if (counts && !quiet && !lists) await context.out(`${label}${count}\n`);
  }
  return quiet && found ? 0 : status || Number(!found);
}
