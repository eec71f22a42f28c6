// sort, in the C locale.
import { UserError } from '../../base/errors.ts';
import { lines } from '../../base/text.ts';
import { misuse, notSimulated, parseFlags } from '../../commands/flags.ts';
import { checkHeld } from '../../partition/streams.ts';
import { chomp, filter, rawLines } from './input.ts';

interface Key {
  /** Fields, from 1. */
  from: number;
  to: number | undefined;
  modifiers: string;
}

function parseKey(text: string, inherited: string): Key {
  const match = /^([1-9]\d*)([bfnr]*)(?:,([1-9]\d*)([bfnr]*))?$/.exec(text);
  if (!match) throw text.includes('.') ? notSimulated(`the key ${text}`) : new UserError(`${text} is not a key`, 2);
  return {
    from: Number(match[1]),
    to: match[3] ? Number(match[3]) : undefined,
    modifiers: match[2] + (match[4] ?? '') || inherited,
  };
}

function keyValue(line: string, { from, to, modifiers }: Key, separator: string | undefined): string | number {
  const fields = separator ? line.split(separator) : (line.match(/[ \t]*[^ \t]+|[ \t]+$/g) ?? []);
  let text = fields.slice(from - 1, to).join(separator ?? '');
  if (modifiers.includes('n')) return Number(/^\s*(-?(\d+\.?\d*|\.\d+))/.exec(text)?.[1] ?? 0);
  if (modifiers.includes('b')) text = text.trimStart();
  return modifiers.includes('f') ? text.toUpperCase() : text;
}

const order = (a: string | number, b: string | number): number => (a < b ? -1 : Number(a > b));

export const sort = filter('sort', '[-bfnru] [-t Character] [-k Key]... [File...]', 'sort lines', async (context) => {
  // The old +2 means -k 3.
  const args = context.args.map((word) => word.replace(/^\+(\d+)/, (_, skipped) => `-k${Number(skipped) + 1}`));
  const flags = parseFlags(context, 'bfnrut:k:', 'AcdimoTyz', args);
  const separator = flags.value('t');
  if (separator !== undefined && separator.length !== 1) throw misuse(context, 'The separator must be one character.');
  const inherited = [...'bfnr'].filter((flag) => flags.has(flag)).join('');
  const keys = (flags.has('k') ? flags.values('k') : ['1']).map((text) => parseKey(text, inherited));
  const rows: { line: string; values: (string | number)[] }[] = [];
  let held = 0;
  for await (const raw of rawLines(context, flags.operands)) {
    held += raw.length + 32;
    checkHeld(held);
    rows.push({ line: chomp(raw), values: keys.map((key) => keyValue(chomp(raw), key, separator)) });
  }
  type Row = (typeof rows)[number];
  const byKeys = (a: Row, b: Row): number =>
    keys.reduce(
      (result, key, index) =>
        result || order(a.values[index], b.values[index]) * (key.modifiers.includes('r') ? -1 : 1),
      0,
    );
  const unique = flags.has('u');
  const direction = flags.has('r') ? -1 : 1;
  rows.sort((a, b) => byKeys(a, b) || (unique ? 0 : order(a.line, b.line) * direction));
  const kept = unique ? rows.filter((row, index) => index === 0 || byKeys(rows[index - 1], row) !== 0) : rows;
  await context.out(lines(kept.map((row) => row.line)));
});
