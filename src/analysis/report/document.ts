// A report as one file that loads nothing.
import type { Host } from '../../base/host.ts';
import { jsonScript, singleFile } from '../../base/html.ts';
import type { Report } from './data.ts';
import { element } from './markup.ts';

/** How a report begins, in this release and in earlier ones. */
export const REPORT_START = /^<!doctype html>\n[\s\S]*"default-src 'none'[\s\S]*<title>Memory report: /;

export function documentOf({ packaged }: Host, { title, html, charts }: Report): string {
  const { script, hash, style }: Record<string, string> = JSON.parse(packaged.read('dist/report.json'));
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${hash}'`;
  const bodyHtml = `<main class="report">
${html}
<p class="note maker">Made by aixsim, which is not an IBM product. Charts by uPlot (MIT licence).</p>
</main>
${jsonScript('data', charts)}
<script>${script}</script>`;
  return singleFile({ policy, titleHtml: element('title', `Memory report: ${title}`), style, bodyHtml });
}
