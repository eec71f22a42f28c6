// The -O of mpstat and sar: sort the CPUs by a column, and keep the first few.
import { parseChoice, parseCount } from '../../base/sizes.ts';
import { splitAssignment } from '../../base/text.ts';
import type { Flags } from '../flags.ts';

export function parseRanking(flags: Flags, columns: string[]) {
  const given = new Map(flags.values('O').flatMap((list) => list.split(',').map(splitAssignment)));
  for (const name of given.keys()) parseChoice(name, '-O', ['sortcolumn', 'sortorder', 'topcount']);
  const column = given.size > 0 ? parseChoice(given.get('sortcolumn') ?? '', 'sortcolumn', columns) : undefined;
  const sign = parseChoice(given.get('sortorder') ?? 'desc', 'sortorder', ['asc', 'desc']) === 'asc' ? 1 : -1;
  const most = parseCount(given.get('topcount') ?? '100000', 'topcount', 1, 100_000);
  return <Row>(rows: Row[], cell: (row: Row, column: string) => unknown): Row[] =>
    column === undefined
      ? rows
      : rows.toSorted((a, b) => sign * (Number(cell(a, column)) - Number(cell(b, column)) || 0)).slice(0, most);
}
