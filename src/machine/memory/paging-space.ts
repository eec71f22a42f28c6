// Paging spaces. Blocks are counted per segment and device; where a block lies on its disk is not modelled.
import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { PAGE, parseSize } from '../../base/sizes.ts';
import { addDisk, pagingDiskModel } from '../devices/disk.ts';
import type { PagingSpaceSpec } from '../spec.ts';
import type { Machine } from '../state.ts';
import type { PagingSpace, Segment } from './types.ts';

export const numpsblks = (m: Machine): number => sum(m.pagingSpaces.map((space) => (space.active ? space.size : 0)));

export function addPagingSpace(m: Machine, spec: PagingSpaceSpec): PagingSpace {
  const disk = m.disks.find(({ name }) => name === spec.disk) ?? addDisk(m, pagingDiskModel(m.spec), spec.disk);
  const space = { name: spec.name, index: m.pagingSpaces.length, disk, size: 0, blocks: 0, used: 0, active: false };
  m.pagingSpaces.push(space);
  reconfigure(m, space, Math.floor(parseSize(spec.size, spec.name) / PAGE), spec.auto ?? true);
  return space;
}

/** Takes the blocks for one of a segment's pages. Each device takes a few pages in turn, which spreads the I/O. */
export function takeBlocks(m: Machine, segment: Segment): PagingSpace | undefined {
  const count = 1 << segment.psize.shift;
  for (let tries = m.freeBlocks + segment.reserved < count ? 0 : 4 * m.pagingSpaces.length + 4; tries > 0; tries--) {
    const space = m.pagingSpaces[(m.nextPagingSpace >> 2) % m.pagingSpaces.length];
    m.nextPagingSpace = (m.nextPagingSpace + 1) & 0xfffff;
    if (!space.active || space.used + count > space.blocks) continue;
    while (segment.blocks.length <= space.index) segment.blocks.push(0);
    countBlocks(m, segment, space, count);
    return space;
  }
  return undefined;
}

function countBlocks(m: Machine, segment: Segment, space: PagingSpace, change: number): void {
  segment.blocks[space.index] += change;
  space.used += change;
  m.freeBlocks -= change;
  if (segment.early) reserveEarly(m, segment);
}

/** An early reservation may not take paging space to where processes would be killed. */
export const canReserve = (m: Machine, blocks: number): boolean => m.freeBlocks - blocks >= m.limits.npskill;

/** Keeps a block in reserve for each page that has none. */
export function reserveEarly(m: Machine, segment: Segment): void {
  const reserved = Math.max(0, (segment.size << segment.psize.shift) - sum(segment.blocks));
  m.freeBlocks -= reserved - segment.reserved;
  [segment.early, segment.reserved] = [true, reserved];
}

/** The device that holds a page's block: one of those on which its segment has any. */
export function spaceHolding(m: Machine, segment: Segment, page: number): PagingSpace {
  const { blocks } = segment;
  let index = (page >> 2) % blocks.length;
  while (blocks[index] === 0) index = (index + 1) % blocks.length;
  return m.pagingSpaces[index];
}

export function returnBlocks(m: Machine, segment: Segment): void {
  countBlocks(m, segment, spaceHolding(m, segment, segment.virtual), -1 << segment.psize.shift);
}

/** Resizes, activates or deactivates a paging space. Blocks that no longer fit move to the others at once. */
export function reconfigure(m: Machine, space: PagingSpace, size: number, active: boolean): void {
  const blocks = Math.floor(size / m.scale);
  const capacity = active ? blocks : 0;
  const freeAfter = m.freeBlocks + capacity - (space.active ? space.blocks : 0);
  if (freeAfter < m.freeBlocks && freeAfter < m.limits.npswarn) {
    throw new UserError(`too little paging space would be left without those blocks of ${space.name}`);
  }
  Object.assign(space, { size, blocks, active });
  m.freeBlocks = freeAfter;
  for (const segment of m.segments) {
    while (space.used > capacity && segment.blocks[space.index] > 0) {
      const count = 1 << segment.psize.shift;
      countBlocks(m, segment, space, -count);
      // The last few blocks of each device may be too few for a 64 KB page, which then stays where it is.
      if (takeBlocks(m, segment)) continue;
      countBlocks(m, segment, space, count);
      break;
    }
  }
}
