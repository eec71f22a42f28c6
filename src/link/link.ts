// A screen's end of the link: to a partition in this process, or to one behind a socket.
import { connect } from 'node:net';
import { Condition } from '../base/interrupt.ts';
import type { Command } from '../commands/command.ts';
import type { Partition } from '../partition/partition.ts';
import { Connection } from './connection.ts';
import { type Reply, type Request, receive, send } from './protocol.ts';

export interface LinkListener {
  /** Returns false when the screen is behind; it then calls `resume` once it has caught up. */
  reply(reply: Reply): boolean;
  lost(): void;
}

export interface Link {
  send(request: Request): void;
  resume(): void;
  close(): Promise<void>;
}

export type OpenLink = (listener: LinkListener) => Link;

export const localLink =
  (partition: Partition, extra: Record<string, Command[]>): OpenLink =>
  (listener) => {
    const drained = new Condition();
    const connection = new Connection(partition, extra, { send: (reply) => listener.reply(reply), drained });
    return {
      send: (request) => connection.handle(request),
      resume: () => drained.notify(),
      close: () => connection.close(),
    };
  };

export const socketLink =
  (path: string): OpenLink =>
  (listener) => {
    const socket = connect(path);
    socket.on('error', () => {}).on('close', listener.lost);
    receive(socket, (message) => listener.reply(message as Reply) || socket.pause());
    return {
      send: (request) => void send(socket, request),
      resume: () => void socket.resume(),
      close: async () => void socket.off('close', listener.lost).destroy(),
    };
  };
