// What the status line and the dashboard draw, as plain data that can cross a socket.

import { largest, sum } from '../base/numbers.ts';
import { type MemoryFigures, memoryFigures, reading } from '../machine/figures.ts';
import { expansionFigures } from '../machine/memory/compression.ts';
import { CLIENT, FREE, isFileKind, KIND, NONE, PARKED, PERSISTENT, PINNED } from '../machine/memory/frames.ts';
import { frameAt } from '../machine/memory/pools.ts';
import type { PageSize, Pool } from '../machine/memory/types.ts';
import { apportion } from '../machine/srads.ts';
import type { Checkpoint, Machine } from '../machine/state.ts';
import { historyOf, type Sample } from './history.ts';
import type { Partition } from './partition.ts';
import { type Slowest, slowestNow } from './responses.ts';
import { busiestPool, type Stealer, stealerOf } from './stealer.ts';

export const SHADES = ['pinned', 'computational', 'persistent', 'client', 'free'] as const;
export type Shade = (typeof SHADES)[number];

const SAMPLES_PER_CELL = 15;
const MOST_WALKED = 131_072;

interface FrameMap {
  /** What most of each cell's frames hold, as indexes into SHADES. */
  cells: number[];
  /** The cells under the busiest pool's hand, and at the two ends of its bucket; absent until its lrud has run. */
  scan?: { pool: number; hand: number; bucket: [number, number]; size: number; secondPass: boolean; lists: boolean };
}

export interface Picture {
  profile?: string;
  level: string;
  cpus: number;
  speed: number;
  now: Checkpoint;
  memory: MemoryFigures;
  limits: Record<'minfree' | 'maxfree' | 'minperm' | 'maxperm' | 'maxclient', number>;
  freeLists: number[];
  /** Each pool's SRAD, on a machine that has several. */
  srads?: number[];
  /** In 64 KB pages, on a machine that has any. */
  mediumFreeLists?: number[];
  compressed?: ReturnType<typeof expansionFigures>;
  lrud: Stealer;
  /** The last whole second. */
  latest?: Sample;
  /** The workload that is slowest now, and its milliseconds a request. */
  slowest?: Slowest;
  /** These two are there only while the dashboard is open. */
  history?: Sample[];
  map?: FrameMap;
}

function shadeOf(flags: number): number {
  const kind = flags & KIND;
  if (flags & PINNED) return SHADES.indexOf('pinned');
  return SHADES.indexOf(
    kind === FREE ? 'free' : !isFileKind(kind) ? 'computational' : kind === PERSISTENT ? 'persistent' : 'client',
  );
}

/** A bucket on a list need not be a run of frames. It is drawn from its lowest frame to its highest. */
function scanPosition(m: Machine, pool: Pool): { frames: [number, number]; secondPass: boolean } {
  if (!m.limits.lists) {
    const last = Math.min(pool.bucketStart + m.limits.lrubucket, pool.frames) - 1;
    return {
      frames: [frameAt(pool, pool.bucketStart), frameAt(pool, last)],
      secondPass: pool.secondPass,
    };
  }
  const busy = pool.lists.filter((list) => list.size > 0 && list.firstPassLeft + list.spared > 0);
  const list = busy.find(({ kind }) => kind === CLIENT) ?? busy[0];
  let [lowest, highest] = [pool.lastScanned, pool.lastScanned];
  let left = list ? Math.min(list.firstPassLeft + list.spared, MOST_WALKED) : 0;
  for (let frame = list?.head ?? NONE; frame !== NONE && left > 0; frame = m.small.frames.next[frame], left--) {
    lowest = Math.min(lowest, frame);
    highest = Math.max(highest, frame);
  }
  return { frames: [lowest, highest], secondPass: list?.firstPassLeft === 0 };
}

/** Unequal pools are drawn one after another. */
function samplesByPool({ pools }: PageSize, count: number): number[] {
  const rows = pools.map((pool) => pool.unused + (pool.parked === NONE ? pool.fresh : 0));
  if (sum(rows) === 0) return [];
  return apportion(rows, count).flatMap((own, index) =>
    Array.from({ length: own }, (_, sample) => frameAt(pools[index], Math.floor(((sample + 0.5) * rows[index]) / own))),
  );
}

