type Cell = string | number | bigint;

export const right = (value: Cell, width: number): string => String(value).padStart(width);
export const left = (value: Cell, width: number): string => String(value).padEnd(width);
export const twoDigits = (value: number): string => String(value).padStart(2, '0');

/** Lines as one text, each ended by a newline. */
export const lines = (rows: readonly string[]): string => rows.map((row) => `${row}\n`).join('');

export const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Rows in aligned columns: the first `leftColumns` flush left, the rest flush right. */
export function table(rows: readonly (readonly Cell[])[], leftColumns = 1): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, String(cell).length);
  }
  const align = (cell: Cell, column: number): string => (column < leftColumns ? left : right)(cell, widths[column]);
  return rows.map((row) => row.map(align).join('  ').trimEnd());
}

/** Cuts a row that would wrap at 80 columns. */
export const fitted = (row: string): string => (row.length > 79 ? `${row.slice(0, 76)}...` : row);

/** Breaks prose at spaces, so that each line, with its indent, fits in `width`. */
export function wrap(text: string, indent = '', width = 78): string[] {
  const rows: string[] = [];
  let row = '';
  for (const word of text.split(/\s+/).filter(Boolean)) {
    if (row && indent.length + row.length + 1 + word.length > width) {
      rows.push(indent + row);
      row = word;
    } else row = row ? `${row} ${word}` : word;
  }
  return row ? [...rows, indent + row] : rows;
}

/** Shows control characters as `^[` and the like, so that outside text cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\n\t\P{Cc}]/gu, (control) => {
    const code = control.charCodeAt(0);
    return code < 128 ? `^${String.fromCharCode(code ^ 64)}` : '?';
  });
}

/** Quotes a word for a POSIX shell. */
export function shellQuote(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Splits `name=value`; the value is undefined where there is no `=`. */
export function splitAssignment(text: string): [name: string, value: string | undefined] {
  const at = text.indexOf('=');
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

/** Looks a user's word up in a table, without finding what every object inherits, such as `constructor`. */
export function lookup<T>(entries: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(entries, key) ? entries[key] : undefined;
}

export function progressBar(share: number, width: number): string {
  const filled = Math.round(Math.min(1, Math.max(0, share)) * width);
  return '#'.repeat(filled) + '.'.repeat(width - filled);
}
