// The host's standard streams, as the shell's.
import type { Readable, Writable } from 'node:stream';
import { Interrupted, interruptible } from '../base/interrupt.ts';
import { SIGPIPE } from '../base/signals.ts';
import { Input, type Output } from '../partition/streams.ts';

/** Stops simulated time while the host is waited for, where results must not depend on it. */
export type Hold = <T>(work: Promise<T>) => Promise<T>;

function nextEvent(stream: Readable | Writable, events: string[], signal: AbortSignal): Promise<void> {
  return interruptible<void>(signal, (resolve) => {
    const withdraw = (): void => {
      for (const event of events) stream.off(event, happened);
    };
    const happened = (): void => {
      withdraw();
      resolve();
    };
    for (const event of events) stream.on(event, happened);
    return withdraw;
  });
}

export function hostOutput(stream: Writable, hold: Hold): Output {
  let broken = false;
  stream.setMaxListeners(0).on('error', () => {
    broken = true;
  });
  return {
    kind: 'other',
    write(text, signal) {
      if (broken || stream.destroyed) throw new Interrupted(SIGPIPE);
      return stream.write(text) ? undefined : hold(nextEvent(stream, ['drain', 'error', 'close'], signal));
    },
  };
}

/** `open` is called only when a command first reads, so a command that asks nothing takes nothing. */
export function hostInput(open: () => Readable, hold: Hold): Input {
  return new Input(async (signal) => {
    const stream = open();
    if (!stream.readableEncoding) stream.setEncoding('utf8');
    for (;;) {
      const text: string | null = stream.read();
      if (text !== null) return text;
      if (stream.readableEnded || stream.destroyed) return undefined;
      await hold(nextEvent(stream, ['readable', 'end', 'error'], signal));
    }
  });
}