/** Evenly spaced rows of one page size: those that have been used, then its fresh frames, but none that psmd has parked. */
function samplesOf(psize: PageSize, count: number): number[] {
  const { frames, pools } = psize;
  if (psize.stripeOwners) return samplesByPool(psize, count).filter((row) => frames.flags[row] !== PARKED);
  const used = Math.min(frames.flags.length, largest(pools.map((pool) => pool.unused)) * pools.length);
  const rows = used + sum(pools.map((pool) => (pool.parked === NONE ? pool.fresh : 0)));
  const spaced = Array.from({ length: count }, (_, sample) => Math.floor(((sample + 0.5) * rows) / count));
  return spaced.filter((row) => frames.flags[row] !== PARKED);
}

function cellsOf(psize: PageSize, count: number): { cells: number[]; samples: number[] } {
  const samples = samplesOf(psize, count * SAMPLES_PER_CELL);
  const each = samples.length / count;
  const cells = Array.from({ length: count }, (_, cell) => {
    const votes = SHADES.map(() => 0);
    for (const row of samples.slice(Math.floor(cell * each), Math.ceil((cell + 1) * each)))
      votes[shadeOf(psize.frames.flags[row] ?? FREE)]++;
    return votes.lastIndexOf(Math.max(...votes));
  });
  return { cells, samples };
}

/** The 64 KB frames are drawn first. */
function frameMap(m: Machine, count: number): FrameMap {
  const mediumShare = (16 * sum(m.medium.pools.map((pool) => pool.frames))) / m.small.frames.flags.length;
  const medium = cellsOf(m.medium, Math.floor(count * mediumShare)).cells;
  const small = cellsOf(m.small, count - medium.length);
  const cells = [...medium, ...small.cells];
  const shareBefore = (frame: number): number =>
    (small.samples.findLastIndex((row) => row < frame) + 1) / (small.samples.length + 1);
  const cellOf = (frame: number): number => medium.length + Math.floor(shareBefore(frame) * small.cells.length);
  const pool = busiestPool(m);
  if (pool.lastScanned < 0) return { cells };
  const { frames, secondPass } = scanPosition(m, pool);
  return {
    cells,
    scan: {
      pool: pool.index,
      hand: cellOf(pool.lastScanned),
      bucket: [cellOf(frames[0]), cellOf(frames[1])],
      size: Math.min(m.limits.lrubucket, pool.frames) * m.scale,
      secondPass,
      lists: m.limits.lists,
    },
  };
}

export function pictureOf(partition: Partition, cells: number): Picture {
  const { machine: m, profile, clock } = partition;
  const memory = memoryFigures(m);
  const real = (name: keyof Picture['limits']): number => m.limits[name] * m.scale;
  return {
    profile,
    level: m.spec.level,
    cpus: m.spec.cpus,
    speed: clock.speed,
    now: reading(m),
    memory,
    limits: {
      minfree: real('minfree'),
      maxfree: real('maxfree'),
      minperm: real('minperm'),
      maxperm: real('maxperm'),
      maxclient: real('maxclient'),
    },
    srads: (m.spec.srads?.length ?? 1) > 1 ? m.small.pools.map((pool) => pool.srad) : undefined,
    freeLists: m.small.pools.map((pool) => pool.free * m.scale),
    mediumFreeLists: m.medium.pools.some((pool) => pool.frames > 0)
      ? m.medium.pools.map((pool) => pool.free * m.scale)
      : undefined,
    compressed: m.expansion && expansionFigures(m, m.expansion),
    lrud: stealerOf(m, memory.lruable),
    latest: partition.state.history.samples.at(-1),
    slowest: slowestNow(m),
    history: cells > 0 ? historyOf(partition) : undefined,
    map: cells > 0 ? frameMap(m, cells) : undefined,
  };
}
