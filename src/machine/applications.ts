// An application is data: options, and processes that each run one behaviour. docs/applications.md gives the format.

import { UserError } from '../base/errors.ts';
import { parseCount } from '../base/sizes.ts';
import { splitAssignment } from '../base/text.ts';
import { parseWorkload, type Workload } from './behaviours/behaviours.ts';
import { parseWord } from './behaviours/options.ts';
import type { Launch } from './processes/launch.ts';
import type { Application } from './spec.ts';

const MOST_PROCESSES = 2000;
/** Options that every application takes, and passes on to each of its processes. */
const PASSED_ON = ['class', 'uid', 'sigdanger', 'request', 'bits', 'compress'];

export const optionNames = ({ options = {} }: Application): string[] => [
  ...new Set([...Object.keys(options), 'name', ...PASSED_ON]),
];

function valuesFor(kind: string, application: Application, words: readonly string[]): Map<string, string> {
  const known = optionNames(application);
  const given = new Map<string, string>();
  for (const [name, value] of words.map(splitAssignment)) {
    if (!known.includes(name)) throw new UserError(`${kind} has no option "${name}"; it takes ${known.join(', ')}`);
    if (!value || /\s/.test(value)) throw new UserError(`${name} needs a value, as in ${name}=VALUE`);
    if (given.has(name)) throw new UserError(`${name} is given twice`);
    given.set(name, value);
  }
  const values = new Map([...Object.entries(application.options ?? {}), ...given]);
  for (const [name, value] of values)
    if (value === 'required') throw new UserError(`${kind} needs ${name}=${name === 'size' ? 'SIZE' : 'VALUE'}`);
  return values;
}

/** The processes of one entry, with each {option} filled in. */
export function membersOf(entry: Application['processes'][number], values: ReadonlyMap<string, string>): Workload[] {
  const filled = (text: string): string =>
    text.replace(/\{(\w+)\}/g, (whole, name) => {
      const value = values.get(name);
      if (value === undefined) throw new UserError(`${whole} is not one of the application's options`);
      return value;
    });
  const count = parseCount(
    filled(entry.count ?? '1'),
    /\w+/.exec(entry.count ?? '')?.[0].replace(/^\d+$/, 'count') ?? 'count',
    0,
    MOST_PROCESSES,
  );
  const words = filled(entry.run).trim().split(/\s+/);
  const passed = PASSED_ON.filter((name) => values.has(name) && !words.some((word) => word.startsWith(`${name}=`)));
  const workload = parseWorkload([...words, ...passed.map((name) => `${name}=${values.get(name)}`)]);
  const { program } = entry;
  return Array<Workload>(count).fill({
    ...workload,
    name: program,
    program,
    mixed: true,
    command: filled(entry.command ?? program),
  });
}

export function launchApplication(kind: string, application: Application, words: readonly string[]): Launch {
  const values = valuesFor(kind, application, words);
  const members = (name: string): Workload[] => {
    const all = application.processes.flatMap((entry) => membersOf(entry, new Map([...values, ['name', name]])));
    if (all.length === 0) throw new UserError(`${kind} would have no process`);
    return all;
  };
  const name = values.has('name') ? parseWord(values.get('name') ?? '', 'name') : undefined;
  members(name ?? kind);
  return { kind, name, daemon: application.daemon, members };
}
