// The dashboard's rows. Every part is told apart by its characters, so colour only helps.
import { largest, percent } from '../../base/numbers.ts';
import { describePages } from '../../base/sizes.ts';
import { wrap } from '../../base/text.ts';
import type { Picture } from '../../partition/picture.ts';
import type { Size } from '../tty.ts';
import { axisRow, chartRows, timelineOf } from './charts.ts';
import { EXPLANATIONS } from './explanations.ts';
import { cellsIn, frameRows } from './frames.ts';
import { freeListRows } from './free-lists.ts';
import { type Block, type Column, columnsFor, DIVIDER, rowsFor, STATE } from './layout.ts';
import { lrudRows } from './lrud.ts';
import { memoryRows } from './memory.ts';
import { fitting, painted, type Row, sized } from './row.ts';

const NARROWEST = 40;
const FEWEST_ROWS = 3;
/** An explanation may take the shell's output, but not the prompt, the status line and a row to scroll into. */
const PROMPT_ROWS = 3;
const WIDEST_PROSE = 110;
const HIGHLIGHT = '▌';

/** Steps through the parts, and after the last to none. */
export const nextExplained = (part: number | undefined): number | undefined =>
  part === undefined ? 0 : part + 1 < EXPLANATIONS.length ? part + 1 : undefined;

function title({ level, memory, cpus, compressed }: Picture, width: number, part: number | undefined): Row {
  const last = nextExplained(part) === undefined;
  const explain = part === undefined ? 'F4 explains' : last ? 'F4 ends' : 'F4 next';
  const keys = ` ${explain} ── F2 closes ──`;
  const size = describePages(memory.memory - memory.stolen);
  const machine = `AIX ${level}, ${size}${compressed ? ' expanded' : ''}, ${cpus} CPU${cpus > 1 ? 's' : ''}`;
  const paging = `paging space ${Math.round(percent(memory.pagingUsed, memory.pagingSpace))}% used`;
  const subject =
    part === undefined
      ? [`${machine}, ${paging}`, `AIX ${level}, ${size}, ${paging}`, machine, size]
      : [`${part + 1} of ${EXPLANATIONS.length}: ${EXPLANATIONS[part].title}`, `${part + 1}/${EXPLANATIONS.length}`];
  const words = ` ${fitting(width - keys.length - 4, ...subject)} `;
  const rule = '─'.repeat(Math.max(0, width - 2 - words.length - keys.length));
  return [['──', 'dim'], [words, 'bold'], [rule, 'dim'], [keys]];
}

function columnRows(picture: Picture, { width, blocks, spaced }: Column, lit: Block[] | undefined): Row[] {
  const timeline = timelineOf(picture, width);
  const drawn = (block: Block, height: number): Row[] => {
    if (block === 'memory') return memoryRows(picture, width, height);
    if (block === 'lrud') return lrudRows(picture, width, height);
    if (block === 'free') return freeListRows(picture, width, height);
    if (block === 'frames') return frameRows(picture, width, height);
    return block === 'axis' ? [axisRow(timeline)] : chartRows(block, timeline, height);
  };
  return blocks.flatMap(([block, height], index) => {
    const isLit = lit?.includes(block);
    const rows = drawn(block, height).map((row): Row => {
      if (isLit) return [[HIGHLIGHT, 'green'], ...row];
      return [[' '], ...(lit ? row.map(([text]): Row[number] => [text, 'dim']) : row)];
    });
    return spaced && index > 0 && index <= STATE.length ? [[], ...rows] : rows;
  });
}

function plan(picture: Picture, size: Size, part: number | undefined) {
  const width = size.columns - 1;
  const explained = part === undefined ? undefined : EXPLANATIONS[part];
  const prose = explained ? wrap(explained.text, '', Math.min(WIDEST_PROSE, width - 2)) : [];
  const rows = Math.min(rowsFor(size.rows), size.rows - PROMPT_ROWS - 1 - (explained ? Math.max(3, prose.length) : 0));
  const fits = size.columns >= NARROWEST && rows >= FEWEST_ROWS;
  return {
    width,
    prose,
    lit: explained?.blocks,
    columns: fits ? columnsFor(picture, width, rows, explained?.blocks ?? []) : [],
  };
}

/** How many cells the map of frames should have. Any at all ask for the rest of the dashboard's figures. */
export function mapCells(picture: Picture | undefined, size: Size, part: number | undefined): number {
  const [state] = picture ? plan(picture, size, part).columns : [];
  const frames = state?.blocks.find(([block]) => block === 'frames');
  return frames ? cellsIn(state.width, frames[1]) : NARROWEST;
}

/** `part` is the one being explained. */
export function dashboardRows(picture: Picture, size: Size, part: number | undefined): string[] {
  const { width, prose, lit, columns } = plan(picture, size, part);
  if (columns.length === 0) return [painted(sized([['The dashboard needs more room. F2 closes it.']], width))];
  const [first, second] = columns.map((column) => columnRows(picture, column, lit));
  const body = Array.from(
    { length: largest([first.length, second?.length ?? 0]) },
    (_, row): Row =>
      second
        ? [...sized(first[row] ?? [], columns[0].width + 1), [DIVIDER, 'dim'], ...(second[row] ?? [])]
        : first[row],
  );
  const explanation = prose.map((text): Row => [[`${HIGHLIGHT} `, 'green'], [text]]);
  return [title(picture, width, part), ...body, ...explanation].map((row) => painted(sized(row, width)));
}
