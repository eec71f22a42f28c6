// What a command is, and what it is given. It waits only on its streams and on simulated time.
import { UserError } from '../base/errors.ts';
import type { Login } from '../machine/processes/login.ts';
import type { Machine } from '../machine/state.ts';
import type { Files } from '../partition/files.ts';
import type { Partition } from '../partition/partition.ts';
import type { Input, Output } from '../partition/streams.ts';

export interface Command {
  name: string;
  aliases?: string[];
  /** Where AIX keeps it. A command without a folder is part of the shell or of the simulator. */
  folder?: '/usr/bin' | '/usr/sbin' | '/usr/samples/kernel';
  /** The one level that has it, if the others do not. */
  level?: string;
  rootOnly?: boolean;
  /** One line for each form, without the command's name. One that starts with a space continues the last. */
  synopsis: string[];
  summary: string;
  manual?: string;
  /** Words for Tab to offer after the words so far. */
  complete?(words: string[], partition: Partition): string[];
  /** Resolves to the exit status; nothing means 0. */
  run(context: Context): Promise<unknown>;
}

export const ROOT_TOOL = { folder: '/usr/sbin', rootOnly: true } as const;

export interface JobInfo {
  pid: number;
  /** Given for a sandbox's processes. */
  ppid?: number;
  name?: string;
  text: string;
  user: string;
  startedAt: number;
}

/** A shell with no terminal, on another partition. */
export interface Subshell {
  run(commands: string, signal: AbortSignal): Promise<{ status: number; stdout: string; stderr: string }>;
  close(): Promise<void>;
}

export interface ScreenSize {
  rows: number;
  columns: number;
}

/** All that a full-screen program shows. Rows are plain text; one stretch may be marked. */
export interface ScreenFrame {
  rows: string[];
  cursor?: { row: number; column: number };
  marked?: { row: number; column: number; length: number };
  /** Names what ending the program now would lose. */
  unsaved?: string;
}

/** The whole terminal, until `close` gives the prompt back. */
export interface FullScreen {
  size(): ScreenSize;
  show(frame: ScreenFrame): void;
  /** The next key's name, or `resize`. */
  key(signal: AbortSignal): Promise<string>;
  close(): void;
}

/** A list to choose from. A row without a state is a heading. */
export interface Menu {
  title: string;
  rows: { text: string; state?: 'open' | 'done' }[];
  /** The row that is chosen at first. */
  start: number;
  legend: string;
}

/** What a shell with a person at it can do besides print. */
export interface Terminal {
  hint(text: string): void;
  /** A line from the shell itself, such as a job's number. */
  notify(text: string): void;
  progress(label: string, share: number | undefined): void;
  size(): ScreenSize;
  takeScreen(): FullScreen;
  /** Shows a prompt and waits for one key. */
  readKey(prompt: string, signal: AbortSignal): Promise<string>;
  /** Resolves to the index of the chosen row, if one is chosen. */
  choose(menu: Menu, signal: AbortSignal): Promise<number | undefined>;
  clear(): void;
  toggleDashboard(): void;
  explainDashboard(): void;
  history(): readonly string[];
}

/** What a command may ask of the shell that runs it. */
export interface ShellAccess {
  /** True for a shell inside what-if or a drill's check, which must not reach the store. */
  readonly rehearsal: boolean;
  readonly terminal: Terminal | undefined;
  /** The names of the commands that AIX keeps in a folder. */
  programsIn(folder: string): string[];
  backgroundJobs(): JobInfo[];
  /** The command's environment. */
  exported(): Map<string, string>;
  /** What a program that is started now inherits: from this shell, or from a fresh login of another user. */
  login(other?: string): Login;
  /** Goes on in the background after the command has returned, as a daemon does. */
  detach(text: string, work: (signal: AbortSignal) => Promise<void>): void;
  /** Advice for a person at the prompt. Batch mode drops it, as it does progress. */
  hint(text: string): void;
  progress(label: string, share: number | undefined): void;
  /** Adds a finished process's CPU time, in microseconds, to what `time` reports. */
  charge(user: number, system: number): void;
  subshell(partition: Partition): Subshell;
}

export interface Context {
  readonly command: Command;
  /** The name that it was called by. */
  readonly name: string;
  readonly args: string[];
  readonly partition: Partition;
  readonly m: Machine;
  readonly files: Files;
  readonly user: string;
  /** The process ID of the background job that it belongs to. */
  readonly jobPid: number | undefined;
  readonly shell: ShellAccess;
  readonly signal: AbortSignal;
  readonly stdin: Input;
  readonly stdout: Output;
  out(text: string): Promise<void>;
  err(text: string): Promise<void>;
  /** Counts work done without waiting. Now and then that lets a tick pass, so that the command can be interrupted. */
  pace(effort: number): Promise<void>;
  sleep(seconds: number): Promise<void>;
  /** Runs a program or script as a child, with the same streams unless others are given. Resolves to its exit status. */
  runProgram(words: string[], streams?: { stdin?: Input; stdout?: Output }): Promise<number>;
  /** Waits for host work, such as an import, with simulated time stopped. */
  hold<T>(work: Promise<T>): Promise<T>;
}

/** A command in one line. `names` holds its name, and then its aliases. */
export function defineCommand<C extends Context = Context>(
  names: string,
  synopsis: string,
  summary: string,
  run: (context: C) => unknown,
) {
  const [name, ...aliases] = names.split(' ');
  return { name, aliases, synopsis: [synopsis], summary, run: async (context: C) => run(context) };
}

export const program = (...definition: Parameters<typeof defineCommand<Context>>): Command => ({
  ...defineCommand(...definition),
  folder: '/usr/bin',
});

/** A command's `run` whose code is loaded only when it is first used, which keeps start-up quick. */
export const onDemand =
  <Name extends string, C extends Context = Context>(
    load: () => Promise<Record<NoInfer<Name>, (context: NoInfer<C>) => unknown>>,
    name: Name,
  ) =>
  async (context: C): Promise<unknown> =>
    (await context.hold(load()))[name](context);

export function requireRoot(context: Context): void {
  if (context.user !== 'root') throw new UserError('You must have root authority to run this command.');
}

/** Asks a yes/no question. The end of the input is a no. */
export async function confirm(context: Context, question: string): Promise<boolean> {
  await context.out(`${question} yes/no${context.stdout.kind === 'terminal' ? ' ' : '\n'}`);
  return /^y(es)?$/i.test((await context.stdin.readLine(context.signal))?.trim() ?? '');
}

export const administrative = (...definition: Parameters<typeof program>): Command => ({
  ...program(...definition),
  folder: '/usr/sbin',
});
