// A simple command: its words, assignments and redirections.
import type { ArrayValue, Assignment, CommandArgument, Command as CommandNode } from 'unbash';
import { shellQuote } from '../base/text.ts';
import { deeper, type Environment, lineOf, write } from './environment.ts';
import { Jump, unsupported } from './errors.ts';
import { expandAssigned, expandWords, expandWritten, subscripted } from './expand.ts';
import { invoke, isKshFunction } from './invoke.ts';
import { redirected, redirectShell } from './redirect.ts';
import { setArray } from './variables.ts';

async function assignedValue(env: Environment, { name, value, index, append, text }: Assignment): Promise<string> {
  if (value.type === 'ArrayValue' || index) throw unsupported(`the array in ${text}`);
  return (append ? (env.state.variables.get(name) ?? '') : '') + (await expandAssigned(env, value));
}

/** Makes an assignment, and returns it as `set -x` shows it. */
async function assign(env: Environment, { name, value, index, append, text }: Assignment): Promise<string> {
  const { state, substitution } = env;
  const { variables } = state;
  if (value.type === 'ArrayValue') {
    const keyed = value.elements.map((word) => /^\[(.+?)\]=(.*)$/s.exec(word.text)).filter((pair) => pair !== null);
    if (!index && keyed.length === value.elements.length && (keyed.length > 0 || variables.isAssociative(name))) {
      if (!append) setArray(variables, name, []);
      variables.declare(name, { associative: true });
      for (const [, key, word] of keyed)
        variables.set(await subscripted(env, name, key), await expandWritten(env, word));
      return text;
    }
    if (index || variables.isAssociative(name) || value.elements.some((word) => /^(\[|\w+=)/.test(word.text)))
      throw unsupported(`the array in ${text}`);
    const words = await expandWords(env, value.elements);
    setArray(variables, name, words, append);
    return `${name}=( ${words.map(shellQuote).join(' ')} )`;
  }
  const given = await expandAssigned(env, value);
  const target = index ? await subscripted(env, name, index.text) : name;
  const old = append ? (variables.get(target) ?? '') : '';
  const { integer, floating } = variables.entry(name)?.attributes ?? {};
  state.status = substitution.status ?? state.status;
  variables.set(
    target,
    old && (integer || floating) ? `${variables.entry(target)?.exact ?? old} + (${given})` : old + given,
  );
  return `${target}=${shellQuote(old + given)}`;
}

/** A command that starts with an alias is read again, with the alias's text in its place. */
function runAlias(env: Environment, node: CommandNode): Promise<number> | undefined {
  const aliases = env.aliases ?? env.state.aliases;
  const value = node.name && aliases.get(node.name.text);
  if (!node.name || value === undefined) return undefined;
  if (value.endsWith(' ') || node.redirects.some(({ type }) => type === 'HereDoc'))
    throw unsupported(`the alias ${node.name.text}, with a blank at its end or a here-document,`);
  const others = new Map(aliases);
  others.delete(node.name.text);
  const { text } = env.source;
  const replaced = text.slice(node.pos, node.name.pos) + value + text.slice(node.name.end, node.end);
  return env.session.interpreter.runSource({ ...deeper(env), aliases: others }, replaced, lineOf(env));
}

/** In `typeset a=(…)`, the array is filled after typeset has declared it. */
const declaresArray = (node: CommandNode, argument: CommandArgument): argument is Assignment & { value: ArrayValue } =>
  /^(typeset|local)$/.test(node.name?.text ?? '') &&
  argument.type === 'Assignment' &&
  argument.value.type === 'ArrayValue';

async function wordsOf(env: Environment, node: CommandNode): Promise<string[]> {
  const words = node.name ? await expandWords(env, [node.name]) : [];
  for (const argument of node.args) {
    if (declaresArray(node, argument)) words.push(argument.name);
    else if (argument.type === 'Assignment') words.push(`${argument.name}=${await assignedValue(env, argument)}`);
    else await expandWords(env, [argument], words);
  }
  return words;
}

async function trace(env: Environment, text: () => string): Promise<void> {
  const { options, variables } = env.state;
  if (options.has('xtrace')) await write(env, env.stderr, `${variables.get('PS4') ?? ''}${text()}\n`);
}

export async function runSimpleCommand(outer: Environment, node: CommandNode): Promise<number> {
  const aliased = runAlias(outer, node);
  if (aliased) return aliased;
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
      const made = await assign(env, assignment);
      if (!lasting) state.variables.export(assignment.name);
      await trace(env, () => made);
    }
    if (first === undefined) return await redirected(env, node.redirects, async () => substitution.status ?? 0);
    await trace(env, () => words.map(shellQuote).join(' '));
    if (first === 'exec' && words.length === 1) return await redirectShell(env, node.redirects);
    return await redirected(
      env,
      node.redirects,
      async (inner) => {
        const status = await invoke(inner, words);
        for (const argument of node.args) if (declaresArray(node, argument)) await assign(inner, argument);
        return status;
      },
      env.session.terminal ? undefined : failed,
    );
  } finally {
    if (!lasting) for (const [name, variable] of before) state.variables.put(name, variable);
  }
}
