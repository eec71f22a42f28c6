// svmon -G, read by its headings.
import { describePages, PAGES_PER_MB } from '../../../base/sizes.ts';
import { lookup } from '../../../base/text.ts';
import { type Capture, EXACT, type Figure, INDIRECT } from '../capture.ts';
import { headingWords, toNumber } from './clean.ts';
import type { Recogniser } from './recogniser.ts';

const PAGES_PER: Record<string, number> = { page: 1, K: 1 / 4, M: PAGES_PER_MB, G: 1024 * PAGES_PER_MB };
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
  toNumber(word?.replace(/[KMG]$/, '')) * (lookup(PAGES_PER, word?.slice(-1) ?? '') ?? unit);

/** Pages have no decimals, and kilobytes come in fours. */
function guessUnit(figures: string[], withOptions: boolean): string {
  if (figures.some((word) => /^\d+[.,]\d+$/.test(word))) return toNumber(figures[0]) < 512 ? 'GB' : 'MB';
  return withOptions && figures.slice(0, 5).every((word) => toNumber(word) % 4 === 0) ? 'KB' : 'page';
}

export function svmonRecogniser(capture: Capture): Recogniser {
  const headings = { ...USUAL };
  let declared: number | undefined;
  let unit: number | undefined;

  const row =
    (columns: string[], cells: string[], each = unit ?? 1) =>
    (name: string): number =>
      pagesIn(cells[columns.indexOf(name)], each);

  function memoryRow(cells: string[]): boolean {
    const guess = guessUnit(cells, headings.memory.includes('available'));
    const figure = row(headings.memory, cells, declared ?? unitNamed(guess));
    const [size, inuse, free] = ['size', 'inuse', 'free'].map(figure);
    if (!(size > 0 && figure('virtual') >= 0)) return false;
    if (declared === undefined && guess !== 'page' && !/[KMG]$/.test(cells[0]))
      capture.takenAs.add(`that svmon's figures are in ${guess}, since its Unit line is missing`);
    [unit, declared] = [declared ?? unitNamed(guess), undefined];
    const unexplained = size - inuse - free - (figure('stolen') || 0);
    if (Math.abs(unexplained) > 0.02 * size)
      capture.couldNotRead(
        `In svmon -G, inuse and free make ${describePages(inuse + free)}, and size is ${describePages(size)}.`,
      );
    const facts = {
      memory: size,
      free: free >= 0 ? free : size - inuse,
      pinned: figure('pin'),
      avm: figure('virtual'),
    };
    for (const [name, value] of Object.entries(facts)) capture.note('svmon -G', name as Figure, value, INDIRECT);
    capture.saw('svmon -G');
    return true;
  }

  return (line, words) => {
    const heading = line.length < 120 ? headingWords(line.replace(/^.*(-G|-{5}) /, ''), HEADING) : undefined;
    if (words[0] === 'Unit:') {
      declared = unitNamed(words[1]) ?? 1;
      return false;
    }
    if (heading?.includes('size')) headings.memory = heading;
    else if (heading?.includes('work')) headings.kinds = heading;
    else if (heading?.includes('PoolSize')) headings.sizes = heading.slice(1);
    else if (words[0] === 'memory' && words.length >= 6) return memoryRow(words.slice(1));
    else if (unit === undefined) return false;
    else if (line.startsWith('pg space ')) {
      capture.note('svmon -G', 'pagingSpace', pagesIn(words[2], unit), INDIRECT);
      capture.note('svmon -G', 'pagingUsed', pagesIn(words[3], unit), EXACT);
    } else if (line.startsWith('in use ')) {
      const figure = row(headings.kinds, words.slice(2));
      capture.note('svmon -G', 'file', figure('pers') + figure('clnt'), INDIRECT);
      capture.note('svmon -G', 'client', figure('clnt'), INDIRECT);
    } else if (line.startsWith('m 64 KB - ')) {
      const figure = row(headings.sizes, words.slice(3), unit === 1 ? 16 : unit);
      capture.note('svmon -G', 'mediumPinned', figure('pin'), EXACT);
      capture.note('svmon -G', 'mediumVirtual', figure('virtual'), EXACT);
    } else return false;
    return true;
  };
}
