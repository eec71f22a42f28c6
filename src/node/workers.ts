// A pool of worker threads. An idle one does not keep the program from ending.
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { UserError } from '../base/errors.ts';
import type { Workers } from '../base/host.ts';
import { packagePath } from './package-files.ts';

const IDLE_MS = 2000;
const idle = new Map<Worker, NodeJS.Timeout>();

async function hire(): Promise<Worker> {
  for (const [worker, timeout] of idle) {
    clearTimeout(timeout);
    idle.delete(worker);
    worker.ref();
    return worker;
  }
  const threads = await import('node:worker_threads');
  return new threads.Worker(packagePath('dist', 'worker.js'), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 16 },
  });
}

function rest(worker: Worker): void {
  worker.unref();
  idle.set(worker, setTimeout(() => idle.delete(worker) && void worker.terminate(), IDLE_MS).unref());
}

/** A thread can also end with neither an answer nor an error. */
async function answerOf(
  worker: Worker,
  signal: AbortSignal,
): Promise<{ output?: unknown; problem?: string; fault?: string }> {
  const answered = new AbortController();
  const options = { signal: AbortSignal.any([signal, answered.signal]) };
  try {
    return await Promise.race([
      once(worker, 'message', options).then(([answer]) => answer),
      once(worker, 'exit', options).then(([code]) => ({ fault: `it ended with status ${code}` })),
    ]);
  } finally {
    answered.abort();
  }
}

async function run(job: string, input: unknown, signal: AbortSignal): Promise<unknown> {
  signal.throwIfAborted();
  const worker = await hire();
  try {
    worker.postMessage({ job, input });
    const { output, problem, fault } = await answerOf(worker, signal);
    if (fault !== undefined) throw new Error(fault);
    rest(worker);
    if (problem === undefined) return output;
    return Promise.reject(new UserError(problem));
  } catch (error) {
    void worker.terminate();
    signal.throwIfAborted();
    throw error;
  }
}

export const workerThreads: Workers = {
  get cores() {
    return availableParallelism();
  },
  run,
};
