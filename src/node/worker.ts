// What a worker thread runs.
import { parentPort } from 'node:worker_threads';
import { messageOf, UserError } from '../base/errors.ts';
import { runJob } from '../link/jobs.ts';
import { nodeHost } from './host.ts';

parentPort?.on('message', async ({ job, input }) => {
  try {
    parentPort?.postMessage({ output: await runJob(nodeHost, job, input, new AbortController().signal) });
  } catch (error) {
    parentPort?.postMessage({ [error instanceof UserError ? 'problem' : 'fault']: messageOf(error) });
  }
});
