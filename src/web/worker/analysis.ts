// advise, size and import, for what was dropped or pasted. All that it returns as HTML is escaped by src/report/.

import { factsOf } from '../../analysis/facts/facts.ts';
import { surveyFleet } from '../../analysis/fleet/fleet.ts';
import { SIZE_NOTES } from '../../analysis/fleet/fleet-text.ts';
import { readCapture } from '../../analysis/read/read.ts';
import type { ChartData } from '../../analysis/report/data.ts';
import { findingsHtml, footnotesHtml, notesHtml, recordedCharts, sizingHtml } from '../../analysis/report/html.ts';
import { twinOf } from '../../analysis/twin/twin.ts';
import { UserError } from '../../base/errors.ts';
import type { Host } from '../../base/host.ts';
import type { MachineSpec } from '../../machine/spec.ts';

export interface HostSummary {
  title: string;
  paths: string[];
  isRecorded: boolean;
  findings: string;
  footnotes: string;
}

const { signal } = new AbortController();

export async function summarise(
  host: Host,
  paths: string[],
  progress: (share: number) => void,
): Promise<{ hosts: HostSummary[]; errors: string[] }> {
  const { hosts, errors } = await surveyFleet(host, paths, false, signal, progress);
  const summaries = hosts.map((report) => ({
    title: `${report.machine}: ${report.findings[0]?.id ?? 'too little data'}`,
    paths: [...new Set(report.days.flatMap(({ files }) => files))],
    isRecorded: report.days.some(({ start }) => start),
    findings: findingsHtml(report),
    footnotes: footnotesHtml(report),
  }));
  return { hosts: summaries, errors };
}

export const chartsFor = async (host: Host, paths: string[]): Promise<ChartData> =>
  recordedCharts(factsOf(await readCapture(host, paths)));

export async function sizeFor(host: Host, paths: string[]): Promise<string> {
  const { hosts, errors } = await surveyFleet(host, paths, true, signal, () => {});
  const sizing = hosts[0]?.sizing;
  if (!sizing) throw new UserError(errors[0] ?? 'sizing needs an nmon recording');
  return sizingHtml(sizing) + notesHtml(SIZE_NOTES);
}

export const twinFor = async (host: Host, paths: string[]): Promise<MachineSpec> =>
  twinOf(factsOf(await readCapture(host, paths)), []);
