// Splits a stream of text into lines, in time linear in its length.
import { UserError } from './errors.ts';

/** Any of LF, CRLF and CR ends a line. `each` gets the line and its number. */
export async function forEachLine(
  chunks: AsyncIterable<string> | Iterable<string>,
  longest: number,
  each: (line: string, number: number) => void,
): Promise<void> {
  let rest = '';
  let number = 0;
  const check = (line: string): string => {
    if (line.length > longest)
      throw new UserError(`line ${number + 1} is longer than the limit of ${longest} characters`);
    return line;
  };
  for await (const chunk of chunks) {
    const text = rest + chunk;
    // A CR at the very end may be the first half of a CRLF.
    const held = text.endsWith('\r') ? '\r' : '';
    const rows = text.includes('\r')
      ? text.slice(0, text.length - held.length).split(/\r{1,2}\n|\r|\n/)
      : text.split('\n');
    const last = rows.pop() ?? '';
    for (const row of rows) each(check(row), ++number);
    rest = check(last) + held;
  }
  if (rest) each(rest.replace(/\r$/, ''), ++number);
}
