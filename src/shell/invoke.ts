// A simple command: expands its words, finds what they name, and gives it a context.
import type { Assignment, Command as CommandNode } from 'unbash';
import { messageOf, UserError } from '../base/errors.ts';
import { Interrupted, SIGHUP, SIGINT, SIGPIPE } from '../base/interrupt.ts';
import { sum } from '../base/numbers.ts';
import { baseName, folderName } from '../base/paths.ts';
import { MB } from '../base/sizes.ts';
import { printable, shellQuote } from '../base/text.ts';
import { type Command, type Context, requireRoot } from '../commands/command.ts';
import { canFork, FORK_FAILED } from '../machine/workloads/lifecycle.ts';
import {
  deeper,
  type Environment,
  filesOf,
  pace,
  type ShellFunction,
  subshellOf,
  userOf,
  write,
} from './environment.ts';
import { Jump, LimitError, Refusal, ShellError, unsupported } from './errors.ts';
import { expandAssigned, expandWords } from './expand.ts';
import { asProcess, run, runSource } from './interpreter.ts';
import { redirected } from './redirect.ts';
import { Variables } from './variables.ts';

const CANNOT_EXECUTE = 126;
const NOT_FOUND = 127;
/** ksh's own commands that this shell lacks. "Not found" would let a script go on without them. */
const KSH_ONLY =
  `alias autoload bg builtin compound declare disown enum exec fc float functions getopts hash hist integer let
local nameref newgrp readonly source suspend times trap type typeset ulimit umask unalias`.split(/\s/);

/** The context of a command that is part of the shell, and so may see its env. */
export interface ShellContext extends Context {
  readonly env: Environment;
}

export interface Builtin extends Omit<Command, 'run'> {
  /** One of POSIX's special builtins: its errors end the script, and assignments before it last. */
  special?: boolean;
  run(context: ShellContext): Promise<unknown>;
}

function contextFor(env: Environment, command: Builtin, [name, ...args]: string[], hints: string[]): ShellContext {
  const { session, signal } = env;
  const { partition } = session;
  return {
    env,
    command,
    name,
    args,
    partition,
    get m() {
      return partition.machine;
    },
    files: filesOf(env),
    user: userOf(env.state),
    jobPid: env.jobPid,
    shell: session.accessFor(env, hints),
    signal,
    stdin: env.stdin,
    stdout: env.stdout,
    out: (text) => write(env, env.stdout, text),
    err: (text) => write(env, env.stderr, text),
    hold: (work) => partition.clock.hold(work),
    async sleep(seconds) {
      const { machine } = partition;
      await partition.clock.sleep(seconds, signal);
      // What a command had read of the old machine means nothing on the new one.
      if (partition.machine !== machine) throw new Interrupted(SIGHUP);
    },
  };
}

async function runCommand(env: Environment, command: Builtin, name: string, args: string[]): Promise<number> {
  // A hint reads best after the command's own message.
  const hints: string[] = [];
  const context = contextFor(env, command, [name, ...args], hints);
  try {
    if (command.folder && !canFork(context.m)) throw new UserError(FORK_FAILED);
    if (command.rootOnly) requireRoot(context);
    // One of these can take the host a while, and a loop of them must still hear a signal.
    if (command.folder === '/usr/sbin' || name === 'sim') await context.partition.clock.giveWay();
    else await pace(env, command.folder ? 4 : 0.25);
    const status = await command.run(context);
    return typeof status === 'number' ? status : 0;
  } catch (error) {
    if (error instanceof Interrupted && !env.signal.aborted && error.status !== 128 + SIGPIPE) return error.status;
    if (!(error instanceof UserError) || error instanceof ShellError) throw error;
    if (command.special) throw new ShellError(`${name}: ${error.message}`);
    await context.err(`${name}: ${printable(error.message)}\n`);
    return error.status;
  } finally {
    for (const hint of hints) env.session.terminal?.hint(hint);
  }
}

/** A script gets the exported variables and nothing else. */
export function runScript(env: Environment, source: string, positional: string[]): Promise<number> {
  const child = subshellOf(env);
  const variables = Variables.inheriting(child.state.variables.list('exported'));
  const startedAt = env.session.partition.date().getTime();
  const fresh = { functions: new Map(), options: new Set(), status: 0, lastJob: undefined };
  Object.assign(child.state, { ...fresh, variables, positional, startedAt });
  return asProcess(child, () => runSource({ ...child, tested: false, loops: 0 }, source));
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
  const command = commands.get(baseName(word));
  return !word.includes('/') || (command && /^(\/usr)?\/s?bin\/[^/]+$/.test(word)) ? command : undefined;
}

export type Found = { command: Builtin; path?: string } | { script: string; path: string };

/** What a word names: a builtin, or the first program or script of that name on the PATH. */
export function lookUp(env: Environment, word: string): Found | undefined {
  const command = findCommand(env.session.commands, word);
  if (command && (!command.folder || word.includes('/')))
    return { command, path: word.includes('/') ? word : undefined };
  const files = filesOf(env);
  const folders = (env.state.variables.get('PATH') ?? '/usr/bin').split(':', 100);
  const paths = word.includes('/') ? [word] : folders.map((folder) => `${folder || '.'}/${word}`);
  for (const path of paths.filter(({ length }) => length < 1000)) {
    const folder = folderName(files.resolve(path)).replace(/^\/bin$/, '/usr/bin');
    const program = env.session.commands.get(baseName(path));
    if (program?.folder === folder) return { command: program, path };
    const entry = files.find(path);
    if (entry?.kind === 'text') return { script: entry.text, path };
  }
  return undefined;
}

