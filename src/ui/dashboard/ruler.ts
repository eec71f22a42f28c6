// Carets under a bar or a chart, each with its name beside it.

export type Point = [column: number, name: string];

/** Names go after their carets if there is room, or else before. Gives the row, or the group that has no room. */
function place(groups: Point[][], width: number): string | number {
  let row = '';
  for (const [index, group] of groups.entries()) {
    const [first, last] = [group[0][0], group[group.length - 1][0]];
    const names = group
      .map(([, name]) => name)
      .filter(Boolean)
      .join(', ');
    const next = index + 1 < groups.length ? groups[index + 1][0][0] - 1 : width;
    const before = last + 1 + names.length > next;
    if (first < row.length || (before && first - names.length < row.length + Math.sign(row.length))) return index;
    if (before) row = row.padEnd(first - names.length) + names;
    for (const [column] of group) if (column >= row.length) row = `${row.padEnd(column)}^`;
    if (!before) row += names;
  }
  return row;
}

/** Carets too close to be named apart share one list of names, in their order. */
function named(points: Point[], width: number): string | undefined {
  const columns = [...new Set(points.map(([column]) => column))];
  const groups = columns.map((column) => points.filter(([at]) => at === column));
  for (;;) {
    const placed = place(groups, width);
    if (typeof placed === 'string') return placed;
    if (groups.length === 1) return undefined;
    const first = Math.min(placed, groups.length - 2);
    groups.splice(first, 2, [...groups[first], ...groups[first + 1]]);
  }
}

/** Where all the names cannot fit, those on the left give way, and are counted. */
export function ruler(unsorted: Point[], width: number): string {
  const points = unsorted.toSorted(([a], [b]) => a - b);
  for (let dropped = 0; dropped <= points.length; dropped++) {
    const nameOf = (name: string, index: number): string =>
      index >= dropped ? name : index === dropped - 1 ? `${dropped} more` : '';
    const row = named(
      points.map(([column, name], index) => [column, nameOf(name, index)]),
      width,
    );
    if (row !== undefined) return row;
  }
  return (
    named(
      points.map(([column]) => [column, '']),
      width,
    ) ?? ''
  );
}
