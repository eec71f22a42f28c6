// Runs a syntax tree: lists, pipelines and compound commands.
import type { AndOr, ArithmeticFor, Case, CommandNode, CompoundList, ParsedScript, Pipeline, Statement } from 'unbash';
import { messageOf, UserError } from '../base/errors.ts';
import { Interrupted } from '../base/interrupt.ts';
import { lines, printable } from '../base/text.ts';
import { SECOND } from '../machine/timers.ts';
import { Collector, Input, Pipe } from '../partition/streams.ts';
import { testExpression } from './builtins/test.ts';
import { deeper, type Frame, filesOf, lineOf, noEffort, pace, subshellOf, write } from './environment.ts';
import { Jump, LimitError, Refusal, ShellError, unsupported } from './errors.ts';
import { arithmetic, expandPattern, expandText, expandWords } from './expand.ts';
import { runSimpleCommand } from './invoke.ts';
import { matcher } from './patterns.ts';
import { redirected } from './redirect.ts';
import { parseScript } from './syntax.ts';
import { isName } from './variables.ts';

const MOST_PIPED = 512;
const MOST_FUNCTIONS = 1000;

type Runnable = Statement['command'] | CompoundList;

/** Runs what would be a process of its own: its exit, its errors and a closed pipe end only it. */
export async function asProcess(frame: Frame, run: () => Promise<number>): Promise<number> {
  try {
    return await run();
  } catch (error) {
    if (error instanceof Jump) return error.kind === 'exit' || error.kind === 'return' ? error.value : 0;
    if (error instanceof Interrupted && !frame.signal.aborted) return error.status;
    if (!(error instanceof UserError) || error instanceof Refusal) throw error;
    await frame.stderr.write(`ksh: ${printable(error.message)}\n`, frame.signal);
    return error.status;
  }
}

function inSubshell(frame: Frame, node: Runnable): Promise<number> {
  const child = subshellOf(frame);
  return asProcess(child, () => run(child, node));
}

/** $(<file), which is the file's text. */
async function fileSubstituted(frame: Frame, { commands }: ParsedScript): Promise<string | undefined> {
  const command = commands.length === 1 ? commands[0].command : undefined;
  const [only, other] = command?.type === 'Command' && !command.name ? [...command.prefix, ...command.suffix] : [];
  if (other || only?.type !== 'Redirect' || only.operator !== '<' || !only.target) return undefined;
  const path = await expandText(frame, only.target);
  try {
    return filesOf(frame).read(path);
  } catch (error) {
    throw new ShellError(messageOf(error));
  }
}

export async function captureOutput(frame: Frame, script: ParsedScript): Promise<string> {
  const stdout = new Collector(frame.capture?.held);
  const own = script.source === undefined ? frame.source : { text: script.source, firstLine: lineOf(frame) };
  const child = { ...subshellOf(frame), stdout, source: own, capture: stdout };
  frame.substitution.status = await asProcess(child, async () => {
    const text = await fileSubstituted(child, script);
    if (text !== undefined) stdout.write(text);
    return text === undefined ? runStatements(child, script.commands) : 0;
  });
  await pace(frame, 1 + (stdout.text.length >> 10));
  return stdout.text;
}

/** As in ksh, the last command runs in the shell itself, so `… | read name` sets a variable. */
async function runPipeline(frame: Frame, { commands, prefixes, operators }: Pipeline): Promise<number> {
  const negations = prefixes.filter((prefix) => prefix.type === 'Negation');
  if (operators.includes('|&')) throw unsupported('|&');
  const { session } = frame;
  if (session.piped + commands.length > MOST_PIPED)
    throw new LimitError(`more than ${MOST_PIPED} commands are in pipelines`);
  const pipes = commands.slice(1).map(() => new Pipe());
  const tested = frame.tested || negations.length > 0;
  const stage = async (command: CommandNode, index: number): Promise<number> => {
    const own = {
      ...frame,
      tested,
      stdin: pipes[index - 1]?.input ?? frame.stdin,
      stdout: pipes[index] ?? frame.stdout,
    };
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
    if (result.value !== 0 || !frame.state.options.has('pipefail')) status = result.value;
  }
  if (negations.length > 0) return negations.reduce((value) => Number(value === 0), status);
  return checkErrexit(frame, status);
}

async function runTimed(frame: Frame, pipeline: Pipeline): Promise<number> {
  const { effort, session } = frame;
  if (pipeline.prefixes.some((prefix) => prefix.type === 'Time' && (prefix.posix || prefix.endOfOptions)))
    throw unsupported('a flag after time');
  const times = (): number[] => [
    session.partition.date().getTime() / 1000,
    effort.user / SECOND,
    effort.system / SECOND,
  ];
  const before = times();
  const status = await runPipeline(frame, pipeline);
  const spent = times().map((seconds, index) => Math.max(0, seconds - before[index]));
  const rows = spent.map(
    (seconds, index) => `${['real', 'user', 'sys'][index]}\t${Math.floor(seconds / 60)}m${(seconds % 60).toFixed(2)}s`,
  );
  await write(frame, frame.stderr, lines(['', ...rows]));
  return status;
}

const holds = async (frame: Frame, node: Runnable): Promise<boolean> =>
  (await run({ ...frame, tested: true }, node)) === 0;

async function runAndOr(frame: Frame, { commands, operators }: AndOr): Promise<number> {
  for (const [index, command] of commands.entries()) {
    if (index > 0 && (operators[index - 1] === '&&') !== (frame.state.status === 0)) continue;
    frame.state.status = await run({ ...frame, tested: frame.tested || index < operators.length }, command);
  }
  return frame.state.status;
}

