import { misuse, parseFlags } from '../../commands/flags.ts';
import { checkHeld } from '../../partition/streams.ts';
import type { ShellContext } from '../invoke.ts';
import { chomp, rawLines, sourcesOf } from './input.ts';
import { compile, literal, translate } from './regex.ts';

export async function run(context: ShellContext): Promise<number> {
  const flags = parseFlags(context, 'EFchilnpqsvwxe:', 'bfHLrRuUy');
  const operands = [...flags.operands];
  const given = flags.has('e') ? flags.values('e') : operands.splice(0, 1);
  if (given.length === 0) throw misuse(context, 'A pattern is required.');
  const fixed = flags.has('F') || context.name === 'fgrep';
  const dialect = flags.has('E') || context.name === 'egrep' ? 'extended' : 'basic';
  const any = given
    .flatMap((text) => text.split('\n'))
    .map((text) => `(?:${fixed ? literal(text) : translate(text, dialect)})`)
    .join('|');
  const regex = compile(
    flags.has('x') ? `^(?:${any})$` : flags.has('w') ? `(?:^|\\W)(?:${any})(?:\\W|$)` : any,
    flags.has('i'),
  );
  const [inverted, paragraphs, counts, numbers, quiet, lists] = [...'vpcnql'].map(flags.has);

  let found = false;
  for (const name of sourcesOf(operands)) {
    const label = operands.length > 1 && !flags.has('h') ? `${name}:` : '';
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
      }
      if (line === '' || !paragraphs) await finish();
      if (count > 0 && (quiet || lists)) break;
    }
    await finish();
    found ||= count > 0;
    if (quiet && found) break;
    if (lists && count > 0) await context.out(`${name === '-' ? '(standard input)' : name}\n`);
    else if (counts && !quiet && !lists) await context.out(`${label}${count}\n`);
  }
  return found ? 0 : 1;
}
