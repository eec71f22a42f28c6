// Starts workers from the script that the page holds.

import { proxy, type Remote, wrap } from 'comlink';
import { messageOf } from '../../base/errors.ts';
import { explained } from '../../base/host-memory.ts';
import { interruptible } from '../../base/interrupt.ts';
import type { Contents } from '../contents.ts';
import type { Keeper } from '../worker/documents.ts';
import type { OpenWorker } from '../worker/main.ts';
import type { BrowserStorage } from './storage.ts';

export type WorkerServices = Remote<ReturnType<OpenWorker>>;
/** The worker ends with the signal, and calls to it are then never answered. */
export type Hire = (signal: AbortSignal) => Promise<WorkerServices>;

export function hiring(
  { worker: script, packaged }: Contents,
  storage: BrowserStorage,
  failed: (problem: string) => void,
): Hire {
  const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  return async (signal) => {
    signal.throwIfAborted();
    const worker = new Worker(url);
    worker.onerror = ({ message }) =>
      failed(`The simulator failed: ${messageOf(explained(message ?? 'this browser would not start a worker'))}.`);
    const keeper: Keeper = {
      swap: (...change) => storage.swap(...change),
      keepAside: (name) => storage.keepAside(name),
    };
    const opening = wrap<OpenWorker>(worker)(packaged, storage.all(), proxy(keeper));
    const changed = async (name: string, text: string | undefined): Promise<void> =>
      (await opening).documentChanged(name, text);
    storage.listeners.add(changed);
    signal.addEventListener('abort', () => {
      storage.listeners.delete(changed);
      worker.terminate();
    });
    return opening;
  };
}

export const unlessAborted = <T>(call: Promise<T>, signal: AbortSignal): Promise<T> =>
  Promise.race([call, interruptible<never>(signal, () => () => {})]);
