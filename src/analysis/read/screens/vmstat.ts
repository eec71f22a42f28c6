// vmstat's rows in any layout, and its -v and -s lines.
import { UserError } from '../../../base/errors.ts';
import { mean, sum } from '../../../base/numbers.ts';
import { PAGES_PER_MB } from '../../../base/sizes.ts';
import type { BufferPool } from '../../../diagnosis/evidence.ts';
import { type Capture, EXACT, type Figure, INDIRECT, ROUNDED } from '../capture.ts';
import { toNumber } from './clean.ts';
import type { Recogniser } from './recogniser.ts';

/** Rows are judged in runs of this many, so that a burst in a long log is not averaged away. */
const WINDOW = 12;

const COUNTS = new Map<string, Figure>([
  ['memory pages', 'memory'],
  ['lruable pages', 'lruable'],
  ['free pages', 'free'],
  ['memory pools', 'pools'],
  ['pinned pages', 'pinned'],
  ['file pages', 'file'],
  ['client pages', 'client'],
]);
const BLOCKED = new Map<string, BufferPool>([
  ['pending disk I/Os blocked with no pbuf', 'noPbuf'],
  ['paging space I/Os blocked with no psbuf', 'noPsbuf'],
  ['filesystem I/Os blocked with no fsbuf', 'noFsbuf'],
  ['client filesystem I/Os blocked with no fsbuf', 'noClientFsbuf'],
  ['external pager filesystem I/Os blocked with no fsbuf', 'noPagerFsbuf'],
]);

export function totalsRecogniser(capture: Capture): Recogniser {
  return (line, [first]) => {
    const value = toNumber(first);
    if (Number.isNaN(value)) return false;
    const label = line.slice(first.length + 1);
    if (/^[KM] total memory$/.test(label)) throw new UserError('this is Linux vmstat output; aixsim reads only AIX');
    const [count, pool] = [COUNTS.get(label), BLOCKED.get(label)];
    const limit = /^(maxpin|minperm|maxperm|maxclient) percentage$/.exec(label);
    if (count) capture.note('vmstat -v', count, value, EXACT);
    else if (pool) capture.count(pool, value);
    else if (limit) capture.setting('vmstat -v', `${limit[1]}%`, BigInt(Math.round(value)), INDIRECT);
    else if (label === 'percentage of memory used for computational pages') capture.modern = true;
    else if (!/^(paging space page (ins|outs)|free frame waits|pages examined by (the )?clock)$/.test(label))
      return false;
    capture.saw(count || pool || label.includes('percentage') ? 'vmstat -v' : 'vmstat -s');
    return true;
  };
}

function configuration(capture: Capture, line: string): boolean {
  if (!/System configuration:/i.test(line)) return false;
  const value = (name: string): number => toNumber(new RegExp(`\\b${name}=([\\d.,]*\\d)`).exec(line)?.[1]);
  capture.note('vmstat', 'cpus', value('lcpu'), EXACT);
  capture.note('vmstat', 'memory', value('mem') * PAGES_PER_MB, INDIRECT);
  capture.note('vmstat', 'entitlement', value('ent'), EXACT);
  return true;
}

const COLUMN_NAMES = /avm|fre|re|fi|fo|pi|po|fr|sr|cy|in|sy|cs|us|id|wa|pc|ec|hr|mi|se|r|b|p|w/g;
const PLAIN = 'r b avm fre re pi po fr sr cy in sy cs us sy id wa'.split(' ');
const WITH_IO = 'r b p avm fre fi fo pi po fr sr in sy cs us sy id wa'.split(' ');

/** The names from r to wa, and any figures that were run into the same line. */
function headingIn(cells: string[]): { columns: string[]; rest: string[] } | undefined {
  if (!cells.some((cell) => cell.includes('avm')) || cells.includes('siz')) return undefined;
  const end = cells.findIndex((cell, index) => /^\d+$/.test(cell) && cells.slice(0, index).join().includes('avm'));
  const names = end < 0 ? cells : cells.slice(0, end);
  const words =
    names.includes('avm') && names.includes('po')
      ? names
      : names
          .join('')
          .replace(/^.*?(?=rb)/, '')
          .match(COLUMN_NAMES);
  if (!words || !['avm', 'fre', 'pi', 'po'].every((name) => words.includes(name))) return undefined;
  const all = words.slice(Math.max(0, words.indexOf('r')));
  return { columns: all.filter((name) => !['mi', 'se'].includes(name)), rest: end < 0 ? [] : cells.slice(end) };
}

