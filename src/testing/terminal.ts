// The program on a pseudo-terminal, drawn by a real terminal emulator. `script` from util-linux provides the terminal.
import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import xterm from '@xterm/headless';
import { shellQuote } from '../base/text.ts';
import { packagePath } from '../store/package-files.ts';
import { scratch } from './scratch.ts';

export const hasTerminal = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');

export function openTerminal(args, { columns = 80, rows = 24, env = {}, after = '' } = {}) {
  const folder = scratch();
  const terminal = new xterm.Terminal({ cols: columns, rows, scrollback: 5000, allowProposedApi: true });
  const words = [process.execPath, packagePath('dist', 'aixsim.js'), ...args].map(shellQuote).join(' ');
  const program = `sh -c 'echo $$ > ${folder}/pid; exec "$@"' sh ${words}`;
  const line = `stty cols ${columns} rows ${rows}; tty > ${folder}/tty; ${program}; status=$?; ${after || ':'}; exit $status`;
  const child = spawn('script', ['-qfec', line, '/dev/null'], {
    env: { ...process.env, TERM: 'xterm-256color', SHELL: '/bin/sh', NO_COLOR: '', ...env },
  });
  let raw = '';
  child.stdin.on('error', () => {});
  child.stdout.setEncoding('utf8').on('data', (text) => {
    raw = (raw + text).slice(-200_000);
    terminal.write(text);
  });
  const text = (from) => {
    const buffer = terminal.buffer.active;
    const lines = Array.from({ length: buffer.length - from }, (_, row) =>
      buffer
        .getLine(from + row)
        .translateToString(true)
        .trimEnd(),
    );
    return lines.join('\n').trimEnd();
  };
  const noted = (name) => readFileSync(join(folder, name), 'utf8').trim();
  return {
    terminal,
    child,
    exited: new Promise((resolve) => child.on('close', resolve)),
    type: (keys) => child.stdin.write(keys),
    screen: () => text(terminal.buffer.active.baseY),
    everything: () => text(0),
    raw: () => raw,
    pid: () => Number(noted('pid')),
    /** The cursor's line, up to the cursor. */
    beforeCursor() {
      const buffer = terminal.buffer.active;
      return buffer.getLine(buffer.baseY + buffer.cursorY).translateToString(false, 0, buffer.cursorX);
    },
    resize(newColumns, newRows) {
      terminal.resize(newColumns, newRows);
      spawnSync('stty', ['-F', noted('tty'), 'cols', String(newColumns), 'rows', String(newRows)]);
    },
    /** Resolves once the screen matches. */
    until(test, seconds = 60) {
      const holds = () => (test instanceof RegExp ? test.test(this.screen()) : test());
      return new Promise((resolve, reject) => {
        const timer = setTimeout(
          () => reject(new Error(`the screen never showed ${test}:\n${this.screen()}`)),
          seconds * 1000,
        );
        const check = () => {
          if (!holds()) return;
          clearTimeout(timer);
          listener.dispose();
          resolve(undefined);
        };
        const listener = terminal.onWriteParsed(check);
        check();
      });
    },
  };
}
