// What a learner has changed, as a change board would list it. What was changed and put back is no change.
import { formatSize, PAGE } from '../base/sizes.ts';
import type { Machine } from '../machine/state.ts';
import { tuningOf } from '../machine/tuning.ts';
import { headersIn } from '../partition/headers.ts';
import type { Partition } from '../partition/partition.ts';
import { catalogue, needsBoot } from '../tunables/catalogue.ts';
import { settingOf } from '../tunables/values.ts';

export interface Change {
  /** What was changed, whatever its new value. */
  name: string;
  description: string;
  kind: 'tunable' | 'other';
  /** Makes it again on the untouched machine, where one command can. */
  command?: string;
  /** Takes it back, on the machine as it is now. */
  undo?: string;
  /** Why it may have done nothing. */
  idle?: 'until boot' | 'until mount' | 'after boot';
}

export const addedBytes = (before: Partition, now: Partition): number =>
  (now.machine.memoryFrames - before.machine.memoryFrames) * PAGE;

/** A workload that AIX killed, or that exited, was not stopped by the learner. */
export function stoppedIn(before: Partition, { machine }: Partition): string[] {
  const died = (pid: number): boolean =>
    machine.errorLog.some((entry) => entry.pid === pid) || machine.ended.some((one) => one.pid === pid && !one.signal);
  const gone = before.machine.workloads.filter(
    ({ name, pid }) => !machine.workloads.some((one) => one.name === name) && !died(pid),
  );
  return gone.map(({ name }) => name);
}

/** A value counts once, whether it is in force, waits for the next boot, or both. */
function tuningChanges(before: Partition, now: Partition): Change[] {
  const [old, current] = [before, now].map((partition) => [tuningOf(partition.machine), partition.nextboot()]);
  return catalogue(old[0].level).flatMap((tunable): Change[] => {
    const { name, command } = tunable;
    const which = [0, 1].find(
      (at) =>
        [old[at], current[at]].some(({ settings }) => name in settings) &&
        settingOf(old[at], tunable) !== settingOf(current[at], tunable),
    );
    if (which === undefined) return [];
    const [was, is] = [old[which], current[which]].map((tuning) => `${name}=${settingOf(tuning, tunable)}`);
    const spell = (setting: string) => (needsBoot(tunable) ? undefined : `${command} -p -y -o ${setting}`);
    const isKept = settingOf(current[0], tunable) === settingOf(current[1], tunable);
    const idle = which === 1 ? 'until boot' : tunable.type === 'M' ? 'until mount' : isKept ? undefined : 'after boot';
    return [{ kind: 'tunable', name, description: is, command: spell(is), undo: spell(was), idle }];
  });
}

/** Each thing that can be set, with its value, by the words for changing it. */
function settingsOf({ machine: m, installation: { spec, files } }: Partition): Map<string, string> {
  const named = (what: string, values: object = {}): [string, unknown][] =>
    Object.entries(values).map(([name, value]) => [`${what} ${name}`, value]);
  const all: [string, unknown][] = [
    ['the expansion factor', m.spec.expansion],
    ['rmss', m.processes.find(({ role, name }) => role === 'reserve' && name === 'rmss')?.segments[0].size],
    ['WLM', m.wlmActive],
    ...m.pagingSpaces.map(({ name, size, active }): [string, unknown] => [`the paging space ${name}`, [size, active]]),
    ...m.classes.map(({ name, limit }): [string, unknown] => [`the class ${name}`, limit]),
    ...m.fileSystems.map(({ mountPoint, options }): [string, unknown] => [`the options of ${mountPoint}`, options]),
    ...named('the attribute', m.spec.attributes),
    ...named('the pbufs of', spec.pbufs),
    ...named('the header of', headersIn(files)),
    ...['/etc/security/limits', '/etc/security/user'].map((path): [string, unknown] => [path, files[path]]),
  ];
  return new Map(all.map(([name, value]) => [name, JSON.stringify(value) ?? '']));
}

const leftBehind = (m: Machine): number => [...m.sharedMemory.keys()].filter(({ attached }) => attached === 0).length;

function workloadChanges(before: Partition, now: Partition): Change[] {
  const isSameBoot = now.state.reboots === before.state.reboots;
  const known = [...before.machine.workloads, ...before.machine.formerWorkloads];
  const started = now.machine.workloads.filter(({ pid }) => isSameBoot && !known.some((one) => one.pid === pid));
  const isFreed = isSameBoot && leftBehind(now.machine) < leftBehind(before.machine);
  return [
    ...stoppedIn(before, now).map((name) => ({ description: `stopping ${name}`, command: `sim stop ${name}` })),
    ...started.map(({ name }) => ({
      description: `${known.some((one) => one.name === name) ? 'restarting' : 'starting'} ${name}`,
    })),
    ...(isFreed ? [{ description: 'removing shared memory' }] : []),
  ].map((change) => ({ ...change, name: change.description, kind: 'other' }));
}

export function changesBetween(before: Partition, now: Partition): Change[] {
  const added = addedBytes(before, now);
  const size = formatSize(Math.abs(added));
  const memory = {
    name: 'memory',
    description: `${added > 0 ? 'adding' : 'removing'} ${size}`,
    command: `sim memory ${added > 0 ? '+' : '-'}${size}`,
  };
  const [old, current] = [before, now].map(settingsOf);
  const others = [...new Set([...old.keys(), ...current.keys()])].filter((name) => old.get(name) !== current.get(name));
  return [
    ...tuningChanges(before, now),
    ...(added === 0 ? [] : [{ ...memory, kind: 'other' } as const]),
    ...others.map((name) => ({ kind: 'other', name, description: `changing ${name}` }) as const),
    ...workloadChanges(before, now),
  ];
}
