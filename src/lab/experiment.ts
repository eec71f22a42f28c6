// What the experiments share: their surroundings, their options, and a small chart.
import { UsageError, UserError } from '../base/errors.ts';
import { nextTurn, type Time } from '../base/host.ts';
import { largest } from '../base/numbers.ts';
import { parseCount } from '../base/sizes.ts';
import { splitAssignment, table } from '../base/text.ts';

export interface LabHost {
  time: Time;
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

function givenIn(args: string[], values: string[], switches: string[]): Map<string, string[]> {
  const given = new Map<string, string[]>();
  for (let at = 0; at < args.length; at++) {
    if (!args[at].startsWith('-')) throw new UsageError(`Unexpected argument '${args[at]}'`);
    const [option, joined] = splitAssignment(args[at]);
    const name = option.replace(/^--/, '');
    const takesValue = values.includes(name);
    if (!takesValue && !switches.includes(name)) throw new UsageError(`Unknown option '${option}'`);
    if (!takesValue && joined !== undefined) throw new UsageError(`Option '${option}' does not take an argument`);
    const value = takesValue ? (joined ?? args[++at]) : '';
    if (value === undefined || value.startsWith('--'))
      throw new UsageError(`Option '${option} <value>' argument missing`);
    given.set(name, [...(given.get(name) ?? []), value]);
  }
  return given;
}

export function parseOptions(args: string[], { values, switches = [] }: Experiment): Options {
  const given = givenIn(args, [...values, 'seed'], [...switches, 'json']);
  const all = (name: string): string[] => given.get(name) ?? [];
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
    has: (name) => given.has(name),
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
  await nextTurn(host.time);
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
