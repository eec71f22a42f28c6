// advise, size and import, for what was dropped or pasted. All that it returns as HTML is escaped by analysis/report/.

import { factsFrom } from '../../analysis/facts/facts.ts';
import { type HostReport, surveyFleet } from '../../analysis/fleet/fleet.ts';
import type { Report } from '../../analysis/report/data.ts';
import { hostReport, sizeSection } from '../../analysis/report/reports.ts';
import { headlineOf } from '../../analysis/report/titles.ts';
import { twinOf } from '../../analysis/twin/twin.ts';
import { UserError } from '../../base/errors.ts';
import type { Host } from '../../base/host.ts';
import type { MachineSpec } from '../../machine/spec.ts';

export interface HostSummary {
  title: string;
  paths: string[];
  found: HostReport;
}

const { signal } = new AbortController();

export async function summarise(
  host: Host,
  paths: string[],
  progress: (share: number) => void,
): Promise<{ hosts: HostSummary[]; errors: string[] }> {
  const { hosts, errors } = await surveyFleet(host, paths, false, signal, progress);
  const summaries = hosts.map((found) => ({
    title: `${found.machine}: ${headlineOf(found.findings[0])}`,
    paths: [...new Set(found.days.flatMap(({ files }) => files))],
    found,
  }));
  return { hosts: summaries, errors };
}

export const reportFor = (host: Host, found: HostReport): Promise<Report> =>
  hostReport(found, factsFrom(host), { awaitsSize: true });

export async function sizeFor(host: Host, paths: string[]): Promise<Report> {
  const { hosts, errors } = await surveyFleet(host, paths, true, signal, () => {});
  const [found] = hosts;
  if (!found?.sizing) throw new UserError(errors[0] ?? 'sizing needs an nmon recording');
  return sizeSection(found, found.sizing, factsFrom(host));
}

export const twinFor = async (host: Host, paths: string[]): Promise<MachineSpec> =>
  twinOf(await factsFrom(host)(paths), []);
