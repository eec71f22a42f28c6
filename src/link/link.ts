// A screen's end of the link to a machine.

import { Condition } from '../base/interrupt.ts';
import type { Partition } from '../partition/partition.ts';
import type { Builtin } from '../shell/environment.ts';
import { Connection } from './connection.ts';
import type { Reply, Request } from './protocol.ts';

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
  (partition: Partition, extra: Record<string, Builtin[]>): OpenLink =>
  (listener) => {
    const drained = new Condition();
    const connection = new Connection(partition, extra, { send: (reply) => listener.reply(reply), drained });
    return {
      send: (request) => connection.handle(request),
      resume: () => drained.notify(),
      close: () => connection.close(),
    };
  };
