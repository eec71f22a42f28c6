// The standard streams, as the subcommands use them.
import type { Readable, Writable } from 'node:stream';
import { decodeText } from '../src/base/encoding.ts';
import { UserError } from '../src/base/errors.ts';
import { formatSize } from '../src/base/sizes.ts';
import { printable, progressBar } from '../src/base/text.ts';

export interface StandardStreams {
  /** Opened only when it is needed. */
  stdin(): Readable & { isTTY?: boolean };
  stdout: Writable & { isTTY?: boolean };
  stderr: Writable & { isTTY?: boolean };
  /** Starts listening for Ctrl-C and SIGTERM. Until then they end the program at once. */
  signal(): AbortSignal;
}

export let streams: StandardStreams;

export function useStreams(given: StandardStreams): void {
  streams = given;
}

export const hostSignal = (): AbortSignal => streams.signal();
export const print = (text: string): void => void streams.stdout.write(text);
export const warn = (text: string): void => void streams.stderr.write(`aixsim: ${printable(text)}\n`);

let progressShownAt = 0;

/** A bar on standard error, when that is a terminal. Undefined removes it. */
export function showProgress(label: string, share: number | undefined): void {
  if (!streams.stderr.isTTY || (share !== undefined && Date.now() - progressShownAt < 100)) return;
  progressShownAt = Date.now();
  const bar = share === undefined ? '' : `${label} [${progressBar(share, 40)}] ${Math.floor(share * 100)}%`;
  streams.stderr.write(`\r${bar}\x1b[K`);
}

export async function readStandardInput(limit: number): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of streams.stdin()) {
    length += chunk.length;
    if (length > limit) throw new UserError(`standard input is larger than the limit of ${formatSize(limit)}`);
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}
