import type { Options } from 'yargs';

/** A subcommand's options as given: text for those that take a value, and true for switches. */
export interface Given {
  words: string[];
  /** What follows `--`. */
  rest: string[];
  text: Record<string, string | undefined>;
  all(name: string): string[];
  has(name: string): boolean;
}

export interface Subcommand {
  /** What follows its name. */
  usage: string;
  summary: string;
  notes?: string;
  examples: [command: string, what: string][];
  options: Record<string, Options>;
  /** The least and the most words that it takes. */
  words: [number, number];
  /** What shell completion offers for its first word. */
  choices?: string[];
  /** For a subcommand that reads its own options. */
  raw?: boolean;
  load(): Promise<(given: Given) => Promise<unknown> | unknown>;
}
