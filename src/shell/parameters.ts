// The values behind $name, $1 and $?.

import { below, seeded } from '../base/random.ts';
import { evaluate } from './arithmetic.ts';
import { type Environment, lineOf, OPTION_LETTERS } from './environment.ts';
import { ShellError, unsupported } from './errors.ts';
import type { Value } from './operators.ts';
import { elementName } from './variables.ts';

/** ksh sets these itself, and this shell does not. */
const LACKING = ['_', 'ERRNO', 'KSH_VERSION', 'SHLVL', 'HISTCMD', 'PS1', 'PS3', 'MAILCHECK', 'FCEDIT'];

/** Once SECONDS has been given a value, it counts on from there. */
export function restartSeconds({ state, session }: Environment): void {
  const given = state.variables.get('SECONDS');
  if (given === undefined) return;
  state.startedAt = session.partition.date().getTime() - 1000 * (Number(given) || 0);
  state.variables.put('SECONDS', undefined);
}

/** A value given to RANDOM is a seed. */
function nextRandom({ state, session }: Environment): number {
  const seed = state.variables.get('RANDOM');
  if (seed !== undefined) Object.assign(session.random, seeded(Number(seed) || 0));
  state.variables.put('RANDOM', undefined);
  return below(session.random, 32_768);
}

export function parameter(env: Environment, name: string): string | undefined {
  const { state, session } = env;
  if (/^\d+$/.test(name)) return state.positional[Number(name)];
  if (name === '#') return String(state.positional.length - 1);
  if (name === '?') return String(state.status);
  if (name === '!') return state.lastJob?.toString();
  if (name === '$') return String(session.pid);
  if (name === '-')
    return (
      (state.variables.exportsAll ? 'a' : '') +
      Object.keys(OPTION_LETTERS)
        .filter((letter) => state.options.has(OPTION_LETTERS[letter]))
        .join('')
    );
  if (name === 'PPID') return '1';
  if (name === 'LINENO') return String(lineOf(env));
  if (name === 'RANDOM') return String(nextRandom(env));
  if (name === 'SECONDS') restartSeconds(env);
  if (name === 'SECONDS') return String(Math.floor((session.partition.date().getTime() - state.startedAt) / 1000));
  const value = state.variables.get(name);
  if (value === undefined && LACKING.includes(name)) throw unsupported(`$${name}`);
  return value;
}

export function requiredParameter(env: Environment, name: string): string {
  const value = parameter(env, name);
  if (value === undefined && env.state.options.has('nounset')) throw new ShellError(`${name}: parameter not set`);
  return value ?? '';
}

/** The value of an arithmetic expression whose words are already expanded. */
export function calculate(env: Environment, text: string): Value {
  const { variables } = env.state;
  // A key may be any text, so each element of an associative array stands in the expression under a plain name.
  const elements = new Map<string, string>();
  const expression = text.replace(/\b(\w+)\[([^[\]]*)\]/g, (all, array: string, key: string) => {
    if (!variables.isAssociative(array)) return all;
    const standIn = `_element_${elements.size}`;
    elements.set(standIn, elementName(array, key.replace(/^'(.*)'$/s, '$1')));
    return standIn;
  });
  // ksh takes a variable that was never set for 0, but not within another variable's value.
  const get = (word: string, nested: boolean): string | number => {
    const name = elements.get(word) ?? word;
    const { exact, attributes } = variables.entry(name) ?? {};
    if (attributes?.floating || exact !== undefined) return exact ?? 0;
    if (nested && parameter(env, name) === undefined) throw new ShellError(`${name}: parameter not set`);
    return requiredParameter(env, name);
  };
  return evaluate(expression, { get, set: (name, value) => variables.set(elements.get(name) ?? name, value) });
}
