// The values behind $name, $1 and $?.
import { below } from '../base/random.ts';
import { evaluate } from './arithmetic.ts';
import { type Environment, lineOf } from './environment.ts';
import { ShellError, unsupported } from './errors.ts';

/** ksh sets these itself, and this shell does not. */
const LACKING = ['-', '_', 'ERRNO', 'KSH_VERSION', 'SHLVL', 'HISTCMD', 'PS1', 'PS3', 'MAILCHECK', 'FCEDIT'];

export function parameter(env: Environment, name: string): string | undefined {
  const { state, session } = env;
  if (/^\d+$/.test(name)) return state.positional[Number(name)];
  if (name === '#') return String(state.positional.length - 1);
  if (name === '?') return String(state.status);
  if (name === '!') return state.lastJob?.toString();
  if (name === '$') return String(session.pid);
  if (name === 'PPID') return '1';
  if (name === 'LINENO') return String(lineOf(env));
  if (name === 'RANDOM') return String(below(session.random, 32_768));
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
export function calculate(env: Environment, text: string): bigint {
  const { variables } = env.state;
  // ksh takes a variable that was never set for 0, but not within another variable's value.
  const get = (name: string, nested: boolean): string => {
    if (nested && parameter(env, name) === undefined) throw new ShellError(`${name}: parameter not set`);
    return requiredParameter(env, name);
  };
  return evaluate(text, { get, set: (name, value) => variables.set(name, value) });
}
