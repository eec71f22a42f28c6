// The picture of a log, which has one moment and no times: bars in place of charts.
import { percent } from '../../base/numbers.ts';
import { describePages } from '../../base/sizes.ts';
import { nameOf } from '../../diagnosis/evidence.ts';
import { evidenceOf } from '../facts/evidence.ts';
import type { Facts } from '../facts/facts.ts';
import { amountOf, type Look } from './data.ts';
import { box, element, keyHtml } from './markup.ts';
import { UNSPLIT } from './measures.ts';

const MOST_CONSUMERS = 5;

type Share = [label: string, look: Look, pages: number];

const sliceHtml = (look: Look, pages: number, whole: number): string =>
  `<i class="${look} area" style="width:${Math.min(100, percent(pages, whole)).toFixed(2)}%"></i>`;

function barHtml(title: string, whole: number, shares: Share[], note = ''): string {
  return box(
    'figure',
    '',
    element('figcaption', `${title}, ${describePages(whole)}`),
    box('ul', 'key', ...shares.map(([label, look, pages]) => keyHtml(look, true, label, describePages(pages)))),
    box('div', 'bar', ...shares.map(([, look, pages]) => sliceHtml(look, pages, whole))),
    element('p', note, 'note'),
  );
}

function memoryHtml(memory?: number, free?: number, file?: number): string {
  if (!memory || free === undefined || free > memory) return '';
  if (file === undefined || file + free > memory) {
    const shares: Share[] = [
      ['In use', 'other', memory - free],
      ['Free', 'free', free],
    ];
    return barHtml('Memory', memory, shares, 'The files do not show how the part in use is divided.');
  }
  const shares: Share[] = [
    [UNSPLIT, 'programs', memory - free - file],
    ['File cache', 'cache', file],
    ['Free', 'free', free],
  ];
  return barHtml(
    'Memory',
    memory,
    shares,
    'The first part is what the cache and free memory leave. The kernel is not told from programs here.',
  );
}

export function screensHtml(facts: Facts): string {
  if (facts.mayBeMixed) return '';
  const { memory, free, file, pagingSpace, pagingUsed, activity } = evidenceOf(facts);
  const space =
    pagingSpace && pagingUsed !== undefined
      ? barHtml('Paging space', pagingSpace, [
          ['In use', 'out', pagingUsed],
          ['Free', 'free', pagingSpace - pagingUsed],
        ])
      : '';
  const rate = (label: string, value: number): string =>
    box('p', 'stat', element('b', amountOf(value, 'pages/s')), label);
  const rates = activity
    ? box(
        'figure',
        '',
        element('figcaption', 'Paging, in pages a second'),
        box('div', 'stats', rate('paged out', activity.po), rate('paged in', activity.pi)),
        element('p', activity.lone ? 'From a lone row, which may be the mean since boot.' : '', 'note'),
      )
    : '';
  return memoryHtml(memory, free, file) + space + rates;
}

export function consumersHtml({ consumers }: Facts): string {
  const chosen = consumers
    .filter(({ size, growth }) => size > 0 && !growth)
    .sort((a, b) => b.size - a.size)
    .slice(0, MOST_CONSUMERS);
  const rows = chosen.map((one) =>
    box(
      'li',
      '',
      element('span', nameOf(one)),
      element('b', describePages(one.size), 'amount'),
      box('div', '', sliceHtml('programs', one.size, chosen[0].size)),
    ),
  );
  return rows.length > 0 ? box('ul', 'ranking', ...rows) : '';
}
