// The program on a pseudo-terminal, drawn by a real terminal emulator. `script` from util-linux provides the terminal.
// The bench, the tests and the README's picture all drive it this way.
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import xterm from '@xterm/headless';
import { shellQuote } from '../../src/base/text.ts';
import { PROGRAM } from '../bench/timing.ts';

export const hasTerminal = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');

const PATIENCE_MS = 15_000;

/** `after` is a command to run on the same terminal once the program has ended. */
export function openTerminal(args: string[], { columns = 80, rows = 24, env = {}, after = ':' } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'aixsim-terminal-'));
  const terminal = new xterm.Terminal({ cols: columns, rows, scrollback: 5000, allowProposedApi: true });
  const words = [process.execPath, PROGRAM, ...args].map(shellQuote).join(' ');
  const program = `sh -c 'echo $$ > ${folder}/pid; exec "$@"' sh ${words}`;
  const line = `stty cols ${columns} rows ${rows}; tty > ${folder}/tty; ${program}; status=$?; ${after}; exit $status`;
  const child = spawn('script', ['-qfec', line, '/dev/null'], {
    env: { ...process.env, TERM: 'xterm-256color', SHELL: '/bin/sh', NO_COLOR: '', ...env },
  });
  let raw = '';
  child.on('close', () => rmSync(folder, { recursive: true })).stdin.on('error', () => {});
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    raw = (raw + text).slice(-200_000);
    terminal.write(text);
  });
  const buffer = () => terminal.buffer.active;
  const row = (number: number, end?: number): string =>
    buffer().getLine(number)?.translateToString(false, 0, end) ?? '';
  const textFrom = (first: number): string =>
    Array.from({ length: buffer().length - first }, (_, index) => row(first + index).trimEnd())
      .join('\n')
      .trimEnd();
  const screen = (): string => textFrom(buffer().baseY);
  const noted = (name: string): string => readFileSync(join(folder, name), 'utf8').trim();

  /** Resolves once the screen matches. */
  const until = (test: RegExp | (() => boolean)): Promise<void> =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`the screen never showed ${test}:\n${screen()}`)), PATIENCE_MS);
      const check = (): void => {
        if (!(test instanceof RegExp ? test.test(screen()) : test())) return;
        clearTimeout(timer);
        listener.dispose();
        resolve();
      };
      const listener = terminal.onWriteParsed(check);
      check();
    });

  return {
    terminal,
    child,
    screen,
    until,
    exited: new Promise((resolve) => child.on('close', resolve)),
    type: (keys: string) => child.stdin.write(keys),
    everything: () => textFrom(0),
    raw: () => raw,
    /** Runs stty on the terminal, as another program there would. */
    stty: (...words: string[]) => spawnSync('stty', ['-F', noted('tty'), ...words], { encoding: 'utf8' }).stdout,
    pid: () => Number(noted('pid')),
    beforeCursor: () => row(buffer().baseY + buffer().cursorY, buffer().cursorX),
    resize(newColumns: number, newRows: number): void {
      terminal.resize(newColumns, newRows);
      spawnSync('stty', ['-F', noted('tty'), 'cols', String(newColumns), 'rows', String(newRows)]);
    },
  };
}
