// Properties that hold whatever runs, and however it is tuned.

import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runsOf } from '../../scripts/testing/effort.ts';
import { UserError } from '../base/errors.ts';
import { sum } from '../base/numbers.ts';
import { MB } from '../base/sizes.ts';
import { advance } from './advance.ts';
import { boot } from './boot.ts';
import { removeFile } from './devices/file-systems.ts';
import { memoryFigures, pageSizeFigures } from './figures.ts';
import { extentsOf, totalUsage } from './memory/extents.ts';
import {
  BACKED,
  CLIENT,
  COMPRESSED,
  FREE,
  IN_TRANSIT,
  isPromoted,
  KIND,
  MODIFIED,
  NONE,
  PERSISTENT,
  PINNED,
  PROMOTED,
  promotedFrame,
  WORKING,
} from './memory/frames.ts';
import { pagesOf } from './memory/pages.ts';
import { poolOf } from './memory/pools.ts';
import { launchOf, startWorkload } from './processes/launch.ts';
import { endWorkload, startProcess } from './processes/lifecycle.ts';
import { adoptSize, applySettings, growMemory, reserve, withMemory } from './reconfigure.ts';
import { obstacleTo } from './removal.ts';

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
  megabytes(16).map((bytes) => ['shrink', bytes]),
  fc.nat(16).map((count) => ['rmss', count * MB]),
);
const scenario = fc.record({
  seed: fc.nat(),
  pools: fc.integer({ min: 1, max: 3 }),
  method: bit,
  steps: fc.array(fc.tuple(action, fc.integer({ min: 1000, max: 1_500_000 })), { minLength: 3, maxLength: 8 }),
});

function machineFor({ seed, pools, method }, changes = {}) {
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
    ...changes,
  };
  return Object.assign(boot(spec, { page_steal_method: method }, seed), { wlmActive: true });
}

function shrink(m, bytes) {
  const smaller = withMemory(m.spec, Math.max(64 * MB, bytes));
  if (!obstacleTo(m, smaller)) adoptSize(m, smaller);
}

function act(m, [what, argument]) {
  const pick = (items) => items[argument % items.length];
  try {
    if (what === 'start') startWorkload(m, launchOf(argument));
    else if (what === 'tune') applySettings(m, { ...m.settings, ...argument });
    else if (what === 'restart') {
      const running = pick(m.workloads);
      if (!running) return;
      endWorkload(m, running);
      startWorkload(m, launchOf(running.members[0]));
    } else if (what === 'stop') {
      if (m.workloads.length > 0) endWorkload(m, pick(m.workloads));
    } else if (what === 'grow') growMemory(m, m.memoryFrames * 4096 + argument);
    else if (what === 'shrink') shrink(m, m.memoryFrames * 4096 - argument);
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
      if (entry < 0 && isPromoted(entry)) {
        counts.virtual++;
        found.resident++;
        if (m.medium.frames.flags[promotedFrame(entry)] & BACKED) found.blocks++;
        continue;
      }
      if (segment.kind === WORKING && entry !== 0 && segment !== m.expansion?.pool) counts.virtual += each;
      if (segment.kind === WORKING && (entry < 0 ? (segment.packed[number] || BACKED) & BACKED : flags[frame] & BACKED))
        found.blocks += each;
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
    resident += found.resident - 16 * segment.promoted;
  }
  for (const { table, index, promoted } of psize === m.medium ? m.segments.filter(({ mixed }) => mixed) : []) {
    let runs = 0;
    for (let first = 0; first < table.length; first += 16) {
      if (!isPromoted(table[first])) continue;
      const frame = promotedFrame(table[first]);
      const isWhole = table.subarray(first, first + 16).every((entry) => entry === table[first]);
      const isOwned = owner[frame] === index && page[frame] === first && (flags[frame] & KIND) === PROMOTED;
      places[frame] += isWhole && isOwned && !onLists[frame] ? 1 : 9;
      runs++;
    }
    expect(runs).toBe(promoted);
    resident += runs;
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
    { numRuns: runsOf(40) },
  );
});

test('the counts still match with unequal pools, wherever pages are placed', () => {
  fc.assert(
    fc.property(scenario, fc.integer({ min: 32, max: 64 }), bit, (run, first, local) => {
      const srads = [
        { memory: `${first}M`, cpus: 2 },
        { memory: `${96 - first}M`, cpus: 0 },
      ];
      const m = machineFor(run, { srads });
      applySettings(m, { ...m.settings, memplace_data: 2n - local, memplace_unmapped_file: 2n - local });
      for (const [step, microseconds] of run.steps) {
        act(m, step);
        advance(m, m.time + microseconds);
        recount(m);
      }
    }),
    { numRuns: runsOf(12) },
  );
});

