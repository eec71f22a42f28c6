// From the words that choose a machine, on the command line or in a link, to checked options.

import { UsageError, UserError } from '../base/errors.ts';
import { parseChoice, parseCount, parseNumber } from '../base/sizes.ts';
import { parseSpeed } from '../commands/sim/sim.ts';
import { MOST_CPUS, MOST_EXPANSION, SYSTEMS } from '../machine/spec.ts';
import type { MachineOptions } from '../partition/open.ts';
import { LEVEL_NAMES, levelNamedBy } from '../tunables/levels.ts';

export const MACHINE_WORDS = [
  'profile',
  'machine',
  'level',
  'system',
  'memory',
  'expansion',
  'cpus',
  'paging-space',
  'seed',
  'speed',
] as const;

export type MachineWords = Partial<Record<(typeof MACHINE_WORDS)[number], string>>;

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
    expansion:
      words.expansion === undefined ? undefined : parseNumber(words.expansion, '--expansion', 1, MOST_EXPANSION),
    pagingSpace: words['paging-space'],
    level: level === undefined ? undefined : parseChoice(levelNamedBy(level), '--level', LEVEL_NAMES),
    system: words.system === undefined ? undefined : parseChoice(words.system, '--system', SYSTEMS),
    cpus: cpus === undefined ? undefined : parseCount(cpus, '--cpus', 1, MOST_CPUS),
    seed: parseSeed(words.seed),
    speed: parseSpeed(speed, '--speed'),
  }));
}
