// What the experiments share: their surroundings, their options, and a small chart.
import { parseArgs } from 'node:util';
import { messageOf, UsageError, UserError } from '../base/errors.ts';
import { largest } from '../base/numbers.ts';
import { parseCount } from '../base/sizes.ts';
import { table } from '../base/text.ts';

export interface LabHost {
  signal: AbortSignal;
  progress(label: string, share: number | undefined): void;
  read(path: string, progress: (share: number) => void): AsyncIterable<string> | Iterable<string>;
  /** Returns the way to write a log, or refuses to replace a host file that is none. */
  log(path: string, force: boolean): (text: string) => Promise<void>;
}

export interface Outcome {
  json: unknown;
  lines: string[];
}

export interface Options {
  seed: number;
  has(name: string): boolean;
  all(name: string): string[];
  /** Reads an option with `parse`; without a fallback, it is required. */
  get<T>(name: string, parse: (text: string, what: string) => T, fallback?: string): T;
}

export interface Experiment {
  /** Names of options that take a value, and of those that do not. */
  values: string[];
  switches?: string[];
  run(options: Options, host: LabHost): Promise<Outcome>;
}

export function parseOptions(args: string[], { values, switches = [] }: Experiment): Options {
  const options = Object.fromEntries([
    ...[...values, 'seed'].map((name) => [name, { type: 'string', multiple: true }]),
    ...[...switches, 'json'].map((name) => [name, { type: 'boolean' }]),
  ]);
  let given: Record<string, unknown>;
  try {
    given = parseArgs({ args, options }).values;
  } catch (error) {
    throw new UsageError(messageOf(error).split(/\. |\n/)[0]);
  }
  const all = (name: string): string[] => (Array.isArray(given[name]) ? given[name] : []);
  const get: Options['get'] = (name, parse, fallback) => {
    const text = all(name).at(-1) ?? fallback;
    if (text === undefined) throw new UsageError(`--${name} is required`);
    try {
      return parse(text, `--${name}`);
    } catch (error) {
      throw error instanceof UserError ? new UsageError(error.message) : error;
    }
  };
  return {
    seed: get('seed', (text, what) => parseCount(text, what, 0, 2 ** 32 - 1), '1'),
    has: (name) => name in given,
    all,
    get,
  };
}

/** Exactly one of two options must be given. Returns whether it is the first. */
export function either(options: Options, first: string, second: string): boolean {
  if (options.has(first) === options.has(second)) throw new UsageError(`give either --${first} or --${second}`);
  return options.has(first);
}

/** Lets the screen and Ctrl-C have a turn during a long run. */
export async function breathe(host: LabHost, label: string, share: number): Promise<void> {
  host.progress(label, share);
  await new Promise(setImmediate);
  host.signal.throwIfAborted();
}

/** A table with a bar after each row but the heading. */
export function charted(rows: (string | number)[][], values: number[], width = 24): string[] {
  const peak = largest(values) || 1;
  const text = table(rows);
  const widest = largest(text.map((row) => row.length));
  return text.map((row, index) =>
    index ? `${row.padEnd(widest)}  ${'#'.repeat(Math.ceil((values[index - 1] * width) / peak))}`.trimEnd() : row,
  );
}
