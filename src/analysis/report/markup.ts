// The pieces of a report's HTML. Text goes in, and is escaped; only a parameter named `html` is taken as it is.
import { printable } from '../../base/text.ts';
import type { Chart, Look } from './data.ts';

export const escaped = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export const box = (name: string, classes: string, ...html: string[]): string =>
  `<${name}${classes && ` class="${classes}"`}>${html.join('')}</${name}>`;

export const element = (name: string, text: string, classes = ''): string => text && box(name, classes, escaped(text));

export const paragraphs = (sentences: string[]): string => sentences.map((one) => element('p', one)).join('');

export const bullets = (items: string[]): string =>
  items.length > 0 ? box('ul', '', ...items.map((item) => element('li', item))) : '';

/** Nothing, where there is nothing to put under the heading. */
export const part = (heading: string, ...html: string[]): string =>
  html.join('') && box('div', 'part', element('h3', heading), ...html);

export const section = (heading: string, ...html: string[]): string =>
  html.join('') && box('section', '', element('h2', heading), ...html);

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const keyHtml = (look: Look, isArea: boolean | undefined, label: string, value = ''): string =>
  box('li', '', box('i', `${look} ${isArea ? 'area' : 'line'}`), escaped(label), box('b', '', escaped(value)));

/** The script draws in `.plot`, and puts the figures under the cursor in the key. */
export function figureHtml(charts: Record<string, Chart>, name: string, classes = ''): string {
  if (!charts[name]) return '';
  const { title, summary, series } = charts[name];
  return box(
    'figure',
    classes,
    box('figcaption', '', escaped(title), box('span', 'moment')),
    box('ul', 'key', ...series.map(({ look, isArea, label }) => keyHtml(look, isArea, label))),
    `<div class="plot" data-chart="${name}" role="img" tabindex="0" aria-label="${escaped(`${title}. ${summary}`)}"></div>`,
    element('p', summary, 'note'),
  );
}
