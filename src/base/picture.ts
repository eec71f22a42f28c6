// A row laid out by a picture of it, so that a layout in the source looks like the screen.
type Cell = string | number | bigint | undefined;

/**
 * A run of `>` is a field flush right, of `<` flush left, and of `^` flush left and cut to fit. All else is itself.
 * A value that is too wide pushes the rest along, as on AIX. Fields beyond the last value are blank.
 */
export function fill(picture: string, ...cells: Cell[]): string {
  let next = 0;
  return picture
    .replace(/>+|<+|\^+/g, (field) => {
      const text = String(cells[next++] ?? '');
      if (field[0] === '>') return text.padStart(field.length);
      return (field[0] === '^' ? text.slice(0, field.length) : text).padEnd(field.length);
    })
    .trimEnd();
}
