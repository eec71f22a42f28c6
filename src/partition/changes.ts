// Names what differs between two moments of a machine, in a few words each.
import { describePages } from '../base/sizes.ts';
import type { RunningWorkload } from '../machine/processes/process.ts';
import type { Machine } from '../machine/state.ts';
import { tuningOf } from '../machine/tuning.ts';
import { numberOf, type Tuning } from '../tunables/values.ts';

export interface Setup {
  tuning: Tuning;
  /** Each as it is named when it changes. */
  parts: string[];
  workloads: RunningWorkload[];
  /** The processes that AIX has killed for paging space. */
  killed: number[];
}

export function setupOf(m: Machine): Setup {
  const tuning = tuningOf(m);
  const rmss = m.processes.find(({ role, name }) => role === 'reserve' && name === 'rmss');
  return {
    tuning,
    parts: [
      `memory ${m.spec.memory}`,
      `${m.spec.cpus} CPUs`,
      `paging space ${describePages(tuning.numpsblks)}`,
      `expansion ${m.spec.expansion ?? 'off'}`,
      rmss ? `rmss takes ${describePages(rmss.segments[0].size * m.scale)}` : 'rmss off',
      m.wlmActive ? `WLM ${m.classes.map(({ limit }) => `${limit}%`).join(' ')}` : 'WLM off',
      ...Object.entries(m.spec.attributes ?? {}).map(([name, value]) => `${name}=${value}`),
      ...Object.entries(m.spec.pbufs ?? {}).map(([group, count]) => `${group} pbufs ${count}`),
    ],
    workloads: [...m.workloads],
    killed: m.errorLog.flatMap(({ pid }) => pid ?? []),
  };
}

export function changesBetween(before: Setup, after: Setup): string[] {
  const { tuning } = after;
  const old = { ...tuning, settings: before.tuning.settings };
  const tuned = Object.keys({ ...old.settings, ...tuning.settings }).filter(
    (name) => old.settings[name] !== tuning.settings[name] && numberOf(old, name) !== numberOf(tuning, name),
  );
  const only = (these: Setup, others: Setup): string[] =>
    these.workloads.filter((one) => !others.workloads.includes(one)).map(({ name }) => name);
  const [stopped, started] = [only(before, after), only(after, before)];
  const wasKilled = (name: string): boolean =>
    before.workloads.some((one) => one.name === name && after.killed.includes(one.pid));
  return [
    ...tuned.map((name) => `${name}=${numberOf(tuning, name)}`),
    ...after.parts.filter((part) => !before.parts.includes(part)),
    ...stopped
      .filter((name) => !started.includes(name))
      .map((name) => `${name} ${wasKilled(name) ? 'killed' : 'stopped'}`),
    ...started.map((name) => `${name} ${stopped.includes(name) ? 'restarted' : 'started'}`),
  ];
}
