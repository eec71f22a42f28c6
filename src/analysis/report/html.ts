// One self-contained page: the findings, and charts of the recording and its replays.

import type { Host } from '../../base/host.ts';
import { largest } from '../../base/numbers.ts';
import { describePages, PAGE } from '../../base/sizes.ts';
import { printable } from '../../base/text.ts';
import type { Finding } from '../../diagnosis/evidence.ts';
import type { Advice } from '../advice/advise.ts';
import type { Facts } from '../facts/facts.ts';
import { describeGrowth } from '../facts/growth.ts';
import type { Fleet, HostReport } from '../fleet/fleet.ts';
import type { Table } from '../fleet/fleet-text.ts';
import { type Cell, readCost, textOf } from '../fleet/fleet-text.ts';
import { describeFit } from '../replay/fit.ts';
import type { Replay } from '../replay/replay.ts';
import { runsOf, verdictOf } from '../replay/replay-text.ts';
import { type Row, recordedRow } from '../replay/row.ts';
import type { Sizing } from '../size/size.ts';
import type { ChartData } from './data.ts';

const MOST_POINTS = 5000;

const TITLES: Record<keyof Row, string> = {
  po: 'Pages out a second (po)',
  pi: 'Pages in a second (pi)',
  comp: 'Computational memory, %',
  numperm: 'File cache (numperm), %',
  fre: 'Free pages (fre)',
  fr: 'Frames freed a second (fr)',
  sr: 'Frames scanned a second (sr)',
};

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
section { border-left: 4px solid #0072b2; padding: 0 1rem; margin: 1.5rem 0 }
.critical { border-color: #c00 } .warning { border-color: #e69f00 }
h3 { margin: 0 } p { margin: .4rem 0 } small { color: #555 }
pre { background: #f3f3f3; padding: .5rem; margin: .2rem 0; white-space: pre-wrap }
.uplot { margin-bottom: 1rem }
table { border-collapse: collapse; width: 100% } th, td { padding: .3rem .6rem; text-align: left; border-bottom: 1px solid #ddd } .figure { white-space: nowrap }
th button { font: inherit; border: 0; background: none; padding: 0; cursor: pointer } [aria-sort=ascending] button::after { content: ' ▲' } [aria-sort=descending] button::after { content: ' ▼' }
details { border-bottom: 1px solid #ddd; padding: .4rem 0 } summary { cursor: pointer; font-weight: 600 } details h2 { font-size: 1.1rem }`;

const escaped = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const element = (name: string, text: string): string => `<${name}>${escaped(text)}</${name}>`;
const list = (heading: string, items: string[]): string =>
  items.length ? `${element('h2', heading)}<ul>${items.map((item) => element('li', item)).join('')}</ul>` : '';

function findingHtml({ id, severity, certain, evidence, advice, seenWith, commands, undo }: Finding): string {
  const block = (label: string, rows: string[]): string =>
    rows.length ? element('small', label) + element('pre', rows.join('\n')) : '';
  return `<section class="${severity}">${element('h3', `${severity}: ${id}${certain ? '' : ' (not certain)'}`)}${element('p', evidence)}${element('p', advice)}${block(certain ? 'See' : 'To decide', [seenWith])}${block('Run', commands)}${block('Undo', undo)}</section>`;
}

function chartsOf(times: number[], runs: [string, Row[]][]): ChartData {
  // A chart needs its times in order, which a change of the clocks or of the files' order can break.
  const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  const series = (name: keyof Row) =>
    runs.map(([label, rows]) => ({ label, values: order.map((index) => rows[index][name]) }));
  const names = times.length ? (Object.keys(TITLES) as (keyof Row)[]) : [];
  return {
    times: order.map((index) => times[index]),
    charts: names.map((name) => ({ title: TITLES[name], series: series(name) })),
  };
}

/** A long recording is thinned by keeping the peak of each stretch, so no burst is lost. */
export function recordedCharts({ day }: Facts): ChartData {
  const stretch = Math.ceil(day.count / MOST_POINTS);
  const [times, rows]: [number[], Row[]] = [[], []];
  let seen = 0;
  for (const interval of day.intervals()) {
    const row = recordedRow(interval);
    if (seen++ % stretch === 0) {
      times.push(interval.at);
      rows.push(row);
    }
    const peak = rows[rows.length - 1];
    for (const name of Object.keys(row) as (keyof Row)[]) peak[name] = largest([peak[name], row[name]]);
  }
  return chartsOf(times, [['recorded', rows]]);
}

/** How a report begins, in this release and in earlier ones. */
export const REPORT_START = /^<!doctype html>\n[\s\S]*"default-src 'none'[\s\S]*<title>Memory report: /;

function page({ packaged }: Host, title: string, body: string, data: ChartData): string {
  const { script, hash, chartStyle }: Record<string, string> = JSON.parse(packaged.read('dist/report.json'));
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${hash}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,">
${element('title', `Memory report: ${title}`)}
<style>${chartStyle}${STYLE}</style>
</head>
<body>
${element('h1', title)}
${body}
<p><small>Made by aixsim, which is not an IBM product. Charts by uPlot (MIT licence).</small></p>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}

const paragraphs = (sentences: string[]): string => sentences.map((sentence) => element('p', sentence)).join('');

export const notesHtml = (notes: string[]): string => `<p>${element('small', notes.join(' '))}</p>`;

export const findingsHtml = ({ findings, problems, growth }: Advice): string =>
  list('Take care', problems) +
  (findings.map(findingHtml).join('\n') || '<p>There is too little here to judge by.</p>') +
  list('What grew', growth.map(describeGrowth));

export function footnotesHtml({ assumed, problems, collect, recognised }: Advice, more: string[] = []): string {
  const guesses = [...new Set([...assumed, ...more])].filter((item) => !problems.includes(item));
  return `${list('Assumed', guesses)}${list('To see more, collect', collect)}<p>${element('small', `Read from: ${recognised.join(', ')}.`)}</p>`;
}

export function sizingHtml(sizing: Sizing): string {
  const [current, least, recommended] = [sizing.current, sizing.least, sizing.recommended].map((bytes) =>
    describePages(bytes / PAGE),
  );
  const verdict = `It has ${current}. Over the ${sizing.hours} hours recorded the least is ${least}, and ${recommended} is recommended.`;
  return paragraphs([
    sizing.reliable ? verdict : [verdict, 'These sizes are NOT RELIABLE.', ...sizing.doubts].join(' '),
    readCost(sizing),
  ]);
}

export function reportHtml(host: Host, facts: Facts, advice: Advice, replay?: Replay): string {
  const times = replay?.intervals.map(({ time }) => Date.parse(`${time}Z`) / 1000);
  const data = replay && times ? chartsOf(times, runsOf(replay)) : recordedCharts(facts);
  const body = [
    `<h2>Findings</h2>${findingsHtml(advice)}`,
    replay ? `<h2>Replay</h2>${paragraphs([...verdictOf(replay), describeFit(replay.fitted)])}` : '',
    data.charts.length
      ? '<h2>Charts</h2><p><small>Drag across a chart to zoom, and double-click to see all again.</small></p>'
      : '',
    '<div id="charts"></div>',
    footnotesHtml(advice, replay?.assumed),
  ];
  return page(host, advice.machine, body.join('\n'), data);
}

function hostHtml(report: HostReport, index: number): string {
  const days = report.days.map(({ files, start, finding }) =>
    [start?.replace('T', ' '), files.join(', '), finding].filter(Boolean).join(': '),
  );
  const body =
    element('p', report.machine) +
    (report.sizing ? sizingHtml(report.sizing) : '') +
    findingsHtml(report) +
    list('Files', days) +
    footnotesHtml(report);
  return `<details id="host-${index}">${element('summary', report.host)}${body}</details>`;
}

/** One row for each host, in the same order. */
export function fleetHtml(host: Host, { hosts, errors }: Fleet, { headings, rows }: Table, notes: string[]): string {
  const cellHtml = (cell: Cell): string =>
    typeof cell === 'string'
      ? element('td', cell)
      : `<td class="figure" data-value="${cell.value}">${escaped(cell.text)}</td>`;
  const rowHtml = ([name, ...cells]: Cell[], index: number): string =>
    `<tr><td><a href="#host-${index}">${escaped(textOf(name))}</a></td>${cells.map(cellHtml).join('')}</tr>`;
  const head = headings.map((heading) => `<th>${element('button', heading)}</th>`).join('');
  const body = [
    '<p><small>Worst first. A heading sorts by its column, and a name opens that host.</small></p>',
    `<table><thead><tr>${head}</tr></thead><tbody>${rows.map(rowHtml).join('\n')}</tbody></table>`,
    paragraphs(notes),
    list('Files that could not be used', errors),
    ...hosts.map(hostHtml),
  ];
  return page(host, `${hosts.length} host${hosts.length === 1 ? '' : 's'}`, body.join('\n'), { times: [], charts: [] });
}
