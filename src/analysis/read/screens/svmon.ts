// svmon -G, read by its headings.
import { PAGES_PER_LARGE_PAGE, PAGES_PER_MB } from '../../../base/sizes.ts';
import { lookup } from '../../../base/text.ts';
import { type Capture, EXACT, INDIRECT } from '../capture.ts';
import { headingWords, toNumber } from './clean.ts';
import { isCount, noteAll, SLACK } from './possible.ts';
import type { Recogniser } from './recogniser.ts';

const PAGES_PER: Record<string, number> = {
  page: 1,
  K: 1 / 4,
  M: PAGES_PER_MB,
  G: 1024 * PAGES_PER_MB,
  T: 1024 ** 2 * PAGES_PER_MB,
};
const HEADING =
  /size|inuse|free|pin|virtual|available|stolen|loaned|mmode|pgsp|work|pers|clnt|other|lpage|PageSize|PoolSize|ucomprsd/g;
const USUAL = {
  memory: ['size', 'inuse', 'free', 'pin', 'virtual'],
  kinds: ['work', 'pers', 'clnt'],
  sizes: ['PoolSize', 'inuse', 'pgsp', 'pin', 'virtual'],
};

export const unitNamed = (word = ''): number | undefined => lookup(PAGES_PER, word.replace(/B$/, ''));

/** A figure in 4 KB pages. With unit=auto it carries its own unit. */
export const pagesIn = (word: string | undefined, unit: number): number =>
  toNumber(word?.replace(/[KMGT]$/, '')) * (lookup(PAGES_PER, word?.slice(-1) ?? '') ?? unit);

/** Pages have no decimals, and kilobytes come in fours. */
function guessUnit(figures: string[], withOptions: boolean): string {
  if (figures.some((word) => /^\d+[.,]\d+$/.test(word))) return toNumber(figures[0]) < 512 ? 'GB' : 'MB';
  return withOptions && figures.slice(0, 5).every((word) => toNumber(word) % 4 === 0) ? 'KB' : 'page';
}

const isFigure = (word: string): boolean => /^-?[\d.,]+[KMGT]?$|^-$/.test(word);

/** The words up to the first that is no figure: a mode, or a poster's remark. */
function leadingFigures(words: string[]): string[] {
  const end = words.findIndex((word) => !isFigure(word));
  return end < 0 ? words : words.slice(0, end);
}

/** Without a heading, a sixth figure is `stolen` if it completes the sum. */
function columnsFor(cells: string[]): string[] {
  const [size, inuse, free, , , sixth] = cells.map((cell) => pagesIn(cell, 1));
  const isStolen = cells.length === 6 && sixth > 0.02 * size && Math.abs(size - inuse - free - sixth) < 0.01 * size;
  return [
    ...USUAL.memory,
    ...(isStolen ? ['stolen'] : ['available', 'stolen']).slice(0, Math.max(0, cells.length - 5)),
  ];
}

