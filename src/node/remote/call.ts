// One command on a running machine, with this process's standard streams as its own.
import { readSync } from 'node:fs';
import { connect } from 'node:net';
import { causeOf, codeOf } from '../../base/errors.ts';
import type { FileChanges, Reply, Request } from '../../link/protocol.ts';
import { patiently, writeAll } from '../descriptors.ts';
import { receive, send } from './messages.ts';

const NO_MACHINE = 69;
const CLOSED_PIPE = 141;
const LONGEST_READ = 65_536;

function complain(name: string, problem: string): void {
  try {
    writeAll(2, Buffer.from(`${name}: ${problem}\n`));
  } catch {
    // The status still says it.
  }
}

/** A byte at a time, so that what follows the line stays for the script that called. */
function readLine(): string | undefined {
  const bytes = Buffer.alloc(LONGEST_READ + 4);
  let length = 0;
  const isWhole = (): boolean =>
    bytes[length - 1] === 10 || length === bytes.length || (length >= LONGEST_READ && bytes[length - 1] < 128);
  try {
    while (!isWhole() && patiently(() => readSync(0, bytes, length, 1, null)) === 1) length++;
  } catch {
    // A closed or unreadable input has ended.
  }
  return length > 0 ? bytes.toString('utf8', 0, length) : undefined;
}

/** Resolves to the command's status. Signals keep their usual effect: the command ends when this process does. */
export function call(
  path: string,
  request: Request,
  name: string,
  whenAbsent: string,
  onFiles?: (files: FileChanges) => void,
): Promise<number> {
  return new Promise((resolve) => {
    const socket = connect(path);
    let problem: string | undefined = whenAbsent;
    const finish = (status: number): void => {
      problem = undefined;
      socket.destroy();
      resolve(status);
    };
    socket.on('error', () => {});
    socket.on('connect', () => {
      problem = 'the simulated machine has stopped';
      send(socket, request);
    });
    socket.on('close', () => {
      if (problem) complain(name, problem);
      resolve(NO_MACHINE);
    });
    receive(socket, (message) => {
      const reply = message as Reply;
      try {
        if (reply.type === 'out' || reply.type === 'err')
          writeAll(reply.type === 'out' ? 1 : 2, Buffer.from(reply.text));
        else if (reply.type === 'read') send(socket, { type: 'input', text: readLine() });
        else if (reply.type === 'files') onFiles?.(reply.files);
        else if (reply.type === 'exit') finish(reply.status);
      } catch (error) {
        const closed = codeOf(error) === 'EPIPE';
        if (!closed) complain(name, `cannot write the output: ${causeOf(error)}`);
        finish(closed ? CLOSED_PIPE : 1);
      }
    });
  });
}
