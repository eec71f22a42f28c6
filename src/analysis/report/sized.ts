// The part of a report that size gives: its answer, and paging against memory.
import { describePages, GB, MB, PAGE } from '../../base/sizes.ts';
import { readCost, SIZE_NOTES } from '../fleet/fleet-text.ts';
import type { Trial } from '../size/curve.ts';
import type { Sizing } from '../size/size.ts';
import type { Answer } from './answer.ts';
import { amountOf, type Chart } from './data.ts';
import { box, bullets, counted, element, paragraphs } from './markup.ts';

const sizeOf = (bytes: number): string => describePages(bytes / PAGE);

const sizesIn = ({ current, least, recommended }: Sizing): [string, number][] => [
  ['Present', current],
  ['Least', least],
  ['Recommended', recommended],
];

export function sizeAnswer(sizing: Sizing): Answer {
  const { current, recommended, reliable, doubts, hours } = sizing;
  const [now, then] = [current, recommended].map(sizeOf);
  const [, monthsEnd] = SIZE_NOTES;
  if (!reliable)
    return {
      sentence: 'This recording cannot say reliably how much memory is needed.',
      ...{ tone: 'warning', sureness: 'Not reliable', isSure: false, whyHtml: bullets(doubts) },
      actionHtml: paragraphs([
        `Do not resize on these figures. The replays point to ${then}, against ${now} now.`,
        readCost(sizing),
      ]),
    };
  const change = sizeOf(Math.abs(recommended - current));
  const action =
    now === then
      ? 'Leave its memory as it is.'
      : recommended > current
        ? `Add ${change}, unless the findings show that tuning would do.`
        : `${change} can be taken away.`;
  return {
    sentence:
      now === then ? `${then} is recommended, which is what it has.` : `${then} is recommended, where it has ${now}.`,
    ...{ tone: recommended > current ? 'warning' : 'good', sureness: 'Reliable', isSure: true },
    whyHtml: element(
      'p',
      `${counted(Math.round(hours), 'hour')} were recorded, the replay agrees with them, and programs were not growing at the end.`,
    ),
    actionHtml: paragraphs([`${action} ${readCost(sizing)}`, recommended < current ? monthsEnd : '']),
  };
}

export const sizesHtml = (sizing: Sizing): string =>
  box(
    'div',
    sizing.reliable ? 'stats' : 'stats unreliable',
    ...sizesIn(sizing).map(([label, bytes], place) =>
      box(
        'p',
        'stat',
        element('b', sizeOf(bytes)),
        label.toLowerCase(),
        place > 0 && !sizing.reliable ? ', not reliable' : '',
      ),
    ),
  );

export function sizeChart(sizing: Sizing, trials: Trial[]): Chart {
  const words = ({ bytes, paging }: Trial): string => {
    // Two sizes may differ by less than a tenth of a gigabyte.
    const size = bytes < 4 * GB ? `${Math.round(bytes / MB)} MB` : sizeOf(bytes);
    if (!paging) return `${size}: could not be run.`;
    const { intervals, peak } = paging;
    return `${size}: ${intervals ? `pages in ${counted(intervals, 'interval')}, up to ${amountOf(peak, 'pages/s')}` : 'no paging'}.`;
  };
  return {
    title: `Paging against memory${sizing.reliable ? '' : ' (not reliable)'}`,
    summary: `${trials.map(words).join(' ')} A replay tells whether it would page, but not how hard.`,
    unit: 'pages/s',
    isBySize: true,
    x: trials.map(({ bytes }) => bytes / MB),
    series: [
      {
        label: 'Most pages out a second; each dot is a replay',
        look: 'what-if',
        values: trials.map(({ paging }) => paging?.peak ?? null),
      },
    ],
    marks: sizesIn(sizing).map(([label, bytes]) => ({ x: bytes / MB, label: `${label} ${sizeOf(bytes)}` })),
  };
}
