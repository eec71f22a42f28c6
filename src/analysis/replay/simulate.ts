// Drives a simulated machine with a recording's demands alone: the sizes of computational and pinned memory, the
// rates of file reads and writes, and user CPU time. The cache, the free list, scanning and paging are what then happens.

import { UserError } from '../../base/errors.ts';
import { largest, percent, round } from '../../base/numbers.ts';
import { describePages, formatSize, PAGE } from '../../base/sizes.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import { advance } from '../../machine/advance.ts';
import type { Workload } from '../../machine/behaviours/behaviours.ts';
import { heapOf } from '../../machine/behaviours/heap-state.ts';
import { streamOf } from '../../machine/behaviours/stream.ts';
import { boot, tuningAtBoot } from '../../machine/boot.ts';
import { memoryFigures, ratesSince, reading } from '../../machine/figures.ts';
import { launchOf, startWorkload } from '../../machine/processes/launch.ts';
import { startProcess } from '../../machine/processes/lifecycle.ts';
import type { Process } from '../../machine/processes/process.ts';
import { rouse } from '../../machine/processes/threads.ts';
import { resizeHeap, withMemory } from '../../machine/reconfigure.ts';
import { checkSpec, type MachineSpec, memoryFramesOf } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { DAEMON_PAGES, SYSTEM } from '../../machine/system/bare.ts';
import { SECOND } from '../../machine/timers.ts';
import { retune } from '../../machine/tuning.ts';
import { planBoot } from '../../partition/boot-tunables.ts';
import { newInstallation } from '../../store/installation.ts';
import { parseSettings } from '../../tunables/assignments.ts';
import { isOtherSize } from '../facts/day.ts';
import { FILE_SHARE } from '../twin/hardware.ts';
import type { Demand } from './demands.ts';
import type { Fit } from './fit.ts';
import type { Row } from './row.ts';

const READ_FILE = '/data/read';
const LIMITED = 'limited';
const SAMPLED_FRAMES = 2 ** 16;
/** Programs change size in steps over an interval, leaving the last two steps for the machine to settle. */
const STEPS = 8;

export interface Load {
  demands: Demand[];
  /** The size of the file that is read, where it does not follow the size of memory. */
  filePages?: number;
  fit: Fit;
}

export interface RunOptions {
  /** NAME=VALUE words. */
  set: string[];
  /** Bytes, in place of the sizes that were recorded. */
  memory?: number;
  exact?: boolean;
  untilPaging?: boolean;
  progress?(share: number): void;
}

function bootFor(hardware: MachineSpec, { filePages, demands, fit }: Load, options: RunOptions): Machine {
  const [first] = demands;
  const { lruable } = tuningAtBoot(hardware, {});
  const pinned = largest(demands.map((demand) => demand.pinned));
  if (pinned > 0.97 * lruable)
    throw new UserError(`the recording pins ${describePages(pinned)}, which ${hardware.memory} of memory cannot hold`);
  const bytes = (pages: number): string => formatSize(Math.max(4096, Math.ceil(pages)) * PAGE);
  const cached = Math.max(
    0,
    Math.round(Math.min(first.cached, lruable - first.pinned - first.pageable - DAEMON_PAGES)),
  );
  const spec: MachineSpec = {
    ...hardware,
    sample: options.exact ? 1 : 2 ** Math.max(0, Math.ceil(Math.log2(memoryFramesOf(hardware) / SAMPLED_FRAMES))),
    pagingSpaces: [{ name: 'hd6', size: bytes(2 * largest(demands.map((demand) => demand.pageable)) + lruable / 8) }],
    files: [
      {
        path: READ_FILE,
        size: bytes(filePages ?? FILE_SHARE * memoryFramesOf(hardware)),
        cached: formatSize(cached * PAGE),
      },
    ],
    classes: fit.limit ? [{ name: LIMITED, limit: fit.limit }] : [],
    warmup: 0,
  };
  const { settings } = planBoot(newInstallation(spec));
  const m = boot(spec, parseSettings(tuningAtBoot(spec, settings), options.set), 1);
  m.wlmActive = fit.limit !== undefined;
  retune(m);
  return m;
}

const startUser = (m: Machine, workload: Workload): Process => startWorkload(m, launchOf(workload));

