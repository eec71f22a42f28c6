// sim start, stop and restart.
import { UserError } from '../../base/errors.ts';
import { stemOf } from '../../base/paths.ts';
import { readHostText } from '../../input/text-file.ts';
import { launchApplication } from '../../machine/applications.ts';
import type { Workload } from '../../machine/behaviours/behaviours.ts';
import { parseWord } from '../../machine/behaviours/options.ts';
import { addressSpaceOf } from '../../machine/processes/address-space.ts';
import { type Launch, noteRefusal, startWorkload } from '../../machine/processes/launch.ts';
import { endWorkload } from '../../machine/processes/lifecycle.ts';
import type { Login } from '../../machine/processes/login.ts';
import type { RunningWorkload } from '../../machine/processes/process.ts';
import type { Machine } from '../../machine/state.ts';
import { USERS } from '../../partition/users.ts';
import { parseLaunch } from '../../store/applications.ts';
import type { Context } from '../command.ts';
import { awaitBlocksForFork } from '../fork.ts';

/** An application's file is looked for on the machine, and then on the host. */
async function launchFrom(context: Context, words: string[]): Promise<Launch> {
  const { host } = context.partition;
  const [path = '', ...options] = words;
  if (!/[/.]/.test(path)) return parseLaunch(host, context.m.spec, words);
  const text = context.files.find(path) ? context.files.read(path) : readHostText(host, path);
  const { readApplication } = await context.hold(import('../../input/application-file.ts'));
  return launchApplication(parseWord(stemOf(path), "the file's name"), readApplication(path, text), options);
}

export async function start(context: Context, words: string[]): Promise<void> {
  const launch = await launchFrom(context, words);
  const login = context.shell.login();
  const owner = login.user === 'root' ? {} : { uid: login.uid };
  const members = (name: string) => launch.members(name).map((member) => ({ ...member, ...owner, login }));
  await awaitBlocksForFork(context).catch((error) => {
    noteRefusal(context.m, { ...launch, members }, error);
    throw error;
  });
  const { pid, workload } = startWorkload(context.m, { ...launch, members });
  const name = workload?.name;
  context.shell.hint(`started ${name}, process ${pid}; sim stop ${name} ends it`);
  if (words.includes('shm=yes') && words.includes('pin=yes'))
    context.shell.hint('pin=yes pins it regardless; with shm=yes alone, v_pinshm and the capabilities decide');
  else if (words.includes('shm=yes') && words.includes('pin=no'))
    context.shell.hint('shm=yes asks to be pinned, even with pin=no; leave it out to run unpinned');
}

function named(all: RunningWorkload[], name: string): RunningWorkload {
  const found = all.findLast((workload) => workload.name === name);
  if (found) return found;
  const names = [...new Set(all.map((workload) => workload.name))];
  throw new UserError(`no workload is named ${name}; running: ${names.join(', ') || 'none'}`);
}

export function stop({ m }: Context, name: string): void {
  for (const workload of name === 'all' ? m.workloads : [named(m.workloads, name)]) endWorkload(m, workload);
}

export const restartable = (m: Machine): RunningWorkload[] =>
  [...m.formerWorkloads, ...m.workloads].filter(({ kind }) => kind !== 'copy' && kind !== 'sync');

/** Root starts another user's workload as that user, who logs in afresh. Anyone else may restart only their own. */
function loginForRestart({ user, shell }: Context, name: string, { login: first, uid = USERS.app }: Workload): Login {
  if (user === 'root') return shell.login(first?.user === 'root' ? undefined : first?.user);
  const login = shell.login();
  if (first?.user === user || uid === login.uid) return login;
  throw new UserError(`${name} is not ${user}'s: Operation not permitted.`);
}

/** One that has died can be started again too. If the new settings are refused, it runs on as it was. */
export async function restart(context: Context, name: string): Promise<void> {
  await awaitBlocksForFork(context);
  const { m } = context;
  const known = restartable(m);
  const workload = named(
    known.some((one) => one.name === name) ? known : m.workloads.filter((one) => known.includes(one)),
    name,
  );
  const before = workload.members as Workload[];
  const login = loginForRestart(context, name, before[0]);
  const after = before.map((member) => ({ ...member, login }));
  for (const member of after) addressSpaceOf(member);
  const wasRunning = m.workloads.includes(workload);
  const launch = (members: Workload[]) =>
    startWorkload(m, { kind: workload.kind, name, daemon: workload.daemon, members: () => members });
  endWorkload(m, workload);
  try {
    context.shell.hint(`restarted ${name}, process ${launch(after).pid}`);
  } catch (error) {
    if (wasRunning) launch(before);
    throw error;
  }
}
