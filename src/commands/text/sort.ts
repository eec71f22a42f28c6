// sort, in the C locale.
import { UserError } from '../../base/errors.ts';
import { lines } from '../../base/text.ts';
import { checkHeld } from '../../partition/streams.ts';
import { program } from '../command.ts';
import { misuse, parseFlags } from '../flags.ts';
import { chomp, rawLines } from './input.ts';

const MOST_KEYS = 20;

/** A field and a character within it, each from 1. At the end of a key, character 0 is the field's last. */
interface Place {
  field: number;
  character: number;
  skipsBlanks: boolean;
}

interface Key {
  from: Place;
  to: Place | undefined;
  modifiers: string;
}

/** A number as its sign and its digits, so that no length of them is rounded. */
interface Value {
  sign: number;
  digits: number;
  text: string;
}

function parseKey(text: string, inherited: string): Key {
  const ends = text.split(',').map((end) => /^([1-9]\d*)(?:\.(\d+))?([bfnr]*)$/.exec(end));
  const [from, to] = ends;
  if (!from || to === null || ends.length > 2 || from[2] === '0')
    throw new UserError(/[dim]/.test(text) ? `the key ${text} is not supported` : `${text} is not a key`, 2);
  const own = from[3] + (to?.[3] ?? '');
  const placeOf = (end: RegExpExecArray, character: number): Place => ({
    field: Number(end[1]),
    character: Number(end[2] ?? character),
    skipsBlanks: (own ? end[3] : inherited).includes('b'),
  });
  return { from: placeOf(from, 1), to: to && placeOf(to, 0), modifiers: own || inherited };
}

/** The old +2n -3 counts from 0, and means -k 3n,3. Flags that follow it are its own too, as in +6b -7 -n -r. */
function withoutOldKeys(args: string[]): string[] {
  const result: string[] = [];
  let lastKey = -1;
  for (const [index, word] of args.entries()) {
    const [, sign, field, character = '0', modifiers] = /^([-+])(\d+)(?:\.(\d+))?([a-z]*)$/.exec(word) ?? [];
    const [fields, characters] = [Number(field), Number(character)];
    if (/^-[fnr]+$/.test(word) && /[a-z]/.test(result[lastKey]?.slice(2) ?? '')) result[lastKey] += word.slice(1);
    if (sign === '+') lastKey = result.push(`-k${fields + 1}.${characters + 1}${modifiers}`) - 1;
    else if (sign && /^\+\d/.test(args[index - 1] ?? ''))
      result.push(`${result.pop()},${characters ? `${fields + 1}.${characters}` : Math.max(1, fields)}${modifiers}`);
    else result.push(word);
  }
  return result;
}

/** Where each field starts and ends. Without a separator, a field has its leading blanks. */
function fieldsOf(line: string, separator: string | undefined): [number, number][] {
  let at = 0;
  return (separator ? line.split(separator) : (line.match(/[ \t]*[^ \t]+|[ \t]+$/g) ?? [])).map(({ length }) => {
    const start = at;
    at += length + (separator ? 1 : 0);
    return [start, start + length];
  });
}

function keyValue(line: string, fields: [number, number][], { from, to, modifiers }: Key): Value {
  const offsetOf = ({ field, character, skipsBlanks }: Place): number => {
    let [start, end] = fields[field - 1] ?? [line.length, line.length];
    while (skipsBlanks && (line[start] === ' ' || line[start] === '\t')) start++;
    return character === 0 ? end : start + character;
  };
  const text = line.slice(offsetOf(from) - 1, to && offsetOf(to));
  if (!modifiers.includes('n'))
    return { sign: 1, digits: 0, text: modifiers.includes('f') ? text.toUpperCase() : text };
  const [, minus, whole, decimals = ''] = /^[ \t]*(-?)0*(\d*)(?:\.(\d*[1-9]))?/.exec(text) ?? [];
  return { sign: whole || decimals ? (minus ? -1 : 1) : 0, digits: whole.length, text: whole + decimals };
}

const order = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
const compare = (a: Value, b: Value): number =>
  a.sign - b.sign || a.sign * (a.digits - b.digits || order(a.text, b.text));

export const sort = program(
  'sort',
  '[-bfnru] [-t Character] [-k Key | +Skip [-End]]... [File...]',
  'sort lines',
  async (context) => {
    const flags = parseFlags(context, 'bfnrut:k:', 'AcdimoTyz', withoutOldKeys(context.args));
    const separator = flags.value('t');
    if (separator !== undefined && separator.length !== 1)
      throw misuse(context, 'The separator must be one character.');
    const inherited = [...'bfnr'].filter((flag) => flags.has(flag)).join('');
    const keys = (flags.has('k') ? flags.values('k') : ['1']).map((text) => parseKey(text, inherited));
    if (keys.length > MOST_KEYS) throw new UserError(`the limit is ${MOST_KEYS} keys`, 2);
    const rows: { line: string; values: Value[] }[] = [];
    let held = 0;
    for await (const raw of rawLines(context, flags.operands)) {
      held += (raw.length + 32) * keys.length;
      checkHeld(held);
      const line = chomp(raw);
      const fields = fieldsOf(line, separator);
      rows.push({ line, values: keys.map((key) => keyValue(line, fields, key)) });
    }
    type Row = (typeof rows)[number];
    const directions = keys.map(({ modifiers }) => (modifiers.includes('r') ? -1 : 1));
    const byKeys = (a: Row, b: Row): number =>
      directions.reduce(
        (result, direction, index) => result || compare(a.values[index], b.values[index]) * direction,
        0,
      );
    const unique = flags.has('u');
    const direction = flags.has('r') ? -1 : 1;
    rows.sort((a, b) => byKeys(a, b) || (unique ? 0 : order(a.line, b.line) * direction));
    const kept = unique ? rows.filter((row, index) => index === 0 || byKeys(rows[index - 1], row) !== 0) : rows;
    await context.out(lines(kept.map((row) => row.line)));
  },
);
