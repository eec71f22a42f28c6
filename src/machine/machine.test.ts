// Properties that hold whatever runs, and however it is tuned.

import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UserError } from '../base/errors.ts';
import { sum } from '../base/numbers.ts';
import { MB } from '../base/sizes.ts';
import { advance } from './advance.ts';
import { boot } from './boot.ts';
import { removeFile } from './devices/file-systems.ts';
import {
  BACKED,
  CLIENT,
  COMPRESSED,
  FREE,
  IN_TRANSIT,
  MODIFIED,
  NONE,
  PERSISTENT,
  PINNED,
  WORKING,
} from './memory/frames.ts';
import { poolOf } from './memory/pools.ts';
import { launchOf, startWorkload } from './processes/launch.ts';
import { endWorkload, startProcess } from './processes/lifecycle.ts';
import { applySettings, growMemory, reserve } from './reconfigure.ts';

const megabytes = (most) => fc.integer({ min: 1, max: most }).map((count) => count * MB);
const wlmClass = fc.constantFrom('Default', 'small');
const workload = fc.oneof(
  fc.record({
    kind: fc.constant('heap'),
    size: megabytes(70),
    touch: fc.nat(30_000),
    write: fc.constantFrom(0, 0.3, 1),
    class: wlmClass,
  }),
  fc.record({ kind: fc.constant('heap'), size: megabytes(20), touch: fc.nat(1000), pin: fc.constant(true) }),
  fc.record({
    kind: fc.constant('heap'),
    size: megabytes(70),
    touch: fc.nat(5000),
    psize: fc.constant('64K'),
    pin: fc.constantFrom(false, false, true),
    collect: fc.constantFrom(undefined, 0.5),
  }),
  fc.record({ kind: fc.constant('spawner'), size: megabytes(8), life: fc.constant(0.3), jobs: fc.constant(4) }),
  fc.record({ kind: fc.constant('leak'), rate: megabytes(60) }),
  fc.record({
    kind: fc.constantFrom('reader', 'writer'),
    size: megabytes(120),
    rate: megabytes(100),
    fs: fc.constantFrom('jfs2', 'jfs', 'nfs', 'compressed'),
    pattern: fc.constantFrom('seq', 'random'),
    class: wlmClass,
  }),
);
const bit = fc.bigInt(0n, 1n);
const tuning = fc
  .record({
    low: fc.bigInt(1n, 30n),
    high: fc.bigInt(30n, 100n),
    minfree: fc.bigInt(8n, 1500n),
    gap: fc.bigInt(1n, 300n),
    bits: fc.tuple(bit, bit, bit, bit),
    ahead: fc.bigInt(0n, 2000n),
  })
  .map(({ low, high, minfree, gap, bits, ahead }) => ({
    'minperm%': low,
    'maxperm%': high,
    'maxclient%': high,
    minfree,
    maxfree: minfree + gap,
    lru_file_repage: bits[0],
    strict_maxperm: bits[1],
    strict_maxclient: bits[2],
    defps: bits[3],
    j2_maxPageReadAhead: ahead,
  }));
const action = fc.oneof(
  { weight: 5, arbitrary: workload.map((one) => ['start', one]) },
  { weight: 2, arbitrary: tuning.map((one) => ['tune', one]) },
  fc.nat().map((which) => ['stop', which]),
  fc.nat().map((which) => ['remove', which]),
  megabytes(16).map((bytes) => ['grow', bytes]),
  fc.nat(16).map((count) => ['rmss', count * MB]),
);
const scenario = fc.record({
  seed: fc.nat(),
  pools: fc.integer({ min: 1, max: 3 }),
  method: bit,
  steps: fc.array(fc.tuple(action, fc.integer({ min: 1000, max: 1_500_000 })), { minLength: 3, maxLength: 8 }),
});

