// The process around a subcommand: its output, its signals and its end.
import { fstatSync } from 'node:fs';
import { constants } from 'node:os';
import { Writable } from 'node:stream';
import { decodeText } from '../src/base/encoding.ts';
import { causeOf, codeOf, UserError } from '../src/base/errors.ts';
import { Interrupted } from '../src/base/interrupt.ts';
import { formatSize } from '../src/base/sizes.ts';
import { printable, progressBar } from '../src/base/text.ts';
import { writeAll } from '../src/node/descriptors.ts';

/** Node's own stream for a file takes a short write for a whole one. */
function openOutput(): Writable {
  if (!fstatSync(1).isFile()) return process.stdout;
  return new Writable({
    write(bytes, _, done) {
      try {
        writeAll(1, bytes);
        done();
      } catch (error) {
        done(error as Error);
      }
    },
  });
}

let outputFailure: unknown;
export const standardOutput = openOutput().on('error', (error) => {
  outputFailure ??= error;
});

export const print = (text: string): void => void standardOutput.write(text);
export const warn = (text: string): void => void process.stderr.write(`aixsim: ${printable(text)}\n`);

/** Aborts on Ctrl-C, SIGTERM or a lost terminal, so that files are closed. A second Ctrl-C ends the program at once. */
export function hostSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    const reason = new Interrupted(constants.signals[name]);
    // Not `once`: libraries that see no listener left would end the process themselves, with the terminal still raw.
    process.on(name, () =>
      controller.signal.aborted && name === 'SIGINT' ? process.exit(reason.status) : controller.abort(reason),
    );
  }
  return controller.signal;
}

let progressShownAt = 0;

/** A bar on standard error, when that is a terminal. Undefined removes it. */
export function showProgress(label: string, share: number | undefined): void {
  if (!process.stderr.isTTY || (share !== undefined && Date.now() - progressShownAt < 100)) return;
  progressShownAt = Date.now();
  const bar = share === undefined ? '' : `${label} [${progressBar(share, 40)}] ${Math.floor(share * 100)}%`;
  process.stderr.write(`\r${bar}\x1b[K`);
}

export async function readStandardInput(limit: number): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin) {
    length += chunk.length;
    if (length > limit) throw new UserError(`standard input is larger than the limit of ${formatSize(limit)}`);
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}

async function flushed(stream: Writable): Promise<void> {
  if (stream.writableLength > 0 && !stream.destroyed) await new Promise((done) => stream.write('', done));
}

/** Exits once what was printed has left. Output that could not be written is a failure, unless its reader has gone. */
export async function exit(status: number): Promise<never> {
  await flushed(standardOutput);
  // A stream reports its error a turn after the write.
  await new Promise(setImmediate);
  const failed = outputFailure !== undefined && !process.stdout.isTTY && codeOf(outputFailure) !== 'EPIPE';
  if (failed) warn(`cannot write the output: ${causeOf(outputFailure)}`);
  await flushed(process.stderr);
  process.exit(failed ? 1 : status);
}
