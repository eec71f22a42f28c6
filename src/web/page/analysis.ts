// The panel for a dropped recording or a pasted log: findings, charts, sizes, and the way to its twin.

import { proxy } from 'comlink';
import { Capture } from '../../analysis/read/capture.ts';
import { readText } from '../../analysis/read/read.ts';
import { drawCharts } from '../../analysis/report/browser/charts.ts';
import type { Report } from '../../analysis/report/data.ts';
import { messageOf } from '../../base/errors.ts';
import type { MachineSpec } from '../../machine/spec.ts';
import type { HostSummary } from '../worker/analysis.ts';
import { byId } from './elements.ts';
import type { Hire, WorkerServices } from './workers.ts';

/** The report's own style sheet, which the build puts here. */
declare const REPORT_STYLE: string;

const SNIFFED = 2 ** 18;

/** Whether pasted text is what AIX printed, and not commands to run. */
export async function isCapture(text: string): Promise<boolean> {
  if (text.trim().split('\n', 2).length < 2) return false;
  const capture = new Capture();
  await readText(capture, [text.slice(0, SNIFFED)]).catch(() => {});
  const figures = new Set([...capture.screens.values()].flatMap((screen) => [...screen.keys()]));
  const hasFigures = figures.size >= 2 || capture.kills.size > 0 || capture.tunables.size >= 20;
  return hasFigures || capture.vmstatRows > 0 || capture.recognised.has('nmon');
}

/** Two files may have one name. */
function named(files: File[]): [string, Blob][] {
  const counts = new Map<string, number>();
  return files.map((file) => {
    const count = (counts.get(file.name) ?? 0) + 1;
    counts.set(file.name, count);
    return [count > 1 || file.name === '-' ? `${file.name} (${count})` : file.name, file];
  });
}

export class AnalysisPanel {
  private readonly dialog = byId<HTMLDialogElement>('analysis');
  private readonly hosts = byId<HTMLSelectElement>('hosts');
  private working = new AbortController();

  constructor(
    private readonly hire: Hire,
    private readonly bootTwin: (spec: MachineSpec) => boolean,
    closed: () => void,
  ) {
    byId('close').onclick = () => this.dialog.close();
    this.dialog.onclose = () => {
      if (this.dialog.open) return;
      this.working.abort();
      closed();
    };
  }

  /** `asCommands` is for pasted text, which may have been meant for the shell. */
  async open(files: File[], asCommands?: () => void): Promise<void> {
    this.working.abort();
    this.working = new AbortController();
    const status = byId('analysis-status');
    status.textContent = 'Reading…';
    for (const id of ['hosts', 'twin', 'result']) byId(id).hidden = true;
    const instead = Object.assign(byId('as-commands'), { hidden: !asCommands });
    instead.onclick = () => {
      this.dialog.close();
      asCommands?.();
    };
    if (!this.dialog.open) this.dialog.showModal();
    try {
      const worker = await this.hire(this.working.signal);
      const progress = (share: number): void => {
        if (this.hosts.hidden && share < 1) status.textContent = `Reading… ${Math.floor(100 * share)}%`;
      };
      const { hosts, errors } = await worker.summarise(named(files), proxy(progress));
      status.textContent = errors.join('\n');
      if (hosts.length === 0) return;
      this.hosts.replaceChildren(...hosts.map(({ title }) => new Option(title)));
      this.hosts.onchange = () => this.show(worker, hosts[this.hosts.selectedIndex]);
      for (const id of ['hosts', 'twin', 'result']) byId(id).hidden = false;
      this.show(worker, hosts[0]);
    } catch (error) {
      status.textContent = messageOf(error);
    }
  }

  private show(worker: WorkerServices, { paths, found }: HostSummary): void {
    // Each host gets elements of its own, so that a late answer for another changes nothing on the screen.
    // A shadow root keeps the page's styles and the report's apart.
    const [holder, body] = [document.createElement('div'), document.createElement('div')];
    const style = Object.assign(document.createElement('style'), { textContent: REPORT_STYLE });
    holder.attachShadow({ mode: 'open' }).append(style, Object.assign(body, { className: 'report' }));
    byId('result').replaceChildren(holder);
    const fill = (place: HTMLElement, { html, charts }: Report): void => {
      place.innerHTML = html;
      drawCharts(place, charts);
    };
    const failIn = (place: HTMLElement) => (error: unknown) => {
      place.textContent = messageOf(error);
    };
    const boot = (spec: MachineSpec): void => {
      if (this.bootTwin(spec)) this.dialog.close();
    };
    byId('twin').onclick = () => worker.twin(paths).then(boot, failIn(byId('analysis-status')));
    worker.report(found).then((report) => {
      fill(body, report);
      const size = body.querySelector<HTMLElement>('.pending');
      if (size) worker.size(paths).then((sizes) => fill(size, sizes), failIn(size));
    }, failIn(body));
  }
}
