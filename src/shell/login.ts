// What a program inherits from the shell that starts it.
import { KB } from '../base/sizes.ts';
import { type Login, PROGRAM_VARIABLES } from '../machine/processes/login.ts';
import { type Environment, userOf } from './environment.ts';

export function loginOf({ state }: Environment): Login {
  const exported = [...state.variables.list('exported')].filter(([name]) => PROGRAM_VARIABLES.includes(name));
  const user = userOf(state);
  const data = state.limits.d < Number.POSITIVE_INFINITY ? state.limits.d * KB : undefined;
  return { user, variables: Object.fromEntries(exported), data, privileged: user === 'root', headers: {} };
}
