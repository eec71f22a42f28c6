// Runs a syntax tree: lists, pipelines and compound commands.

import type { AndOr, ArithmeticFor, Case, CommandNode, CompoundList, ParsedScript, Pipeline, Statement } from 'unbash';
import { messageOf } from '../base/errors.ts';
import { lines } from '../base/text.ts';
import { SECOND } from '../machine/timers.ts';
import { Collector, Input, Pipe } from '../partition/streams.ts';
import { testExpression } from './builtins/test.ts';
import { current, withStream } from './descriptors.ts';
import {
  deeper,
  type Environment,
  filesOf,
  type Interpreter,
  lineOf,
  noEffort,
  pace,
  type Runnable,
  subshellOf,
  write,
} from './environment.ts';
import { Jump, LimitError, ShellError, unsupported } from './errors.ts';
import { arithmetic, expandPattern, expandText, expandWords } from './expand.ts';
import { asProcess, startInBackground } from './failures.ts';
import { restartSeconds } from './parameters.ts';
import { matcher } from './patterns.ts';
import { redirected } from './redirect.ts';
import { selection } from './select.ts';
import { runSimpleCommand } from './simple-command.ts';
import { checkInterpreter, parseScript } from './syntax.ts';
import { runTrap } from './traps.ts';
import { isName } from './variables.ts';

const MOST_PIPED = 512;
const MOST_FUNCTIONS = 1000;

function inSubshell(env: Environment, node: Runnable): Promise<number> {
  const child = subshellOf(env);
  return asProcess(child, () => run(child, node));
}

/** $(<file), which is the file's text. */
async function fileSubstituted(env: Environment, { commands }: ParsedScript): Promise<string | undefined> {
  const command = commands.length === 1 ? commands[0].command : undefined;
  const [only, other] = command?.type === 'Command' && !command.name ? [...command.prefix, ...command.suffix] : [];
  if (other || only?.type !== 'Redirect' || only.operator !== '<' || !only.target) return undefined;
  const path = await expandText(env, only.target);
  try {
    return filesOf(env).read(path);
  } catch (error) {
    throw new ShellError(messageOf(error));
  }
}

async function captureOutput(env: Environment, script: ParsedScript): Promise<string> {
  const stdout = new Collector(env.capture?.held);
  const own = script.source === undefined ? env.source : { text: script.source, firstLine: lineOf(env) };
  const child = { ...withStream(subshellOf(env), 1, stdout), source: own, capture: stdout };
  env.substitution.status = await asProcess(child, async () => {
    const text = await fileSubstituted(child, script);
    if (text !== undefined) stdout.write(text);
    return text === undefined ? runStatements(child, script.commands) : 0;
  });
  await pace(env, 1 + (stdout.text.length >> 10));
  return stdout.text;
}

/** As in ksh, the last command runs in the shell itself, so `… | read name` sets a variable. */
async function runPipeline(env: Environment, { commands, prefixes, operators }: Pipeline): Promise<number> {
  const negations = prefixes.filter((prefix) => prefix.type === 'Negation');
  if (operators.includes('|&')) throw unsupported('|&');
  const { session } = env;
  if (session.piped + commands.length > MOST_PIPED)
    throw new LimitError(`more than ${MOST_PIPED} commands are in pipelines`);
  const pipes = commands.slice(1).map(() => new Pipe());
  const tested = env.tested || negations.length > 0;
  const stage = async (command: CommandNode, index: number): Promise<number> => {
    let own = { ...env, tested: tested || (index === pipes.length && env.state.traps.has('ERR') && pipes.length > 0) };
    if (index > 0) own = withStream(own, 0, pipes[index - 1].input);
    if (index < pipes.length) own = withStream(own, 1, pipes[index]);
    try {
      return await (index < pipes.length ? inSubshell(own, command) : run(own, command));
    } finally {
      pipes[index - 1]?.closeReader();
      pipes[index]?.closeWriter();
    }
  };
  session.piped += commands.length;
  const results = await Promise.allSettled(commands.map(stage));
  session.piped -= commands.length;
  let status = 0;
  for (const result of results) {
    if (result.status === 'rejected') throw result.reason;
    if (result.value !== 0 || !env.state.options.has('pipefail')) status = result.value;
  }
  if (negations.length > 0) return negations.reduce((value) => Number(value === 0), status);
  return checkErrexit(env, status);
}

