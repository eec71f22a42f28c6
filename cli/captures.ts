// advise and size, and the reading that import and replay share with them.

import { existsSync, realpathSync } from 'node:fs';
import { adviceLines } from '../src/analysis/advice/advise.ts';
import { type Facts, factsFrom, factsOf } from '../src/analysis/facts/facts.ts';
import { type ExamineRequest, examine, type Fleet, fleetOfOne, surveyFleet } from '../src/analysis/fleet/fleet.ts';
import { readCapture } from '../src/analysis/read/read.ts';
import type { Report } from '../src/analysis/report/data.ts';
import { UsageError } from '../src/base/errors.ts';
import type { Host } from '../src/base/host.ts';
import { json, lines, printable, wrap } from '../src/base/text.ts';
import { nodeHost } from '../src/node/host.ts';
import { isEarlierOutput, type OutputKind, outputFile } from '../src/node/output-file.ts';
import { filesKeepingPipes, isPipe } from '../src/node/pipes.ts';
import { print, showProgress, warn } from './process.ts';
import type { Given } from './subcommand.ts';

const MOST_DETAILED = 3;

// Advice on one host, as text, needs neither.
const loadHtml = () => import('../src/analysis/report/document.ts');
const loadReports = () => import('../src/analysis/report/reports.ts');
const loadTables = () => import('../src/analysis/fleet/fleet-text.ts');

const reportKind = async (): Promise<OutputKind> => ({
  option: '--html',
  name: 'a report',
  start: (await loadHtml()).REPORT_START,
});

export async function reportFile({
  words,
  text: { html },
  has,
}: Given): Promise<((report: Report) => void) | undefined> {
  if (html === undefined) return undefined;
  const isOutput = (path: string): boolean =>
    existsSync(html) && existsSync(path) && realpathSync.native(path) === realpathSync.native(html);
  if (words.some(isOutput)) throw new UsageError(`--html ${html} would overwrite a file that is to be read`);
  const [write, { documentOf }] = [outputFile(html, await reportKind(), has('force')), await loadHtml()];
  return (report) => write(documentOf(nodeHost, report));
}

/** Other threads could not read a pipe again, so with one the work stays in this thread. */
function hostFor({ words }: Given): Host {
  if (!words.some(isPipe)) return nodeHost;
  const run: Host['workers']['run'] = (_job, request) => examine(host, request as ExamineRequest);
  const host: Host = { ...nodeHost, files: filesKeepingPipes(), workers: { cores: 1, run } };
  return host;
}

/** A report that was written into the folder that it is about. */
function isReport(path: string, kind: OutputKind): boolean {
  try {
    return isEarlierOutput(path, kind);
  } catch {
    // Reading it then names the cause.
    return false;
  }
}

export async function read({ words }: Given): Promise<Facts> {
  const capture = await readCapture(nodeHost, words, (share) => showProgress('reading', share));
  showProgress('', undefined);
  return factsOf(capture);
}

async function survey(host: Host, given: Given, sizing: boolean): Promise<Fleet> {
  if (given.has('json') && given.has('csv')) throw new UsageError('give --json or --csv, not both');
  const progress = (share: number): void => showProgress(sizing ? 'sizing' : 'reading', share);
  const kind = given.words.some((path) => host.files.within(path, 1)) ? await reportKind() : undefined;
  const fleet = await surveyFleet(
    host,
    given.words,
    sizing,
    new AbortController().signal,
    progress,
    kind && ((path) => isReport(path, kind)),
  );
  showProgress('', undefined);
  const lacking = sizing ? fleet.hosts.filter((one) => !one.sizing) : [];
  const errors = [...fleet.errors, ...lacking.map(({ host }) => `${host}: sizing needs an nmon recording`)];
  for (const error of errors) warn(error);
  return { hosts: fleet.hosts.filter((one) => !lacking.includes(one)), errors };
}

export async function runAdvise(given: Given): Promise<number> {
  const writeReport = await reportFile(given);
  // Standard input cannot be read again for the charts.
  const piped = given.words.includes('-') ? await read(given) : undefined;
  const host = hostFor(given);
  const fleet = piped ? fleetOfOne(piped, given.words) : await survey(host, given, false);
  const { hosts, errors } = fleet;
  const [worst] = hosts;
  if (!worst) return 1;
  if (hosts.length === 1 && !writeReport && !given.has('json') && !given.has('csv')) {
    print(lines(adviceLines(worst)));
    return Number(errors.length > 0);
  }
  const { adviceTable, csvOf, tableLines } = await loadTables();
  const summary = adviceTable(hosts);
  writeReport?.(await (await loadReports()).adviceReport(fleet, piped ? async () => piped : factsFrom(host)));
  const details =
    hosts.length > MOST_DETAILED
      ? ['', 'For the evidence, add --html or --json, or give one host.']
      : hosts.flatMap((one) => ['', '-'.repeat(78), ...adviceLines(one)]);
  const { machine, recognised, collect, growth, problems } = worst;
  const all = {
    findings: hosts.flatMap((one) => one.findings),
    assumed: [...new Set(hosts.flatMap((one) => one.assumed))],
  };
  if (given.has('json')) print(json({ machine, recognised, ...all, problems, growth, collect, hosts, errors }));
  else if (given.has('csv')) print(csvOf(summary));
  else print(lines(hosts.length === 1 ? adviceLines(worst) : [...tableLines(summary, 4), ...details]));
  return Number(errors.length > 0);
}

export async function runSize(given: Given): Promise<number> {
  const writeReport = await reportFile(given);
  const source = hostFor(given);
  const fleet = await survey(source, given, true);
  const { hosts, errors } = fleet;
  if (hosts.length === 0) return 1;
  const { csvOf, readCost, SIZE_NOTES, sizeTable, tableLines } = await loadTables();
  const summary = sizeTable(hosts);
  // Standard input cannot be read again for the charts.
  writeReport?.(
    await (await loadReports()).sizeReport(fleet, given.words.includes('-') ? undefined : factsFrom(source)),
  );
  const costs = hosts.flatMap(({ host, sizing, problems }) =>
    sizing ? `${printable(host)}: ${[...sizing.doubts, readCost(sizing), ...problems].join(' ')}` : [],
  );
  if (given.has('json'))
    print(json({ hosts: hosts.map(({ host, sizing, assumed }) => ({ host, ...sizing, assumed })), errors }));
  else if (given.has('csv')) print(csvOf(summary));
  else print(lines([...tableLines(summary, 1), '', ...[...costs, ...SIZE_NOTES].flatMap((note) => wrap(note))]));
  return Number(errors.length > 0);
}
