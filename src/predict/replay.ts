// Drives a simulated machine with a recording's demands alone: the sizes of computational and pinned memory, and the
// rates of file reads and writes. The cache, the free list, scanning and paging are what then happens.
import { UserError } from '../base/errors.ts';
import { largest, mean, percent, round, sum } from '../base/numbers.ts';
import { describePages, formatSize, PAGE } from '../base/sizes.ts';
import type { Capture } from '../captures/capture.ts';
import { type Interval, timeOf } from '../captures/recording.ts';
import { PAGING } from '../diagnosis/paging-rules.ts';
import { advance } from '../machine/advance.ts';
import type { Workload } from '../machine/behaviours/behaviours.ts';
import { heapOf } from '../machine/behaviours/heap.ts';
import { streamOf } from '../machine/behaviours/stream.ts';
import { boot, tuningAtBoot } from '../machine/boot.ts';
import { memoryFigures, ratesSince, reading } from '../machine/figures.ts';
import { launchOf, startWorkload } from '../machine/processes/launch.ts';
import { startProcess } from '../machine/processes/lifecycle.ts';
import type { Process } from '../machine/processes/process.ts';
import { rouse } from '../machine/processes/threads.ts';
import { resizeHeap, withMemory } from '../machine/reconfigure.ts';
import { checkSpec, type MachineSpec, memoryFramesOf } from '../machine/spec.ts';
import type { Machine } from '../machine/state.ts';
import { DAEMON_PAGES, SYSTEM } from '../machine/system/bare.ts';
import { SECOND } from '../machine/timers.ts';
import { planBoot } from '../partition/boot-tunables.ts';
import { newInstallation } from '../store/installation.ts';
import { parseSettings } from '../tunables/assignments.ts';
import { type Demand, demandsOf } from './demands.ts';
import { FILE_SHARE, HEAP_HOT, HEAP_ROUND, hardwareOf } from './twin.ts';

const MOST_REPLAYED = 20_000;
const MOST_DAYS = 62;
const READ_FILE = '/data/read';
const SAMPLED_FRAMES = 2 ** 16;
/** Programs change size in steps over an interval, leaving the last two steps for the machine to settle. */
const STEPS = 8;

export type Row = Record<'comp' | 'numperm' | 'pi' | 'po' | 'fr' | 'sr' | 'fre', number>;

export interface ReplayOptions {
  /** Bytes, and NAME=VALUE words: the what-if. */
  memory?: number;
  set: string[];
  exact?: boolean;
  progress?(share: number): void;
}

export interface Replay {
  /** `simulated` is the what-if where there is one, and `unchanged` is then the run without it. */
  intervals: { time: string; recorded: Row; simulated: Row; unchanged?: Row }[];
  explained: boolean;
  /** Mean absolute differences between the unchanged run and the recording. */
  error: Row;
  whatIf?: { change: string; reliable: boolean };
  scale: number;
  assumed: string[];
}

export const recordedRow = ({ comp, numperm, pi, po, fr, sr, free }: Interval): Row => ({
  comp,
  numperm,
  pi,
  po,
  fr,
  sr,
  fre: free,
});

function bootFor(hardware: MachineSpec, cachedPages: number, demands: Demand[], options: ReplayOptions): Machine {
  const [first] = demands;
  const { lruable } = tuningAtBoot(hardware, {});
  const pinned = largest(demands.map((demand) => demand.pinned));
  if (pinned > 0.97 * lruable)
    throw new UserError(`the recording pins ${describePages(pinned)}, which ${hardware.memory} of memory cannot hold`);
  const bytes = (pages: number): string => formatSize(Math.max(4096, Math.ceil(pages)) * PAGE);
  const cached = Math.max(0, Math.round(Math.min(cachedPages, lruable - first.pinned - first.pageable - DAEMON_PAGES)));
  const spec: MachineSpec = {
    ...hardware,
    sample: options.exact ? 1 : 2 ** Math.max(0, Math.ceil(Math.log2(memoryFramesOf(hardware) / SAMPLED_FRAMES))),
    pagingSpaces: [{ name: 'hd6', size: bytes(2 * largest(demands.map((demand) => demand.pageable)) + lruable / 8) }],
    files: [{ path: READ_FILE, size: bytes(FILE_SHARE * memoryFramesOf(hardware)), cached: formatSize(cached * PAGE) }],
    warmup: 0,
  };
  const { settings } = planBoot(newInstallation(spec));
  return boot(spec, parseSettings(tuningAtBoot(spec, settings), options.set), 1);
}

