// The interactive shell on a terminal: joins the console's state to the keyboard, the display and the machine.
import type { Time } from '../base/host.ts';
import type { OpenLink } from '../link/link.ts';
import { Console } from './console.ts';
import { dashboardRows, mapCells } from './dashboard/dashboard.ts';
import { Display } from './display.tsx';
import { AlternateScreen } from './full-screen.ts';
import { KeyReader } from './keys.ts';
import { useColour } from './paint.ts';
import { statusLine } from './status-line.ts';
import type { Tty } from './tty.ts';

const CLEAR_SCREEN = '\x1b[H\x1b[2J';
const LOOK_MS = { closed: 1000, open: 250 };

export interface TerminalOptions {
  tty: Tty;
  time: Time;
  greeting: string[];
  /** A command to run at once, as if it had been typed. */
  first?: string;
  /** Is given a way to enter lines for the user. */
  opened?(type: (line: string) => void): void;
  history: string[];
  remember(line: string, complain: (problem: string) => void): void;
  signal: AbortSignal;
}

export interface Ending {
  status: number;
  reason?: string;
}

class TerminalShell {
  private readonly options: TerminalOptions;
  private readonly display: Display;
  private readonly console: Console;
  private readonly alternate: AlternateScreen;
  private readonly keys = new KeyReader();
  private readonly giveKeyboardBack: () => void;
  private width: number;
  private height = 0;
  private lastLook = 0;
  private cancelLook = (): void => {};
  private closed = false;

  constructor(openLink: OpenLink, options: TerminalOptions, end: (ending: Ending) => void) {
    const { tty, time, history, greeting, signal } = options;
    this.options = options;
    this.width = tty.size().columns;
    this.giveKeyboardBack = tty.take({
      typed: (text) => this.typed(text),
      resized: () => this.resized(),
      suspended: () => {
        this.alternate.leave();
        return this.vacate();
      },
      resumed: () => this.resized(),
      lost: () => end({ status: 129 }),
    });
    this.display = new Display(tty, time, () => this.draw());
    this.alternate = new AlternateScreen(tty, () => this.vacate());
    this.console = new Console(openLink, {
      history,
      remember: (line) => options.remember(line, (problem) => this.console.scrollback.line(problem)),
      redraw: () => this.display.drawSoon(),
      screenChanged: () => this.screenChanged(),
      look: () => this.look(),
      clear: () => this.clear(),
      end: (status, reason) => end({ status, reason }),
    });
    signal.addEventListener('abort', () => end({ status: signal.reason.status }));
    for (const line of greeting) this.console.scrollback.line(line || ' ');
    this.resized();
    this.keepLooking();
    options.opened?.((line) => this.console.type(line));
    if (options.first) this.console.enter(options.first);
  }

  async close(): Promise<void> {
    this.closed = true;
    this.cancelLook();
    await this.console.link.close();
    this.alternate.leave();
    this.display.close(this.console.scrollback.take());
    this.giveKeyboardBack();
  }

  private vacate(): Promise<void> {
    return this.display.blank(this.console.scrollback.take());
  }

  private screenChanged(): void {
    const { frame } = this.console;
    if (frame) this.alternate.show(frame);
    else {
      this.alternate.leave();
      this.fitWidth();
    }
  }

  /** While a program has the screen, the output of other jobs waits. */
  private draw(): void {
    if (this.console.frame) {
      this.display.postpone();
      return;
    }
    const { picture, dashboard, prompt, editor, explained, scrollback, link } = this.console;
    const size = this.options.tty.size();
    this.display.show(scrollback.take(), {
      dashboard: dashboard && picture?.history ? dashboardRows(picture, size, explained) : [],
      menu: this.console.menu?.view(size.rows),
      before: prompt + editor.before,
      after: editor.after,
      status: statusLine(this.console, size.columns),
      ...size,
    });
    link.resume();
  }

  private clear(): void {
    this.console.scrollback.forget();
    this.display.writeAbove(CLEAR_SCREEN);
  }

  /** Asks the machine for the figures of the status line, and of the dashboard if it is open. */
  private look(): void {
    this.lastLook = this.options.time.elapsed();
    const { link, dashboard, picture, explained } = this.console;
    link.send({ type: 'look', cells: dashboard ? mapCells(picture, this.options.tty.size(), explained) : 0 });
  }

  private keepLooking(): void {
    const { time } = this.options;
    if (this.console.dashboard || time.elapsed() - this.lastLook > LOOK_MS.closed - LOOK_MS.open / 2) this.look();
    this.cancelLook = time.after(LOOK_MS.open, () => this.keepLooking());
  }

  private resized(): void {
    const size = this.options.tty.size();
    this.console.link.send({ type: 'terminal', ...size });
    this.look();
    if (!this.console.frame) this.fitWidth();
  }

  /** A narrower terminal rewraps what was drawn, and a shorter one cuts it, so the only safe way on is to draw the whole screen again. */
  private fitWidth(): void {
    const size = this.options.tty.size();
    this.draw();
    if (size.columns < this.width || size.rows < this.height)
      this.display.writeAbove(CLEAR_SCREEN + this.console.scrollback.tail(size.rows));
    this.width = size.columns;
    this.height = size.rows;
  }

  private typed(text: string): void {
    const { editor } = this.console;
    for (const key of this.closed ? [] : this.keys.read(text)) {
      const before = editor.after ? undefined : this.console.prompt + editor.text;
      this.console.press(key);
      if (this.console.frame) continue;
      const line = this.console.prompt + editor.before;
      const appended = before !== undefined && line === before + key.sequence && !editor.after;
      if (appended && line.length < this.width - 1 && /^[ -~]+$/.test(line)) this.display.echo(key.sequence);
      else this.display.drawAtOnce();
    }
  }
}

export async function runTerminal(openLink: OpenLink, options: TerminalOptions): Promise<Ending> {
  useColour(options.tty.coloured);
  let shell: TerminalShell | undefined;
  const ending = await new Promise<Ending>((end) => {
    shell = new TerminalShell(openLink, options, end);
  });
  await shell?.close();
  return ending;
}
