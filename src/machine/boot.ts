// Builds a running machine from its description.
import { seeded } from '../base/random.ts';
import { GB, KB, PAGE, parseSize } from '../base/sizes.ts';
import type { Settings, Tuning } from '../tunables/values.ts';
import { advance } from './advance.ts';
import { parseWorkloadLine } from './behaviours/behaviours.ts';
import { newCounters } from './counters.ts';
import { addFileSystems, ensureFile, framesFor, openFile } from './devices/file-systems.ts';
import { computeLimits } from './limits.ts';
import { allocate } from './memory/allocate.ts';
import { newCap } from './memory/caps.ts';
import { KINDS, newFrameTable } from './memory/frames.ts';
import { addPagingSpace } from './memory/paging-space.ts';
import { dealFrames, newPool } from './memory/pools.ts';
import { startProcess } from './processes/lifecycle.ts';
import type { Process } from './processes/process.ts';
import { addClass, applySettings } from './reconfigure.ts';
import { defaultPools, editionOf, kernelOf, type MachineSpec, memoryFramesOf, mostPools, scaleOf } from './spec.ts';
import type { Machine } from './state.ts';
import { HOUSEKEEPING, newTimer, SECOND, setTimer } from './timers.ts';
import { retune } from './tuning.ts';

const LOGIN_SHELL = '-ksh';

/** Command, kilobytes of working storage, wake-ups a second, and seconds between batches of them. */
const DAEMONS: readonly [string, number, number, number][] = [
  ['/etc/init', 720, 0, 60],
  ['/usr/lib/errdemon', 640, 0, 60],
  ['/usr/sbin/srcmstr', 600, 0, 60],
  ['/usr/sbin/cron', 480, 0.5, 60],
  ['/usr/sbin/sshd', 1040, 0, 60],
  ['/usr/sbin/rsct/bin/rmcd', 2600, 64, 1],
  [LOGIN_SHELL, 592, 0, 60],
];

export const DAEMON_PAGES = DAEMONS.reduce((pages, [, kilobytes]) => pages + (kilobytes * KB) / PAGE, 0);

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
    pools: Math.min(mostPools(spec), Number(settings.mempools ?? defaultPools(spec, settings))),
    defaultPools: defaultPools(spec, settings),
  };
}

/** Hardware and an empty memory: no kernel, daemon or file. */
export function powerOn(spec: MachineSpec, settings: Settings, seed: number): Machine {
  const tuning = tuningAtBoot(spec, settings);
  const scale = scaleOf(spec);
  const m: Machine = {
    spec,
    scale,
    memoryFrames: tuning.frames,
    poolFrames: tuning.lruable,
    settings,
    limits: computeLimits(tuning, scale, spec.cpuSpeed ?? 1),
    random: seeded(seed),
    time: 0,
    timers: [],
    counters: newCounters(),
    checkpoints: [{ time: 0, counters: newCounters() }],
    loadAverage: [0, 0, 0],
    housekeeping: newTimer(HOUSEKEEPING, 0),
    thrashedAt: 0,
    cpuClock: 0,
    kernelCost: 0,
    blocked: 0,
    blockedSince: 0,
    frames: newFrameTable(Math.floor(tuning.lruable / scale)),
    pools: Array.from({ length: tuning.pools }, (_, index) => newPool(index)),
    turn: 0,
    turnLeft: 0,
    pressure: 0,
    resident: new Int32Array(KINDS + 1),
    pinned: 0,
    virtual: 0,
    fileCap: newCap(),
    clientCap: newCap(),
    classes: [],
    wlmActive: false,
    segments: [],
    faultSequence: 0,
    runRepages: 0,
    repages: { file: 0, computational: 0 },
    pagingSpaces: [],
    freeBlocks: 0,
    nextPagingSpace: 0,
    danger: false,
    halted: false,
    errorLog: [],
    disks: [],
    fileSystems: [],
    files: [],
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
  retune(m);
  setTimer(m.timers, m.housekeeping, SECOND);
  return m;
}

function startSystem(m: Machine): void {
  const { pinned, pageable } = kernelOf(m.spec);
  const system = { kind: 'heap', warm: true, write: 0.1 } as const;
  if (pinned > 0) startProcess(m, { ...system, name: 'swapper', size: pinned * PAGE, pin: true }, 'system').pid = 0;
  if (pageable > 0) startProcess(m, { ...system, name: 'gil', size: pageable * PAGE }, 'system');
  for (const [command, kilobytes, touch, every] of DAEMONS) {
    const name = command.replace(/^.*[/-]/, '');
    const daemon = { ...system, name, command, size: kilobytes * KB, touch, every, cpu: 60, calls: 3 };
    const process = startProcess(m, daemon, 'system');
    if (name === 'init') process.pid = 1;
  }
  startProcess(m, { kind: 'sync', name: 'syncd', command: '/usr/sbin/syncd 60', every: 60 }, 'system');
}

function addFiles(m: Machine): void {
  const big = `${Math.min(Math.max(4 * GB, 2 * m.memoryFrames * PAGE), 128 * GB * m.scale)}`;
  const standard = ['/data/big', '/jfs/big', '/nfs/big'].map((path) => ({ path, size: big, cached: undefined }));
  const files = m.spec.files ?? [];
  const absent = standard.filter(({ path }) => !files.some((file) => file.path === path));
  for (const { path, size, cached } of [...absent, ...files]) {
    const file = ensureFile(m, path, parseSize(size, path));
    if (!cached) continue;
    const segment = openFile(m, file, m.classes[1]);
    const pages = Math.min(segment.size, framesFor(m, parseSize(cached, path)));
    for (let page = 0, count = 1; page < pages && count > 0; page += count) {
      count = allocate(m, segment, page, pages - page, 0);
      m.counters.fileIns += count;
    }
  }
}

/** A machine at time 0, with its system and its workloads started. */
export function coldBoot(spec: MachineSpec, settings: Settings, seed: number): Machine {
  const m = powerOn(spec, settings, seed);
  startSystem(m);
  applySettings(m, settings);
  addFiles(m);
  for (const line of spec.workloads ?? []) startProcess(m, parseWorkloadLine(line));
  return m;
}

/** The time of the first prompt. */
export const warmAt = (spec: MachineSpec): number => Math.round((spec.warmup ?? 1) * SECOND);

export function boot(spec: MachineSpec, settings: Settings, seed: number): Machine {
  const m = coldBoot(spec, settings, seed);
  advance(m, warmAt(spec));
  return m;
}
