// su. Without -c or an input of its own it stands for a new shell, so exit brings back all of the old one.
import { UserError } from '../../base/errors.ts';
import { pathWithin } from '../../base/paths.ts';
import { misuse, parseCall } from '../../commands/flags.ts';
import { type Account, accountOf, isUserName } from '../../partition/accounts.ts';
import { USERS } from '../../partition/users.ts';
import {
  type Builtin,
  builtin,
  deeper,
  type Environment,
  filesOf,
  type ShellContext,
  subshellOf,
} from '../environment.ts';
import { untilReturn } from '../failures.ts';
import { runInput, runScript } from '../invoke.ts';
import { loginVariables } from '../login.ts';

const MOST_NESTED = 20;

async function logIn(env: Environment, { user, home }: Account): Promise<void> {
  const { state } = env;
  const files = filesOf(env);
  state.variables = loginVariables(env.session.partition, user, home);
  state.functions = new Map();
  state.aliases = new Map();
  if (files.find(home)?.kind === 'folder') state.folder = files.resolve(home);
  state.variables.set('PWD', state.folder);
  for (const path of ['/etc/profile', pathWithin(home, '.profile')]) {
    if (files.find(path)?.kind !== 'text') continue;
    const before = state.limits.data;
    await untilReturn(() => env.session.interpreter.runSource(deeper(env), files.read(path)));
    if (state.limits.data !== before) state.limits = { ...state.limits, data: { ...state.limits.data, file: path } };
  }
}

async function run(context: ShellContext): Promise<number> {
  const flags = parseCall(context, 'c:', '', 0, 2);
  const isLogin = flags.operands[0] === '-';
  const [user = 'root', extra] = flags.operands.slice(Number(isLogin));
  if (extra !== undefined) throw misuse(context, `Unexpected parameter: ${extra}`);
  if (!isUserName(user)) throw new UserError(`"${user}" cannot be a user's name.`);
  const account = accountOf(context.partition.installation.files, user);
  const commands = flags.value('c');
  const stays = commands === undefined && context.stdin === context.env.loginInput;
  const env = stays ? context.env : subshellOf(context.env);
  const { state } = env;
  if (state.outer.length >= MOST_NESTED) throw new UserError(`at most ${MOST_NESTED} can be nested; exit leaves one`);
  if (stays) state.outer = [...state.outer, { ...state }];
  Object.assign(state, {
    user,
    account,
    limits: {},
    variables: state.variables.copy(),
    functions: new Map(state.functions),
  });
  if (isLogin) await logIn(env, account);
  else {
    state.variables.set('USER', user);
    state.variables.set('HOME', account.home);
  }
  if (stays) return 0;
  return commands === undefined ? runInput(env, ['ksh']) : runScript(env, commands, ['ksh']);
}

/** Returns false if there is no su to return from. */
export function leaveSu({ state }: Environment): boolean {
  const last = state.outer.at(-1);
  if (!last) return false;
  const { user, account, limits, variables, functions, aliases, folder, outer } = last;
  Object.assign(state, { user, account, limits, variables, functions, aliases, folder, outer });
  return true;
}

export const su: Builtin = {
  ...builtin('su', '[-] [User] [-c Commands]', 'become another user, until exit', run),
  folder: '/usr/bin',
  manual:
    "It takes the user's limits and capabilities as the files have them now. With - the variables start afresh from /etc/environment, and /etc/profile and the user's .profile are run.",
  complete: () => Object.keys(USERS),
};
