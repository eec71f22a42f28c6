// Turns a level's rows into tunables. A row is
//
//   name|type|default|min|max|unit|dependencies|current
//
// with numbers as `-L` prints them, or `@formula` (see values.ts). `current` is given only where the kernel
// chooses a value of its own while the setting is the default, or is `n/a`. `-name` removes an earlier row.
import { type Edition, LEVELS, type TuningCommand, type Visibility } from './levels.ts';

export interface Tunable {
  name: string;
  command: TuningCommand;
  visibility: Visibility;
  /** S static, D dynamic, B bosboot, R reboot, M mount, d deprecated. */
  type: string;
  default: string;
  min: string;
  max: string;
  unit: string;
  dependencies: string[];
  current: string;
}

const catalogues = new Map<Edition, Tunable[]>();

export function parseRows(rows: string): Omit<Tunable, 'command' | 'visibility'>[] {
  return rows
    .trim()
    .split('\n')
    .map((row) => {
      const [name, type, value, min = '', max = '', unit = '', needs = '', current = ''] = row.split('|');
      return { name, type, default: value, min, max, unit, dependencies: needs ? needs.split(' ') : [], current };
    });
}

function build(level: Edition): Tunable[] {
  const found = new Map<string, Tunable>();
  for (const [command, visibility, rows] of LEVELS[level].rows) {
    for (const row of parseRows(rows)) {
      const { name } = row;
      const tunable = { ...row, command, visibility };
      if (name.startsWith('-')) found.delete(`${command} ${name.slice(1)}`);
      else found.set(`${command} ${name}`, tunable);
    }
  }
  return [...found.values()].sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
}

/** A level's tunables in AIX's order, for one command or for all three. */
export function catalogue(level: Edition, command?: TuningCommand): Tunable[] {
  const all = catalogues.get(level) ?? build(level);
  catalogues.set(level, all);
  return command ? all.filter((tunable) => tunable.command === command) : all;
}

export function findTunable(level: Edition, name: string, command?: TuningCommand): Tunable | undefined {
  return catalogue(level).find((tunable) => tunable.name === name && (!command || tunable.command === command));
}

export const isStatic = (tunable: Tunable): boolean => tunable.type === 'S' || tunable.type === 'd';
export const needsBoot = (tunable: Tunable): boolean => tunable.type === 'B' || tunable.type === 'R';
export const isSupported = (tunable: Tunable, platform?: { expanded?: boolean }): boolean =>
  tunable.current !== 'n/a' || (platform?.expanded === true && tunable.name.startsWith('ame_'));
