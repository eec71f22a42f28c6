// A machine file: hardware, the kernel's size, files, processes and a warm state. Sizes are written as people do.

import { UserError } from '../base/errors.ts';
import { GB, MB, PAGE, PAGES_PER_MB, parseCount, parseSize, parseSizeWithin, TB } from '../base/sizes.ts';
import { type Edition, LEVELS, type LevelName } from '../tunables/levels.ts';
import type { Settings } from '../tunables/values.ts';
import { checkSrads, LEAST_POOL_FRAMES, poolsFor, type Srad } from './srads.ts';

export interface PagingSpaceSpec {
  name: string;
  size: string;
  /** Activated at boot. */
  auto?: boolean;
  /** Bits of checksum, which lsps shows. */
  checksum?: number;
  /** Its physical volume. Without this it has one to itself. */
  disk?: string;
}

/** In 4 KB pages: what the pools get, and what the kernel pins and uses within them. */
export interface KernelSpec {
  lruable: number;
  pinned: number;
  pageable: number;
  /** On a bare system: how much of what it pins has 64 KB pages. */
  medium?: number;
  /** On a bare system: program text, which svmon counts as client pages and numperm leaves out. */
  text?: number;
}

export interface Application {
  description?: string;
  /** Each option's default. One that is `required` has none. */
  options?: Record<string, string>;
  /** Its processes leave the terminal, and become init's children. */
  daemon?: boolean;
  processes: { program: string; command?: string; count?: string; run: string }[];
}

export const SYSTEMS = ['full', 'bare'] as const;

export interface MachineSpec {
  name: string;
  description?: string;
  hostname?: string;
  level: LevelName;
  /** `full`, the default, has a real system's kernel and daemons. `bare` has token ones. */
  system?: (typeof SYSTEMS)[number];
  /** Whether a 5.3 machine has 64 KB pages. Later ones do. */
  mediumPages?: boolean;
  memory: string;
  /** The factor of Active Memory Expansion. `memory` is then true memory. */
  expansion?: number;
  /** The limits of `sim memory`, as in a partition's profile. */
  minMemory?: string;
  maxMemory?: string;
  /** Logical CPUs. */
  cpus: number;
  /** Entitled capacity, on shared processors. */
  entitlement?: number;
  pools?: number;
  /** Their memory and CPUs add up to the machine's. Without them, the pools are equal. */
  srads?: Srad[];
  kernel?: KernelSpec;
  pagingSpaces: PagingSpaceSpec[];
  /** Speeds relative to the standard processor and disk, and the disks striped under each volume. */
  cpuSpeed?: number;
  diskSpeed?: number;
  disks?: number;
  /** Real frames for each simulated one. Without it, the machine is exact up to 64 GiB. */
  sample?: number;
  /** The nextboot file that a new machine starts with. */
  tunables?: Record<string, number | string>;
  /** `cached` is how much of the file, from its start, is in memory at the first prompt. With `reread`, the rest lately was. */
  files?: { path: string; size: string; cached?: string; reread?: boolean }[];
  /** Programs that the error log says were killed for want of paging space. */
  killed?: string[];
  classes?: { name: string; limit: number }[];
  /** What chdev, chfs and lvmo have set: sys0's attributes, options by mount point, and pbufs by volume group. */
  attributes?: Record<string, string>;
  mountOptions?: Record<string, string[]>;
  pbufs?: Record<string, number>;
  /** What chlv -x has set, by logical volume. */
  maxPartitions?: Record<string, number>;
  /** The physical partitions on each disk of rootvg. */
  partitions?: number;
  /** The user's own, by name. */
  applications?: Record<string, Application>;
  /** Each as the arguments of `sim start`. */
  workloads?: string[];
  /** Seconds that the machine has run before the first prompt. */
  warmup?: number;
  /** On the twin of a real machine: the tunables and bases that its files showed, and other levels that fit them. */
  twin?: { seen: string[]; otherLevels?: LevelName[] };
}

/** The name of every twin. */
export const TWIN = 'imported';

export const LEAST_MEMORY = 64 * MB;
export const MOST_MEMORY = 16 * TB;
export const MOST_CPUS = 1536;
export const MOST_POOLS = 256;
export const LEAST_PAGING_SPACE = 16 * MB;
export const MOST_EXACT_FRAMES = 2 ** 24;
const SMALL_LRUABLE_SHARE = 0.8217;

const SYS0_DEFAULTS = { maxpout: 8193, minpout: 4096, maxuproc: 4096 };

/** The attributes of sys0 that the machine obeys. */
export const attributeOf = (spec: MachineSpec, name: keyof typeof SYS0_DEFAULTS): number =>
  Number(spec.attributes?.[name] ?? SYS0_DEFAULTS[name]);

export const memoryFramesOf = (spec: MachineSpec): number => Math.floor(parseSize(spec.memory, 'memory') / PAGE);

export const MOST_EXPANSION = 10;
export const EXPANSION_STEP = 256 * MB;

/** What programs see of so many true frames. */
export function expandedFramesOf(frames: number, factor = 1): number {
  const step = EXPANSION_STEP / PAGE;
  return Math.max(frames, Math.floor((frames * factor) / step + 1e-9) * step);
}

