// Memory in the order of its frames, with lrud's bucket and hand.
import { describePages } from '../../base/sizes.ts';
import { type Picture, SHADES } from '../../partition/picture.ts';
import { LOOK } from './memory.ts';
import { fitting, GUTTER, named, type Row } from './row.ts';

/** The map takes all the rows but the last, which is its legend. */
export const cellsIn = (width: number, height: number): number => (width - GUTTER) * Math.max(1, height - 1);

export function frameRows({ map, freeLists }: Picture, width: number, height: number): Row[] {
  if (!map) return [];
  // After a resize the map is of the earlier size, until the next picture comes.
  const count = cellsIn(width, height);
  const cells: Row = Array.from(
    { length: count },
    (_, cell) => LOOK[SHADES[map.cells[Math.floor((cell * map.cells.length) / count)]]],
  );
  const at = (cell: number): number => Math.min(count - 1, Math.floor((cell * count) / map.cells.length));
  let legend = 'lrud has scanned no 4 KB frames yet';
  if (map.scan) {
    const { bucket, pool, size, secondPass, lists } = map.scan;
    const hand = at(map.scan.hand);
    cells[Math.max(0, Math.min(at(bucket[0]), hand - 1))] = ['[', 'inverse'];
    cells[Math.min(count - 1, Math.max(at(bucket[1]), hand + 1))] = [']', 'inverse'];
    cells[hand] = ['@', 'inverse'];
    const whose = freeLists.length > 1 ? ` of pool ${pool}` : '';
    const pass = `${secondPass ? 'second' : 'first'} pass`;
    const over = `@ hand${whose}, on its ${pass} over the [ bucket ]`;
    legend = fitting(
      width - GUTTER,
      lists ? `${over}, up to ${describePages(size)} of a list` : `${over} of ${describePages(size)}`,
      over,
      `@ hand, [ bucket ], ${pass}`,
    );
  }
  const across = width - GUTTER;
  const rows = Array.from({ length: count / across }, (_, row) =>
    named(row ? '' : 'frames', ...cells.slice(row * across, (row + 1) * across)),
  );
  return [...rows, named('', [legend, 'dim'])];
}
