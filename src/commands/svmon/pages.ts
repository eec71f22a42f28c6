// Inside a segment: its page sizes, its range of pages, and svmon -D and -F.

import { percent } from '../../base/numbers.ts';
import { fill } from '../../base/picture.ts';
import { PAGES_PER_MB } from '../../base/sizes.ts';
import { memoryFigures } from '../../machine/figures.ts';
import { type Extent, PAGES_IN, totalUsage, type Usage } from '../../machine/memory/extents.ts';
import { isPromoted, KIND, PINNED, promotedFrame, REFERENCED } from '../../machine/memory/frames.ts';
import { type Page, pagesOf, realFrames } from '../../machine/memory/pages.ts';
import type { Machine } from '../../machine/state.ts';
import { PAGE_SIZE_NAMES } from './options.ts';
import { type Mapping, type Survey, typeOf } from './survey.ts';

const PLAIN = {
  heading: '          Page   Psize    Frame     Pin  ExtSegid    ExtPage',
  row: '>>>>>>>>>>>>>> >>>> >>>>>>>>>>>> >>>>> >>>>>>>>> >>>>>>>>>>',
};
const WITH_BITS = {
  heading: '          Page   Psize    Frame     Pin        Ref        Mod  ExtSegid    ExtPage',
  row: '>>>>>>>>>>>>>> >>>> >>>>>>>>>>>> >>>>> >>>>>>>>>> >>>>>>>>>> >>>>>>>>> >>>>>>>>>>',
};
const FRAME_COLUMN = '>'.repeat(12);
/** The page of segment 2 from which a 32-bit program's stack grows down. */
const STACK_TOP = 0xff23;

/** Makes the Frame column wide enough for a range. */
function widened({ heading, row }: typeof PLAIN, width: number): typeof PLAIN {
  const more = Math.max(0, width - FRAME_COLUMN.length);
  return {
    heading: heading.replace('Frame', `${' '.repeat(more)}Frame`),
    row: row.replace(` ${FRAME_COLUMN} `, ` ${FRAME_COLUMN}${'>'.repeat(more)} `),
  };
}

/** How much of the mappings is in pages of one size. */
export function usageIn(letter: Page['psize'], mappings: Mapping[]): Usage {
  const parts = mappings.flatMap((mapping) => mapping.parts);
  const medium = totalUsage(parts.map((part) => part.medium));
  if (letter === 'm') return medium;
  const all = totalUsage(parts.filter(({ psize }) => (psize === 'L') === (letter === 'L')));
  if (letter === 'L') return all;
  const rest = (key: keyof Usage): number => all[key] - medium[key];
  return { inuse: rest('inuse'), pin: rest('pin'), pgsp: rest('pgsp'), virtual: rest('virtual') };
}

/** Numbered in 4 KB pages from the start of the mapping. */
function* pagesIn(m: Machine, { segment, from, to }: Extent, wide: boolean): Generator<Page> {
  const start = segment.use === 'private' && !wide ? Math.max(0, STACK_TOP - to) : -from;
  for (const page of pagesOf(m, segment, from, to)) yield { ...page, page: page.page + start };
}

/** In the mapping's own pages. Empty if it has none. */
export function addressRange({ m }: Survey, { parts, psize, wide }: Mapping): string {
  const ranges = parts.flatMap((part) => {
    let [first, last] = [-1, -1];
    for (const page of pagesIn(m, part, wide)) {
      if (first < 0) first = page.page;
      last = page.page + PAGES_IN[page.psize] - 1;
    }
    return first < 0 ? [] : [first, last].map((page) => Math.floor(page / PAGES_IN[psize])).join('..');
  });
  return ranges.join(' : ');
}

function clearReferences(m: Machine, { segment, from, to }: Extent): void {
  const each = m.scale << segment.psize.shift;
  for (const entry of segment.table.subarray(from / each, Math.min(segment.size, to / each))) {
    if (isPromoted(entry)) m.medium.frames.flags[promotedFrame(entry)] &= ~REFERENCED;
    else if (entry > 0) segment.psize.frames.flags[entry - 1] &= ~REFERENCED;
  }
}

export function pageReport(survey: Survey, mapping: Mapping): string[] {
  const { m } = survey;
  const { vsid, segment, psize, parts, wide } = mapping;
  const bits = survey.options.frame === 'on';
  const amount = (pages: number, what: string): string =>
    `${Math.floor(pages / PAGES_IN[psize])} ${what} (${(pages / PAGES_PER_MB).toFixed(1).padStart(4)} MB)`;
  const working = [
    `Size of page space allocation: ${amount(mapping.pgsp, 'pages')}`,
    `Virtual: ${amount(mapping.virtual, 'frames')}`,
    `Inuse: ${amount(mapping.inuse, 'frames')}`,
  ];
  const { heading, row } = widened(bits ? WITH_BITS : PLAIN, psize === 's' ? 0 : 2 * String(m.memoryFrames).length + 2);
  const realFrame = realFrames(m);
  const rowOf = ({ page, psize: letter, frame: own = 0, pinned, referenced, modified }: Page): string => {
    const frame = realFrame(letter, own);
    const frames = letter === 's' ? frame : `${frame}..${frame + PAGES_IN[letter] - 1}`;
    const states = [pinned, ...(bits ? [referenced, modified] : [])].map((state) => (state ? 'Y' : 'N'));
    return fill(row, Math.floor(page / PAGES_IN[psize]), letter, frames, ...states, '-', '-');
  };
  const rows = parts.flatMap((part) => [...pagesIn(m, part, wide)].filter(({ resident }) => resident).map(rowOf));
  if (bits) for (const part of parts) clearReferences(m, part);
  return [
    `Segid: ${vsid.toString(16)}`,
    `Type:  ${typeOf(segment)}`,
    `PSize: ${psize} (${psize === 'sm' ? '4 KB - 64 KB' : PAGE_SIZE_NAMES[psize]})`,
    `Address Range: ${addressRange(survey, mapping)}`.trimEnd(),
    ...(segment.fileSystem ? [] : working),
    '',
    heading,
    ...rows,
  ];
}

/** It clears the bits as it counts, so a second report gives what has been used since the first. */
export function frameReport(m: Machine): string[] {
  const { memory, pinned } = memoryFigures(m);
  let used = pinned;
  for (const { frames, shift } of [m.small, m.medium])
    for (const [frame, flags] of frames.flags.entries()) {
      if ((flags & (REFERENCED | PINNED)) !== REFERENCED || !(flags & KIND)) continue;
      used += m.scale << shift;
      frames.flags[frame] &= ~REFERENCED;
    }
  return ['Processing.. 100%', `percentage of memory used: ${percent(used, memory).toFixed(2)}%`];
}
