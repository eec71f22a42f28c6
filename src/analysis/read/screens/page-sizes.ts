// vmstat -P and -p. Each report's 4K row is followed by its 64K one, on a machine that has such pages.
import { mean } from '../../../base/numbers.ts';
import { type Capture, INDIRECT, ROUNDED } from '../capture.ts';
import { headingWords, toNumber } from './clean.ts';
import { isCount, noteAll, SLACK } from './possible.ts';
import type { Recogniser } from './recogniser.ts';
import { MOST_RATE, tellingRows, WINDOW } from './vmstat.ts';

type Row = (name: string) => number;
const NAMES = /pgsz|psz|siz|avm|fre|re|fi|fo|pi|po|fr|sr|cy|hr|mi|se/g;
const NO_COLUMNS = ['pgsz', 'psz', 'hr', 'mi', 'se'];

export function pageSizeRecogniser(capture: Capture): Recogniser {
  let columns: string[] = [];
  let small: Row | undefined;
  let window: Row[] = [];
  /** -p gives the whole machine's row first, so nothing is lost with a page size. */
  let followsTotals = false;

  function report(fourK: Row, medium?: Row): void {
    const both: Row = (name) => fourK(name) + 16 * (medium?.(name) ?? 0);
    // Large pages are in neither row, so this is not always all of memory.
    if (![...capture.screens.values()].some((figures) => figures.has('memory')))
      capture.note('vmstat -P', 'memory', both('siz'), ROUNDED);
    noteAll(capture, 'vmstat -P', { avm: both('avm'), free: both('fre') }, INDIRECT);
    if (medium) {
      const [size, mediumFree, mediumVirtual] = ['siz', 'fre', 'avm'].map((name) => 16 * medium(name));
      noteAll(capture, 'vmstat -P', { mediumFree, mediumVirtual, mediumInuse: size - mediumFree }, INDIRECT);
    }
    capture.saw('vmstat -P');
    window = [...window.slice(1 - WINDOW), both];
    const [pi, po, fr, sr] = ['pi', 'po', 'fr', 'sr'].map((name) => mean(window.map((row) => row(name))));
    const telling = tellingRows(window, (row) => row('po'));
    const [free, avm] = ['fre', 'avm'].map((name) => mean(telling.map((row) => row(name))));
    const worst = capture.vmstat;
    const isFuller = worst?.screen === 'vmstat -P' && worst.rows < window.length;
    if (pi + po + fr + sr >= 0 && (!worst || worst.lone || isFuller || po > worst.po))
      capture.vmstat = { screen: 'vmstat -P', rows: window.length, pi, po, fr, sr, free, avm };
  }

  /** A 4K row with no 64K one is the whole machine only if there are no other pages. */
  function finish(): void {
    const memory = capture.screens.get('vmstat')?.get('memory')?.value ?? Number.NaN;
    if (small && (SLACK * small('siz') >= memory || capture.level === '5.2')) report(small);
    else if (small && !followsTotals) capture.couldNotRead('A report of vmstat -P has no 64K row, and was left out.');
    small = undefined;
  }

  return {
    read(line, words) {
      const names = line.includes('siz') && line.includes('avm') ? headingWords(line, NAMES) : undefined;
      if (names?.includes('po')) {
        followsTotals = names.includes('psz');
        columns = names.filter((name) => !NO_COLUMNS.includes(name));
        return true;
      }
      if (columns.length > 0 && !columns.includes('cy') && /^((fr )?sr )?cy$/.test(line)) columns.push(...words);
      if (words[0] !== '4K' && words[0] !== '64K') return false;
      const cells = words.slice(1).filter((word) => !word.includes(':'));
      const row: Row = (name) => toNumber(cells[columns.indexOf(name)]);
      if (cells.length !== columns.length || !cells.map(toNumber).every(isCount)) return false;
      if (!(row('fre') <= row('siz')) || ['pi', 'po', 'fr', 'sr'].some((name) => row(name) >= MOST_RATE)) return false;
      if (words[0] === '4K') finish();
      else if (small) report(small, row);
      else return false;
      small = words[0] === '4K' ? row : undefined;
      return true;
    },
    claims: (line) => /^(4|64)K ?\d+ \d/.test(line) && 'vmstat -P',
    finish,
  };
}
