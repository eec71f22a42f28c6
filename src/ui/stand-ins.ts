// Ink takes every character of a frame apart, which for a large dashboard is slower than a key may be. So it lays out a
// short stand-in for each row, and the row itself is put back on the way to the terminal.
import { NO_WRAP, WRAP } from './full-screen.ts';
import type { Tty } from './tty.ts';

type Stream = Tty['streams']['stdout'];

/** The codes for hidden text. Ink keeps them, and no user's text reaches it with an escape in it. */
const [OPEN, CLOSE] = ['\x1b[8m', '\x1b[28m'];
const STAND_IN = new RegExp(`${OPEN}(\\d+):\\d*${CLOSE}`.replaceAll('[', '\\['), 'g');

export class StandIns {
  private rows: string[] = [];
  private version = 0;

  /** They differ from the last whenever the rows do, so that Ink draws them again. */
  for(rows: string[]): string[] {
    if (rows.join('\n') !== this.rows.join('\n')) this.version = (this.version + 1) % 1000;
    this.rows = rows;
    return rows.map((_, row) => `${OPEN}${row}:${row === 0 ? this.version : ''}${CLOSE}`);
  }

  /** The same stream, but for what is written to it. */
  around(stream: Stream): Stream {
    // Just after a resize a row may be too long, and must still take one line.
    const restored = (text: string): string =>
      text.replace(STAND_IN, (_, row) => NO_WRAP + (this.rows[row] ?? '') + WRAP);
    const write = (text: string, done?: () => void): boolean => stream.write(restored(text), done);
    return new Proxy(stream, {
      get(target, name) {
        const value = Reflect.get(target, name);
        return name === 'write' ? write : typeof value === 'function' ? value.bind(target) : value;
      },
    });
  }
}