export function svmonRecogniser(capture: Capture): Recogniser {
  const headings = { ...USUAL, memory: [] as string[] };
  /** The heading on the line before, which the next may continue. */
  let open: string[] | undefined;
  let declared: number | undefined;
  let unit: number | undefined;
  let memory = Number.POSITIVE_INFINITY;
  let lacksPagingSpace = false;

  /** Undefined unless there is a possible figure for each column. */
  function row(columns: string[], cells: string[], each = unit ?? 1): ((name: string) => number) | undefined {
    const isPossible = (cell: string): boolean => cell === '-' || isCount(pagesIn(cell, 1));
    if (cells.length < columns.length || !cells.every(isPossible)) return undefined;
    return (name) => pagesIn(cells[columns.indexOf(name)], each);
  }

  function memoryRow(words: string[]): boolean {
    const cells = leadingFigures(words);
    const named = headings.memory.filter((name) => name !== 'mmode');
    const columns = named.length < cells.length ? columnsFor(cells) : named;
    const guess = guessUnit(cells, columns.includes('available'));
    const figure = row(columns, cells, declared ?? unitNamed(guess));
    if (!figure || cells.length < 3) return false;
    const [size, inuse, free, pinned, avm, available, stolen] = [...USUAL.memory, 'available', 'stolen'].map(figure);
    const mode = /^(Ded|Shar)\S*/.exec(words[cells.length] ?? '')?.[0];
    const unexplained = (size - inuse - free - (stolen || 0) - (figure('loaned') || 0)) / size;
    // Expanded memory that falls short of its target is in neither column.
    const mostUnexplained = mode?.includes('-E') ? 0.5 : SLACK - 1;
    if (!(unexplained > 1 - SLACK && unexplained < mostUnexplained && avm < 2 ** 36)) return false;
    if (pinned > size || available > size) return false;
    if (declared === undefined && guess !== 'page' && !/[KMGT]$/.test(cells[0]))
      capture.takenAs.add(`that svmon's figures are in ${guess}, since its Unit line is missing`);
    [unit, declared, memory, headings.memory] = [declared ?? unitNamed(guess), undefined, size, []];
    if (mode) capture.expanded = mode.includes('-E');
    noteAll(capture, 'svmon -G', { memory: size, free, pinned, avm, available, stolen }, INDIRECT);
    capture.saw('svmon -G');
    lacksPagingSpace = true;
    return true;
  }

  function pagingRow(cells: string[]): boolean {
    const figure = row(['size', 'inuse'], cells);
    if (!figure || !(figure('inuse') <= figure('size'))) return false;
    capture.note('svmon -G', 'pagingSpace', figure('size'), INDIRECT);
    capture.note('svmon -G', 'pagingUsed', figure('inuse'), EXACT);
    lacksPagingSpace = false;
    return true;
  }

  function kindsRow(cells: string[]): boolean {
    const figure = row(
      headings.kinds.filter((name) => USUAL.kinds.includes(name)),
      cells,
    );
    const file = figure ? figure('pers') + figure('clnt') : Number.NaN;
    if (!figure || !(file + figure('work') <= SLACK * memory)) return false;
    noteAll(capture, 'svmon -G', { file, client: figure('clnt') }, INDIRECT);
    if (lacksPagingSpace) capture.couldNotRead('The line for pg space is missing from svmon -G.');
    return true;
  }

  function sizeRow(pages: number, cells: string[]): boolean {
    const figure = row(headings.sizes, cells, unit === 1 ? pages : unit);
    if (!figure || figure('inuse') > SLACK * memory || figure('pin') > SLACK * memory) return false;
    const [inuse, mediumPinned, mediumVirtual] = ['inuse', 'pin', 'virtual'].map(figure);
    // PoolSize counts pages, whatever the unit.
    const largePool = toNumber(cells[0]) * pages;
    if (pages === 16) noteAll(capture, 'svmon -G', { mediumInuse: inuse, mediumPinned, mediumVirtual }, EXACT);
    else if (largePool > memory) return false;
    else noteAll(capture, 'svmon -G', { largePool, largeInuse: inuse }, EXACT);
    return true;
  }

  function readHeading(line: string): boolean {
    const names = line.length < 200 ? headingWords(line.replace(/^.*(-G|-{5}) /, ''), HEADING) : undefined;
    if (names?.includes('size')) open = headings.memory = names;
    else if (names?.includes('work')) open = headings.kinds = names;
    else if (names?.includes('PoolSize')) open = headings.sizes = names.filter((name) => name !== 'PageSize');
    else if (names && open) open.push(...names);
    else open = undefined;
    return open !== undefined;
  }

  return {
    read(line, words) {
      if (words[0] === 'Unit:') declared = unitNamed(words[1]) ?? 1;
      if (readHeading(line)) return true;
      if (words[0] === 'memory') return memoryRow(words.slice(1));
      if (unit === undefined) return false;
      if (/^(Ded|Shar)(-E)?$/.test(line)) capture.expanded = line.endsWith('-E');
      if (line.startsWith('pg space ')) return pagingRow(leadingFigures(words.slice(2)));
      if (line.startsWith('in use ')) return kindsRow(leadingFigures(words.slice(2)));
      if (line.startsWith('m 64 KB ')) return sizeRow(16, leadingFigures(words.slice(3)));
      return line.startsWith('L 16 MB ') && sizeRow(PAGES_PER_LARGE_PAGE, leadingFigures(words.slice(3)));
    },
    claims: (line) => /^(memory ?-?[\d.]+[KMGT]? -?\d|(pg space|in use) ?[\d-]|m 64 KB -)/.test(line) && 'svmon -G',
  };
}