async function loop(
  frame: Frame,
  body: CompoundList,
  more: (inside: Frame) => Promise<boolean> | boolean,
): Promise<number> {
  const inside = { ...frame, loops: frame.loops + 1 };
  let status = 0;
  for (;;) {
    try {
      if (!(await more(inside))) break;
      await pace(frame);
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

async function runCase(frame: Frame, node: Case): Promise<number> {
  const word = await expandText(frame, node.word);
  for (const { pattern, body, terminator = ';;' } of node.items) {
    if (terminator !== ';;') throw unsupported(terminator);
    for (const alternative of pattern) {
      await pace(frame, word.length >> 6);
      if (matcher(await expandPattern(frame, alternative))(word)) return run(frame, body);
    }
  }
  return 0;
}

function checkErrexit(frame: Frame, status: number): number {
  if (status !== 0 && !frame.tested && frame.state.options.has('errexit')) throw new Jump('exit', status);
  return status;
}

function runArithmeticFor(frame: Frame, node: ArithmeticFor): Promise<number> {
  const head = frame.source.text.slice(node.pos, node.body.pos);
  const clauses = head.slice(head.indexOf('((') + 2, head.lastIndexOf('))')).split(';');
  if (clauses.length !== 3) throw unsupported(head.trim());
  const [initial, test, update] = clauses;
  let step = initial;
  return loop(frame, node.body, async () => {
    await arithmetic(frame, step);
    step = update;
    return !test.trim() || (await arithmetic(frame, test)) !== 0n;
  });
}

export async function run(outer: Frame, node: Runnable): Promise<number> {
  const frame = { ...outer, position: node.pos };
  switch (node.type) {
    case 'Command':
      return checkErrexit(frame, await runSimpleCommand(frame, node));
    case 'CompoundList':
      return runStatements(frame, node.commands);
    case 'Pipeline':
      return (node.prefixes.some((prefix) => prefix.type === 'Time') ? runTimed : runPipeline)(frame, node);
    case 'AndOr':
      return runAndOr(frame, node);
    case 'Redirected':
      return redirected(frame, node.redirects, (inner) => run(inner, node.command));
    case 'BraceGroup':
      return run(deeper(frame), node.body);
    case 'Subshell':
      return checkErrexit(frame, await inSubshell(frame, node.body));
    case 'If':
      for (const branch of [node, ...node.elif]) if (await holds(frame, branch.clause)) return run(frame, branch.then);
      return node.else ? run(frame, node.else) : 0;
    case 'While':
      return loop(frame, node.body, async (inside) => (await holds(inside, node.clause)) === (node.kind === 'while'));
    case 'For': {
      if (!isName(node.name.text)) throw new ShellError(`${node.name.text}: invalid variable name`);
      const words = (
        node.wordlist ? await expandWords(frame, node.wordlist) : frame.state.positional.slice(1)
      ).values();
      return loop(frame, node.body, () => {
        const { done, value } = words.next();
        if (!done) frame.state.variables.set(node.name.value, value);
        return !done;
      });
    }
    case 'ArithmeticFor':
      return runArithmeticFor(frame, node);
    case 'Case':
      return runCase(frame, node);
    case 'Function':
      if (!/^[A-Za-z_][\w-]*$/.test(node.name.text)) throw unsupported(`the function name ${node.name.text}`);
      if (frame.state.functions.size >= MOST_FUNCTIONS)
        throw new LimitError(`the limit is ${MOST_FUNCTIONS} functions`);
      frame.state.functions.set(node.name.value, { node, source: frame.source });
      return 0;
    case 'ArithmeticCommand':
      // ksh93 does not apply set -e to this one.
      return Number((await arithmetic(frame, node.body)) === 0n);
    case 'TestCommand':
      return checkErrexit(frame, Number(!(await testExpression(frame, node.expression))));
    case 'Select':
    case 'Coproc':
      throw unsupported(node.type.toLowerCase());
  }
}

async function startJob(frame: Frame, { command }: Statement): Promise<number> {
  const child = { ...subshellOf(frame), stdin: Input.of(''), effort: noEffort() };
  const text = frame.source.text.slice(command.pos, command.end);
  const job = frame.session.jobs.start(child, text, (own) => asProcess(own, () => run(own, command)));
  frame.state.lastJob = job.pid;
  frame.session.terminal?.notify(`[${job.number}]     ${job.pid}`);
  await job.release();
  return 0;
}

async function runStatements(frame: Frame, statements: readonly Statement[]): Promise<number> {
  if (statements.length === 0) return 0;
  for (const statement of statements) {
    frame.signal.throwIfAborted();
    frame.state.status = await (statement.background ? startJob(frame, statement) : run(frame, statement.command));
  }
  return frame.state.status;
}

export async function runSource(frame: Frame, text: string, firstLine = 1): Promise<number> {
  await pace(frame, 1 + (text.length >> 6));
  return runStatements({ ...frame, source: { text, firstLine } }, parseScript(text).commands);
}

/** Each statement starts with a fresh count of its effort, so the same commands always take the same time. */
export async function runTopLevel(frame: Frame, text: string): Promise<number> {
  for (const statement of parseScript(text).commands) {
    await runStatements({ ...frame, source: { text, firstLine: 1 }, effort: noEffort() }, [statement]);
  }
  return frame.state.status;
}
