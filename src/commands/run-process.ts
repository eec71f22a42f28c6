// Commands whose work is done by a process on the machine: dd, cp, cat of a large file, sync.
import { Interrupted } from '../base/interrupt.ts';
import { SIGKILL } from '../base/signals.ts';
import type { Workload } from '../machine/behaviours/behaviours.ts';
import { streamOf } from '../machine/behaviours/stream.ts';
import { launchOf, startWorkload } from '../machine/processes/launch.ts';
import { endProcess } from '../machine/processes/lifecycle.ts';
import { ROOT_LOGIN } from '../machine/processes/login.ts';
import type { Context } from './command.ts';

const POLL_SECONDS = 0.02;

/** Starts the process and waits for it. It ends when the command is interrupted. */
export async function runProcess(context: Context, workload: Workload): Promise<void> {
  const { m, jobPid } = context;
  const command = [context.name, ...context.args].join(' ');
  const { user: owner, uid, group } = context.user === 'root' ? ROOT_LOGIN : context.shell.login();
  const login = { ...ROOT_LOGIN, user: owner, uid, group };
  const process = startWorkload(m, launchOf({ ...workload, label: context.name, command, uid, login }));
  if (jobPid !== undefined && !m.processes.some((other) => other.pid === jobPid)) {
    process.pid = jobPid;
    if (process.workload) process.workload.pid = jobPid;
  }
  try {
    while (m.processes.includes(process)) await context.sleep(POLL_SECONDS);
  } finally {
    endProcess(m, process);
    const user = process.done * m.scale * process.demand.cost * m.limits.microsecondsPerCost;
    context.shell.charge(user, Math.max(0, process.cpuTime - user));
  }
  if (process.done < (streamOf(process)?.pages ?? 0)) throw new Interrupted(SIGKILL);
}
