// A simple command: expands its words, finds what they name, and gives it a context.
import { posix } from 'node:path';
import type { Assignment, Command as CommandNode } from 'unbash';
import { messageOf, UserError } from '../base/errors.ts';
import { printable } from '../base/text.ts';
import { type Command, type Context, requireRoot } from '../commands/command.ts';
import { canFork, FORK_FAILED } from '../machine/workloads/lifecycle.ts';
import { Interrupted, SIGHUP, SIGINT, SIGPIPE } from '../partition/interrupt.ts';
import { expandText, expandWords } from './expand.ts';
import {
  deeper,
  type Frame,
  filesOf,
  Jump,
  pace,
  ShellError,
  subshellOf,
  unsupported,
  userOf,
  write,
} from './frame.ts';
import { asProcess, run, runSource } from './interpreter.ts';
import { redirected } from './redirect.ts';

const NOT_FOUND = 127;
const KSH_ONLY = [
  'typeset',
  'trap',
  'exec',
  'getopts',
  'let',
  'alias',
  'readonly',
  'local',
  'declare',
  'integer',
  'ulimit',
  'umask',
  'bg',
];

/** The context of a command that is part of the shell, and so may see its frame. */
export interface ShellContext extends Context {
  readonly frame: Frame;
}

export interface Builtin extends Omit<Command, 'run'> {
  run(context: ShellContext): Promise<unknown>;
}

function contextFor(frame: Frame, command: Builtin, [name, ...args]: string[], hints: string[]): ShellContext {
  const { session, signal } = frame;
  const { partition } = session;
  return {
    frame,
    command,
    name,
    args,
    partition,
    get m() {
      return partition.machine;
    },
    files: filesOf(frame),
    user: userOf(frame.state),
    jobPid: frame.jobPid,
    shell: session.accessFor(frame, hints),
    signal,
    stdin: frame.stdin,
    stdout: frame.stdout,
    out: (text) => write(frame, frame.stdout, text),
    err: (text) => write(frame, frame.stderr, text),
    hold: (work) => partition.clock.hold(work),
    async sleep(seconds) {
      const { machine } = partition;
      await partition.clock.sleep(seconds, signal);
      // What a command had read of the old machine means nothing on the new one.
      if (partition.machine !== machine) throw new Interrupted(SIGHUP);
    },
  };
}

async function runCommand(frame: Frame, command: Builtin, name: string, args: string[]): Promise<number> {
  // A hint reads best after the command's own message.
  const hints: string[] = [];
  const context = contextFor(frame, command, [name, ...args], hints);
  try {
    if (command.folder && !canFork(context.m)) throw new UserError(FORK_FAILED);
    if (command.rootOnly) requireRoot(context);
    const status = await command.run(context);
    return typeof status === 'number' ? status : 0;
  } catch (error) {
    if (error instanceof Interrupted && !frame.signal.aborted && error.status !== 128 + SIGPIPE) return error.status;
    if (!(error instanceof UserError) || error instanceof ShellError) throw error;
    await context.err(`${name}: ${printable(error.message)}\n`);
    return error.status;
  } finally {
    for (const hint of hints) frame.session.terminal?.hint(hint);
  }
}

/** A script gets the exported variables and nothing else. */
export function runScript(frame: Frame, source: string, positional: string[]): Promise<number> {
  const child = subshellOf(frame);
  const { variables, exported } = child.state;
  for (const name of variables.keys()) if (!exported.has(name)) variables.delete(name);
  Object.assign(child.state, { positional, functions: new Map(), options: new Set(), status: 0 });
  return asProcess(child, () => runSource({ ...child, tested: false }, source));
}

/** Runs a function's body or a dotted file, up to its `return`. */
export async function untilReturn(body: () => Promise<number>): Promise<number> {
  try {
    return await body();
  } catch (error) {
    if (error instanceof Jump && error.kind === 'return') return error.value;
    throw error;
  }
}

/** Finds a command by its name, or by a path under /usr/bin, /usr/sbin or their short forms. */
export function findCommand(commands: ReadonlyMap<string, Builtin>, word: string): Builtin | undefined {
  const command = commands.get(posix.basename(word));
  return !word.includes('/') || (command && /^(\/usr)?\/s?bin\/[^/]+$/.test(word)) ? command : undefined;
}

export async function invoke(frame: Frame, [word, ...args]: string[]): Promise<number> {
  const { state, session } = frame;
  const defined = state.functions.get(word);
  if (defined) {
    const { positional } = state;
    await pace(frame);
    state.positional = [positional[0], ...args];
    try {
      return await untilReturn(() => run({ ...deeper(frame), source: defined.source }, defined.node.body));
    } finally {
      state.positional = positional;
    }
  }
  const command = findCommand(session.commands, word);
  if (command) return runCommand(frame, command, posix.basename(word), args);
  if (KSH_ONLY.includes(word)) throw unsupported(word);
  const script = word.includes('/') && word.length < 1000 ? filesOf(frame).find(word) : undefined;
  if (script?.kind === 'text') return runScript(frame, script.text, [word, ...args]);
  await write(frame, frame.stderr, `ksh: ${printable(word)}:  not found\n`);
  session.terminal?.hint('help lists the commands of this machine');
  return NOT_FOUND;
}

async function assignedValue(frame: Frame, { name, value, index, append, text }: Assignment): Promise<string> {
  if (value.type === 'ArrayValue' || index) throw unsupported(`the array in ${text}`);
  return (append ? (frame.state.variables.get(name) ?? '') : '') + (await expandText(frame, value));
}

export async function runSimpleCommand(frame: Frame, node: CommandNode): Promise<number> {
  const { state } = frame;
  const words = node.name ? await expandWords(frame, [node.name]) : [];
  for (const argument of node.args) {
    if (argument.type === 'Assignment') words.push(`${argument.name}=${await assignedValue(frame, argument)}`);
    else for (const word of await expandWords(frame, [argument])) words.push(word);
  }
  const assignments = node.prefix.filter((item) => item.type === 'Assignment');
  const before = assignments.map(({ name }) => [name, state.variables.get(name), state.exported.has(name)] as const);
  for (const assignment of assignments) state.variables.set(assignment.name, await assignedValue(frame, assignment));
  if (words.length === 0) {
    const substituted = /\$\((?!\()|`/.test(frame.source.slice(node.pos, node.end));
    return redirected(frame, node.redirects, async () => (substituted ? state.status : 0));
  }
  if (state.options.has('x')) await write(frame, frame.stderr, `+ ${words.join(' ')}\n`);
  for (const [name] of before) state.exported.add(name);
  try {
    return await redirected(frame, node.redirects, (inner) => invoke(inner, words));
  } finally {
    for (const [name, value, exported] of before) {
      if (value === undefined) state.variables.delete(name);
      else state.variables.set(name, value);
      if (!exported) state.exported.delete(name);
    }
  }
}

/** The last resort of a command line or a job. Nothing that goes wrong in one may end the simulator. */
export async function reportFailure(frame: Frame, error: unknown): Promise<number> {
  if (error instanceof Interrupted) return error.status;
  if (frame.signal.aborted) return new Interrupted(SIGINT).status;
  const tooDeep = error instanceof RangeError && /call stack/.test(error.message);
  const known = error instanceof UserError || error instanceof Jump;
  const message = tooDeep
    ? 'the command is nested too deeply'
    : `${known ? '' : 'internal error: '}${messageOf(error)}`;
  try {
    await frame.stderr.write(`ksh: ${printable(message)}\n`, frame.signal);
  } catch {
    // There is nowhere left to say it.
  }
  return error instanceof UserError ? error.status : 2;
}