async function runTimed(env: Environment, pipeline: Pipeline): Promise<number> {
  const { effort, session } = env;
  if (pipeline.prefixes.some((prefix) => prefix.type === 'Time' && (prefix.posix || prefix.endOfOptions)))
    throw unsupported('a flag after time');
  const times = (): number[] => [
    session.partition.date().getTime() / 1000,
    effort.user / SECOND,
    effort.system / SECOND,
  ];
  const before = times();
  const status = await runPipeline(env, pipeline);
  const spent = times().map((seconds, index) => Math.max(0, seconds - before[index]));
  const rows = spent.map(
    (seconds, index) => `${['real', 'user', 'sys'][index]}\t${Math.floor(seconds / 60)}m${(seconds % 60).toFixed(2)}s`,
  );
  await write(env, env.stderr, lines(['', ...rows]));
  return status;
}

const holds = async (env: Environment, node: Runnable): Promise<boolean> =>
  (await run({ ...env, tested: true }, node)) === 0;

async function runAndOr(env: Environment, { commands, operators }: AndOr): Promise<number> {
  for (const [index, command] of commands.entries()) {
    if (index > 0 && (operators[index - 1] === '&&') !== (env.state.status === 0)) continue;
    env.state.status = await run({ ...env, tested: env.tested || index < operators.length }, command);
  }
  return env.state.status;
}

async function loop(
  env: Environment,
  body: CompoundList,
  more: (inside: Environment) => Promise<boolean> | boolean,
): Promise<number> {
  const inside = { ...env, loops: env.loops + 1 };
  let status = 0;
  for (;;) {
    try {
      if (!(await more(inside))) break;
      await pace(env);
      status = await run(inside, body);
    } catch (error) {
      if (!(error instanceof Jump) || (error.kind !== 'break' && error.kind !== 'continue') || --error.value > 0)
        throw error;
      status = 0;
      if (error.kind === 'break') break;
    }
  }
  return status;
}

/** An arm that ends in ;& goes on into the next. */
async function runArms(env: Environment, arms: Case['items']): Promise<number> {
  let status = 0;
  for (const { body, terminator } of arms) {
    status = await run(env, body);
    if (terminator !== ';&') break;
  }
  return status;
}

async function runCase(env: Environment, node: Case): Promise<number> {
  const word = await expandText(env, node.word);
  for (const [index, { pattern, terminator }] of node.items.entries()) {
    if (terminator === ';;&') throw unsupported(terminator);
    for (const alternative of pattern) {
      await pace(env, word.length >> 6);
      if (matcher(await expandPattern(env, alternative))(word)) return runArms(env, node.items.slice(index));
    }
  }
  return 0;
}

function checkErrexit(env: Environment, status: number): Promise<number> | number {
  if (status === 0 || env.tested) return status;
  const failed = (): number => {
    if (env.state.options.has('errexit')) throw new Jump('exit', status);
    return status;
  };
  return env.state.traps.has('ERR') ? runTrap(env, 'ERR', status).then(failed) : failed();
}

function runArithmeticFor(env: Environment, node: ArithmeticFor): Promise<number> {
  const head = env.source.text.slice(node.pos, node.body.pos);
  const clauses = head.slice(head.indexOf('((') + 2, head.lastIndexOf('))')).split(';');
  if (clauses.length !== 3) throw unsupported(head.trim());
  const [initial, test, update] = clauses;
  let step = initial;
  return loop(env, node.body, async () => {
    await arithmetic(env, step);
    step = update;
    return !test.trim() || Boolean(await arithmetic(env, test));
  });
}

