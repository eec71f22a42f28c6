// One machine from its boot to the end of its shell: the terminal's own screens, linked to a worker.

import { proxy, type Remote } from 'comlink';
import { messageOf } from '../../base/errors.ts';
import type { Host } from '../../base/host.ts';
import type { OpenLink } from '../../link/link.ts';
import type { Reply } from '../../link/protocol.ts';
import type { Picture } from '../../partition/picture.ts';
import { openHistory } from '../../store/history.ts';
import { runTerminal } from '../../ui/terminal.ts';
import type { Choice } from '../choice.ts';
import type { RunningMachine } from '../worker/machine.ts';
import type { PageTerminal } from './screen.ts';
import type { Typist } from './typist.ts';
import type { Hire } from './workers.ts';
import { unlessAborted } from './workers.ts';

export type RemoteMachine = Remote<RunningMachine>;

export interface Surroundings {
  host: Host;
  terminal: PageTerminal;
  typist: Typist;
  hire: Hire;
  warn(problem: string): void;
  pictured(picture: Picture): void;
  /** A command has ended. */
  prompted(): void;
  /** The file whose changes are only in the editor, if any. */
  editing(unsaved: string | undefined): void;
}

function workerLink(
  machine: RemoteMachine,
  { terminal, typist, prompted, pictured, editing, warn }: Surroundings,
  signal: AbortSignal,
): OpenLink {
  return (listener) => {
    const waiting: (() => void)[] = [];
    const show = (reply: Reply): Promise<void> | undefined => {
      if (signal.aborted) return undefined;
      if (reply.type === 'picture') pictured(reply.picture);
      if (reply.type === 'screen') editing(reply.frame?.unsaved);
      typist.heard(reply);
      listener.reply(reply);
      if (reply.type === 'exit') prompted();
      return 'text' in reply ? new Promise((shown) => waiting.push(shown)) : undefined;
    };
    void machine.connect(proxy(async (reply: Reply) => show(reply)));
    return {
      send(request) {
        typist.sent(request);
        machine.send(request).catch((error) => warn(messageOf(error)));
      },
      resume() {
        const shown = waiting.splice(0);
        if (shown.length > 0) void terminal.drawn().then(() => shown.map((tell) => tell()));
      },
      close: async () => {},
    };
  };
}

export const bootMachine = (choice: Choice, { hire }: Surroundings, signal: AbortSignal): Promise<RemoteMachine> =>
  unlessAborted(
    hire(signal).then((worker) => worker.start(choice)),
    signal,
  );

/** `first` is a command to begin with, and `ahead` is what was typed while the machine booted. */
export async function runShell(
  machine: RemoteMachine,
  greeting: string[],
  around: Surroundings,
  signal: AbortSignal,
  { first, ahead }: { first?: string; ahead: string },
): Promise<void> {
  const { host, terminal, typist, warn } = around;
  const { history, remember } = openHistory(host, warn);
  const ending = runTerminal(workerLink(machine, around, signal), {
    tty: terminal,
    time: host.time,
    greeting,
    first,
    opened: (type) => typist.sitAt(type),
    history,
    remember,
    signal,
  });
  if (ahead) terminal.press(ahead);
  await ending.finally(() => typist.sitAt(undefined));
}
