// Many hosts: one sentence, a table that sorts, and each host's findings.
import { sum } from '../../base/numbers.ts';
import { describePages, PAGE } from '../../base/sizes.ts';
import { describeGrowth } from '../facts/growth.ts';
import type { Fleet, HostReport } from '../fleet/fleet.ts';
import { adviceTable, type Cell, SIZE_NOTES, sizeTable, type Table, textOf } from '../fleet/fleet-text.ts';
import { answerHtml, mastheadHtml } from './answer.ts';
import type { Report } from './data.ts';
import { findingsHtml, footnotesHtml } from './findings.ts';
import { box, bullets, counted, element, escaped, paragraphs, part, section } from './markup.ts';
import { MODELLED } from './replayed.ts';
import { sizeAnswer, sizesHtml } from './sized.ts';
import { headlineOf } from './titles.ts';

const LISTED = new Intl.ListFormat('en-GB');
const TAGS: Record<string, string> = {
  critical: 'critical',
  warning: 'warning',
  info: 'info',
  unknown: 'open',
  NO: 'open',
};

/** Each clause has its words for one host and for several. */
function summaryOf(hosts: number, clauses: [count: number, one: string, several: string][]): string {
  const said = clauses.flatMap(([count, one, several]) => (count ? `${count} ${count === 1 ? one : several}` : []));
  return `Of ${counted(hosts, 'host')}, ${LISTED.format(said)}.`;
}

function adviceSummary(hosts: HostReport[]): string {
  const kinds = hosts.map(({ findings }) => {
    const worst = ['critical', 'warning'].find((one) => findings.some(({ severity }) => severity === one));
    if (worst) return findings.some(({ severity, certain }) => severity === worst && certain) ? worst : 'suspect';
    if (!findings[0]?.certain) return 'open';
    return findings.some(({ id }) => id === 'healthy') ? 'healthy' : 'noted';
  });
  const count = (kind: string): number => kinds.filter((one) => one === kind).length;
  return summaryOf(hosts.length, [
    [count('critical'), 'is in trouble', 'are in trouble'],
    [count('warning'), 'needs attention', 'need attention'],
    [count('suspect'), 'may have a problem', 'may have a problem'],
    [count('open'), 'cannot be judged', 'cannot be judged'],
    [count('noted'), 'has only notes', 'have only notes'],
    [count('healthy'), 'is healthy', 'are healthy'],
  ]);
}

function sizeSummary(hosts: HostReport[]): string {
  const changes = hosts.flatMap(({ sizing }) => (sizing?.reliable ? sizing.recommended - sizing.current : []));
  const [more, less] = [1, -1].map((sign) => changes.filter((change) => Math.sign(change) === sign));
  const [added, spared] = [more, less].map((some) => describePages(Math.abs(sum(some)) / PAGE));
  return summaryOf(hosts.length, [
    [more.length, `should get ${added} more`, `should get ${added} more in all`],
    [less.length, `can spare ${spared}`, `can spare ${spared} in all`],
    [changes.length - more.length - less.length, 'is the right size', 'are the right size'],
    [hosts.length - changes.length, 'cannot be sized reliably', 'cannot be sized reliably'],
  ]);
}

/** The table of the text output, with findings in words. */
function findingsTable(hosts: HostReport[]): Table {
  const { headings, rows } = adviceTable(hosts);
  const worded = rows.map((row, index) => {
    const [first, ...others] = hosts[index].findings;
    const also = others.filter(({ severity }) => severity !== 'info').map(headlineOf);
    return row.with(headings.indexOf('finding'), headlineOf(first)).with(headings.indexOf('also'), also.join('. '));
  });
  return { headings, rows: worded };
}

export const filesHtml = ({ days }: HostReport): string =>
  part(
    'Files',
    bullets(
      days.map(({ files, start, finding }) =>
        [start?.replace('T', ' '), files.join(', '), days.length > 1 && finding].filter(Boolean).join(': '),
      ),
    ),
  );

function hostHtml(found: HostReport, index: number): string {
  const { host, machine, sizing, findings, growth } = found;
  const answer = sizing && sizeAnswer(sizing);
  return `<details id="host-${index}">${[
    box('summary', '', element('b', host), element('span', answer?.sentence ?? headlineOf(findings[0]))),
    element('p', machine),
    sizing && answer ? answerHtml(answer, sizesHtml(sizing), 'h3') : '',
    findingsHtml(found, {}, false),
    box(
      'div',
      'notes',
      part('What grew', bullets(growth.map(describeGrowth))),
      filesHtml(found),
      footnotesHtml(found, sizing && MODELLED),
    ),
  ].join('')}</details>`;
}

/** One row for each host, in the same order. */
function tableHtml({ headings, rows }: Table): string {
  const cellHtml = (cell: Cell): string => {
    if (typeof cell !== 'string') return `<td class="figure" data-value="${cell.value}">${escaped(cell.text)}</td>`;
    return box('td', '', Object.hasOwn(TAGS, cell) ? element('span', cell, `tag ${TAGS[cell]}`) : escaped(cell));
  };
  const rowHtml = ([name, ...cells]: Cell[], index: number): string =>
    `<tr><td><a href="#host-${index}">${escaped(textOf(name))}</a></td>${cells.map(cellHtml).join('')}</tr>`;
  const head = headings.map((heading, column) =>
    box('th', typeof rows[0][column] === 'string' ? '' : 'figure', element('button', heading)),
  );
  return box(
    'div',
    'scrolls',
    box('table', 'hosts', box('thead', '', box('tr', '', ...head)), box('tbody', '', ...rows.map(rowHtml))),
  );
}

export function fleetReport({ hosts, errors }: Fleet, isSizing: boolean): Report {
  const title = counted(hosts.length, 'host');
  const html = [
    mastheadHtml(title, errors.length > 0 ? `${counted(errors.length, 'file')} could not be used` : ''),
    box('div', 'answer info', element('h1', (isSizing ? sizeSummary : adviceSummary)(hosts), 'sentence')),
    element(
      'p',
      'Worst first. A heading sorts by its column, and a name opens that host. A report on one host has its charts.',
      'note hint',
    ),
    tableHtml((isSizing ? sizeTable : findingsTable)(hosts)),
    box('div', 'note', paragraphs(isSizing ? SIZE_NOTES : [])),
    section('Files that could not be used', bullets(errors)),
    section('Each host', ...hosts.map(hostHtml)),
  ];
  return { title, html: html.join('\n'), charts: {} };
}
