/** Reads one kind of screen, a cleaned line at a time. */
export interface Recogniser {
  /** True if the line was its own, and whole. */
  read(line: string, words: string[]): boolean;
  /** For a line that nothing could read: the name of the screen, if it looks like a damaged line of this one. */
  claims?(line: string, words: string[]): string | false;
  /** The end of a file. */
  finish?(): void;
}