/** Without a heading, a row is known by its length, and by its CPU columns adding up to 100. */
function layoutOf(row: number[]): string[] | undefined {
  const fits = ({ length }: string[]): boolean =>
    [0, 2].includes(row.length - length) &&
    Math.abs(sum(row.slice(length - 4, length)) - 100) <= 2 &&
    row.slice(0, length).every(Number.isInteger);
  return [PLAIN, WITH_IO].find(fits);
}

export function rowsRecogniser(capture: Capture): Recogniser {
  let columns: string[] = [];
  let window: number[][] = [];

  function summarise(): void {
    const column = (name: string): number[] =>
      columns.includes(name) ? window.map((row) => row[columns.indexOf(name)]) : [];
    const [pi, po, fr, sr, free, fo] = ['pi', 'po', 'fr', 'sr', 'fre', 'fo'].map((name) => mean(column(name)));
    const fi = columns.includes('fi') ? mean(column('fi')) : undefined;
    const worst = capture.vmstat;
    const leastFree = Math.min(...column('fre'));
    const isWorse =
      !worst ||
      worst.lone ||
      (worst.rows < window.length && window.length === capture.vmstatRows) ||
      po > worst.po ||
      (po === worst.po && leastFree <= (worst.leastFree ?? 0));
    const lone = window.length === 1;
    if (isWorse && !(lone && worst && !worst.lone))
      capture.vmstat = { screen: 'vmstat', rows: window.length, pi, po, fr, sr, free, fi, fo, leastFree, lone };
  }

  function readRow(cells: string[]): boolean {
    // A script may have put a date or a time before each row.
    const stamp = cells.slice(0, 6).findLastIndex((cell) => /^\d\d:\d\d:\d\d$/.test(cell));
    const figures = cells
      .slice(stamp + 1)
      .filter((cell) => !cell.includes(':'))
      .map(toNumber);
    if (columns.length === 0 && layoutOf(figures)) {
      columns = layoutOf(figures) ?? [];
      capture.takenAs.add(`that the rows with no heading are those of vmstat${columns === WITH_IO ? ' -I' : ''}`);
    }
    const needed = columns.includes('wa') ? columns.indexOf('wa') + 1 : columns.length;
    const row = figures.slice(0, needed);
    if (columns.length < 4 || row.length < needed || row.some(Number.isNaN)) return false;
    capture.saw('vmstat');
    capture.vmstatRows++;
    capture.note('vmstat', 'avm', row[columns.indexOf('avm')], INDIRECT);
    capture.note('vmstat', 'free', row[columns.indexOf('fre')], ROUNDED);
    window = [...window.slice(1 - WINDOW), row];
    summarise();
    return true;
  }

  return (line, words) => {
    if (words.includes('swpd') && words.includes('free'))
      throw new UserError('this is Linux vmstat output; aixsim reads only AIX');
    const cells = /^\S+([;,]\S*){10}/.test(line)
      ? line.replaceAll('"', '').split(line.includes(';') ? ';' : ',')
      : words;
    const configured = configuration(capture, line);
    const heading = headingIn(cells);
    if (!heading) return configured || readRow(cells);
    if (String(heading.columns) !== String(columns)) window = [];
    columns = heading.columns;
    for (let at = 0; at < heading.rest.length; at += columns.length)
      readRow(heading.rest.slice(at, at + columns.length));
    return true;
  };
}

/** vmstat -P and -p. Each report's 4K row is followed by its 64K one. */
export function pageSizeRecogniser(capture: Capture): Recogniser {
  let columns: string[] = [];
  let small: ((name: string) => number) | undefined;
  return (_, words) => {
    if (words.includes('siz') && words.includes('avm')) columns = words.filter((word) => word !== 'psz');
    if (columns.length === 0 || !['4K', '64K'].includes(words[0])) return false;
    const figure = (name: string): number => toNumber(words[1 + columns.indexOf(name)]);
    capture.saw('vmstat -P');
    const fourK = small;
    small = words[0] === '4K' ? figure : undefined;
    if (small || !fourK) return true;
    const [memory, avm, free, pi, po, fr, sr] = ['siz', 'avm', 'fre', 'pi', 'po', 'fr', 'sr'].map(
      (name) => fourK(name) + 16 * figure(name),
    );
    // Large pages are in neither row, so this is not always all of memory.
    if (![...capture.screens.values()].some((figures) => figures.has('memory')))
      capture.note('vmstat -P', 'memory', memory, ROUNDED);
    const facts = { avm, free, mediumFree: 16 * figure('fre'), mediumVirtual: 16 * figure('avm') };
    for (const [name, value] of Object.entries(facts)) capture.note('vmstat -P', name as Figure, value, INDIRECT);
    if (free + pi + fr + sr >= 0 && po >= (capture.vmstat?.po ?? 0))
      capture.vmstat = { screen: 'vmstat -P', rows: 1, pi, po, fr, sr, free };
    return true;
  };
}
