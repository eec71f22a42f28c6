// What the page runs, and how a link's fragment spells it.

import { UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import type { MachineWords } from '../link/start-options.ts';
import { MACHINE_WORDS } from '../link/start-options.ts';
import type { MachineSpec } from '../machine/spec.ts';
import { builtInMachine, DEFAULT_MACHINE, machineNames, pagingSpaceOf } from '../store/machines.ts';
import type { Menu, MenuItem } from './contents.ts';

const LONGEST_FRAGMENT = 2000;
const WITH_DRILL = ['drill', 'seed', 'speed'];

export interface Choice {
  words: MachineWords;
  drill?: string;
  example?: string;
  /** Never in a link, since it is made of the user's data. */
  twin?: MachineSpec;
}

export function fragmentOf({ words, drill, example }: Choice): string {
  const given = Object.entries({ drill, example, ...words }).filter(
    (pair): pair is [string, string] => pair[1] !== undefined,
  );
  return given.length > 0 ? `#${new URLSearchParams(given)}` : '';
}

function checkListed(what: string, name: string | undefined, names: string[]): void {
  if (name !== undefined && !names.includes(name))
    throw new UserError(`there is no ${what} "${name}" here${names.length ? `; there is ${names.join(', ')}` : ''}`);
}

/** A link may open a stored profile, but never makes one. */
export function parseFragment(fragment: string, menu: Menu, profiles: string[]): Choice {
  if (fragment.length > LONGEST_FRAGMENT)
    throw new UserError(`it is longer than the limit of ${LONGEST_FRAGMENT} characters`);
  const pairs = [...new URLSearchParams(fragment.replace(/^#/, ''))];
  const { drill, example, ...words }: MachineWords & Pick<Choice, 'drill' | 'example'> = Object.fromEntries(pairs);
  const [allowed, owner]: [string[], string] =
    drill !== undefined
      ? [WITH_DRILL, ' of a drill']
      : example !== undefined
        ? [['example'], ' of an example']
        : [[...MACHINE_WORDS, 'drill', 'example'], ''];
  for (const [index, [name]] of pairs.entries()) {
    if (!allowed.includes(name))
      throw new UserError(`"${name}" is not an option${owner}; there is ${allowed.join(', ')}`);
    if (pairs.findIndex(([other]) => other === name) !== index) throw new UserError(`${name} is given twice`);
  }
  const names = (items: MenuItem[]): string[] => items.map(({ name }) => name);
  checkListed('drill', drill, [...names(menu.drills), 'random']);
  checkListed('example', example, names(menu.examples));
  checkListed('machine', words.machine, names(menu.machines));
  checkListed('profile', words.profile, profiles);
  return { words, drill, example };
}

/** The options that give another person the same hardware. */
export function wordsFor(host: Host, spec: MachineSpec): MachineWords {
  const machine = machineNames(host).includes(spec.name) ? spec.name : DEFAULT_MACHINE;
  const spelled = (one: MachineSpec): MachineWords => ({
    level: one.level,
    system: one.system ?? 'full',
    memory: one.memory,
    cpus: String(one.cpus),
    'paging-space': pagingSpaceOf(one),
  });
  const usual = Object.entries(spelled(builtInMachine(host, machine)));
  const changed = Object.entries(spelled(spec)).filter(([, value], index) => value !== usual[index][1]);
  return { machine, ...Object.fromEntries(changed) };
}
