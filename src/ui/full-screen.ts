// Draws a full-screen program on the terminal's alternate screen, which leaves the scrollback as it was.

import { printable } from '../base/text.ts';
import type { ScreenFrame } from '../commands/command.ts';
import type { Size, Tty } from './tty.ts';

const [ENTER, LEAVE] = ['\x1b[?1049h', '\x1b[?1049l'];
const [HIDE_CURSOR, SHOW_CURSOR] = ['\x1b[?25l', '\x1b[?25h'];
/** With wrapping off, a row that is too long for the terminal is cut. */
export const [NO_WRAP, WRAP] = ['\x1b[?7l', '\x1b[?7h'];

const at = (row: number, column = 0): string => `\x1b[${row + 1};${column + 1}H`;

function painted({ rows, cursor, marked }: ScreenFrame, size: Size): string {
  const body = Array.from({ length: size.rows }, (_, row) => {
    const text = printable(rows[row] ?? '')
      .replace(/[\n\t]/g, ' ')
      .slice(0, size.columns);
    if (marked?.row !== row) return `${at(row)}\x1b[2K${text}`;
    const [start, end] = [marked.column, marked.column + marked.length];
    return `${at(row)}\x1b[2K${text.slice(0, start)}\x1b[7m${text.slice(start, end)}\x1b[27m${text.slice(end)}`;
  });
  return HIDE_CURSOR + NO_WRAP + body.join('') + WRAP + (cursor ? at(cursor.row, cursor.column) + SHOW_CURSOR : '');
}

export class AlternateScreen {
  private state: 'off' | 'opening' | 'on' = 'off';
  private frame: ScreenFrame | undefined;

  /** `vacate` takes the prompt away, and resolves once that has been drawn. */
  constructor(
    private readonly tty: Tty,
    private readonly vacate: () => Promise<void>,
  ) {}

  show(frame: ScreenFrame): void {
    this.frame = frame;
    if (this.state === 'on') this.tty.write(painted(frame, this.tty.size()));
    if (this.state !== 'off') return;
    this.state = 'opening';
    void this.vacate().then(() => {
      if (this.state !== 'opening' || !this.frame) return;
      this.state = 'on';
      this.tty.write(ENTER + painted(this.frame, this.tty.size()));
    });
  }

  leave(): void {
    if (this.state === 'on') this.tty.write(LEAVE + SHOW_CURSOR);
    this.state = 'off';
  }
}
