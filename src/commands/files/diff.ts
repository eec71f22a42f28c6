// diff, on jsdiff.
import { diffArrays } from 'diff';
import { UserError } from '../../base/errors.ts';
import { lines } from '../../base/text.ts';
import type { Context } from '../command.ts';
import { exclusive, parseCall } from '../flags.ts';
import { dateOf, formatDate } from '../system/dates.ts';
import { chomp, rawLines } from '../text/input.ts';

/** The work grows with the square of this. */
const MOST_EDITS = 2000;
const CONTEXT = 3;

/** Lines from..to of each file, counted from 0, that differ. */
interface Change {
  a: [number, number];
  b: [number, number];
}

function changesBetween(a: string[], b: string[]): Change[] {
  const parts = diffArrays(a, b, { maxEditLength: MOST_EDITS });
  if (!parts) throw new UserError(`the files differ in more than the limit of ${MOST_EDITS} lines`, 2);
  const changes: Change[] = [];
  let [inA, inB] = [0, 0];
  for (const [index, { added, removed, count }] of parts.entries()) {
    const continues = parts[index - 1]?.added || parts[index - 1]?.removed;
    if ((added || removed) && !continues) changes.push({ a: [inA, inA], b: [inB, inB] });
    inA += added ? 0 : count;
    inB += removed ? 0 : count;
    const change = changes.at(-1);
    if (change && (added || removed)) [change.a[1], change.b[1]] = [inA, inB];
  }
  return changes;
}

const marked = (rows: string[], [from, to]: number[], mark: string): string[] =>
  rows.slice(from, to).map((row) => mark + row);
const range = ([from, to]: number[]): string => (to - from > 1 ? `${from + 1},${to}` : String(to));
const isEmpty = ([from, to]: number[]): boolean => from === to;

function normal(a: string[], b: string[], change: Change): string[] {
  const letter = isEmpty(change.a) ? 'a' : isEmpty(change.b) ? 'd' : 'c';
  const rule = letter === 'c' ? ['---'] : [];
  return [
    range(change.a) + letter + range(change.b),
    ...marked(a, change.a, '< '),
    ...rule,
    ...marked(b, change.b, '> '),
  ];
}

/** Changes that lie close together, with the lines around them. */
function hunks(a: string[], changes: Change[]): (Change & { changes: Change[] })[] {
  const groups: Change[][] = [];
  for (const [index, change] of changes.entries()) {
    if (index === 0 || change.a[0] - changes[index - 1].a[1] > 2 * CONTEXT) groups.push([]);
    groups[groups.length - 1].push(change);
  }
  return groups.map((group) => {
    const [first, last] = [group[0], group[group.length - 1]];
    const [before, after] = [Math.min(CONTEXT, first.a[0]), Math.min(CONTEXT, a.length - last.a[1])];
    return { a: [first.a[0] - before, last.a[1] + after], b: [first.b[0] - before, last.b[1] + after], changes: group };
  });
}

function withContext(a: string[], b: string[], changes: Change[], unified: boolean): string[] {
  return hunks(a, changes).flatMap((hunk) => {
    const side = (rows: string[], key: 'a' | 'b', same: string, changed: (change: Change) => string[]): string[] => [
      ...hunk.changes.flatMap((change, index) => [
        ...marked(rows, [hunk.changes[index - 1]?.[key][1] ?? hunk[key][0], change[key][0]], same),
        ...changed(change),
      ]),
      ...marked(rows, [hunk.changes[hunk.changes.length - 1][key][1], hunk[key][1]], same),
    ];
    const span = ([from, to]: number[]): string =>
      to - from === 1 ? String(to) : `${from + Number(to > from)},${to - from}`;
    if (unified)
      return [
        `@@ -${span(hunk.a)} +${span(hunk.b)} @@`,
        ...side(a, 'a', ' ', (one) => [...marked(a, one.a, '-'), ...marked(b, one.b, '+')]),
      ];
    const half = (rows: string[], key: 'a' | 'b', alone: string): string[] =>
      hunk.changes.every((one) => isEmpty(one[key]))
        ? []
        : side(rows, key, '  ', (one) => marked(rows, one[key], isEmpty(one.a) || isEmpty(one.b) ? alone : '! '));
    return [
      '*'.repeat(15),
      `*** ${range(hunk.a)} ****`,
      ...half(a, 'a', '- '),
      `--- ${range(hunk.b)} ----`,
      ...half(b, 'b', '+ '),
    ];
  });
}

export async function diff(context: Context): Promise<number> {
  const flags = parseCall(context, 'bwiucq', 'CDefhlnrsStU', 2);
  exclusive(context, flags, 'u', 'c');
  const texts: string[][] = [];
  for (const name of flags.operands) {
    const rows: string[] = [];
    for await (const row of rawLines(context, [name])) rows.push(row);
    texts.push(rows);
  }
  const comparable = (row: string): string => {
    const spaced = flags.has('w') ? row.replace(/\s+/g, '') : flags.has('b') ? row.trimEnd().replace(/\s+/g, ' ') : row;
    return flags.has('i') ? spaced.toLowerCase() : spaced;
  };
  const changes = changesBetween(texts[0].map(comparable), texts[1].map(comparable));
  if (changes.length === 0) return 0;
  const [a, b] = texts.map((rows) =>
    rows.map((row) => (row.endsWith('\n') ? chomp(row) : `${row}\n\\ No newline at end of file`)),
  );
  const date = formatDate(dateOf(context, 0), '%a %b %e %T %Y');
  const names = flags.operands.map(
    (name, index) => `${(flags.has('u') ? ['---', '+++'] : ['***', '---'])[index]} ${name}\t${date}`,
  );
  const full =
    flags.has('u') || flags.has('c')
      ? [...names, ...withContext(a, b, changes, flags.has('u'))]
      : changes.flatMap((one) => normal(a, b, one));
  await context.out(lines(flags.has('q') ? [`Files ${flags.operands.join(' and ')} differ`] : full));
  return 1;
}
