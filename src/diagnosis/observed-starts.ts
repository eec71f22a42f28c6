// Workloads that were refused at their start, and those that asked for pinned memory and run without it.
import { PAGE } from '../base/sizes.ts';
import { type HeapRequest, heapOf } from '../machine/behaviours/heap-state.ts';
import { addressSpaceOf } from '../machine/processes/address-space.ts';
import { processesOf } from '../machine/processes/lifecycle.ts';
import { ROOT_LOGIN } from '../machine/processes/login.ts';
import { Refusal } from '../machine/processes/refusal.ts';
import type { Request } from '../machine/processes/request.ts';
import type { Machine } from '../machine/state.ts';
import { SECOND } from '../machine/timers.ts';
import type { Evidence, FailedStart } from './evidence.ts';
import { describeSeconds } from './process-rules.ts';

export const ENDS_MATTER = 600 * SECOND;

/** Those of late that have not been started since. */
export function refusedIn(m: Machine) {
  return m.formerWorkloads.flatMap(({ name, members, refused }) => {
    if (!refused || m.time - refused.time > ENDS_MATTER || m.workloads.some((one) => one.name === name)) return [];
    const words = `${name} did not start ${describeSeconds((m.time - refused.time) / SECOND)} ago: "${refused.message.replace(/\.$/, '')}".`;
    return { name, members, words, obstacle: refused.obstacle };
  });
}

export function failedStartsIn(m: Machine): FailedStart[] {
  return refusedIn(m).flatMap(({ name, members, words, obstacle }) => {
    if (obstacle.by === 'data' || obstacle.by === 'segments') return [];
    const { user, variables } = members[0].login ?? ROOT_LOGIN;
    const others = 'uid' in obstacle ? m.processes.filter(({ uid }) => uid === obstacle.uid).length : 0;
    const needs = 'bytes' in obstacle ? obstacle.bytes / PAGE : others + members.length;
    return { workload: name, user, variables, words, by: obstacle.by, needs };
  });
}

/** The first change of variables with which a 32-bit program has room for its regions. */
export function roomFor(request: Request, regions: number[]): Record<string, string> | undefined {
  const { login = ROOT_LOGIN } = request;
  const kept = (login.variables.LDR_CNTRL ?? '').split('@').filter((part) => part.includes('PSIZE'));
  const models = ['MAXDATA=0x80000000@DSA', 'MAXDATA=0@DSA'].map((model) => ({
    LDR_CNTRL: [model, ...kept].join('@'),
  }));
  const changes: Record<string, string>[] = [{ EXTSHM: 'ON' }, ...models];
  return [...changes, ...models.map((model) => ({ ...model, EXTSHM: 'ON' }))].find((change) => {
    try {
      const variables = { ...login.variables, ...change };
      return addressSpaceOf({ ...request, login: { ...login, variables } }, regions).dataLimit > 0;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  });
}

export function unpinnedIn(m: Machine): Evidence['unpinned'] {
  return m.workloads.flatMap((workload) => {
    const asker = (workload.members as HeapRequest[]).find(({ shm }) => shm);
    const segments = asker ? processesOf(m, workload).flatMap((process) => heapOf(process)?.segment ?? []) : [];
    if (segments.length === 0 || segments.some(({ pinned, largePages }) => pinned || largePages > 0)) return [];
    const { user, variables, privileged } = asker?.login ?? ROOT_LOGIN;
    return { workload: workload.name, user, variables, privileged };
  });
}
