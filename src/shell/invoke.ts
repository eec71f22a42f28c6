// Runs what a command's words name: a function, a builtin, a program or a script.

import { UserError } from '../base/errors.ts';
import { explained } from '../base/host-memory.ts';
import { Interrupted } from '../base/interrupt.ts';
import { sum } from '../base/numbers.ts';
import { baseName } from '../base/paths.ts';
import { SIGHUP, SIGPIPE } from '../base/signals.ts';
import { MB } from '../base/sizes.ts';
import { printable } from '../base/text.ts';
import { requireRoot } from '../commands/command.ts';
import { awaitBlocksForFork } from '../commands/fork.ts';
import { canFork, checkMaxuproc, ForkFailure } from '../machine/processes/fork.ts';
import { isAnyLeftBehind } from '../machine/processes/shared-memory.ts';
import { Input } from '../partition/streams.ts';
import { withStream } from './descriptors.ts';
import {
  type Builtin,
  deeper,
  type Environment,
  filesOf,
  pace,
  type ShellContext,
  type ShellFunction,
  type ShellOption,
  subshellOf,
  userOf,
  write,
} from './environment.ts';
import { LimitError, Refusal, refuses, ShellError, unsupported } from './errors.ts';
import { asProcess, reportFailure, untilReturn } from './failures.ts';
import { lookUp } from './look-up.ts';
import { checkInterpreter, LONGEST_SCRIPT } from './syntax.ts';
import { withExitTrap } from './traps.ts';
import { type Scope, Variables } from './variables.ts';

const CANNOT_EXECUTE = 126;
const NOT_FOUND = 127;
/** ksh's own commands that this shell lacks. "Not found" would let a script go on without them. */
const KSH_ONLY = `autoload bg builtin compound declare disown enum fc functions hash hist nameref newgrp
suspend times`.split(/\s/);
/** AIX's filters that it lacks. A script would go on to judge their empty output. */
const FILTERS = 'cmp comm csplit dc expand fmt fold join nl od pr rev split unexpand'.split(' ');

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
    pace: (effort) => pace(env, effort),
    runProgram(words, streams) {
      const fed = streams?.stdin ? withStream(env, 0, streams.stdin) : env;
      const child = subshellOf(deeper(streams?.stdout ? withStream(fed, 1, streams.stdout) : fed));
      return asProcess(child, () => invoke(child, words, false));
    },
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
    if (command.folder) checkMaxuproc(context.m, env.state.account?.uid ?? 0, false);
    // No kill frees shared memory that was left behind, so without ipcs and ipcrm there would be no way out.
    if (command.folder && !canFork(context.m) && !isAnyLeftBehind(context.m)) await awaitBlocksForFork(context);
    if (command.rootOnly) requireRoot(context);
    // One of these can take the host a while, and a loop of them must still hear a signal.
    if (command.folder === '/usr/sbin' || name === 'sim') await context.partition.clock.giveWay();
    else await pace(env, command.folder ? 4 : 0.25);
    const status = await command.run(context);
    return typeof status === 'number' ? status : 0;
  } catch (thrown) {
    const error = explained(thrown);
    if (error instanceof Interrupted && !env.signal.aborted && error.status !== 128 + SIGPIPE) return error.status;
    if (!(error instanceof UserError) || error instanceof ShellError) throw error;
    if (refuses(error)) throw new Refusal(error.message, error.status, name);
    if (command.special) throw new ShellError(`${name}: ${error.message}`);
    if (error instanceof ForkFailure) hints.push('try it again, since a fork may work a moment later');
    await context.err(`${error instanceof ForkFailure ? 'ksh' : name}: ${printable(error.message)}\n`);
    return error.status;
  } finally {
    for (const hint of hints) env.session.terminal?.hint(hint);
  }
}

