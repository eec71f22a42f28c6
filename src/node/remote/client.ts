// The machine's end of one client's socket.

import type { Socket } from 'node:net';
import * as z from 'zod/mini';
import { Condition } from '../../base/interrupt.ts';
import { Connection, type Wire } from '../../link/connection.ts';
import type { FileChanges, Request, SandboxState } from '../../link/protocol.ts';
import type { Partition } from '../../partition/partition.ts';
import type { Builtin } from '../../shell/environment.ts';
import type { Session } from '../../shell/session.ts';
import { receive, send } from './messages.ts';

const size = z.int().check(z.gte(0), z.lte(100_000));
const requestSchema: z.ZodMiniType<Request> = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('words'),
    words: z.array(z.string()).check(z.minLength(1)),
    folder: z.optional(z.string()),
    sandbox: z.optional(
      z.object({
        files: z.record(z.string(), z.nullable(z.union([z.string(), z.int().check(z.gte(0))]))),
        readAt: z.number(),
        processes: z.array(
          z.object({ pid: z.int(), ppid: z.optional(z.int()), name: z.string(), text: z.string(), age: z.number() }),
        ),
      }),
    ),
  }),
  z.object({ type: z.literal(['line', 'complete']), text: z.string() }),
  z.object({ type: z.literal('input'), text: z.optional(z.string()) }),
  z.object({ type: z.literal('interrupt') }),
  z.object({ type: z.literal('key'), name: z.string() }),
  z.object({ type: z.literal('terminal'), rows: size, columns: size }),
  z.object({ type: z.literal('look'), cells: size }),
]);

/** A client that lets more than this pile up unread is cut off. */
const MOST_UNREAD = 64 * 1024 * 1024;

/** Keeps the machine's files the same as those that a sandbox shows. */
export interface Mirror {
  take(state: SandboxState): Promise<void>;
  /** Makes a command's shell a part of the script's login. */
  enter(session: Session, state: SandboxState): void;
  give(): FileChanges;
  arrived(files: FileChanges): void;
}

/** Resolves when the client has gone and its commands have ended. */
export function serveSocket(
  socket: Socket,
  partition: Partition,
  extra: Record<string, Builtin[]>,
  mirror?: Mirror,
): Promise<void> {
  let given: FileChanges | undefined;
  const drained = new Condition();
  const wire: Wire = {
    drained,
    send(reply) {
      if (socket.writableLength > MOST_UNREAD) socket.destroy();
      if (mirror && reply.type === 'exit' && !socket.destroyed) {
        if (given) mirror.arrived(given);
        given = mirror.give();
        send(socket, { type: 'files', files: given });
      }
      return socket.destroyed || send(socket, reply);
    },
  };
  const connection = new Connection(partition, extra, wire);
  socket.on('error', () => {}).on('drain', () => drained.notify());
  receive(socket, (message) => {
    const request = z.parse(requestSchema, message);
    const state = request.type === 'words' && request.sandbox;
    if (!(mirror && state)) return connection.handle(request);
    mirror
      .take(state)
      .then(() => socket.destroyed || connection.handle(request, (session) => mirror.enter(session, state)))
      .catch(() => socket.destroy());
  });
  socket.on('close', () => given && mirror?.arrived(given));
  return new Promise((resolve) => socket.on('close', () => resolve(connection.close(true))));
}