const isKshFunction = (env: Environment, name: string): boolean => {
  const defined = env.state.functions.get(name);
  return defined !== undefined && /^function\s/.test(defined.source.text.slice(defined.node.pos, defined.node.pos + 9));
};

async function callFunction(
  env: Environment,
  [name, ...args]: string[],
  { node, source }: ShellFunction,
): Promise<number> {
  const { state } = env;
  const { positional, options } = state;
  const ownScope = isKshFunction(env, name);
  await pace(env);
  state.positional = [ownScope ? name : positional[0], ...args];
  // A function defined with the keyword has options of its own, starts without set -e and set -x, and ends alone.
  if (ownScope) state.options = new Set([...options].filter((option) => option !== 'errexit' && option !== 'xtrace'));
  try {
    return await untilReturn(() => run({ ...deeper(env), source, loops: 0 }, node.body));
  } catch (error) {
    if (!ownScope || !(error instanceof ShellError) || error instanceof Refusal) throw error;
    return await reportFailure(env, error);
  } finally {
    state.positional = positional;
    state.options = options;
  }
}

export async function invoke(env: Environment, words: string[], functions = true): Promise<number> {
  const [word, ...args] = words;
  if (!env.session.commands.has(word) && sum(args.map(({ length }) => length)) > MB)
    throw new LimitError(`${word}: the arguments are longer than the limit of 1M`);
  const defined = functions ? env.state.functions.get(word) : undefined;
  if (defined) return callFunction(env, words, defined);
  const found = lookUp(env, word);
  if (found && 'script' in found) return runScript(env, found.script, [found.path, ...args]);
  if (found) return runCommand(env, found.command, baseName(word), args);
  if (KSH_ONLY.includes(word)) throw unsupported(word);
  const exists = word.includes('/') && word.length < 1000 && filesOf(env).find(word);
  await write(env, env.stderr, `ksh: ${printable(word)}: ${exists ? 'cannot execute' : ' not found'}\n`);
  env.session.terminal?.hint('help lists the commands of this machine');
  return exists ? CANNOT_EXECUTE : NOT_FOUND;
}

async function assignedValue(env: Environment, { name, value, index, append, text }: Assignment): Promise<string> {
  if (value.type === 'ArrayValue' || index) throw unsupported(`the array in ${text}`);
  return (append ? (env.state.variables.get(name) ?? '') : '') + (await expandAssigned(env, value));
}

async function wordsOf(env: Environment, node: CommandNode): Promise<string[]> {
  const words = node.name ? await expandWords(env, [node.name]) : [];
  for (const argument of node.args) {
    if (argument.type === 'Assignment') words.push(`${argument.name}=${await assignedValue(env, argument)}`);
    else await expandWords(env, [argument], words);
  }
  return words;
}

async function trace(env: Environment, text: () => string): Promise<void> {
  const { options, variables } = env.state;
  if (options.has('xtrace')) await write(env, env.stderr, `${variables.get('PS4') ?? ''}${text()}\n`);
}

export async function runSimpleCommand(outer: Environment, node: CommandNode): Promise<number> {
  const env: Environment = { ...outer, substitution: { status: undefined } };
  const { state, substitution } = env;
  const words = await wordsOf(env, node);
  const [first] = words;
  const special = first !== undefined && env.session.commands.get(first)?.special;
  const lasting = first === undefined || special || (state.functions.has(first) && !isKshFunction(env, first));
  const assignments = node.prefix.filter((item) => item.type === 'Assignment');
  const before = assignments.map(({ name }) => [name, state.variables.entry(name)] as const);
  const failed = (): number => {
    if (special) throw new Jump('exit', 1);
    return 1;
  };
  try {
    for (const assignment of assignments) {
      const value = await assignedValue(env, assignment);
      state.status = substitution.status ?? state.status;
      state.variables.set(assignment.name, value);
      if (!lasting) state.variables.export(assignment.name);
      await trace(env, () => `${assignment.name}=${shellQuote(value)}`);
    }
    if (first === undefined) return await redirected(env, node.redirects, async () => substitution.status ?? 0);
    await trace(env, () => words.map(shellQuote).join(' '));
    return await redirected(
      env,
      node.redirects,
      (inner) => invoke(inner, words),
      env.session.terminal ? undefined : failed,
    );
  } finally {
    if (!lasting) for (const [name, variable] of before) state.variables.put(name, variable);
  }
}

/** The last resort of a command line or a job. Nothing that goes wrong in one may end the simulator. */
export async function reportFailure(env: Environment, error: unknown): Promise<number> {
  if (error instanceof Interrupted) return error.status;
  if (env.signal.aborted) return new Interrupted(SIGINT).status;
  const tooDeep = error instanceof RangeError && /call stack/.test(error.message);
  const known = error instanceof UserError || error instanceof Jump;
  const message = tooDeep
    ? 'the command is nested too deeply'
    : `${known ? '' : 'internal error: '}${messageOf(error)}`;
  try {
    await env.stderr.write(`ksh: ${printable(message)}\n`, env.signal);
  } catch {
    // There is nowhere left to say it.
  }
  return error instanceof UserError ? error.status : 2;
}
