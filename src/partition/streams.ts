// Text streams between commands.
import { UserError } from '../base/errors.ts';
import { Condition, Interrupted } from '../base/interrupt.ts';
import { SIGPIPE } from '../base/signals.ts';
import { MB } from '../base/sizes.ts';

const PIPE_BUFFER = 64 * 1024;
const LONGEST_LINE = MB;
/** The most that `$(…)`, sort, or any other command that keeps all its input, may hold. */
const MOST_HELD = 16 * MB;

export interface Output {
  kind: 'terminal' | 'null' | 'other';
  /** The file that it writes, if it is one. */
  path?: string;
  /** A promise means that the reader is behind, and the writer should wait. */
  write(text: string, signal: AbortSignal): void | Promise<void>;
}

export const NULL_OUTPUT: Output = { kind: 'null', write: () => {} };

export function checkHeld(length: number): void {
  if (length > MOST_HELD) throw new UserError('more than 16M of text would have to be held in memory');
}

/** Joins text that may be large, checking its size before it is made. */
export function joinHeld(parts: string[], separator = ''): string {
  checkHeld(parts.reduce((length, part) => length + part.length + separator.length, 0));
  return parts.join(separator);
}

export class Collector implements Output {
  readonly kind = 'other';
  text = '';
  private readonly around: number;

  /** `around` is what the collectors outside this one hold. */
  constructor(around = 0) {
    this.around = around;
  }

  get held(): number {
    return this.around + this.text.length;
  }

  write(text: string): void {
    checkHeld(this.held + text.length);
    this.text += text;
  }
}

/** Gives the next piece of text, or undefined at the end. */
export type Source = (signal: AbortSignal) => Promise<string | undefined>;

export class Input {
  private buffer = '';
  private readonly source: Source;

  constructor(source: Source) {
    this.source = source;
  }

  static of(text: string): Input {
    const input = new Input(async () => undefined);
    input.buffer = text;
    return input;
  }

  async read(signal: AbortSignal): Promise<string | undefined> {
    const { buffer } = this;
    this.buffer = '';
    return buffer || this.source(signal);
  }

  /** One line with its newline, which only the last may lack. What follows it stays for the next reader. */
  async readLine(signal: AbortSignal): Promise<string | undefined> {
    let end = this.buffer.indexOf('\n');
    while (end < 0) {
      if (this.buffer.length > LONGEST_LINE) throw new UserError('a line is longer than the limit of 1M');
      const more = await this.source(signal);
      if (more === undefined) break;
      if (more.includes('\n')) end = this.buffer.length + more.indexOf('\n');
      this.buffer += more;
    }
    const line = end < 0 ? this.buffer : this.buffer.slice(0, end + 1);
    this.buffer = this.buffer.slice(line.length);
    return line || undefined;
  }
}

export class Pipe implements Output {
  readonly kind = 'other';
  readonly input = new Input((signal) => this.take(signal));
  private buffer = '';
  private writerGone = false;
  private readerGone = false;
  private readonly changed = new Condition();

  async write(text: string, signal: AbortSignal): Promise<void> {
    while (this.buffer.length >= PIPE_BUFFER && !this.readerGone) await this.changed.wait(signal);
    if (this.readerGone) throw new Interrupted(SIGPIPE);
    this.buffer += text;
    this.changed.notify();
  }

  closeWriter(): void {
    this.writerGone = true;
    this.changed.notify();
  }

  closeReader(): void {
    this.readerGone = true;
    this.changed.notify();
  }

  private async take(signal: AbortSignal): Promise<string | undefined> {
    while (!this.buffer && !this.writerGone) await this.changed.wait(signal);
    const { buffer } = this;
    this.buffer = '';
    this.changed.notify();
    return buffer || undefined;
  }
}
