// What advise found: the answer that it comes to, each finding beside its evidence, and what was assumed.
import type { Finding } from '../../diagnosis/evidence.ts';
import { type Advice, AT_ONCE, COLLECT } from '../advice/advise.ts';
import type { Answer } from './answer.ts';
import type { Chart } from './data.ts';
import { box, bullets, counted, element, figureHtml, paragraphs, part } from './markup.ts';
import { evidenceFor, headlineOf } from './titles.ts';

/** As many other findings as the first screen has room for. */
const MOST_NAMED = 3;

const toneOf = ({ id, certain, severity }: Finding): Answer['tone'] =>
  id === 'healthy' && certain ? 'good' : severity;

function commandsHtml(rows: Record<string, string[]>): string {
  const given = Object.entries(rows).filter(([, commands]) => commands.length > 0);
  return box(
    'dl',
    'commands',
    ...given.map(
      ([label, commands]) => element('dt', label) + box('dd', '', ...commands.map((one) => element('code', one))),
    ),
  );
}

function othersHtml(others: Finding[]): string {
  const named = others.slice(0, MOST_NAMED);
  const rest = others.length - named.length;
  return (
    (named.length > 0 ? box('ul', 'others', ...named.map((one) => element('li', headlineOf(one), toneOf(one)))) : '') +
    element('p', rest > 0 ? `${counted(rest, 'more finding')}, below.` : '', 'note')
  );
}

/** `basis` says how much was read. */
export function adviceAnswer({ findings, problems }: Advice, basis: string): Answer {
  const [first, ...others] = findings;
  const sentence = `${headlineOf(first)}.`;
  const care =
    problems.length > 0 ? `Take care: see the ${counted(problems.length, 'warning')} about the files, at the end.` : '';
  if (!first) {
    const actionHtml = element('p', 'Change nothing yet. Collect what is listed at the end, and ask again.');
    return {
      sentence,
      tone: 'info',
      sureness: 'No verdict',
      isSure: false,
      whyHtml: paragraphs([basis, care]),
      actionHtml,
    };
  }

  const common = { sentence, tone: toneOf(first), isSure: first.certain, alsoHtml: othersHtml(others) };
  if (first.certain) {
    const whyHtml = paragraphs([first.evidence, `The finding rests on no guess. ${basis}`, care]);
    const actionHtml = element('p', first.advice) + commandsHtml({ Run: first.commands, Undo: first.undo });
    return { ...common, sureness: 'Certain', whyHtml, actionHtml };
  }
  const [why, ...rest] = first.advice.split(/(?=If it holds:|To buy time,)/);
  const isUrgent = rest[0]?.startsWith('To buy time,');
  const ifSo = isUrgent ? '' : rest.join('');
  const actionHtml =
    element(
      'p',
      isUrgent ? `${rest.join('')} This would decide the cause:` : 'Do not act on it yet. This would decide it:',
    ) +
    commandsHtml({ Ask: [first.seenWith] }) +
    element('p', ifSo);
  return {
    ...common,
    sureness: first.headline ? 'Not certain of the cause' : 'Not certain',
    whyHtml: paragraphs([first.evidence, `${why.trim()} ${basis}`, care]),
    actionHtml,
  };
}

function findingHtml(finding: Finding, charts: Record<string, Chart>, isAnswered: boolean): string {
  const { id, severity, certain, evidence, advice, seenWith, commands, undo } = finding;
  const figures = evidenceFor(id).filter((name) => charts[name]);
  const words = box(
    'div',
    'words',
    box(
      'p',
      'tags',
      element('span', severity, 'tag'),
      element('span', certain ? '' : 'not certain', 'tag open'),
      element('code', id),
    ),
    element('h3', headlineOf(finding)),
    paragraphs([evidence, isAnswered ? '' : advice]),
    commandsHtml({ [certain ? 'See' : 'Ask']: [seenWith], Run: commands, Undo: undo }),
  );
  const picture = figures.map((name) => figureHtml(charts, name, figures.length > 1 ? 'low' : '')).join('');
  return box(
    'article',
    `finding ${toneOf(finding)}${picture && ' beside'}`,
    words,
    picture && box('div', 'picture', picture),
  );
}

/** With `isAnswered`, the first one's advice stands on the first screen. */
export const findingsHtml = ({ findings }: Advice, charts: Record<string, Chart>, isAnswered: boolean): string =>
  findings.map((finding, index) => findingHtml(finding, charts, isAnswered && index === 0)).join('\n');

export function footnotesHtml({ assumed, problems, collect, recognised }: Advice, more: string[] = []): string {
  const guesses = [...new Set([...assumed, ...more])].filter((item) => !problems.includes(item));
  const hasLine = collect.includes(AT_ONCE + COLLECT);
  return [
    part('Take care', bullets(problems)),
    part('Assumed', bullets(guesses) || element('p', 'Nothing.')),
    part('Read from', element('p', `${recognised.join(', ')}.`)),
    part(
      'To see more, collect',
      bullets(collect.map((item) => item.replace(COLLECT, ''))),
      hasLine ? element('code', COLLECT, 'long') : '',
    ),
  ].join('');
}
