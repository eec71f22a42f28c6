// vmstat's rows in any layout, and the banner that it shares with lparstat.
import { UserError } from '../../../base/errors.ts';
import { mean, sum } from '../../../base/numbers.ts';
import { PAGES_PER_MB } from '../../../base/sizes.ts';
import { PAGING } from '../../../diagnosis/thresholds.ts';
import { type Capture, EXACT, INDIRECT, ROUNDED } from '../capture.ts';
import { copied, headingWords, toNumber } from './clean.ts';
import { isCount, noteAll, SLACK } from './possible.ts';
import type { Recogniser } from './recogniser.ts';

/** Rows are judged in runs of this many, so that a burst in a long log is not averaged away. */
export const WINDOW = 12;
/** Pages a second. No machine moves 400 GB in one. */
export const MOST_RATE = 1e8;

/** The rows to take sizes from. A mean over quiet rows and paging ones is a state that the machine was never in. */
export function tellingRows<Row>(rows: Row[], po: (row: Row) => number): Row[] {
  return mean(rows.map(po)) >= PAGING ? rows.filter((row) => po(row) >= PAGING) : rows;
}

/** Returns memory's size, or NaN. Each setting is found by itself, since the line may have been wrapped. */
function readBanner(capture: Capture, line: string): number {
  const value = (name: string): number => toNumber(new RegExp(`\\b${name}=([\\d.,]*\\d)`).exec(line)?.[1]);
  const size = (name: string): number =>
    isCount(value(name))
      ? value(name) * PAGES_PER_MB * (new RegExp(`\\b${name}=[\\d.,]+ ?GB`).test(line) ? 1024 : 1)
      : Number.NaN;
  const mode = /\bmmode=(\S+)/.exec(line)?.[1];
  if (mode) capture.expanded = /-E/.test(mode);
  noteAll(capture, 'vmstat', { cpus: value('lcpu'), entitlement: value('ent') }, EXACT);
  noteAll(capture, 'vmstat', { memory: size('mem'), trueMemory: size('tmem') }, INDIRECT);
  if (line.includes('type=') && size('mem') > 0) capture.saw('lparstat');
  return size('mem');
}

const COLUMN_NAMES = /avm|fre|alp|flp|re|fi|fo|pi|po|fr|sr|cy|in|sy|cs|us|id|wa(?!vm)|pc|ec|hr|mi|se|r|b|p|w/g;
/** More than this in a queue's column is a number of pages that has moved there. */
const MOST_THREADS = 10_000;
/** Virtual size as a multiple of memory. More than this is two figures run together. */
const MOST_OVERCOMMIT = 100;
const TIME_NAMES = ['hr', 'mi', 'se'];
const NEEDED = ['avm', 'fre', 'pi', 'po'];
const RATES = ['re', 'fi', 'fo', 'pi', 'po', 'fr', 'sr'];
const LAYOUTS = Object.entries({
  vmstat: 'r b avm fre re pi po fr sr cy in sy cs us sy id wa',
  'vmstat -I': 'r b p avm fre fi fo pi po fr sr in sy cs us sy id wa',
  'vmstat -IW': 'r b p w avm fre fi fo pi po fr sr in sy cs us sy id wa',
}).map(([command, names]) => ({ command, columns: names.split(' ') }));

const isFigure = (cell: string): boolean => /^-?\d+([.,]\d+)?$|^-$/.test(cell);
const figuresIn = (cells: string[]): number[] => cells.filter((cell) => !/\d:\d\d/.test(cell)).map(toNumber);

/** The columns' names, parted where they were run together, and any figures that were run into the same line. */
function headingIn(cells: string[]): { columns: string[]; rest: string[] } | undefined {
  const avm = cells.findIndex((cell) => cell.includes('avm'));
  if (avm < 0 || cells.includes('siz')) return undefined;
  const end = cells.findIndex((cell, index) => index > avm && /^\d+$/.test(cell));
  const names = (end < 0 ? cells : cells.slice(0, end)).flatMap(
    (cell) => headingWords(cell.replace(/^-+/, ''), COLUMN_NAMES) ?? copied(cell),
  );
  if (!NEEDED.every((name) => names.includes(name))) return undefined;
  const columns = names.slice(Math.max(0, names.indexOf('r'))).filter((name) => !TIME_NAMES.includes(name));
  return { columns, rest: end < 0 ? [] : cells.slice(end) };
}

