import { messageOf, UsageError } from '../src/base/errors.ts';
import { json, lines, lookup, printable, table } from '../src/base/text.ts';
import type { MachineSpec } from '../src/machine/spec.ts';
import { nodeHost } from '../src/node/host.ts';
import { nextbootOf } from '../src/store/installation.ts';
import { describeMachine, pagingSpaceOf } from '../src/store/machines.ts';
import { createProfile, deleteProfile, profileNames, readProfile } from '../src/store/profiles.ts';
import { findTunable } from '../src/tunables/catalogue.ts';
import { writeTunablesFile } from '../src/tunables/files.ts';
import { settingOf, type Tuning } from '../src/tunables/values.ts';
import { print, warn } from './process.ts';
import type { Given } from './subcommand.ts';

function summaryOf(name: string, spec: MachineSpec) {
  return {
    name,
    machine: spec.name,
    level: spec.level,
    memory: spec.memory,
    cpus: spec.cpus,
    pagingSpace: pagingSpaceOf(spec),
  };
}

/** A profile that cannot be read is reported, and the others are still listed. */
function list(_: string[], { has }: Given): number {
  const names = profileNames(nodeHost);
  const profiles = names.flatMap((name) => {
    try {
      return { name, spec: readProfile(nodeHost, name).spec };
    } catch (error) {
      warn(messageOf(error));
      return [];
    }
  });
  const rows = table(
    profiles.map(({ name, spec }) => [name, describeMachine(spec)]),
    2,
  );
  print(
    has('json')
      ? json(profiles.map(({ name, spec }) => summaryOf(name, spec)))
      : lines(names.length ? rows : ['There are no profiles yet; aixsim --profile NAME creates one.']),
  );
  return profiles.length === names.length ? 0 : 1;
}

function show([name]: string[], { has }: Given): void {
  const installation = readProfile(nodeHost, name);
  const { spec } = installation;
  const tunables = Object.entries(nextbootOf(installation).settings).map(([tunable, value]) => [
    tunable,
    String(value),
  ]);
  const rows = [
    `${name}: ${describeMachine(spec)}`,
    ...(spec.workloads ?? []).map((workload) => `  runs ${workload}`),
    tunables.length ? 'Set at boot:' : 'Every tunable is at its default.',
    ...tunables.map(([tunable, value]) => `  ${tunable} = ${value}`),
  ];
  print(
    has('json') ? json({ ...summaryOf(name, spec), tunables: Object.fromEntries(tunables) }) : printable(lines(rows)),
  );
}

function diff(names: string[], { has }: Given): void {
  const installations = names.map((name) => readProfile(nodeHost, name));
  const summaries = installations.map(({ spec }, index) => summaryOf(names[index], spec));
  const tunings = installations.map(nextbootOf);
  const valueIn = (tuning: Tuning, name: string): string => {
    const tunable = findTunable(tuning.level, name);
    return tunable ? String(settingOf(tuning, tunable)) : '-';
  };
  const hardware = (['level', 'memory', 'cpus', 'pagingSpace'] as const).map((key) => [
    key,
    ...summaries.map((summary) => String(summary[key])),
  ]);
  const set = Object.keys({ ...tunings[0].settings, ...tunings[1].settings }).sort();
  const rows = [...hardware, ...set.map((name) => [name, ...tunings.map((tuning) => valueIn(tuning, name))])].filter(
    ([, a, b]) => a !== b,
  );
  print(
    has('json')
      ? json(rows.map(([name, a, b]) => ({ name, a, b })))
      : lines(rows.length ? table([['', ...names], ...rows]) : ['No differences.']),
  );
}

const ACTIONS: Record<string, [names: number, run: (names: string[], given: Given) => unknown]> = {
  list: [0, list],
  show: [1, show],
  diff: [2, diff],
  copy: [2, ([from, to], { has }) => createProfile(nodeHost, to, readProfile(nodeHost, from), has('force'))],
  delete: [1, ([name]) => deleteProfile(nodeHost, name)],
  export: [
    1,
    ([name]) => print(writeTunablesFile(nextbootOf(readProfile(nodeHost, name)), 'changed', `aixsim profile ${name}`)),
  ],
};

export function run(given: Given): unknown {
  const [word, ...names] = given.words;
  const [count, action] = lookup(ACTIONS, word) ?? [];
  if (!action) throw new UsageError(`profile has no action "${word}"; it has ${Object.keys(ACTIONS).join(', ')}`);
  if (names.length !== count)
    throw new UsageError(`profile ${word} takes ${['no name', 'one name', 'two names'][count ?? 0]}`);
  if (given.has('json') && !['list', 'show', 'diff'].includes(word))
    throw new UsageError(`profile ${word} has no --json`);
  return action(names, given);
}
