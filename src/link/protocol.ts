// The link between a running machine and its clients: one JSON message a line, over a Unix socket.
import type { Socket } from 'node:net';
import type { Picture } from '../partition/picture.ts';
import type { Completion } from '../shell/complete.ts';

const LONGEST_MESSAGE = 8 * 1024 * 1024;

export type Request =
  /** One command, as a shim was called. */
  | { type: 'words'; words: string[] }
  /** Shell commands, in this connection's own shell. */
  | { type: 'line'; text: string }
  /** The answer to a `read`; without text, the end of the input. */
  | { type: 'input'; text?: string }
  | { type: 'interrupt' }
  /** Asks for a shell with a person at it, and says how large the screen is. */
  | { type: 'terminal'; rows: number; columns: number }
  | { type: 'complete'; text: string }
  | { type: 'look'; cells: number };

export type Reply =
  | { type: 'out' | 'err' | 'hint' | 'notice'; text: string }
  /** A command wants a line of standard input, or with a prompt, one key. */
  | { type: 'read'; prompt?: string }
  | { type: 'exit'; status: number; ended: boolean; user: string }
  | { type: 'progress'; label: string; share?: number }
  | { type: 'clear' | 'dashboard' }
  | { type: 'completion'; completion: Completion }
  | { type: 'picture'; picture: Picture };

/** Returns false when the other end is not keeping up. */
export const send = (socket: Socket, message: Request | Reply): boolean => socket.write(`${JSON.stringify(message)}\n`);

/** Anything that is not a message closes the connection. */
export function receive(socket: Socket, handle: (message: unknown) => void): void {
  let buffer = '';
  socket.setEncoding('utf8').on('data', (chunk: string) => {
    const rows = chunk.split('\n');
    rows[0] = buffer + rows[0];
    buffer = rows.pop() ?? '';
    try {
      if (buffer.length > LONGEST_MESSAGE) throw new RangeError('the message is too long');
      for (const row of rows) if (!socket.destroyed) handle(JSON.parse(row));
    } catch {
      socket.destroy();
    }
  });
}