function simulateStretch(spec: MachineSpec, load: Load, options: RunOptions): [Row[], scale: number] {
  const { demands, fit } = load;
  const m = bootFor(spec, load, options);
  const frames = (pages: number): number => Math.max(1, Math.round(pages / m.scale));
  const heap = { kind: 'heap', warm: true, every: fit.hot < 1 ? 4 : 0.5, hot: fit.hot, write: fit.write } as const;
  const stream = { size: m.memoryFrames * FILE_SHARE * PAGE, rate: 0, every: 1 };
  const medium = m.limits.mediumPages ? Math.min(fit.pinned64K / PAGE, ...demands.map(({ pinned }) => pinned)) : 0;
  if (medium > 0) startProcess(m, { ...heap, size: medium * PAGE, pin: true, psize: '64K' }, SYSTEM);
  const pinned = startProcess(
    m,
    { ...heap, size: frames(demands[0].pinned - medium) * m.scale * PAGE, pin: true },
    SYSTEM,
  );
  const programs = startUser(m, {
    ...heap,
    size: frames(demands[0].pageable) * m.scale * PAGE,
    threads: fit.hot < 1 ? 16 : 256,
    class: fit.limit ? LIMITED : undefined,
  });
  const reader = startUser(m, { kind: 'reader', ...stream, file: READ_FILE, size: undefined });
  const writer = startUser(m, { kind: 'writer', ...stream });
  // The recorded reads came from disk, so they start after what is cached.
  const read = streamOf(reader);
  if (read) read.position = read.source?.resident ?? 0;
  for (const process of m.processes) if (process.role === 'system' && heapOf(process)) process.demand.rate = 0;

  const rows: Row[] = [];
  for (const [index, demand] of demands.entries()) {
    const before = demands[index - 1] ?? demand;
    const start = reading(m);
    programs.demand.rate = (demand.pace * demand.pageable) / fit.round / m.scale;
    reader.demand.rate = demand.reads / m.scale;
    writer.demand.rate = demand.writes / m.scale;
    for (let step = 1; step <= STEPS; step++) {
      const share = Math.min(1, step / (STEPS - 2));
      resizeHeap(m, pinned, frames(before.pinned + (demand.pinned - before.pinned) * share - medium));
      resizeHeap(m, programs, frames(before.pageable + (demand.pageable - before.pageable) * share));
      if (step === 1) for (const process of [reader, writer]) rouse(m, process);
      advance(m, start.time + Math.round((demand.seconds * SECOND * step) / STEPS));
      options.progress?.((index + step / STEPS) / demands.length);
    }
    const { memory, free, file } = memoryFigures(m);
    const { pagingIns, pagingOuts, stolen, scanned } = ratesSince(m, start);
    const [comp, numperm, pi, po, fr, sr] = [
      percent(memory - free - file, memory),
      percent(file, memory),
      pagingIns,
      pagingOuts,
      stolen,
      scanned,
    ].map((value) => round(value, 1));
    rows.push({ comp, numperm, pi, po, fr, sr, fre: free });
    if (options.untilPaging && po >= PAGING) break;
  }
  return [rows, m.scale];
}

/** The machine starts afresh, with the cache that was recorded, after a reboot or a change of its size. */
export function simulate(spec: MachineSpec, load: Load, options: RunOptions): [Row[], scale: number] {
  const { demands } = load;
  const rows: Row[] = [];
  let scale = 1;
  while (rows.length < demands.length && !(options.untilPaging && (rows.at(-1)?.po ?? 0) >= PAGING)) {
    const from = rows.length;
    const { memory } = demands[from];
    let to = from + 1;
    while (to < demands.length && !demands[to].rebooted && (options.memory || !isOtherSize(memory, demands[to].memory)))
      to++;
    const sized = withMemory(spec, options.memory ?? memory * PAGE);
    checkSpec(sized, (field) => `--${field}`);
    const progress = (share: number): void => options.progress?.((from + share * (to - from)) / demands.length);
    const [more, used] = simulateStretch(
      sized,
      { ...load, demands: demands.slice(from, to) },
      { ...options, progress },
    );
    for (const row of more) rows.push(row);
    scale = Math.max(scale, used);
  }
  return [rows, scale];
}