/** Where the CPU columns are there, their adding up to 100 shows that no column has moved. */
function fits(columns: string[], row: number[]): boolean {
  if (row.slice(0, columns.indexOf('avm')).some((threads) => threads > MOST_THREADS)) return false;
  const end = columns.indexOf('wa') + 1;
  if (!end) return row.length === columns.length && row.every((figure) => figure >= 0);
  const least = columns[end] === 'pc' ? end : columns.length;
  if (row.length < least || row.length > columns.length + 6 || !row.slice(0, end).every(Number.isInteger)) return false;
  const hasCpu = ['us', 'id'].every((name) => columns.includes(name)) && columns.indexOf('us') === end - 4;
  const off = Math.abs(sum(row.slice(end - 4, end)) - 100);
  return row.length === columns.length ? !hasCpu || off <= 25 : hasCpu && off <= 3;
}

function layoutOf(row: number[]): (typeof LAYOUTS)[number] | undefined {
  return LAYOUTS.find(
    ({ columns }) =>
      [0, 2, 4].includes(row.length - columns.length) &&
      fits(columns, row) &&
      Math.abs(sum(row.slice(columns.length - 4, columns.length)) - 100) <= 2 &&
      row[columns.indexOf('avm')] > 1000,
  );
}

export function rowsRecogniser(capture: Capture): Recogniser {
  let columns: string[] = [];
  let window: number[][] = [];
  let changes = 0;
  let takenFor: string | undefined;
  let memory = Number.NaN;
  /** `heading` until its first row, and `over` once another screen's heading has come. */
  let place: 'heading' | 'rows' | 'over' = 'over';

  /** The line above the columns' names was the latest heading, so the rows are vmstat's even if the names are lost. */
  let isUnderKthr = false;

  function summarise(): void {
    const column = (name: string, rows = window): number[] => rows.map((row) => row[columns.indexOf(name)]);
    const means = (names: string[], rows: number[][]) =>
      names.map((name) => (columns.includes(name) ? mean(column(name, rows)) : undefined));
    const [pi = 0, po = 0, fr, sr, fi, fo] = means(['pi', 'po', 'fr', 'sr', 'fi', 'fo'], window);
    const [free, avm] = means(
      ['fre', 'avm'],
      tellingRows(window, (row) => row[columns.indexOf('po')]),
    );
    const worst = capture.vmstat;
    const leastFree = Math.min(...column('fre'));
    const rows = window.length;
    const isWorse =
      !worst ||
      worst.lone ||
      (worst.rows < rows && rows === capture.vmstatRows) ||
      po > worst.po ||
      // Rows from before a change of tuning count only if it cured the paging.
      (capture.changes.at(-1)?.after === worst && po >= Math.min(PAGING, worst.po)) ||
      (po === worst.po && leastFree <= (worst.leastFree ?? 0));
    const lone = rows === 1;
    if (isWorse && !(lone && worst && !worst.lone))
      capture.vmstat = { screen: 'vmstat', rows, pi, po, fr, sr, free, fi, fo, avm, leastFree, lone, takenFor };
  }

  function begin(names: string[], guess?: string): void {
    if (String(names) !== String(columns)) window = [];
    [columns, takenFor, place] = [names, guess, 'heading'];
    if (guess) capture.takenAs.add(`that the rows with no heading are those of ${guess}`);
  }

  function readRow(cells: string[]): boolean {
    if (cells.length < 4) return false;
    // A script may have put a date or a time before each row, in any form.
    const stamp = cells.slice(0, 6).findLastIndex((cell, at) => at < cells.length - 4 && /\d:\d\d/.test(cell));
    if (!isFigure(cells[stamp + 1])) return false;
    // A leading zero shows two figures that were run together.
    const own = cells.slice(stamp + 1, stamp + 1 + columns.length).filter((cell) => !/\d:\d\d/.test(cell));
    if (own.some((cell) => /^0\d/.test(cell) || (place !== 'over' && !isFigure(cell)))) return false;
    const row = figuresIn(cells.slice(stamp + 1));
    // With no heading to count against, a row that has lost a blank can still fit by chance.
    if (columns.length === 0 || !fits(columns, row) || (takenFor && !layoutOf(row))) {
      const layout = (takenFor || place === 'over') && layoutOf(row);
      if (!layout) return false;
      begin(layout.columns, layout.command);
    } else if (place === 'over' && !columns.includes('wa')) return false;
    const figure = (name: string): number => row[columns.indexOf(name)] ?? 0;
    const [avm, free] = [figure('avm'), figure('fre')];
    const isPossible =
      [avm, free].every((pages) => isCount(pages) && pages < 2 ** 36) &&
      RATES.every((name) => figure(name) >= 0 && figure(name) < MOST_RATE);
    if (!isPossible || free > SLACK * memory || avm > MOST_OVERCOMMIT * memory) return false;
    place = 'rows';
    capture.saw('vmstat');
    capture.vmstatRows++;
    capture.note('vmstat', 'avm', avm, INDIRECT);
    capture.note('vmstat', 'free', free, ROUNDED);
    if (columns.includes('dxm')) capture.note('vmstat', 'deficit', figure('dxm'), INDIRECT);
    // Each row of a vmstat with no interval stands alone.
    if (changes < capture.changes.length || /^vmstat( -\w+)*$/.test(capture.command)) window = [];
    changes = capture.changes.length;
    window = [...window.slice(1 - WINDOW), row];
    summarise();
    return true;
  }

  function readRunOn(rest: string[]): void {
    const cells = rest.filter((cell) => !/\d:\d\d/.test(cell));
    const end = cells.findIndex((cell) => !isFigure(cell));
    const count = end < 0 ? cells.length : end;
    // Fewer figures than a row has are the numbers of disks, which end the heading.
    if (count < columns.length) return;
    for (let at = 0; at < count; at += columns.length)
      if (!readRow(cells.slice(at, Math.min(count, at + columns.length))))
        capture.couldNotRead("Some of vmstat's rows were run into one line and could not be parted.");
  }

  return {
    read(line, words) {
      if (words.includes('swpd') && words.includes('free'))
        throw new UserError('this is Linux vmstat output; aixsim reads only AIX');
      const cells = /^\S+([;,]\S*){10}/.test(line)
        ? line.replaceAll('"', '').split(line.includes(';') ? ';' : ',')
        : words;
      const isBanner = /System configuration:|^(lcpu|mem|tmem|ent|mmode|smt|mode)=\w/i.test(line);
      if (isBanner) memory = readBanner(capture, line) || memory;
      const heading = headingIn(cells);
      if (heading) {
        begin(heading.columns);
        readRunOn(heading.rest);
        return true;
      }
      if (isBanner || readRow(cells)) return true;
      if (/^[%a-zA-Z]/.test(line) && words.length >= 4) isUnderKthr = line.startsWith('kthr');
      if (/\d/.test(line)) return false;
      const more = place === 'heading' && headingWords(line, COLUMN_NAMES);
      if (more) columns = [...columns, ...more.filter((name) => !TIME_NAMES.includes(name))];
      else if (words.length >= 4 && /^[%a-zA-Z]/.test(line) && !line.includes('kthr')) place = 'over';
      return Boolean(more);
    },
    claims(line, words) {
      const figures = words.filter(isFigure).length;
      const isRow =
        (place !== 'over' || isUnderKthr) && figures >= 6 && figures >= words.length - 2 && isFigure(words[0]);
      return (isRow || /^r ?b .*(avm|fre)/.test(line)) && 'vmstat';
    },
  };
}
