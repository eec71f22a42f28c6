#!/usr/bin/env node
// The process itself: its output, its signals and its end.
import { fstatSync } from 'node:fs';
import { constants } from 'node:os';
import { Writable } from 'node:stream';
import { causeOf, codeOf } from '../src/base/errors.ts';
import { Interrupted } from '../src/base/interrupt.ts';
import { writeAll } from '../src/node/descriptors.ts';
import { failed, runCommandLine } from './command-line.ts';
import { warn } from './process.ts';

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
const stdout = openOutput().on('error', (error) => {
  outputFailure ??= error;
});

/** Aborts on Ctrl-C, SIGTERM or a lost terminal, so that files are closed. A second Ctrl-C ends the program at once. */
function listenForSignals(): AbortSignal {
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

async function flushed(stream: Writable): Promise<void> {
  if (stream.writableLength > 0 && !stream.destroyed) await new Promise((done) => stream.write('', done));
}

/** Exits once what was printed has left. Output that could not be written is a failure, unless its reader has gone. */
async function exit(status: number): Promise<never> {
  await flushed(stdout);
  // A stream reports its error a turn after the write.
  await new Promise(setImmediate);
  const failed = outputFailure !== undefined && !process.stdout.isTTY && codeOf(outputFailure) !== 'EPIPE';
  if (failed) warn(`cannot write the output: ${causeOf(outputFailure)}`);
  await flushed(process.stderr);
  process.exit(failed ? 1 : status);
}

const stderr = process.stderr.on('error', () => {});
process.on('uncaughtException', (error) => process.exit(failed(error)));
void runCommandLine(process.argv.slice(2), {
  stdin: () => process.stdin,
  stdout,
  stderr,
  signal: listenForSignals,
}).then(exit);
