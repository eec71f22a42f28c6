// Runs the console on the host's terminal.
import { emitKeypressEvents } from 'node:readline';
import { render } from 'ink';
import type { OpenLink } from '../link/link.ts';
import { Console } from './console.ts';
import { dashboardRows, layoutFor, mapCells } from './dashboard.ts';
import { Screen, type View } from './screen.tsx';
import { statusLine } from './status-line.ts';

const BRACKETED_PASTE = { on: '\x1b[?2004h', off: '\x1b[?2004l' };
const CLEAR_SCREEN = '\x1b[H\x1b[2J';
const SHOW_CURSOR = '\x1b[?25h';
const LOOK_MS = { closed: 1000, open: 250 };
/** Drawing takes at most this share of the time, which leaves the rest for keys and the machine. */
const DRAWING_SHARE = 0.25;

export interface TerminalOptions {
  greeting: string[];
  history: string[];
  remember(line: string, complain: (problem: string) => void): void;
  signal: AbortSignal;
}

export interface Ending {
  status: number;
  reason?: string;
}

export async function runTerminal(openLink: OpenLink, options: TerminalOptions): Promise<Ending> {
  const { stdin, stdout } = process;
  const size = () => ({ columns: stdout.columns || 80, rows: stdout.rows || 24 });
  let writeAbove = (_: string): void => {};
  const screen = (view: View | undefined) => <Screen view={view} onWriter={(write) => (writeAbove = write)} />;
  let end = (_: Ending): void => {};
  const ended = new Promise<Ending>((resolve) => (end = resolve));
  let [drawn, nextDraw, lastLook, width] = ['', 0, 0, size().columns];
  let timer: NodeJS.Timeout | undefined;
  let urgent = false;
  /** Set while the terminal shows typed characters that Ink has not drawn. */
  let echoed = false;

  const layout = () => layoutFor(size().columns, size().rows, shell.picture?.freeLists.length ?? 1);
  const draw = (): void => {
    const start = performance.now();
    const { picture, editor, trend, scrollback } = shell;
    const view: View = {
      dashboard: shell.dashboard && picture ? dashboardRows(picture, trend.samples, layout()) : [],
      before: shell.prompt + editor.before,
      after: editor.after,
      status: statusLine(shell, size().columns),
      ...size(),
    };
    const finished = scrollback.take();
    if (finished) writeAbove(finished);
    if (JSON.stringify(view) !== drawn) ink.rerender(screen(view));
    [drawn, timer, urgent, echoed] = [JSON.stringify(view), undefined, false, false];
    nextDraw = start + Math.max(16, (performance.now() - start) / DRAWING_SHARE);
    shell.link.resume();
  };
  const redraw = (): void => {
    timer ??= setTimeout(draw, Math.max(0, nextDraw - performance.now()));
  };
  const look = (): void => {
    lastLook = performance.now();
    shell.link.send({ type: 'look', cells: shell.dashboard ? mapCells(layout()) : 0 });
  };
  const shell: Console = new Console(openLink, {
    history: options.history,
    remember: (line) => options.remember(line, (problem) => shell.scrollback.line(problem)),
    redraw,
    look,
    clear() {
      shell.scrollback.forget();
      writeAbove(CLEAR_SCREEN);
    },
    end: (status, reason) => end({ status, reason }),
  });

  /** A narrower terminal rewraps what was drawn, so the only safe way on is to draw the whole screen again. */
  const resized = (): void => {
    shell.link.send({ type: 'terminal', ...size() });
    look();
    draw();
    if (size().columns < width) writeAbove(CLEAR_SCREEN + shell.scrollback.tail(size().rows));
    width = size().columns;
  };
  const pressed: Console['press'] = (text, key) => {
    const line = shell.prompt + shell.editor.text;
    shell.press(text, key);
    const typed = shell.prompt + shell.editor.before;
    // Drawing a large dashboard takes longer than a key should, so a plain character at the end goes straight out.
    if (
      !urgent &&
      text &&
      typed === line + text &&
      !shell.editor.after &&
      typed.length < size().columns - 1 &&
      /^[ -~]+$/.test(typed)
    ) {
      echoed = true;
      stdout.write(text);
      return;
    }
    if (urgent) return;
    if (echoed) writeAbove('');
    urgent = true;
    clearTimeout(timer);
    timer = setTimeout(draw, 0);
  };
  const lost = (): void => end({ status: 129 });

  const takeTerminal = (): void => {
    // Node skips a mode that it believes is set, and the host's shell may have changed it.
    stdin.setRawMode(false).setRawMode(true);
    stdout.write(BRACKETED_PASTE.on);
  };
  const giveTerminalBack = (): void => {
    stdout.write(BRACKETED_PASTE.off + SHOW_CURSOR);
    stdin.setRawMode(false);
  };
  const stopped = (): void => {
    ink.rerender(screen(undefined));
    // Ink paints a moment after it is asked.
    setTimeout(() => {
      giveTerminalBack();
      process.kill(process.pid, 'SIGSTOP');
    }, 20);
  };
  const continued = (): void => {
    takeTerminal();
    drawn = '';
    resized();
  };

  takeTerminal();
  process.on('SIGTSTP', stopped).on('SIGCONT', continued);
  const ink = render(screen(undefined), { exitOnCtrlC: false, patchConsole: false, maxFps: 1000 });
  for (const line of options.greeting) shell.scrollback.line(line || ' ');
  resized();
  emitKeypressEvents(stdin);
  stdin.on('keypress', pressed).on('end', lost).on('error', lost).resume();
  stdout.on('resize', resized).on('error', lost);
  options.signal.addEventListener('abort', () => end({ status: options.signal.reason.status }));
  const looking = setInterval(() => {
    if (shell.dashboard || performance.now() - lastLook > LOOK_MS.closed - LOOK_MS.open / 2) look();
  }, LOOK_MS.open);

  const ending = await ended;
  clearInterval(looking);
  stdin.off('keypress', pressed).pause();
  stdout.off('resize', resized);
  await shell.link.close();
  clearTimeout(timer);
  writeAbove(shell.scrollback.take());
  ink.rerender(screen(undefined));
  ink.unmount();
  process.off('SIGTSTP', stopped).off('SIGCONT', continued);
  giveTerminalBack();
  return ending;
}
