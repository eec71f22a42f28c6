// Starting what `sim start` names: one process, or all of an application's.

import { UserError } from '../../base/errors.ts';
import type { Workload } from '../behaviours/behaviours.ts';
import type { Machine } from '../state.ts';
import { endWorkload, rememberWorkload, startProcess } from './lifecycle.ts';
import type { Process, RunningWorkload } from './process.ts';
import { Refusal } from './refusal.ts';

const MOST_WORKLOADS = 200;

export interface Launch {
  kind: string;
  name?: string;
  /** What its name is made from when it has none. */
  label?: string;
  daemon?: boolean;
  /** At a boot, a refusal is noted as its end, and the boot goes on. */
  mayFail?: boolean;
  /** Its processes, given the name that it gets. The first one leads. */
  members(name: string): Workload[];
}

export const launchOf = (workload: Workload): Launch => ({
  kind: workload.kind,
  name: workload.name,
  label: workload.label,
  members: (name) => [{ ...workload, name }],
});

function freeName(m: Machine, { name, kind, label = kind }: Launch): string {
  const taken = (candidate: string): boolean => m.workloads.some((workload) => workload.name === candidate);
  if (name && taken(name)) throw new UserError(`a workload named ${name} is already running`);
  let candidate = name ?? label;
  for (let number = 2; taken(candidate); number++) candidate = `${label}${number}`;
  return candidate;
}

/** One that the machine refused is kept, to be explained and started again. */
export function noteRefusal(m: Machine, launch: Launch, error: unknown): void {
  if (!(error instanceof Refusal)) return;
  const { kind, daemon } = launch;
  const name = freeName(m, launch);
  const refused = { time: m.time, message: error.message, obstacle: error.obstacle };
  rememberWorkload(m, { name, kind, daemon, pid: 0, done: 0, members: launch.members(name), refused });
}

/** All of its processes start, or none. Returns the first. */
export function startWorkload(m: Machine, launch: Launch): Process {
  if (m.workloads.length >= MOST_WORKLOADS) throw new UserError(`at most ${MOST_WORKLOADS} workloads can run at once`);
  const name = freeName(m, launch);
  const members = launch.members(name);
  const workload: RunningWorkload = { name, kind: launch.kind, daemon: launch.daemon, pid: 0, done: 0, members };
  try {
    const [leader] = members.map((member) => startProcess(m, member, { role: 'workload', workload }));
    workload.pid = leader.pid;
    m.workloads.push(workload);
    return leader;
  } catch (error) {
    endWorkload(m, workload);
    noteRefusal(m, launch, error);
    throw error;
  }
}

export function startAtBoot(m: Machine, launch: Launch): void {
  try {
    startWorkload(m, launch);
  } catch (error) {
    if (!launch.mayFail || !(error instanceof UserError)) throw error;
    const name = launch.name ?? launch.label ?? launch.kind;
    m.ended.push({ name, pid: 0, time: m.time, cause: `did not start: ${error.message}`, signal: 0 });
    m.deaths++;
  }
}
