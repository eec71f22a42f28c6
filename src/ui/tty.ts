// The terminal that the shell is drawn on.
import type { RenderOptions } from 'ink';

export interface Size {
  columns: number;
  rows: number;
}

export interface TtyListener {
  typed(text: string): void;
  resized(): void;
  /** The program is about to be stopped. Resolves once the screen may be left to others. */
  suspended(): Promise<void>;
  resumed(): void;
  lost(): void;
}

export interface Tty {
  /** Where Ink is to draw. */
  streams: Required<Pick<RenderOptions, 'stdin' | 'stdout' | 'stderr'>>;
  coloured: boolean;
  size(): Size;
  write(text: string): void;
  /** Takes the keyboard. Returns the way to give it back. */
  take(listener: TtyListener): () => void;
}
