// What a running command sees of its shell.

import type { CompoundList, Function as FunctionNode, ParsedScript, Statement } from 'unbash';
import type { Random } from '../base/random.ts';
import { type Command, type Context, defineCommand, type ShellAccess, type Terminal } from '../commands/command.ts';
import type { Account, Limit, Resource } from '../partition/accounts.ts';
import { Files } from '../partition/files.ts';
import type { Partition } from '../partition/partition.ts';
import type { Collector, Input, Output } from '../partition/streams.ts';
import type { Descriptors } from './descriptors.ts';
import { LimitError } from './errors.ts';
import type { Jobs } from './jobs.ts';
import type { Scope, Variables } from './variables.ts';

const MOST_NESTING = 100;
/** Work between pauses for breath, in loop turns or short writes. */
const BREATH = 1000;

export type ShellOption = 'errexit' | 'nounset' | 'xtrace' | 'noglob' | 'noclobber' | 'pipefail' | 'emacs' | 'vi';
export const OPTION_LETTERS: Record<string, ShellOption> = {
  e: 'errexit',
  u: 'nounset',
  x: 'xtrace',
  f: 'noglob',
  C: 'noclobber',
};

/** The text that a syntax tree came from. */
export interface Source {
  text: string;
  firstLine: number;
}

export interface ShellFunction {
  node: FunctionNode;
  /** The aliases when it was defined, which is when ksh expands them. */
  aliases: ReadonlyMap<string, string>;
  source: Source;
}

/** What a subshell gets a copy of. */
export interface ShellState {
  variables: Variables;
  functions: Map<string, ShellFunction>;
  /** Replaced, never changed, so that copies may share them. */
  aliases: ReadonlyMap<string, string>;
  /** Those that ulimit has set since the login, each with the login's file that did so, if one did. */
  limits: Readonly<Partial<Record<Resource, Partial<Limit> & { file?: string }>>>;
  /** Commands by condition: EXIT, ERR or a signal's name. */
  traps: Map<string, string>;
  /** $0, then the arguments. */
  positional: string[];
  status: number;
  lastJob: number | undefined;
  folder: string;
  user: string;
  /** As the files were at the login, or undefined if they were damaged. */
  account: Account | undefined;
  /** The shells that su has left waiting, which exit returns to. */
  outer: readonly ShellState[];
  options: Set<ShellOption>;
  /** In octal, once set. Files have no modes, so it is only remembered. */
  umask?: string;
  /** The machine's date when SECONDS was 0, in milliseconds. */
  startedAt: number;
}

/** Commands hold words, and words hold commands. So whatever must run more of them comes back in through this. */
export interface Interpreter {
  run(env: Environment, node: Runnable): Promise<number>;
  runSource(env: Environment, text: string, firstLine?: number): Promise<number>;
  captureOutput(env: Environment, script: ParsedScript): Promise<string>;
}

export type Runnable = Statement['command'] | CompoundList;

/** A stay on another machine, while the shell's own one waits. */
export interface Visit {
  partition: Partition;
  /** These take the place of the shell's commands of the same names. */
  commands: Builtin[];
  /** Runs each command that is typed, in place of the shell. */
  oversee?(env: Environment, text: string, run: (env: Environment) => Promise<unknown>): Promise<unknown>;
  /** The command that Tab offers. */
  expected?(): string | undefined;
}

/** What all the commands of one shell share, subshells included. */
export interface Shell {
  readonly partition: Partition;
  readonly interpreter: Interpreter;
  /** The commands by the headings that `help` shows, and by name. */
  readonly groups: Record<string, Builtin[]>;
  readonly commands: ReadonlyMap<string, Builtin>;
  readonly jobs: Jobs;
  readonly terminal: Terminal | undefined;
  readonly pid: number;
  /** Behind $RANDOM. */
  readonly random: Random;
  /** Commands now running in pipelines. */
  piped: number;
  /** The top level's. */
  readonly state: ShellState;
  readonly visit: Visit | undefined;
  /** Logs in on another machine, and discards any that was being visited. Without one, goes back to its own. */
  moveTo(visit: Visit | undefined): Promise<void>;
  accessFor(env: Environment, hints: string[]): ShellAccess;
}

/** The context of a command that is part of the shell, and so may see its env. */
export interface ShellContext extends Context {
  readonly env: Environment;
}

export interface Builtin extends Omit<Command, 'run'> {
  /** One of POSIX's special builtins: its errors end the script, and assignments before it last. */
  special?: boolean;
  run(context: ShellContext): Promise<unknown>;
}

export interface Environment {
  session: Shell;
  state: ShellState;
  source: Source;
  /** Where the running command starts in the source. */
  position: number;
  signal: AbortSignal;
  descriptors: Descriptors;
  /** What descriptors 0, 1 and 2 held when the running command started. */
  stdin: Input;
  stdout: Output;
  stderr: Output;
  /** Standard input before any pipe or redirection. */
  loginInput: Input;
  jobPid: number | undefined;
  /** Ends the whole script with this status, from one of its jobs. */
  abandon?(status: number): void;
  depth: number;
  /** Within a function or an alias, the aliases that apply there. */
  aliases?: ReadonlyMap<string, string>;
  /** Within a function defined with the keyword: what its own variables have replaced. */
  scope?: Scope;
  /** Within any function: what `local` has replaced. */
  locals?: Scope;
  /** The innermost $(…) that is collecting output. */
  capture?: Collector;
  /** How many loops `break` could leave. */
  loops: number;
  /** The status of the last command substitution in the running command. */
  substitution: { status: number | undefined };
  /** Within a condition, where `set -e` does not apply. */
  tested: boolean;
  /** Work since the last pause for breath, and the CPU time of the processes that it has run. */
  effort: { spent: number; user: number; system: number };
}

export const builtin = defineCommand<ShellContext>;

export const noEffort = (): Environment['effort'] => ({ spent: 0, user: 0, system: 0 });
export const userOf = (state: ShellState): string => state.user;
export const filesOf = ({ session, state }: Environment): Files =>
  new Files(session.partition, state.folder, userOf(state));

export const lineOf = ({ source, position }: Environment): number =>
  source.firstLine + source.text.slice(0, position).split('\n').length - 1;

export function deeper(env: Environment): Environment {
  if (env.depth >= MOST_NESTING) throw new LimitError(`commands are nested more than ${MOST_NESTING} deep`);
  return { ...env, depth: env.depth + 1 };
}

export function subshellOf(env: Environment): Environment {
  const { state } = env;
  const copy: ShellState = {
    ...state,
    variables: state.variables.copy(),
    functions: new Map(state.functions),
    traps: new Map(),
    outer: [],
    options: new Set(state.options),
  };
  env.effort.spent += state.variables.count >> 6;
  const descriptors = env.descriptors.map((slot) => ({ ...slot }));
  return {
    ...deeper(env),
    descriptors,
    state: copy,
    scope: env.scope && new Map(env.scope),
    locals: env.locals && new Map(env.locals),
  };
}

/** Called from anything that could go on without waiting. */
export async function pace(env: Environment, effort = 1): Promise<void> {
  env.signal.throwIfAborted();
  env.effort.spent += effort;
  if (env.effort.spent < BREATH) return;
  env.effort.spent = 0;
  await env.session.partition.clock.breathe(env.signal);
}

export async function write(env: Environment, output: Output, text: string): Promise<void> {
  if (!text) return;
  env.signal.throwIfAborted();
  await output.write(text, env.signal);
  await pace(env, 1 + (text.length >> 8));
}
