// What a login gives a shell, and what a program inherits from the shell that starts it.
import { UserError } from '../base/errors.ts';
import { type Login, PROGRAM_VARIABLES } from '../machine/processes/login.ts';
import { type Account, accountOf, type Limit, type Resource } from '../partition/accounts.ts';
import { headersIn } from '../partition/headers.ts';
import type { Partition } from '../partition/partition.ts';
import type { Environment, ShellState } from './environment.ts';
import { Variables } from './variables.ts';

const BLOCK = 512;

/** The lines of /etc/environment are NAME=value. It is no script, so nothing in it is expanded. */
function systemVariables({ installation }: Partition): Record<string, string> {
  const rows = (installation.files['/etc/environment'] ?? '').matchAll(/^[ \t]*([A-Za-z_]\w*)=(["']?)(.*?)\2[ \t]*$/gm);
  return Object.fromEntries([...rows].map(([, name, , value]) => [name, value]));
}

const inBytes = (blocks: number): number | undefined => (Number.isFinite(blocks) ? blocks * BLOCK : undefined);

export const loginVariables = (partition: Partition, user: string, home: string): Variables =>
  Variables.inheriting(
    Object.entries({
      PATH: '/usr/bin:/usr/sbin',
      ...systemVariables(partition),
      HOME: home,
      LOGNAME: user,
      PWD: home,
      SHELL: '/usr/bin/ksh',
      USER: user,
    }),
  );

/** A shell starts even if the files are damaged, so that they can be mended. What needs the account then says so. */
export function accountIfSound({ installation }: Partition, user: string): Account | undefined {
  try {
    return accountOf(installation.files, user);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** The part of a shell's state that belongs to one machine. */
export const rootLogin = (partition: Partition): Omit<ShellState, 'traps' | 'positional' | 'status' | 'options'> => ({
  variables: loginVariables(partition, 'root', '/'),
  functions: new Map(),
  aliases: new Map(),
  limits: {},
  lastJob: undefined,
  umask: undefined,
  folder: '/',
  user: 'root',
  account: accountIfSound(partition, 'root'),
  outer: [],
  startedAt: partition.date().getTime(),
});

export function accountIn({ state, session }: Environment): Account {
  state.account ??= accountOf(session.partition.installation.files, state.user);
  return state.account;
}

/** An account's limit, under what ulimit has set in this shell. */
export function limitIn(env: Environment, resource: Resource, account = accountIn(env)): Limit {
  const [given, set] = [account.limits[resource], env.state.limits[resource]];
  const hard = set?.hard ?? Math.max(given.hard, set?.soft ?? 0);
  return { soft: Math.min(set?.soft ?? given.soft, hard), hard };
}

/** With `other`, a fresh login of that user takes the place of this shell's. */
export function loginOf(env: Environment, other?: string): Login {
  const { files } = env.session.partition.installation;
  const account = other === undefined ? accountIn(env) : accountOf(files, other);
  const { user, uid, group, privileged } = account;
  const system = other === undefined ? [] : Object.entries(systemVariables(env.session.partition));
  const exported = [...system, ...env.state.variables.list('exported')].filter(([name]) =>
    PROGRAM_VARIABLES.includes(name),
  );
  const { soft, hard } = limitIn(env, 'data', account);
  const [given, set] = [account.limits.data, env.state.limits.data];
  return {
    user,
    uid,
    group,
    variables: Object.fromEntries(exported),
    data: inBytes(soft),
    dataHard: inBytes(hard),
    ulimit: set && { file: set.file, accountSoft: inBytes(given.soft), accountHard: inBytes(given.hard) },
    nproc: uid === 0 ? undefined : limitIn(env, 'nproc', account).soft,
    privileged,
    headers: headersIn(files),
  };
}
