// What a running command sees of its shell.
import type { Function as FunctionNode } from 'unbash';
import { UserError } from '../base/errors.ts';
import { Files } from '../partition/files.ts';
import type { Input, Output } from '../partition/streams.ts';
import type { Session } from './session.ts';

const MOST_NESTING = 100;
/** Work between pauses for breath, in loop turns or short writes. */
const BREATH = 1000;

/** What a subshell gets a copy of. */
export interface ShellState {
  variables: Map<string, string>;
  exported: Set<string>;
  functions: Map<string, { node: FunctionNode; source: string }>;
  /** $0, then the arguments. */
  positional: string[];
  status: number;
  lastJob: number | undefined;
  folder: string;
  /** The current user last; su adds one, and exit takes it off. */
  users: string[];
  /** The letters given to `set`. */
  options: Set<string>;
}

export interface Frame {
  session: Session;
  state: ShellState;
  /** The text that the running syntax tree came from. */
  source: string;
  signal: AbortSignal;
  stdin: Input;
  stdout: Output;
  stderr: Output;
  jobPid: number | undefined;
  depth: number;
  /** Within a condition, where `set -e` does not apply. */
  tested: boolean;
  /** Work since the last pause for breath, and the CPU time of the processes that it has run. */
  effort: { spent: number; user: number; system: number };
}

/** Ends the script, or the subshell that it happens in. */
export class ShellError extends UserError {
  constructor(message: string) {
    super(message, 2);
  }
}

/** Ends the whole command line, through every subshell: going on could take for ever. */
export class LimitError extends ShellError {}

/** exit, return, break and continue, on their way out to what they end. */
export class Jump extends Error {
  readonly kind: 'exit' | 'return' | 'break' | 'continue';
  value: number;

  constructor(kind: Jump['kind'], value: number) {
    super(`${kind} has nothing to leave`);
    this.kind = kind;
    this.value = value;
  }
}

export const unsupported = (what: string): ShellError =>
  new ShellError(`${what} is not supported in this shell; aixsim exec runs scripts under the real ksh`);

export const noEffort = (): Frame['effort'] => ({ spent: 0, user: 0, system: 0 });
export const userOf = (state: ShellState): string => state.users[state.users.length - 1];
export const filesOf = ({ session, state }: Frame): Files => new Files(session.partition, state.folder, userOf(state));

export function deeper(frame: Frame): Frame {
  if (frame.depth >= MOST_NESTING) throw new LimitError(`commands are nested more than ${MOST_NESTING} deep`);
  return { ...frame, depth: frame.depth + 1 };
}

export function subshellOf(frame: Frame): Frame {
  const { state } = frame;
  const copy: ShellState = {
    ...state,
    variables: new Map(state.variables),
    exported: new Set(state.exported),
    functions: new Map(state.functions),
    users: [userOf(state)],
    options: new Set(state.options),
  };
  return { ...deeper(frame), state: copy };
}

/** Called from anything that could go on without waiting. */
export async function pace(frame: Frame, effort = 1): Promise<void> {
  frame.signal.throwIfAborted();
  frame.effort.spent += effort;
  if (frame.effort.spent < BREATH) return;
  frame.effort.spent = 0;
  await frame.session.partition.clock.breathe(frame.signal);
}

export async function write(frame: Frame, output: Output, text: string): Promise<void> {
  if (!text) return;
  frame.signal.throwIfAborted();
  await output.write(text, frame.signal);
  await pace(frame, 1 + (text.length >> 8));
}
