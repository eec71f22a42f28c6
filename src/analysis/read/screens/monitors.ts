// The screens of topas and nmon. Their panels share lines, so each figure is found by its label.
import { PAGES_PER_MB } from '../../../base/sizes.ts';
import { type Capture, ROUNDED } from '../capture.ts';
import { copied, toNumber } from './clean.ts';
import { isCount, noteAll } from './possible.ts';
import type { Recogniser } from './recogniser.ts';
import { MOST_RATE } from './vmstat.ts';

/** What one screen showed, in pages and pages a second. NaN where it is missing. */
type Panel = Record<'memory' | 'file' | 'free' | 'pagingSpace' | 'pagingUsed' | 'pi' | 'po' | 'fr' | 'sr', number>;
type Figures = (label: string, column?: number) => number;

const amount = (word: string): number =>
  toNumber(word.replace(/[A-Z%]+$/, '')) * (/K$|GB$/.test(word) ? 1024 : /M$/.test(word) ? 1024 ** 2 : 1);

function report(capture: Capture, screen: string, { pi, po, fr, sr, ...sizes }: Panel): void {
  const { memory, file, free, pagingSpace, pagingUsed } = sizes;
  const say = (what: string): void => capture.couldNotRead(`In ${screen}, ${what}.`);
  if (!(memory > 0 && isCount(memory / PAGES_PER_MB) && memory < 2 ** 36)) say('the size of memory could not be read');
  else if (!(file >= 0 && free >= -0.02 * memory && file + free <= 1.02 * memory))
    say('the shares of memory are missing or do not add up, so it was left out');
  else {
    const isSpacePossible = isCount(pagingSpace / PAGES_PER_MB) && pagingUsed >= 0 && pagingUsed <= pagingSpace;
    const shown = { memory, file, free: Math.max(0, free) };
    noteAll(capture, screen, isSpacePossible ? { ...shown, pagingSpace, pagingUsed } : shown, ROUNDED);
    if (!isSpacePossible && !(Number.isNaN(pagingSpace) && Number.isNaN(pagingUsed)))
      say('the use of paging space could not be read');
    capture.saw(screen);
    const rates = [pi, po, fr, sr];
    if (!rates.every((rate) => rate >= 0 && rate < MOST_RATE)) {
      if (!rates.every(Number.isNaN)) say('the paging rates could not be read');
    } else if (po >= (capture.vmstat?.po ?? 0)) capture.vmstat = { screen, rows: 1, pi, po, fr, sr, free: shown.free };
  }
}

/** `pattern` captures a label and its figures. A screen ends when a label comes again. */
function byLabel(pattern: RegExp, signs: string[], onScreen: (figure: Figures) => void): Recogniser {
  const found = new Map<string, number[]>();
  /** The end of the line before, in case it was wrapped in the middle of a label or before its figure. */
  let carried = '';
  function finish(): void {
    if (signs.some((label) => found.has(label))) onScreen((label, column = 0) => found.get(label)?.[column] ?? NaN);
    found.clear();
  }
  return {
    read(line) {
      const text = `${carried} ${line}`;
      let end = 0;
      for (const match of text.matchAll(pattern)) {
        const [label, ...figures] = match.slice(1).filter(Boolean);
        const name = label.replaceAll(' ', '');
        if (found.has(name)) finish();
        found.set(name, figures.map(amount));
        end = match.index + match[0].length;
      }
      carried = text.slice(Math.max(end, text.length - 30));
      return end > 0;
    },
    finish,
  };
}

const TOPAS = /(Real,MB|% ?Comp|% ?Noncomp|Size,MB|% ?Used|PgspIn|PgspOut|Steals) ?(-?\d[\d.,]*[KM]?)(?![\d.,]*%)/g;

export function topasRecogniser(capture: Capture): Recogniser {
  const panels = byLabel(TOPAS, ['Real,MB', '%Noncomp', 'PgspOut'], (figure) => {
    const [memory, pagingSpace] = ['Real,MB', 'Size,MB'].map((label) => figure(label) * PAGES_PER_MB);
    const [comp, file] = ['%Comp', '%Noncomp'].map((label) => (memory * figure(label)) / 100);
    const [pi, po, fr] = ['PgspIn', 'PgspOut', 'Steals'].map((label) => figure(label));
    const pagingUsed = (pagingSpace * figure('%Used')) / 100;
    report(capture, 'topas', { memory, file, free: memory - comp - file, pagingSpace, pagingUsed, pi, po, fr, sr: fr });
  });
  return {
    ...panels,
    read(line, words) {
      const [, host] = /^Topas Monitor for host: ?(?!EVENTS)(\S+)/.exec(line) ?? [];
      if (host) capture.host ??= copied(host, 200);
      return panels.read(line, words);
    },
  };
}

const FIGURE = String.raw`(-?\d[\d.]*(?:%|[MG]B)?)`;
const NMON = new RegExp(
  String.raw`(% Used|Total\([MG]B\)|to Paging Space) ?${FIGURE} ${FIGURE}|(\(numperm\)|Page Scans|Page Steals) ?${FIGURE}`,
  'g',
);

export function nmonScreenRecogniser(capture: Capture): Recogniser {
  return byLabel(NMON, ['Total(MB)', 'Total(GB)', 'toPagingSpace'], (figure) => {
    const [memory, pagingSpace] = [0, 1].map(
      (column) => (figure('Total(MB)', column) || figure('Total(GB)', column)) * PAGES_PER_MB,
    );
    report(capture, "nmon's screen", {
      memory,
      file: (memory * figure('(numperm)')) / 100,
      free: memory * (1 - figure('%Used') / 100),
      pagingSpace,
      pagingUsed: (pagingSpace * figure('%Used', 1)) / 100,
      pi: figure('toPagingSpace'),
      po: figure('toPagingSpace', 1),
      fr: figure('PageSteals'),
      sr: figure('PageScans'),
    });
  });
}
