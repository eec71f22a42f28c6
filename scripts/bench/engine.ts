// The engine against the bare clock, and how its cost grows.

import { sum } from '../../src/base/numbers.ts';
import { advance } from '../../src/machine/advance.ts';
import { heapOf } from '../../src/machine/behaviours/heap-state.ts';
import { streamOf } from '../../src/machine/behaviours/stream.ts';
import { boot } from '../../src/machine/boot.ts';
import { SEQUENCE } from '../../src/machine/memory/frames.ts';
import { userProcesses } from '../../src/machine/processes/lifecycle.ts';
import type { MachineSpec } from '../../src/machine/spec.ts';
import type { Machine } from '../../src/machine/state.ts';
import { SECOND } from '../../src/machine/timers.ts';
import { nodeHost } from '../../src/node/host.ts';
import { parseLaunchLine } from '../../src/store/applications.ts';
import { BareClock } from './bare-clock.ts';
import { cpuMilliseconds, median, ratio, report } from './timing.ts';

const HEAP = 'heap size=2G touch=100000';
const STREAM = 'reader size=8G rate=400M';
const LOADS = {
  'file stream': [STREAM],
  'random heap': [HEAP],
  'both, paging': [HEAP, 'reader size=3G rate=400M'],
  'shared segment': ['database size=2G users=20 touch=5000 psize=4K'],
  '64 KB pages, paging': [`${HEAP} psize=64K`, 'reader size=3G rate=400M'],
};

function machine(workloads: string[], overrides: Partial<MachineSpec> = {}, method = 0n): Machine {
  const spec = {
    name: 'bench',
    level: '5.3',
    memory: '4G',
    cpus: 4,
    mediumPages: true,
    pagingSpaces: [{ name: 'hd6', size: '8G' }],
  } satisfies MachineSpec;
  const whole = { ...spec, warmup: 60, ...overrides };
  return boot(
    whole,
    { page_steal_method: method },
    1,
    workloads.map((line) => parseLaunchLine(nodeHost, whole, line)),
  );
}

const run = (m: Machine, seconds: number): number => cpuMilliseconds(() => advance(m, m.time + seconds * SECOND));

/** The engine's time over that of a bare clock with the same accesses, and of one with as many misses as well. */
function againstBareClock(m: Machine): number[] {
  const heaps = userProcesses(m).filter((process) => heapOf(process));
  const streams = userProcesses(m).filter((process) => streamOf(process));
  const done = (): number[] => [heaps, streams].map((processes) => sum(processes.map((process) => process.done)));
  const segments = new Set(heaps.flatMap((process) => heapOf(process)?.segment ?? []));
  const heapPages = sum([...segments].map(({ size, psize }) => size << psize.shift));
  const filePages = sum(streams.map((process) => streamOf(process)?.pages ?? 0));
  const frames = m.small.frames.flags.length;
  const bare = new BareClock(frames, heapPages, filePages);
  const matched = new BareClock(frames, heapPages, 2 * frames);
  const [heapAtFirst, fileAtFirst] = done();
  bare.run(heapAtFirst, fileAtFirst);
  matched.runToMisses(heapAtFirst, fileAtFirst, m.faultSequence);
  const turns = Array.from({ length: 7 }, () => {
    const [last, { faultSequence }] = [done(), m];
    const engine = run(m, 60);
    const [heap, file] = done().map((count, index) => count - last[index]);
    // Each page that is given a frame is one miss, whatever its size.
    const misses = (m.faultSequence - faultSequence) & SEQUENCE;
    return [
      engine,
      cpuMilliseconds(() => bare.run(heap, file)),
      cpuMilliseconds(() => matched.runToMisses(heap, file, misses)),
    ];
  });
  const [engine, ...baselines] = turns[0].map((_, column) => median(turns.map((times) => times[column])));
  return baselines.map((time) => engine / time);
}

export function benchEngine(): void {
  for (const [name, workloads] of Object.entries(LOADS)) {
    for (const [method, value] of Object.entries({ lists: 0n, 'frame table': 1n })) {
      const [sameAccesses, sameMisses] = againstBareClock(machine(workloads, {}, value));
      report(`${name}, ${method} / bare clock`, sameAccesses, 'x');
      report('  with as many misses', sameMisses, 'x', 3);
    }
  }
}

const PARTITIONS: Record<string, [Partial<MachineSpec>, string[]]> = {
  'unequal pools, paging': [
    {
      cpus: 16,
      srads: [
        { memory: '3G', cpus: 16 },
        { memory: '1G', cpus: 0 },
      ],
    },
    LOADS['both, paging'],
  ],
  'expanded memory': [{ level: '7.1', system: 'bare', memory: '2G', expansion: 2 }, ['heap size=2500M touch=100000']],
};

export function benchPartitions(): void {
  for (const [name, [overrides, workloads]] of Object.entries(PARTITIONS)) {
    const [sameAccesses, sameMisses] = againstBareClock(machine(workloads, overrides, overrides.level ? 1n : 0n));
    report(`${name} / bare clock`, sameAccesses, 'x');
    report('  with as many misses', sameMisses, 'x', 3);
  }
}

export function benchGrowth(): void {
  const busy = machine([HEAP, STREAM]);
  report(
    '600 simulated seconds / 60',
    ratio(
      3,
      () => run(busy, 600),
      () => run(busy, 60),
    ),
    'x',
    11,
  );
  const large = machine([HEAP, 'reader size=80G rate=400M'], { memory: '40G', warmup: 150 });
  report(
    '40 GiB / 4 GiB at the same load',
    ratio(
      5,
      () => run(large, 60),
      () => run(busy, 60),
    ),
    'x',
    2,
  );
  const idle = machine([], { level: '7.2' }, 1n);
  report(
    'an idle day on 7.2 / a busy minute',
    ratio(
      5,
      () => run(idle, 86_400),
      () => run(busy, 60),
    ),
    'x',
    10,
  );
}
