// The options that choose a machine.
import { UsageError, UserError } from '../src/base/errors.ts';
import { parseChoice, parseCount } from '../src/base/sizes.ts';
import { parseSpeed } from '../src/commands/sim/sim.ts';
import { MOST_CPUS, SYSTEMS } from '../src/machine/spec.ts';
import type { MachineOptions } from '../src/partition/open.ts';
import { LEVEL_NAMES, levelNamedBy } from '../src/tunables/levels.ts';

export const text = (describe: string) => ({ type: 'string', requiresArg: true, describe }) as const;
export const flag = (describe: string) => ({ type: 'boolean', describe }) as const;

export const JSON_OPTION = { json: flag('print one JSON value') };
export const COMMAND_OPTION = { c: text('run these commands and exit') };

export const MACHINE_OPTIONS = {
  profile: text('a stored machine; created on first use'),
  machine: text('a built-in machine, or a machine file'),
  level: text(`the AIX level: ${LEVEL_NAMES.join(', ')}`),
  system: text('full (the default), or bare: a token kernel'),
  memory: text('real memory, such as 4G'),
  cpus: text('logical CPUs'),
  'paging-space': text('the size of hd6, such as 2G'),
  seed: text('the random seed (default 1)'),
  speed: text('simulated seconds a real second, or max'),
};

export type MachineWords = Partial<Record<keyof typeof MACHINE_OPTIONS, string>>;

export interface StartOptions extends MachineOptions {
  speed: number;
}

/** A bad value on the command line is wrong usage. */
export function asUsage<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof UserError ? new UsageError(error.message) : error;
  }
}

const parseSeed = (seed = '1'): number => asUsage(() => parseCount(seed, '--seed', 0, 2 ** 32 - 1));

export function startOptions(words: MachineWords): StartOptions {
  const { profile, machine, memory, level, cpus, speed = '1' } = words;
  return asUsage(() => ({
    profile,
    machine,
    memory,
    pagingSpace: words['paging-space'],
    level: level === undefined ? undefined : parseChoice(levelNamedBy(level), '--level', LEVEL_NAMES),
    system: words.system === undefined ? undefined : parseChoice(words.system, '--system', SYSTEMS),
    cpus: cpus === undefined ? undefined : parseCount(cpus, '--cpus', 1, MOST_CPUS),
    seed: parseSeed(words.seed),
    speed: parseSpeed(speed, '--speed'),
  }));
}
