// Ink's part of the terminal: what is redrawn, the finished lines above it, and how often either is painted.
import { type Instance, render } from 'ink';
import type { Time } from '../base/host.ts';
import { Screen, type View } from './screen.tsx';
import { StandIns } from './stand-ins.ts';
import type { Tty } from './tty.ts';

/** Drawing takes at most this share of the time, which leaves the rest for keys and the machine. */
const DRAWING_SHARE = 0.25;
const SHORTEST_GAP_MS = 16;
const INK_DELAY_MS = 20;

export class Display {
  private readonly tty: Tty;
  private readonly time: Time;
  private readonly draw: () => void;
  private readonly ink: Instance;
  private readonly standIns = new StandIns();
  private writer = (_: string): void => {};
  private shown = '';
  private nextDraw = 0;
  private cancelDraw: (() => void) | undefined;
  private urgent = false;
  /** Finished lines that wait for a menu to go, since it would push them off the screen. */
  private withheld = '';
  private menuGoneAt = 0;
  /** Set while the terminal shows typed characters that Ink has not drawn. */
  private echoed = false;

  /** `draw` is called when it is time to paint, and calls `show`. */
  constructor(tty: Tty, time: Time, draw: () => void) {
    this.tty = tty;
    this.time = time;
    this.draw = draw;
    this.ink = render(this.screen(undefined), {
      ...tty.streams,
      stdout: this.standIns.around(tty.streams.stdout),
      exitOnCtrlC: false,
      patchConsole: false,
      maxFps: 1000,
    });
  }

  writeAbove(text: string): void {
    this.writer(text);
  }

  show(finished: string, view: View | undefined): void {
    const start = this.time.elapsed();
    const wanted = JSON.stringify(view);
    this.cancelDraw?.();
    if (view?.menu) this.menuGoneAt = Number.POSITIVE_INFINITY;
    else this.menuGoneAt = Math.min(this.menuGoneAt, start + INK_DELAY_MS);
    const waits = view !== undefined && !view.menu && start < this.menuGoneAt;
    this.withheld += finished;
    if (this.withheld && !waits) {
      this.writeAbove(this.withheld);
      this.withheld = '';
    }
    if (wanted !== this.shown) this.ink.rerender(this.screen(view));
    [this.shown, this.cancelDraw, this.urgent, this.echoed] = [wanted, undefined, false, false];
    this.nextDraw = start + Math.max(SHORTEST_GAP_MS, (this.time.elapsed() - start) / DRAWING_SHARE);
    if (this.withheld) this.drawSoon();
  }

  /** Gives up a drawing that was due. */
  postpone(): void {
    this.cancelDraw?.();
    [this.cancelDraw, this.urgent] = [undefined, false];
  }

  drawSoon(): void {
    this.cancelDraw ??= this.time.after(Math.max(1, this.nextDraw - this.time.elapsed()), this.draw);
  }

  drawAtOnce(): void {
    if (this.urgent) return;
    if (this.echoed) this.writeAbove('');
    this.urgent = true;
    this.cancelDraw?.();
    this.cancelDraw = this.time.after(0, this.draw);
  }

  /** Drawing a large dashboard takes longer than a key should, so a plain character can go straight out. */
  echo(character: string): void {
    if (this.urgent) return;
    this.echoed = true;
    this.tty.write(character);
  }

  /** Takes away all that is redrawn. */
  blank(finished: string): Promise<void> {
    this.show(finished, undefined);
    return new Promise((painted) => this.time.after(INK_DELAY_MS, painted));
  }

  close(finished: string): void {
    this.show(finished, undefined);
    this.ink.unmount();
  }

  private screen(view: View | undefined) {
    const light = view && { ...view, dashboard: this.standIns.for(view.dashboard) };
    return <Screen view={light} onWriter={(write) => (this.writer = write)} />;
  }
}
