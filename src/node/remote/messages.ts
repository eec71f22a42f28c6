// The link over a Unix socket: one JSON message a line.
import type { Socket } from 'node:net';
import type { Reply, Request } from '../../link/protocol.ts';

const LONGEST_MESSAGE = 8 * 1024 * 1024;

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
