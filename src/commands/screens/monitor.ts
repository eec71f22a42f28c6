// What topas and nmon share: a screen that is drawn again after each interval and each key.

import { UserError } from '../../base/errors.ts';
import { Interrupted, interruptible } from '../../base/interrupt.ts';
import { SIGHUP, SIGINT } from '../../base/signals.ts';
import type { Context, FullScreen, ScreenFrame, ScreenSize } from '../command.ts';
import { type Interval, intervalBetween, type Snapshot, snapshot } from '../reports/activity.ts';

/** At a high speed intervals pass faster than anyone could read them. */
const LEAST_GAP_MS = 200;

export interface Monitor {
  seconds: number;
  press(key: string): void;
  draw(interval: Interval, size: ScreenSize): ScreenFrame;
}

export function takeScreen(context: Context): FullScreen {
  const { terminal } = context.shell;
  if (terminal && context.stdout.kind === 'terminal' && context.jobPid === undefined) return terminal.takeScreen();
  throw new UserError('This command draws a whole screen, so it needs the interactive shell, in the foreground.');
}

export async function monitor(context: Context, view: Monitor): Promise<void> {
  const screen = takeScreen(context);
  const { m, partition } = context;
  const stop = new AbortController();
  const signal = AbortSignal.any([context.signal, stop.signal]);
  let last = snapshot(m);
  let interval: Interval;
  const measure = (earlier: Snapshot | undefined): void => {
    last = snapshot(m);
    const measured = intervalBetween(m, earlier, last);
    const processes = measured.processes();
    interval = { ...measured, processes: () => [...processes] };
  };
  const draw = (): void => screen.show(view.draw(interval, screen.size()));
  const refreshing = async (): Promise<void> => {
    for (;;) {
      const gap = interruptible<void>(signal, (passed) => partition.host.time.after(LEAST_GAP_MS, passed));
      await Promise.all([partition.clock.sleep(view.seconds, signal), gap]);
      if (partition.machine !== m) throw new Interrupted(SIGHUP);
      measure(last);
      draw();
    }
  };
  const listening = async (): Promise<void> => {
    for (let key = await screen.key(signal); key !== 'q'; key = await screen.key(signal)) {
      if (key === 'C-c') throw new Interrupted(SIGINT);
      view.press(key);
      draw();
    }
  };
  try {
    measure(undefined);
    draw();
    await Promise.race([refreshing(), listening()]);
  } finally {
    stop.abort(new Interrupted(SIGHUP));
    screen.close();
  }
}
