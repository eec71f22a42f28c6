// Programs that run other commands: env, nohup and xargs.

import { UserError } from '../../base/errors.ts';
import { parseCount } from '../../base/sizes.ts';
import { lines, shellQuote, splitAssignment } from '../../base/text.ts';
import { exclusive, type Flags, misuse, parseFlags } from '../../commands/flags.ts';
import { chomp, rawLines } from '../../commands/text/input.ts';
import { Input } from '../../partition/streams.ts';
import { withStream } from '../descriptors.ts';
import { type Environment, type ShellContext, subshellOf } from '../environment.ts';
import { asProcess } from '../failures.ts';
import { invoke } from '../invoke.ts';
import { Variables } from '../variables.ts';

/** As a program would: in a process of its own, with none of the shell's functions. */
export function runProgram(env: Environment, words: string[], prepare = (_: Environment): void => {}): Promise<number> {
  const child = subshellOf(env);
  prepare(child);
  return asProcess(child, () => invoke(child, words, false));
}

export function env(context: ShellContext): Promise<unknown> {
  const words = [...context.args];
  const emptied = /^-i?$/.test(words[0] ?? '') && words.shift();
  if (words[0]?.startsWith('-')) throw misuse(context, `Not a recognized flag: ${words[0].slice(1)}`);
  const { variables } = context.env.state;
  const environment = new Map(emptied ? [] : variables.list('exported'));
  for (; words[0]?.includes('='); words.shift()) {
    const [name, value = ''] = splitAssignment(words[0]);
    variables.copy().set(name, value);
    environment.set(name, value);
  }
  if (words.length === 0) return context.out(lines([...environment].map((pair) => pair.join('='))));
  return runProgram(context.env, words, ({ state }) => {
    state.variables = Variables.inheriting(environment);
  });
}

/** Nothing here hangs up but the end of the shell, which ends its jobs in any case. */
export async function nohup(context: ShellContext): Promise<number> {
  if (context.args.length === 0) throw misuse(context, 'A command is required.');
  if (context.stdout.kind !== 'terminal') return runProgram(context.env, context.args);
  await context.err('Sending output to nohup.out\n');
  return context.env.session.interpreter.runSource(
    subshellOf(context.env),
    `command ${context.args.map(shellQuote).join(' ')} >> nohup.out 2>&1`,
  );
}

const WORD = /(?:[^\s'"\\]|\\.|'[^'\n]*'|"[^"\n]*")+|['"]/gs;

function wordsIn(line: string): string[] {
  return (line.match(WORD) ?? []).map((word) => {
    if (/^['"]$/.test(word)) throw new UserError('Missing quote');
    return word.replace(/\\(.)|'([^']*)'|"([^"]*)"/gs, '$1$2$3');
  });
}

/** xargs's own flags end at the command's name. */
function xargsFlags(context: ShellContext): { flags: Flags; command: string[] } {
  const args = context.args.map((word) =>
    word
      .replace(/^-i$/, '-I{}')
      .replace(/^-i(?=.)/, '-I')
      .replace(/^-l$/, '-L1'),
  );
  let end = 0;
  while (args[end]?.startsWith('-')) end += /^-[tr]*[nIL]$/.test(args[end]) ? 2 : 1;
  return {
    flags: parseFlags(context, 'n:I:L:tr', 'eEpsx', args.slice(0, end)),
    command: end < args.length ? context.args.slice(end) : ['echo'],
  };
}

const MOST_WORDS = 5000;

export async function xargs(context: ShellContext): Promise<number> {
  const { flags, command } = xargsFlags(context);
  exclusive(context, flags, 'n', 'I', 'L');
  const most = (flag: string, usual: number): number =>
    parseCount(flags.value(flag) ?? String(usual), `-${flag}`, 1, 2 ** 31);
  const [mostWords, mostLines, placeholder] = [most('n', MOST_WORDS), most('L', 2 ** 31), flags.value('I')];
  let [status, runs, rows] = [0, 0, 0];
  const run = async (words: string[]): Promise<void> => {
    if (flags.has('t')) await context.err(`${words.join(' ')}\n`);
    const result = await runProgram(withStream(context.env, 0, Input.of('')), words);
    if (result === 255 || result === 126 || result === 127)
      throw new UserError(`${words[0]} ended with status ${result}`, result === 255 ? 124 : result);
    if (result !== 0) status = 123;
    [runs, rows] = [runs + 1, 0];
  };
  const held: string[] = [];
  for await (const line of rawLines(context, [])) {
    const words = wordsIn(line);
    if (words.length === 0) continue;
    if (placeholder)
      await run(
        command.map((word) =>
          word.replaceAll(placeholder, () =>
            chomp(line)
              .trimStart()
              .replace(WORD, (one) => wordsIn(one)[0]),
          ),
        ),
      );
    else for (const word of words) if (held.push(word) >= mostWords) await run([...command, ...held.splice(0)]);
    if (++rows >= mostLines && held.length > 0) await run([...command, ...held.splice(0)]);
  }
  if (held.length > 0 || (runs === 0 && !placeholder && !flags.has('r'))) await run([...command, ...held]);
  return status;
}
