// What the page's workers run: one holds the machine, and another reads dropped files.

import { expose, proxy } from 'comlink';
import type { HostReport } from '../../analysis/fleet/fleet.ts';
import type { Host } from '../../base/host.ts';
import { runJob } from '../../link/jobs.ts';
import type { MachineWords } from '../../link/start-options.ts';
import type { Choice } from '../choice.ts';
import { browserHost } from '../host.ts';
import { reportFor, sizeFor, summarise, twinFor } from './analysis.ts';
import type { Keeper } from './documents.ts';
import { copiedDocuments } from './documents.ts';
import { droppedFiles } from './files.ts';
import { runBatch, startMachine } from './machine.ts';
import { sampleRecording } from './sample.ts';

function open(packaged: Record<string, string>, stored: Map<string, string | undefined>, keeper: Keeper) {
  const base = browserHost(packaged, copiedDocuments(stored, keeper));
  const dropped = new Map<string, Blob>();
  const host: Host = {
    ...base,
    files: droppedFiles(dropped, base.files),
    // A job runs here, in slices like the machine. It gets a copy, as it would on a thread.
    workers: { cores: 1, run: (job, input, signal) => runJob(host, job, structuredClone(input), signal) },
  };
  return proxy({
    documentChanged: (name: string, text: string | undefined): void => void stored.set(name, text),
    start: async (choice: Choice) => proxy(await startMachine(host, choice)),
    run: (commands: string, words: MachineWords) => runBatch(host, commands, words),
    sample: (progress: (share: number) => void) => sampleRecording(host, (share) => progress(share)),
    summarise(files: [name: string, content: Blob][], progress: (share: number) => void) {
      for (const [name, content] of files) dropped.set(name, content);
      return summarise(host, [...dropped.keys()], (share) => progress(share));
    },
    report: (found: HostReport) => reportFor(host, found),
    size: (paths: string[]) => sizeFor(host, paths),
    twin: (paths: string[]) => twinFor(host, paths),
  });
}

export type OpenWorker = typeof open;

expose(open);