async function run(outer: Environment, node: Runnable): Promise<number> {
  const env = current(outer);
  env.position = node.pos;
  restartSeconds(env);
  switch (node.type) {
    case 'Command':
      return checkErrexit(env, await runSimpleCommand(env, node));
    case 'CompoundList':
      return runStatements(env, node.commands);
    case 'Pipeline':
      return (node.prefixes.some((prefix) => prefix.type === 'Time') ? runTimed : runPipeline)(env, node);
    case 'AndOr':
      return runAndOr(env, node);
    case 'Redirected':
      return redirected(env, node.redirects, (inner) => run(inner, node.command));
    case 'BraceGroup':
      return run(deeper(env), node.body);
    case 'Subshell':
      return checkErrexit(env, await inSubshell(env, node.body));
    case 'If':
      for (const branch of [node, ...node.elif]) if (await holds(env, branch.clause)) return run(env, branch.then);
      return node.else ? run(env, node.else) : 0;
    case 'While':
      return loop(env, node.body, async (inside) => (await holds(inside, node.clause)) === (node.kind === 'while'));
    case 'For': {
      if (!isName(node.name.text)) throw new ShellError(`${node.name.text}: invalid variable name`);
      const words = (node.wordlist ? await expandWords(env, node.wordlist) : env.state.positional.slice(1)).values();
      return loop(env, node.body, () => {
        const { done, value } = words.next();
        if (!done) env.state.variables.set(node.name.value, value);
        return !done;
      });
    }
    case 'ArithmeticFor':
      return runArithmeticFor(env, node);
    case 'Case':
      return runCase(env, node);
    case 'Function':
      if (!/^[A-Za-z_][\w-]*$/.test(node.name.text)) throw unsupported(`the function name ${node.name.text}`);
      if (env.state.functions.size >= MOST_FUNCTIONS) throw new LimitError(`the limit is ${MOST_FUNCTIONS} functions`);
      env.state.functions.set(node.name.value, { node, source: env.source, aliases: env.aliases ?? env.state.aliases });
      return 0;
    case 'ArithmeticCommand':
      // ksh93 does not apply set -e to this one.
      return Number(!(await arithmetic(env, node.body)));
    case 'TestCommand':
      return checkErrexit(env, Number(!(await testExpression(env, node.expression))));
    case 'Select': {
      const ask = await selection(env, node);
      let answered = true;
      const status = await loop(env, node.body, async () => {
        answered = await ask();
        return answered;
      });
      return answered ? status : 1;
    }
    case 'Coproc':
      throw unsupported(node.type.toLowerCase());
  }
}

async function startJob(env: Environment, { command }: Statement): Promise<number> {
  const child = { ...withStream(subshellOf(env), 0, Input.of('')), effort: noEffort() };
  const text = env.source.text.slice(command.pos, command.end);
  const job = startInBackground(child, text, (own) => asProcess(own, () => run(own, command)));
  env.state.lastJob = job.pid;
  env.session.terminal?.notify(`[${job.number}]     ${job.pid}`);
  await job.release();
  return 0;
}

async function runStatements(env: Environment, statements: readonly Statement[]): Promise<number> {
  if (statements.length === 0) return 0;
  for (const statement of statements) {
    env.signal.throwIfAborted();
    env.state.status = await (statement.background ? startJob(env, statement) : run(env, statement.command));
  }
  return env.state.status;
}

async function runSource(env: Environment, text: string, firstLine = 1): Promise<number> {
  await pace(env, 1 + (text.length >> 6));
  return runStatements({ ...env, source: { text, firstLine } }, parseScript(text).commands);
}

/** Each statement starts with a fresh count of its effort, so the same commands always take the same time. */
export async function runTopLevel(env: Environment, text: string): Promise<number> {
  checkInterpreter(text);
  for (const statement of parseScript(text).commands) {
    const { visit } = env.session;
    const runIt = (own: Environment): Promise<number> =>
      runStatements({ ...own, source: { text, firstLine: 1 }, effort: noEffort() }, [statement]);
    await (visit?.oversee ? visit.oversee(env, text.slice(statement.pos, statement.end), runIt) : runIt(env));
  }
  return env.state.status;
}

export const INTERPRETER: Interpreter = { run, runSource, captureOutput };
