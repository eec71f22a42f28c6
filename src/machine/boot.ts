// Builds a running machine from its description.
import { seeded } from '../base/random.ts';
import { GB, PAGE, parseSize } from '../base/sizes.ts';
import type { Settings, Tuning } from '../tunables/values.ts';
import { advance } from './advance.ts';
import { newCounters } from './counters.ts';
import { newProcessors } from './devices/cpu.ts';
import { addFileSystems, ensureFile, framesFor, openFile } from './devices/file-systems.ts';
import { providePool } from './expansion.ts';
import { computeLimits } from './limits.ts';
import { newCap } from './memory/caps.ts';
import { prefill } from './memory/fault.ts';
import { KINDS } from './memory/frames.ts';
import { addPagingSpace } from './memory/paging-space.ts';
import { dealFrames, MEDIUM_SHIFT, newPageSize } from './memory/pools.ts';
import { type Launch, startAtBoot } from './processes/launch.ts';
import type { Process } from './processes/process.ts';
import { addClass, applySettings } from './reconfigure.ts';
import {
  defaultPools,
  editionOf,
  hasFullSystem,
  kernelOf,
  type MachineSpec,
  memoryFramesOf,
  possiblePools,
  scaleOf,
} from './spec.ts';
import type { Machine } from './state.ts';
import { LOGIN_SHELL, startBareSystem } from './system/bare.ts';
import { assignParents } from './system/family.ts';
import { startFullSystem } from './system/full.ts';
import { HOUSEKEEPING, newTimer, SECOND, setTimer } from './timers.ts';
import { retune } from './tuning.ts';

export const loginShell = (m: Machine): Process | undefined =>
  m.processes.find(({ command }) => command === LOGIN_SHELL);

/** The sizes that the tunables are checked against before there is a machine to ask. */
export function tuningAtBoot(spec: MachineSpec, settings: Settings): Tuning {
  const frames = memoryFramesOf(spec);
  const kernel = kernelOf(spec);
  const active = spec.pagingSpaces.filter((space) => space.auto ?? true);
  return {
    level: editionOf(spec),
    settings,
    frames,
    lruable: kernel.lruable,
    pinned: frames - kernel.lruable + kernel.pinned,
    numpsblks: active.reduce((blocks, space) => blocks + Math.floor(parseSize(space.size, space.name) / PAGE), 0),
    cpus: spec.cpus,
    pools: possiblePools(spec, Number(settings.mempools ?? defaultPools(spec, settings))),
    defaultPools: defaultPools(spec, settings),
    expanded: spec.expansion !== undefined,
  };
}

/** Hardware and an empty memory: no kernel, daemon or file. */
export function powerOn(spec: MachineSpec, settings: Settings, seed: number): Machine {
  const tuning = tuningAtBoot(spec, settings);
  const scale = scaleOf(spec);
  const [small, medium] = [0, MEDIUM_SHIFT].map((shift) =>
    newPageSize(shift, Math.floor(tuning.lruable / scale), tuning.pools, spec.srads),
  );
  const m: Machine = {
    spec,
    scale,
    memoryFrames: tuning.frames,
    poolFrames: tuning.lruable,
    settings,
    limits: computeLimits(tuning, scale, spec),
    random: seeded(seed),
    time: 0,
    upSince: 0,
    timers: [],
    counters: newCounters(),
    checkpoints: [{ time: 0, counters: newCounters() }],
    sampledAt: 0,
    history: [],
    loadAverage: [0, 0, 0],
    housekeeping: newTimer(HOUSEKEEPING, 0),
    thrashedAt: 0,
    processors: newProcessors(spec),
    kernelCost: 0,
    ranFor: 0,
    blocked: 0,
    blockedSince: 0,
    small,
    medium,
    mediumInUse: false,
    pools: [...small.pools, ...medium.pools],
    pressure: 0,
    resident: new Int32Array(KINDS + 1),
    pinned: 0,
    virtual: 0,
    fileCap: newCap(),
    clientCap: newCap(),
    classes: [],
    wlmActive: false,
    segments: [],
    segmentsMade: 0,
    tableEntries: 0,
    system: undefined,
    kernelCaches: {},
    faultSequence: 0,
    runRepages: 0,
    freeAtPageOut: 0,
    repages: { file: 0, computational: 0 },
    expansion: undefined,
    bootedExpanded: spec.expansion !== undefined,
    pagingSpaces: [],
    freeBlocks: 0,
    nextPagingSpace: 0,
    danger: false,
    halted: false,
    errorLog: [],
    collectors: { repaging: false, scrubbing: false, segment: 0, page: 0 },
    disks: [],
    fileSystems: [],
    files: [],
    workloads: [],
    formerWorkloads: [],
    ended: [],
    deaths: 0,
    stalls: [],
    stallCount: 0,
    forks: [],
    sharedMemory: new Map(),
    processes: [],
    threads: [],
    ioWaiters: [],
    frameWaiters: [],
    lastPid: 0,
  };
  dealFrames(m);
  for (const { name, limit } of [
    { name: 'System', limit: 100 },
    { name: 'Default', limit: 100 },
    ...(spec.classes ?? []),
  ]) {
    addClass(m, name, limit);
  }
  for (const space of spec.pagingSpaces) addPagingSpace(m, space);
  addFileSystems(m);
  providePool(m);
  retune(m);
  setTimer(m.timers, m.housekeeping, SECOND);
  return m;
}

function addFiles(m: Machine): void {
  const big = `${Math.min(Math.max(4 * GB, 2 * m.memoryFrames * PAGE), 128 * GB * m.scale)}`;
  const standard = ['/data/big', '/jfs/big', '/nfs/big'].map((path) => ({
    path,
    size: big,
    cached: undefined,
    reread: false,
  }));
  const files = m.spec.files ?? [];
  const absent = standard.filter(({ path }) => !files.some((file) => file.path === path));
  for (const { path, size, cached, reread } of [...absent, ...files]) {
    const file = ensureFile(m, path, parseSize(size, path));
    if (!cached) continue;
    const segment = openFile(m, file, m.classes[1]);
    const resident = prefill(m, segment, Math.min(segment.size, framesFor(m, parseSize(cached, path))));
    if (reread) segment.table.fill(~m.faultSequence, resident);
  }
}

/** A machine at time 0, with its system and its workloads started. */
export function coldBoot(spec: MachineSpec, settings: Settings, seed: number, launches: Launch[]): Machine {
  const m = powerOn(spec, settings, seed);
  if (hasFullSystem(spec)) startFullSystem(m);
  else startBareSystem(m);
  assignParents(m);
  applySettings(m, settings);
  addFiles(m);
  for (const program of spec.killed ?? []) m.errorLog.push({ time: 0, label: 'PGSP_KILL', pid: 0, program, blocks: 0 });
  for (const launch of launches) startAtBoot(m, launch);
  return m;
}

/** The time of the first prompt. */
export const warmAt = (spec: MachineSpec): number => Math.round((spec.warmup ?? 1) * SECOND);

export function boot(spec: MachineSpec, settings: Settings, seed: number, launches: Launch[] = []): Machine {
  const m = coldBoot(spec, settings, seed, launches);
  advance(m, warmAt(spec));
  return m;
}