/** A script gets the exported variables and nothing else. */
export function runScript(
  env: Environment,
  source: string,
  positional: string[],
  options: ShellOption[] = [],
): Promise<number> {
  checkInterpreter(source, positional[0]);
  const child = subshellOf(env);
  const variables = Variables.inheriting(child.state.variables.list('exported'));
  const startedAt = env.session.partition.date().getTime();
  const fresh = { functions: new Map(), aliases: new Map(), options: new Set(options), status: 0, lastJob: undefined };
  Object.assign(child.state, { ...fresh, variables, positional, startedAt });
  return asProcess(child, () =>
    env.session.interpreter.runSource(
      { ...child, tested: false, loops: 0, scope: undefined, locals: undefined, aliases: undefined },
      source,
    ),
  );
}

/** Runs standard input as a script. It is read whole, so its commands cannot take lines of it as they would in ksh. */
export async function runInput(env: Environment, positional: string[], options?: ShellOption[]): Promise<number> {
  const { stdin, signal } = env;
  let source = '';
  for (let text = await stdin.read(signal); text !== undefined; text = await stdin.read(signal)) {
    source += text;
    // The parser names the limit.
    if (source.length > LONGEST_SCRIPT) break;
  }
  const spent = new Input(() => Promise.reject(unsupported('reading the input that holds the script')));
  return runScript({ ...withStream(env, 0, spent), loginInput: spent }, source, positional, options);
}

export const isKshFunction = (env: Environment, name: string): boolean => {
  const defined = env.state.functions.get(name);
  return defined !== undefined && /^function\s/.test(defined.source.text.slice(defined.node.pos, defined.node.pos + 9));
};

/** Exchanges a function's own variables with those that they hide. */
function swap({ scope, state }: Environment, names: string[]): void {
  for (const name of names) scope?.set(name, state.variables.exchange(name, scope.get(name) ?? []));
}

async function callFunction(
  env: Environment,
  [name, ...args]: string[],
  { node, source, aliases }: ShellFunction,
): Promise<number> {
  const { state } = env;
  const { positional, options, traps } = state;
  const { exportsAll } = state.variables;
  const ownScope = isKshFunction(env, name);
  await pace(env);
  state.positional = [ownScope ? name : positional[0], ...args];
  // A function defined with the keyword has options of its own, starts without set -e and set -x, and ends alone.
  if (ownScope) state.options = new Set([...options].filter((option) => option !== 'errexit' && option !== 'xtrace'));
  if (ownScope) state.traps = new Map();
  const scope: Scope | undefined = ownScope ? new Map() : env.scope;
  const locals: Scope = new Map();
  const inside = { ...deeper(env), source, aliases, scope, locals, loops: 0 };
  const body = (): Promise<number> => untilReturn(() => env.session.interpreter.run(inside, node.body));
  // It reads its own flags from the start.
  const optind = state.variables.entry('OPTIND');
  if (ownScope) state.variables.put('OPTIND', { value: '1', exported: false });
  // It does not see its caller's own variables, unless they are exported.
  const unseen = [...((ownScope && env.scope?.keys()) || [])].filter((own) => !state.variables.entry(own)?.exported);
  swap(env, unseen);
  try {
    return await (ownScope ? withExitTrap(inside, body) : body());
  } catch (error) {
    if (!ownScope || !(error instanceof ShellError) || error instanceof Refusal) throw error;
    return await reportFailure(env, error);
  } finally {
    state.positional = positional;
    state.options = options;
    state.traps = traps;
    if (ownScope) state.variables.exportsAll = exportsAll;
    for (const [own, hidden] of locals) state.variables.exchange(own, hidden);
    if (ownScope) swap(inside, [...(scope?.keys() ?? [])]);
    swap(env, unseen);
    if (ownScope) state.variables.put('OPTIND', optind);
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
  if (KSH_ONLY.includes(word) || FILTERS.includes(word.replace(/^(\/usr)?\/bin\//, ''))) throw unsupported(word);
  const exists = word.includes('/') && word.length < 1000 && filesOf(env).find(word);
  await write(env, env.stderr, `ksh: ${printable(word)}: ${exists ? 'cannot execute' : ' not found'}\n`);
  env.session.terminal?.hint('help lists the commands of this machine');
  return exists ? CANNOT_EXECUTE : NOT_FOUND;
}
