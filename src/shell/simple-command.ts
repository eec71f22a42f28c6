// A simple command: its words, assignments and redirections.
import type { Assignment, Command as CommandNode } from 'unbash';
import { shellQuote } from '../base/text.ts';
import { type Environment, write } from './environment.ts';
import { Jump, unsupported } from './errors.ts';
import { expandAssigned, expandWords } from './expand.ts';
import { invoke, isKshFunction } from './invoke.ts';
import { redirected } from './redirect.ts';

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