test('the counts still match with expanded memory, and the compressed pool holds what is in it', () => {
  let compressed = 0;
  fc.assert(
    fc.property(scenario, (run) => {
      const m = machineFor(run, { level: '7.1', expansion: 3 });
      for (const [step, microseconds] of run.steps) {
        act(m, step);
        advance(m, m.time + microseconds);
        recount(m);
        const packed = m.segments.map((one) => one.packed.filter(Boolean).length << one.psize.shift);
        const { pages, used, pool } = m.expansion;
        expect([pages, used]).toEqual([sum(packed), expect.closeTo(sum(packed) / 2.5, 3)]);
        expect(pool.resident).toBeGreaterThanOrEqual(Math.floor(used));
      }
      compressed += m.counters.compressions;
    }),
    { numRuns: 15 },
  );
  expect(compressed).toBeGreaterThan(0);
});

const mixedHeap = fc.record({
  kind: fc.constant('heap'),
  psize: fc.constant('MIXED'),
  size: megabytes(70).map((bytes) => bytes + 20_000),
  touch: fc.nat(30_000),
  write: fc.constantFrom(0, 0.3),
  warm: fc.boolean(),
  collect: fc.constantFrom(undefined, 0.5),
  class: wlmClass,
});
const mixedAction = fc.oneof(
  { weight: 4, arbitrary: mixedHeap.map((one) => ['start', one]) },
  { weight: 2, arbitrary: action },
  fc.nat().map((which) => ['restart', which]),
  fc.constantFrom(-1n, 0n, 50n, 100n).map((vmm_default_pspa) => ['tune', { vmm_default_pspa }]),
);

/** What svmon shows of the segments adds up to what it shows of the 64 KB frames. */
function checkSums(m) {
  const extents = m.segments.flatMap((segment) => extentsOf(m, segment));
  const { inuse, virtual, pgsp } = totalUsage(extents.map(({ medium }) => medium));
  const medium = pageSizeFigures(m, m.medium);
  expect([inuse, virtual, pgsp]).toEqual([16 * medium.inuse, 16 * medium.virtual, 16 * medium.pagingUsed]);
  expect(totalUsage(extents).pgsp).toBe(memoryFigures(m).pagingUsed);
  const last = m.segments.findLast(({ mixed }) => mixed);
  const pages = [...pagesOf(m, last)].filter(({ resident }) => resident);
  expect(sum(pages.map(({ psize }) => (psize === 'm' ? 16 : 1)))).toBe(totalUsage(extentsOf(m, last)).inuse);
  expect(new Set(pages.map(({ frame }) => frame)).size).toBe(pages.length);
}

test('the counts still match as mixed segments are promoted, demoted, paged, restarted and killed', () => {
  const seen = { promoted: 0, demoted: 0, paged: 0, killed: 0 };
  const steps = fc.array(fc.tuple(mixedAction, fc.integer({ min: 1000, max: 1_500_000 })), {
    minLength: 5,
    maxLength: 8,
  });
  fc.assert(
    fc.property(scenario, steps, (run, actions) => {
      const m = machineFor(run, {
        level: '7.1',
        system: 'full',
        memory: '2G',
        kernel: { lruable: 80_000, pinned: 8000, pageable: 2000 },
      });
      const promoted = () => sum(m.medium.pools.map((pool) => pool.promoted));
      const daemons = m.segments.filter((segment) => segment.promoted > 0 && segment.size > 1000);
      const atBoot = promoted();
      for (const [step, microseconds] of actions) {
        act(m, step);
        advance(m, m.time + microseconds);
        recount(m);
        checkSums(m);
        if (promoted() > atBoot) seen.promoted++;
      }
      if (daemons.some(({ size, promoted }) => promoted < size >> 4)) seen.demoted++;
      if (daemons.some(({ resident, virtual }) => resident < virtual)) seen.paged++;
      if (m.errorLog.some(({ label }) => label === 'PGSP_KILL')) seen.killed++;
    }),
    { numRuns: runsOf(6), seed: 1 },
  );
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(0);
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
    { numRuns: runsOf(25) },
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
    { numRuns: runsOf(20) },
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
    { numRuns: runsOf(20) },
  );
});
