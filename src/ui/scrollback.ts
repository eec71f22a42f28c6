// Finished lines on their way to the terminal, where its own scrollback keeps them.
import { printable } from '../base/text.ts';

/** Output beyond this makes its command wait for the screen. */
const BACKLOG = 16_384;
const LONGEST_PARTIAL = 1000;
const REMEMBERED = 16_384;

export class Scrollback {
  /** Output after the last newline, such as a question. */
  partial = '';
  private pending = '';
  private recent = '';

  get isBehind(): boolean {
    return this.pending.length > BACKLOG;
  }

  /** A command's output. Control characters in it are shown, never obeyed. */
  output(text: string): void {
    const all = this.partial + printable(text);
    const end = all.lastIndexOf('\n') + 1;
    this.pending += all.slice(0, end);
    this.partial = all.slice(end);
    if (this.partial.length > LONGEST_PARTIAL) this.line();
  }

  /** Ends the current line with the shell's own text. */
  line(text = ''): void {
    if (this.partial || text) this.pending += `${this.partial}${text}\n`;
    this.partial = '';
  }

  take(): string {
    const { pending } = this;
    this.pending = '';
    this.recent = (this.recent + pending).slice(-REMEMBERED);
    return pending;
  }

  /** The last lines written, for drawing the screen again. */
  tail(count: number): string {
    return this.recent
      .split('\n')
      .slice(-count - 1)
      .join('\n');
  }

  forget(): void {
    this.pending = '';
    this.recent = '';
  }
}
