// The first screen: one sentence, how sure it is, what to do, and its picture.
import type { Finding } from '../../diagnosis/evidence.ts';
import { box, element, part } from './markup.ts';

export interface Answer {
  sentence: string;
  tone: Finding['severity'] | 'good';
  /** Such as "Certain" or "Not reliable". */
  sureness: string;
  isSure: boolean;
  whyHtml: string;
  actionHtml: string;
  alsoHtml?: string;
}

export const mastheadHtml = (subject: string, period: string): string =>
  box(
    'p',
    'masthead',
    element('span', 'Memory report', 'kind'),
    element('b', subject),
    element('span', period, 'period'),
  );

export function answerHtml(
  { sentence, tone, sureness, isSure, whyHtml, actionHtml, alsoHtml = '' }: Answer,
  pictureHtml: string,
  heading = 'h1',
): string {
  const words = box(
    'div',
    'words',
    box('div', isSure ? 'sure' : 'sure doubtful', part('How sure', element('p', sureness, 'sureness'), whyHtml)),
    part('What to do', actionHtml),
    part('Also found', alsoHtml),
  );
  // Its parts come straight under the page's heading.
  const levelled = heading === 'h1' ? words.replace(/<(\/?)h3>/g, '<$1h2>') : words;
  return box(
    'div',
    `answer ${tone}`,
    element(heading, sentence, 'sentence'),
    box('div', pictureHtml ? 'beside' : '', levelled, pictureHtml && box('div', 'picture', pictureHtml)),
  );
}

export const ZOOM_HINT = element(
  'p',
  'Drag across a chart to zoom them all. By keyboard, on a chart: ← → move, + − zoom, 0 shows all.',
  'note hint',
);
