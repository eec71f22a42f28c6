import { UserError } from '../../base/errors.ts';
import { parseFlags } from '../../commands/flags.ts';
import { checkHeld } from '../../partition/streams.ts';
import { badUnit, inputAt, withStream } from '../descriptors.ts';
import { type Environment, pace, type ShellContext } from '../environment.ts';
import { ifsOf } from '../expand.ts';
import { isBlankIn, joined, split } from '../fields.ts';
import { isName, setArray } from '../variables.ts';

/** A line, with those that a final backslash joins to it. It lacks its newline only at the end of the input. */
async function logicalLine(env: Environment, raw: boolean): Promise<[string, continued: boolean]> {
  let text = '';
  for (let continued = false; ; continued = true) {
    const line = (await env.stdin.readLine(env.signal)) ?? '';
    const continues = !raw && line.replaceAll('\\\\', '').endsWith('\\\n');
    text += continues ? line.slice(0, -2) : line;
    checkHeld(text.length);
    if (continues || line.length >= 256) await pace(env, 1 + (line.length >> 8));
    if (!continues) return [text, continued];
  }
}

/** The first fields of a line, and then all the rest as the last. An escaped character stays one item, and separates nothing. */
function fieldsOf(items: string[], count: number, ifs: string, escapes: boolean): string[] {
  const isBlank = (item = ''): boolean => item.length === 1 && isBlankIn(ifs, item);
  const separates = (item: string): boolean => item.length === 1 && ifs.includes(item);
  const textOf = (from: number, to: number): string =>
    items
      .slice(from, to)
      .map((item) => item.at(-1))
      .join('');
  const last = items.findLastIndex((item) => !isBlank(item)) + 1;
  // Unlike POSIX, ksh trims escaped blanks too from the last variable, and after most escapes keeps a final separator.
  const trimmedEnd = items.findLastIndex((item) => !isBlank(item.at(-1))) + 1;
  let at = 0;
  const skipBlanks = (): void => {
    while (at < last && isBlank(items[at])) at++;
  };
  skipBlanks();
  return Array.from({ length: count }, (_, index) => {
    const start = at;
    while (at < last && !separates(items[at])) at++;
    const end = at;
    skipBlanks();
    if (at < last && separates(items[at])) at++;
    skipBlanks();
    return textOf(start, index < count - 1 ? end : Math.min(trimmedEnd, at < last || escapes ? last : end));
  });
}

export async function read(context: ShellContext): Promise<number> {
  const flags = parseFlags(context, 'rAu:', 'dnNpstv');
  const names = (flags.operands.length ? flags.operands : ['REPLY']).map((name) => name.replace(/\?.*/s, ''));
  const wrong = names.find((name) => !isName(name));
  if (wrong !== undefined) throw new UserError(`${wrong}: invalid variable name`);
  const unit = flags.value('u');
  const input = unit === undefined ? context.stdin : inputAt(context.env, Number(unit));
  if (!input) throw badUnit();
  const prompt = /\?(.*)/s.exec(flags.operands[0] ?? '')?.[1];
  if (prompt && context.env.session.terminal) await context.err(prompt);
  const [line, continued] = await logicalLine(withStream(context.env, 0, input), flags.has('r'));
  const text = line.replace(/\n$/, '');
  const items = flags.has('r') ? text.split('') : (text.match(/\\.|[^\\]/gs) ?? []);
  if (flags.has('A')) {
    const pieces = items.map(
      (item) => ({ kind: item.length > 1 ? 'quoted' : 'expansion', text: item.slice(-1) }) as const,
    );
    setArray(context.env.state.variables, names[0], split(pieces, ifsOf(context.env)).map(joined));
    return line.endsWith('\n') ? 0 : 1;
  }
  const escapes = continued || items.some((item) => item.length > 1 && !ifsOf(context.env).includes(item[1]));
  const fields = fieldsOf(items, names.length, ifsOf(context.env), escapes);
  for (const [index, name] of names.entries()) context.env.state.variables.set(name, fields[index]);
  return line.endsWith('\n') ? 0 : 1;
}