function machineFor({ seed, pools, method }) {
  const pagingSpaces = [
    { name: 'hd6', size: '64M' },
    { name: 'second', size: '32M' },
  ];
  const spec = {
    name: 'test',
    level: '5.3',
    mediumPages: true,
    memory: '96M',
    cpus: 2,
    pools,
    pagingSpaces,
    classes: [{ name: 'small', limit: 25 }],
    warmup: 0,
  };
  return Object.assign(boot(spec, { page_steal_method: method }, seed), { wlmActive: true });
}

function act(m, [what, argument]) {
  const pick = (items) => items[argument % items.length];
  try {
    if (what === 'start') startWorkload(m, launchOf(argument));
    else if (what === 'tune') applySettings(m, { ...m.settings, ...argument });
    else if (what === 'stop') {
      if (m.workloads.length > 0) endWorkload(m, pick(m.workloads));
    } else if (what === 'grow') growMemory(m, m.memoryFrames * 4096 + argument);
    else if (what === 'rmss') reserve(m, 'rmss', argument);
    else if (m.files.length > 0) removeFile(m, pick(m.files));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}

/** Checks one page size's frames against its lists and tables, and returns its segments' counts in 4 KB pages. */
function recountSize(m, psize) {
  const { flags, segment: owner, page, next } = psize.frames;
  const places = new Uint8Array(flags.length);
  const onLists = new Uint8Array(flags.length);
  let free = 0;
  for (const pool of psize.pools) {
    let listed = 0;
    for (let frame = pool.freeHead; frame !== NONE; frame = next[frame], listed++)
      places[frame] += poolOf(psize, frame) === pool && flags[frame] === FREE ? 1 : 9;
    expect(listed + pool.fresh).toBe(pool.free);
    free += pool.free;
    for (const list of m.limits.lists ? pool.lists : []) {
      let size = 0;
      for (let frame = list.head; frame !== NONE; frame = next[frame], size++) onLists[frame]++;
      expect(size).toBe(list.size);
    }
  }
  const counts = { byKind: Array.from(m.resident, () => 0), pinned: 0, virtual: 0, blocks: 0 };
  const each = 1 << psize.shift;
  let resident = 0;
  for (const segment of m.segments.filter((one) => one.psize === psize)) {
    const found = { resident: 0, modified: 0, blocks: 0 };
    for (const [number, entry] of segment.table.entries()) {
      const frame = entry - 1;
      if (segment.kind === WORKING && entry !== 0) counts.virtual += each;
      if (segment.kind === WORKING && (entry < 0 || flags[frame] & BACKED)) found.blocks += each;
      if (entry <= 0) continue;
      const listed = m.limits.lists && !segment.pinned ? 1 : 0;
      places[frame] += owner[frame] === segment.index && page[frame] === number && onLists[frame] === listed ? 1 : 9;
      found.resident++;
      if (segment.kind !== WORKING && flags[frame] & MODIFIED) found.modified++;
      if (flags[frame] & PINNED) counts.pinned += each;
    }
    expect(found).toEqual({ resident: segment.resident, modified: segment.modified, blocks: sum(segment.blocks) });
    counts.byKind[segment.kind] += found.resident * each;
    counts.blocks += found.blocks;
    resident += found.resident;
  }
  expect(places.findIndex((count) => count > 1)).toBe(-1);
  expect(resident + free).toBe(sum(psize.pools.map((pool) => pool.frames)));
  return counts;
}

function recount(m) {
  const [small, medium] = [m.small, m.medium].map((psize) => recountSize(m, psize));
  const both = (name) => small[name] + medium[name];
  const byKind = small.byKind.map((count, kind) => count + medium.byKind[kind]);
  expect(sum(m.pools.map((pool) => pool.frames << pool.psize.shift))).toBe(m.small.frames.flags.length);
  expect([[...m.resident], m.pinned, m.virtual]).toEqual([byKind, both('pinned'), both('virtual')]);
  const client = byKind[CLIENT] + byKind[COMPRESSED];
  expect([m.fileCap.count, m.clientCap.count]).toEqual([byKind[PERSISTENT] + client, client]);
  expect(m.freeBlocks).toBe((96 * MB) / 4096 - both('blocks'));
  expect(m.blocked).toBe(m.ioWaiters.length + m.frameWaiters.length);
}

test('every frame is in exactly one place, and the counts match a recount', () => {
  fc.assert(
    fc.property(scenario, (run) => {
      const m = machineFor(run);
      for (const [step, microseconds] of run.steps) {
        act(m, step);
        advance(m, m.time + microseconds);
        recount(m);
      }
    }),
    { numRuns: 40 },
  );
});

test('pinned frames are never stolen', () => {
  fc.assert(
    fc.property(scenario, (run) => {
      const m = machineFor(run);
      const [heap] = startProcess(
        m,
        { kind: 'heap', size: 8 * MB, pin: true, warm: true },
        { role: 'system' },
      ).segments;
      const frames = heap.table.slice();
      for (const [step, microseconds] of run.steps) {
        act(m, step);
        advance(m, m.time + microseconds);
      }
      expect(heap.table.every((entry, page) => entry > 0 && entry === frames[page])).toBe(true);
    }),
    { numRuns: 25 },
  );
});

test('a modified page is never lost: it stays modified until its write begins', () => {
  let written = 0;
  fc.assert(
    fc.property(scenario, (run) => {
      const m = machineFor(run);
      // Small and seldom used, so that lrud takes their pages, and checking after every event is cheap.
      const watched = [
        startProcess(m, { kind: 'heap', size: MB / 16, touch: 5, write: 1 }, { role: 'system' }).segments[0],
        startProcess(
          m,
          { kind: 'writer', file: '/jfs/watched', size: MB / 16, rate: 40_000, pattern: 'random' },
          { role: 'system' },
        ).segments[0],
      ];
      const dirty = watched.map(() => []);
      for (const [step, microseconds] of run.steps) {
        act(m, step);
        for (const until = m.time + microseconds; !advance(m, until, 1); ) {
          for (const [index, { table, size }] of watched.entries()) {
            for (let page = 0; page < size; page++) {
              const flags = table[page] > 0 ? m.small.frames.flags[table[page] - 1] : 0;
              if (dirty[index][page] && !(flags & (MODIFIED | IN_TRANSIT)))
                throw new Error(`page ${page} was dropped unwritten`);
              if (dirty[index][page] && flags & IN_TRANSIT) written++;
              dirty[index][page] = flags & MODIFIED;
            }
          }
        }
      }
      expect(watched.map(({ kind }) => kind)).toEqual([WORKING, PERSISTENT]);
    }),
    { numRuns: 20 },
  );
  expect(written).toBeGreaterThan(50);
});

function fingerprint(m) {
  const hash = createHash('sha1');
  for (const column of [m.small, m.medium].flatMap(({ frames }) => Object.values(frames))) hash.update(column);
  return [hash.digest('hex'), m.time, m.counters, m.repages, m.processes.map(({ pid, done }) => [pid, done])];
}

test('results do not depend on how time is sliced, or on being a copy', () => {
  fc.assert(
    fc.property(
      scenario,
      fc.integer({ min: 700, max: 90_000 }),
      fc.integer({ min: 1, max: 50 }),
      (run, slice, events) => {
        const whole = machineFor(run);
        let sliced = machineFor(run);
        for (const [step, microseconds] of run.steps) {
          const until = whole.time + microseconds;
          sliced = structuredClone(sliced);
          for (const m of [whole, sliced]) act(m, step);
          advance(whole, until);
          while (sliced.time < until) advance(sliced, Math.min(until, sliced.time + slice), events);
        }
        expect(fingerprint(sliced)).toEqual(fingerprint(whole));
      },
    ),
    { numRuns: 20 },
  );
});
