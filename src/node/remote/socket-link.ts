// A screen's end of the link to a machine behind a socket.
import { connect } from 'node:net';
import type { OpenLink } from '../../link/link.ts';
import type { Reply } from '../../link/protocol.ts';
import { receive, send } from './messages.ts';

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