export function checkExpansion({ expansion, level, memory }: MachineSpec, what: string): void {
  if (expansion === undefined) return;
  if (!(expansion >= 1 && expansion <= MOST_EXPANSION))
    throw new UserError(`${what}: the factor must be from 1 to ${MOST_EXPANSION}`);
  if (!LEVELS[level].expandsMemory)
    throw new UserError(`${what}: Active Memory Expansion needs AIX 6.1 or later, and this is ${level}`);
  if (parseSize(memory, 'memory') * expansion > MOST_MEMORY)
    throw new UserError(`${what}: expanded memory may be 16T at most`);
}

export function scaleOf(spec: MachineSpec): number {
  const needed = 2 ** Math.max(0, Math.ceil(Math.log2(memoryFramesOf(spec) / MOST_EXACT_FRAMES)));
  return Math.max(needed, spec.sample ?? 1);
}

export const editionOf = ({ level, system }: MachineSpec): Edition =>
  system === 'bare' && (level === '7.2' || level === '7.3') ? `${level} bare` : level;

export const leastForFullSystem = ({ level }: MachineSpec): number =>
  LEVELS[level].restrictedTunables ? 2 * GB : 512 * MB;

/** A machine too small for the full system is bare, whatever it asks for. */
export const hasFullSystem = (spec: MachineSpec): boolean =>
  spec.system !== 'bare' && memoryFramesOf(spec) * PAGE >= leastForFullSystem(spec);

/** From 6.1 a quiet machine has about 1 GiB and 5% of its memory pinned. On a small AIX 7, much of that is tables. */
function realKernel(spec: MachineSpec): KernelSpec {
  const frames = memoryFramesOf(spec);
  const smallness = spec.level.startsWith('7') ? Math.max(0, 3 - (frames * PAGE) / GB) : 0;
  const usual = LEVELS[spec.level].lruableShare;
  const lruable = Math.floor(frames * (usual - (usual - SMALL_LRUABLE_SHARE) * smallness));
  const pinned = Math.floor(GB / PAGE + 0.05 * frames) - (frames - lruable);
  return { lruable, pinned, pageable: Math.floor(130 * PAGES_PER_MB + 0.005 * frames) };
}

export function kernelOf(spec: MachineSpec): KernelSpec {
  if (!spec.kernel && hasFullSystem(spec) && LEVELS[spec.level].restrictedTunables) return realKernel(spec);
  const share = (part: number): number => Math.floor(memoryFramesOf(spec) * part);
  return (
    spec.kernel ?? { lruable: share(LEVELS[spec.level].lruableShare), pinned: share(0.025), pageable: share(0.01) }
  );
}

/** The most pools that the memory can be split into, each still large enough for its free list. */
const mostPools = (spec: MachineSpec): number =>
  Math.max(1, Math.min(MOST_POOLS, Math.floor(memoryFramesOf(spec) / LEAST_POOL_FRAMES)));

export const possiblePools = (spec: MachineSpec, wanted: number): number =>
  Math.max(spec.srads?.length ?? 1, Math.min(mostPools(spec), wanted));

export function defaultPools(spec: MachineSpec, settings: Settings): number {
  const cpusPerPool = Number(settings.cpu_scale_memp ?? 8n);
  const stated = cpusPerPool === 8 ? spec.pools : undefined;
  return possiblePools(
    spec,
    stated ?? (spec.srads ? poolsFor(spec.srads, cpusPerPool) : Math.ceil(spec.cpus / cpusPerPool)),
  );
}

export function checkMemoryLimits({ minMemory, maxMemory }: MachineSpec, bytes: number, what: string): void {
  if (minMemory !== undefined && bytes < parseSize(minMemory, 'minMemory'))
    throw new UserError(`${what}: this machine's minMemory is ${minMemory}`);
  if (maxMemory !== undefined && bytes > parseSize(maxMemory, 'maxMemory'))
    throw new UserError(`${what}: this machine's maxMemory is ${maxMemory}`);
}

/** Refuses a machine that cannot exist. `label` gives a field's name as the user wrote it. */
export function checkSpec(spec: MachineSpec, label = (field: string): string => field): void {
  parseSizeWithin(spec.memory, label('memory'), LEAST_MEMORY, MOST_MEMORY);
  checkMemoryLimits(spec, parseSize(spec.memory, 'memory'), label('memory'));
  checkExpansion(spec, label('expansion'));
  parseCount(String(spec.cpus), label('cpus'), 1, MOST_CPUS);
  for (const { size } of spec.pagingSpaces)
    parseSizeWithin(size, label('paging-space'), LEAST_PAGING_SPACE, MOST_MEMORY);
  if (!spec.pagingSpaces.some((space) => space.auto ?? true)) throw new UserError('no paging space is active at boot');
  const frames = memoryFramesOf(spec);
  if (spec.srads) checkSrads(spec.srads, frames, spec.cpus, scaleOf(spec));
  const { lruable, pinned, pageable } = kernelOf(spec);
  if (lruable > frames || lruable < frames / 16 || pinned + pageable > lruable * 0.97) {
    throw new UserError(`kernel: its sizes do not fit in ${frames} frames`);
  }
  if (!Number.isInteger(Math.log2(scaleOf(spec))) || lruable / scaleOf(spec) < LEAST_POOL_FRAMES) {
    throw new UserError(`sample: it must be a power of two that leaves ${LEAST_POOL_FRAMES} frames or more`);
  }
}
