// xterm.js as the terminal that the shell is drawn on.
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import '@xterm/xterm/css/xterm.css';
import type { Tty, TtyListener } from '../../ui/tty.ts';
import { EventEmitter } from './node-stubs.ts';

const THEME = {
  background: '#10151b',
  foreground: '#d8dee6',
  cursor: '#7fd1a8',
  selectionBackground: '#35506e',
  red: '#f0717a',
  green: '#7fd1a8',
  yellow: '#e8c46f',
  blue: '#6cb2f2',
  magenta: '#c79bf0',
  cyan: '#62cfd8',
};
const FONTS = '"Cascadia Mono", Consolas, Menlo, "DejaVu Sans Mono", monospace';
/** Browsers keep these with Ctrl for themselves, so here they go with Alt. */
const WITH_ALT: Record<string, string> = { KeyT: '\x14', KeyW: '\x17', KeyN: '\x0e' };
const BRACKETED_PASTE = { on: '\x1b[?2004h', off: '\x1b[?2004l' };

/** Large enough to read, and small enough for AIX's 80 columns. */
const fontSizeFor = ({ clientWidth }: HTMLElement): number =>
  Math.max(7, Math.min(Math.floor(clientWidth / 52), innerWidth > 1600 ? 17 : 15));

export class PageTerminal implements Tty {
  readonly coloured = true;
  readonly streams: Tty['streams'];
  private readonly xterm: Terminal;

  constructor(holder: HTMLElement) {
    const xterm = new Terminal({
      convertEol: true,
      scrollback: 5000,
      theme: THEME,
      fontFamily: FONTS,
      fontSize: fontSizeFor(holder),
      lineHeight: 1.1,
    });
    this.xterm = xterm;
    const fitter = new FitAddon();
    xterm.loadAddon(fitter);
    xterm.open(holder);
    xterm.attachCustomKeyEventHandler((event) => this.isForShell(event));
    fitter.fit();
    new ResizeObserver(() => {
      xterm.options.fontSize = fontSizeFor(holder);
      fitter.fit();
    }).observe(holder);
    const write = (text: string, done?: () => void): void => xterm.write(text, done);
    const stdout = Object.assign(new EventEmitter(), { isTTY: true, writableLength: 0, write }, this.size());
    xterm.onResize(() => Object.assign(stdout, this.size()).emit('resize'));
    this.streams = { stdout, stderr: stdout, stdin: new EventEmitter() } as unknown as Tty['streams'];
  }

  /** Whether a program such as vi has the whole screen. */
  get isTaken(): boolean {
    return this.xterm.buffer.active.type === 'alternate';
  }

  size() {
    return { columns: this.xterm.cols, rows: this.xterm.rows };
  }

  write(text: string): void {
    this.xterm.write(text);
  }

  /** Resolves once all that was written is on the screen. */
  drawn(): Promise<void> {
    return new Promise((done) => this.xterm.write('', done));
  }

  take({ typed, resized }: TtyListener): () => void {
    const listening = [this.xterm.onData(typed), this.xterm.onResize(resized)];
    this.write(BRACKETED_PASTE.on);
    return () => {
      for (const one of listening) one.dispose();
      this.write(BRACKETED_PASTE.off);
    };
  }

  /** Gathers what is typed until the function that it returns is called. */
  collect(): () => string {
    let typed = '';
    const listening = this.xterm.onData((text) => (typed += text));
    return () => {
      listening.dispose();
      return typed;
    };
  }

  /** For when no shell has the keyboard. Never resolves if the signal comes first. */
  enter(signal: AbortSignal): Promise<void> {
    return new Promise((pressed) => {
      const listening = this.xterm.onData((text) => {
        if (text !== '\r') return;
        listening.dispose();
        pressed();
      });
      signal.addEventListener('abort', () => listening.dispose());
    });
  }

  reset(): void {
    this.write('\x1bc');
  }

  focus(): void {
    this.xterm.focus();
  }

  press(sequence: string): void {
    this.xterm.input(sequence);
  }

  paste(text: string): void {
    this.xterm.paste(text);
  }

  /** A key that is not for the shell is left to the browser, which copies, pastes or moves the focus. */
  private isForShell(event: KeyboardEvent): boolean {
    const { ctrlKey, altKey, shiftKey, code, key, type } = event;
    const copies = ctrlKey && !altKey && code === 'KeyC' && (shiftKey || this.xterm.hasSelection());
    const replaced = altKey && !ctrlKey ? WITH_ALT[code] : undefined;
    if (type === 'keydown' && (copies || replaced)) {
      event.preventDefault();
      if (replaced) this.press(replaced);
      else if (document.execCommand('copy')) this.xterm.clearSelection();
    }
    const pastes = ctrlKey && !altKey && code === 'KeyV';
    return !(copies || replaced || pastes || ['F5', 'F6', 'F11', 'F12'].includes(key) || (key === 'Tab' && shiftKey));
  }
}