const startUser = (m: Machine, workload: Workload): Process => startWorkload(m, launchOf(workload));

function simulate(
  spec: MachineSpec,
  demands: Demand[],
  cachedPages: number,
  options: ReplayOptions,
): [Row[], scale: number] {
  const m = bootFor(spec, cachedPages, demands, options);
  const frames = (pages: number): number => Math.max(1, Math.round(pages / m.scale));
  const heap = { kind: 'heap', warm: true, every: 4, hot: HEAP_HOT } as const;
  const stream = { size: m.memoryFrames * FILE_SHARE * PAGE, rate: 0, every: 1 };
  const pinned = startProcess(m, { ...heap, size: frames(demands[0].pinned) * m.scale * PAGE, pin: true }, SYSTEM);
  const programs = startUser(m, { ...heap, size: frames(demands[0].pageable) * m.scale * PAGE, threads: 16 });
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
    programs.demand.rate = demand.pageable / HEAP_ROUND / m.scale;
    reader.demand.rate = demand.reads / m.scale;
    writer.demand.rate = demand.writes / m.scale;
    for (let step = 1; step <= STEPS; step++) {
      const share = Math.min(1, step / (STEPS - 2));
      resizeHeap(m, pinned, frames(before.pinned + (demand.pinned - before.pinned) * share));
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
  }
  return [rows, m.scale];
}

/** Neither run pages; or both do, mostly within two intervals of each other, and within a factor of ten in amount. */
function explains(recorded: Row[], simulated: Row[]): boolean {
  const paged = (rows: Row[]): number => sum(rows.map(({ po }) => (po >= PAGING ? po : 0)));
  const near = (rows: Row[], others: Row[]): Row[] =>
    rows.filter((_, index) => paged(others.slice(Math.max(0, index - 2), index + 3)) > 0);
  const [real, predicted] = [paged(recorded), paged(simulated)];
  const together = paged(near(recorded, simulated)) >= real / 2 && paged(near(simulated, recorded)) >= predicted / 2;
  return together && predicted <= 10 * real && real <= 10 * predicted;
}

function replayedIntervals(capture: Capture): Interval[] {
  const intervals: Interval[] = [];
  for (const interval of capture.recording.intervals()) {
    if (intervals.push(interval) > MOST_REPLAYED)
      throw new UserError(`a replay takes at most ${MOST_REPLAYED} intervals`);
  }
  if (intervals.length === 0)
    throw new UserError('a replay needs an AIX nmon recording with its ZZZZ, MEM, MEMNEW and PAGE sections');
  return intervals;
}

export function replay(capture: Capture, options: ReplayOptions): Replay {
  const intervals = replayedIntervals(capture);
  const assumed: string[] = [];
  const spec = hardwareOf(capture, assumed);
  const demands = demandsOf(intervals, spec, capture.recording.interval);
  if (sum(demands.map(({ seconds }) => seconds)) > MOST_DAYS * 86_400)
    throw new UserError(`a replay takes at most ${MOST_DAYS} days`);
  const cached = (intervals[0].numperm * memoryFramesOf(spec)) / 100;
  const changes = [...(options.memory ? [`memory ${formatSize(options.memory)}`] : []), ...options.set];
  const part =
    (done: number, of: number): ReplayOptions['progress'] =>
    (share) =>
      options.progress?.((done + share) / of);

  const changed = options.memory ? withMemory(spec, options.memory) : spec;
  checkSpec(changed, (field) => `--${field}`);
  const [whatIf] = changes.length ? simulate(changed, demands, cached, { ...options, progress: part(0, 2) }) : [];
  const [unchanged, scale] = simulate(spec, demands, cached, {
    ...options,
    set: [],
    progress: whatIf ? part(1, 2) : part(0, 1),
  });
  const recorded = intervals.map(recordedRow);
  const explained = explains(recorded, unchanged);
  const error = { ...recorded[0] };
  for (const name of Object.keys(error) as (keyof Row)[]) {
    error[name] = round(mean(recorded.map((row, index) => Math.abs(row[name] - unchanged[index][name]))), 2);
  }
  return {
    intervals: intervals.map(({ at }, index) => ({
      time: timeOf(at),
      recorded: recorded[index],
      simulated: (whatIf ?? unchanged)[index],
      unchanged: whatIf && unchanged[index],
    })),
    explained,
    error,
    whatIf: whatIf && { change: changes.join(', '), reliable: explained },
    scale,
    assumed,
  };
}
