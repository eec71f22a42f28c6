// The hardware and tunables that a capture describes.

import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { formatSize, PAGE } from '../../base/sizes.ts';
import { FULL } from '../../diagnosis/thresholds.ts';
import { tuningAtBoot } from '../../machine/boot.ts';
import {
  checkSpec,
  defaultPools,
  LEAST_PAGING_SPACE,
  type MachineSpec,
  MOST_CPUS,
  MOST_POOLS,
  memoryFramesOf,
  type PagingSpaceSpec,
  TWIN,
} from '../../machine/spec.ts';
import { resizedSrads } from '../../machine/srads.ts';
import { readTunablesOf } from '../../store/installation.ts';
import { findTunable } from '../../tunables/catalogue.ts';
import { LEVELS } from '../../tunables/levels.ts';
import { currentOf } from '../../tunables/values.ts';
import type { Sizes } from '../facts/evidence.ts';
import type { Facts } from '../facts/facts.ts';

/** Assumed of a captured machine's programs: they go over their pages this often, in seconds, and mostly a third of them. */
export const HEAP_ROUND = 1200;
export const HEAP_HOT = 0.3;
/** The files that it reads and writes, as a share of memory: never all cached, yet within the repage history. */
export const FILE_SHARE = 0.92;
/** Storage is assumed to be an array, and not what holds the machine back. */
const DISKS = 16;
const DISK_SPEED = 8;
const MOST_SPACES = 16;

export const sizeOfPages = (pages: number): string => formatSize(Math.max(1, Math.round(pages)) * PAGE);
export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

function tunablesFor(facts: Facts, spec: MachineSpec, assumed: string[]): Record<string, string> {
  const tuning = tuningAtBoot(spec, {});
  const changed = [...facts.tunables].filter(([name, { value }]) => {
    const tunable = findTunable(spec.level, name);
    const followsSize = name.startsWith('nps') && facts.figures.pagingSpace?.value === undefined;
    return tunable && !followsSize && value !== currentOf(tuning, tunable);
  });
  const { changes, errors } = readTunablesOf({
    ...spec,
    tunables: Object.fromEntries(changed.map(([name, { value }]) => [name, String(value)])),
  });
  assumed.push(
    ...errors.map((error) => `the default in place of a value that is refused here (${error.split('\n')[0]})`),
  );
  return Object.fromEntries(changes.map(({ tunable, value }) => [tunable.name, String(value)]));
}

/** Each active space as lsps listed it, if together they are the size that the moment has. */
function pagingSpacesOf({ pagingSpaces }: Facts, pages: number): PagingSpaceSpec[] {
  const size = (own: number): string => sizeOfPages(Math.max(LEAST_PAGING_SPACE / PAGE, own));
  const listed = [...pagingSpaces].filter(([name, { active }]) => active && /^\w{1,15}$/.test(name));
  if (listed.length > MOST_SPACES || Math.abs(sum(listed.map(([, row]) => row.size)) - pages) > pages / 100)
    return [{ name: 'hd6', size: size(pages) }];
  return listed.map(([name, row]) => ({ name, size: size(row.size) }));
}

/** lssrad's SRADs, each with its part of the kernel's tables. None where they cannot be this machine's. */
function withSrads({ srads }: Facts, spec: MachineSpec, assumed: string[]): MachineSpec {
  if (srads.length < 2) return spec;
  const frames = memoryFramesOf(spec);
  const listed = sum(srads.map((srad) => srad.frames));
  const stated = srads.map((srad) => ({ memory: sizeOfPages(srad.frames), cpus: srad.cpus }));
  try {
    if (!(listed <= frames && listed >= 0.8 * frames && srads.some(({ cpus }) => cpus > 0)))
      throw new UserError('they do not add up to the machine');
    const whole = { ...spec, srads: resizedSrads(stated, frames * PAGE, spec.cpus) };
    checkSpec(whole);
    // A count that follows from the SRADs is left to follow them.
    const byRule = { ...whole, pools: undefined };
    return defaultPools(byRule, {}) === spec.pools ? byRule : whole;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    assumed.push(`equal pools, since lssrad's SRADs cannot be used (${error.message})`);
    return spec;
  }
}

/** The hardware and tunables, with a kernel that holds nothing in the pools. */
export function hardwareOf(facts: Facts, sizes: Sizes, assumed: string[]): MachineSpec {
  const level = facts.level.value;
  assumed.push(...facts.assumed);
  const known = (name: 'memory' | 'cpus' | 'lruable' | 'pagingSpace', fallback: number, words: string): number => {
    if (!sizes[name]) assumed.push(words);
    return sizes[name] || fallback;
  };
  // A machine of unknown size that pages is taken to be a little too small.
  const room = (facts.rows?.po ?? 0) >= 1 ? FULL / 100 : 1.1;
  const used = (sizes.avm ?? 0) + (sizes.free ?? 0);
  const guess = sizes.avm ? Math.max(65_536, Math.ceil((room * used) / 256) * 256) : 2 ** 20;
  const memory = known(
    'memory',
    guess,
    `${sizeOfPages(guess)} of memory, since no size is given (vmstat -v would say)`,
  );
  const usual = Math.floor(memory * LEVELS[level].lruableShare);
  const spec: MachineSpec = {
    name: TWIN,
    system: 'bare',
    hostname:
      facts.host
        ?.replace(/[^\w.-]/g, '_')
        .replace(/^\W/, '_')
        .slice(0, 32) || undefined,
    level,
    memory: sizeOfPages(memory),
    cpus: clamp(known('cpus', 4, '4 logical CPUs'), 1, MOST_CPUS),
    entitlement: facts.figures.entitlement?.value ? clamp(facts.figures.entitlement?.value ?? 1, 0.05, 256) : undefined,
    pools: facts.figures.pools?.value ? clamp(facts.figures.pools?.value ?? 1, 1, MOST_POOLS) : undefined,
    kernel: {
      lruable: known('lruable', usual, "the level's usual share of memory for the kernel's tables"),
      pinned: 0,
      pageable: 0,
    },
    pagingSpaces: pagingSpacesOf(facts, known('pagingSpace', memory / 2, 'paging space of half the memory')),
    disks: DISKS,
    diskSpeed: DISK_SPEED,
  };
  try {
    checkSpec(spec);
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(`the files describe a machine that cannot be simulated: ${error.message}`)
      : error;
  }
  const whole = withSrads(facts, spec, assumed);
  return { ...whole, tunables: tunablesFor(facts, whole, assumed) };
}

/** The pinned 64 KB pages whose reserve would leave this many pages free, if so many are pinned. See docs/model.md. */
export function pinnedToStrand(spec: MachineSpec, free: number, pinned: number): number {
  const maxpin = Number(spec.tunables?.['maxpin%'] ?? findTunable(spec.level, 'maxpin%')?.default) / 100;
  const needed = (free * maxpin) / (1 - maxpin);
  return LEVELS[spec.level].restrictedTunables && needed <= 1.1 * pinned ? Math.min(needed, pinned) : 0;
}
