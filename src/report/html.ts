// One self-contained page: the findings, and charts of the recording and its replays.
import type { Advice } from '../advice/advise.ts';
import type { Host } from '../base/host.ts';
import { largest } from '../base/numbers.ts';
import { printable } from '../base/text.ts';
import type { Capture } from '../captures/capture.ts';
import type { Finding } from '../diagnosis/evidence.ts';
import { type Replay, type Row, recordedRow } from '../predict/replay.ts';
import { runsOf, verdictOf } from '../predict/replay-text.ts';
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
.uplot { margin-bottom: 1rem }`;

const escaped = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const element = (name: string, text: string): string => `<${name}>${escaped(text)}</${name}>`;
const list = (heading: string, items: string[]): string =>
  items.length ? `${element('h2', heading)}<ul>${items.map((item) => element('li', item)).join('')}</ul>` : '';

function findingHtml({ id, severity, evidence, advice, commands, undo }: Finding): string {
  const block = (label: string, rows: string[]): string =>
    rows.length ? element('small', label) + element('pre', rows.join('\n')) : '';
  return `<section class="${severity}">${element('h3', `${severity}: ${id}`)}${element('p', evidence)}${element('p', advice)}${block('Run', commands)}${block('Undo', undo)}</section>`;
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
function recordedCharts({ recording }: Capture): ChartData {
  const stretch = Math.ceil(recording.length / MOST_POINTS);
  const [times, rows]: [number[], Row[]] = [[], []];
  let seen = 0;
  for (const interval of recording.intervals()) {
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

export function reportHtml({ packaged }: Host, capture: Capture, advice: Advice, replay?: Replay): string {
  const data = replay
    ? chartsOf(
        replay.intervals.map(({ time }) => Date.parse(`${time}Z`) / 1000),
        runsOf(replay),
      )
    : recordedCharts(capture);
  const { script, hash, chartStyle }: Record<string, string> = JSON.parse(packaged.read('dist/report.json'));
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${hash}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,">
${element('title', `Memory report: ${advice.machine}`)}
<style>${chartStyle}${STYLE}</style>
</head>
<body>
${element('h1', advice.machine)}
<p>${element('small', `Made by aixsim, which is not an IBM product, from: ${advice.recognised.join(', ')}. Charts by uPlot (MIT licence).`)}</p>
<h2>Findings</h2>
${advice.findings.map(findingHtml).join('\n') || '<p>There is too little here to judge by.</p>'}
${
  replay
    ? `<h2>Replay</h2>${verdictOf(replay)
        .map((sentence) => element('p', sentence))
        .join('')}`
    : ''
}
${data.charts.length ? '<h2>Charts</h2><p><small>Drag across a chart to zoom, and double-click to see all again.</small></p>' : ''}
<div id="charts"></div>
${list('Assumed', [...new Set([...advice.assumed, ...(replay?.assumed ?? [])])])}
${list('To see more, collect', advice.collect)}
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}
