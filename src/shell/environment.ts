// What a running command sees of its shell.
import type { Function as FunctionNode } from 'unbash';
import { Files } from '../partition/files.ts';
import type { Collector, Input, Output } from '../partition/streams.ts';
import { LimitError } from './errors.ts';
import type { Session } from './session.ts';
import type { Variables } from './variables.ts';

const MOST_NESTING = 100;
/** Work between pauses for breath, in loop turns or short writes. */
const BREATH = 1000;

export type ShellOption = 'errexit' | 'nounset' | 'xtrace' | 'noglob' | 'noclobber' | 'pipefail' | 'emacs';

/** The text that a syntax tree came from. */
export interface Source {
  text: string;
  firstLine: number;
}

export interface ShellFunction {
  node: FunctionNode;
  source: Source;
}

/** What a subshell gets a copy of. */
export interface ShellState {
  variables: Variables;
  functions: Map<string, ShellFunction>;
  /** $0, then the arguments. */
  positional: string[];
  status: number;
  lastJob: number | undefined;
  folder: string;
  /** The current user last; su adds one, and exit takes it off. */
  users: string[];
  options: Set<ShellOption>;
  /** The machine's date when the shell started, in milliseconds. */
  startedAt: number;
}

export interface Environment {
  session: Session;
  state: ShellState;
  source: Source;
  /** Where the running command starts in the source. */
  position: number;
  signal: AbortSignal;
  stdin: Input;
  stdout: Output;
  stderr: Output;
  jobPid: number | undefined;
  depth: number;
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

export const noEffort = (): Environment['effort'] => ({ spent: 0, user: 0, system: 0 });
export const userOf = (state: ShellState): string => state.users[state.users.length - 1];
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
    users: [userOf(state)],
    options: new Set(state.options),
  };
  env.effort.spent += state.variables.count >> 6;
  return { ...deeper(env), state: copy };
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
