// Listens for other shells and shims on behalf of a running partition.

import { rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { dirname } from 'node:path';
import { causeOf, codeOf, UserError } from '../../base/errors.ts';
import type { Partition } from '../../partition/partition.ts';
import type { Builtin } from '../../shell/environment.ts';
import { type Mirror, serveSocket } from './client.ts';
import { isServed, makePrivate } from './sockets.ts';

const MOST_CLIENTS = 256;

export interface Server {
  close(): Promise<void>;
}

/** Resolves to undefined if another aixsim is serving there. A socket that a killed one left behind is replaced. */
export async function serve(
  partition: Partition,
  path: string,
  extra: Record<string, Builtin[]>,
  mirror?: Mirror,
): Promise<Server | undefined> {
  makePrivate(dirname(path));
  const clients = new Map<Socket, Promise<unknown>>();
  const server = createServer((socket) => {
    clients.set(
      socket,
      serveSocket(socket, partition, extra, mirror).then(() => clients.delete(socket)),
    );
  });
  server.maxConnections = MOST_CLIENTS;
  const listen = (): Promise<unknown> =>
    new Promise((resolve) => server.once('error', resolve).listen(path, () => resolve(undefined)));
  let failure = await listen();
  if (codeOf(failure) === 'EADDRINUSE') {
    if (await isServed(path)) return undefined;
    rmSync(path, { force: true });
    failure = await listen();
  }
  if (failure) throw new UserError(`cannot listen on ${path}: ${causeOf(failure)}`);
  server.on('error', () => {});
  return {
    async close() {
      server.close();
      for (const socket of clients.keys()) socket.destroy();
      await Promise.all(clients.values());
    },
  };
}
