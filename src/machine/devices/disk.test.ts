// The laws of queues, against what an observer counts by looking at the disk every few microseconds.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runsOf } from '../../../scripts/testing/effort.ts';
import { MB } from '../../base/sizes.ts';
import { intervalBetween, snapshot } from '../../commands/reports/activity.ts';
import { advance } from '../advance.ts';
import { boot } from '../boot.ts';
import { reading } from '../figures.ts';
import { launchOf } from '../processes/launch.ts';
import { SECOND } from '../timers.ts';
import { ROW, STARTS_AT } from './disk.ts';

const SPEC = { name: 'disks', level: '5.3', memory: '128M', cpus: 2, pagingSpaces: [{ name: 'hd6', size: '1G' }] };
const machine = (requests, more = {}, seed = 1) =>
  boot(
    { ...SPEC, warmup: 2, ...more },
    {},
    seed,
    requests.map((request) => launchOf(request)),
  );
const randomReader = (threads, rate) => ({ kind: 'reader', size: 8000 * MB, rate, pattern: 'random', threads });

function activityOver(m, seconds, look = () => {}, step = seconds * SECOND) {
  const before = snapshot(m);
  for (const end = m.time + seconds * SECOND; m.time < end; look()) advance(m, Math.min(end, m.time + step));
  return intervalBetween(m, before, snapshot(m)).disks;
}

const busiest = (disks) => disks.reduce((a, b) => (b.transfers > a.transfers ? b : a));
const megabytes = (min, max) => fc.integer({ min, max }).map((count) => count * MB);
const load = fc.oneof(
  fc.record({ kind: fc.constantFrom('reader', 'writer'), size: megabytes(200, 400), rate: megabytes(1, 80) }),
  fc.tuple(fc.integer({ min: 1, max: 12 }), megabytes(1, 8)).map(([threads, rate]) => randomReader(threads, rate)),
  fc.record({ kind: fc.constant('heap'), size: megabytes(60, 150), touch: fc.integer({ min: 500, max: 9000 }) }),
);

test("%tm_act is the time with a request outstanding, and the queues' sizes obey Little's law", () => {
  const property = fc.property(fc.array(load, { minLength: 1, maxLength: 3 }), fc.nat(99), (requests, seed) => {
    const m = machine(requests, { disks: 1 + (seed % 3) }, seed);
    const seen = new Map(m.disks.map((disk) => [disk, { active: 0, serving: 0, waiting: 0 }]));
    let looks = 0;
    const look = () => {
      looks++;
      for (const [{ queue, head, tail }, counts] of seen) {
        counts.active += Number(head < tail);
        for (let row = head; row < tail; row += ROW) counts[queue[row + STARTS_AT] > m.time ? 'waiting' : 'serving']++;
      }
    };
    for (const { disk, busy, transfers, service, wait } of activityOver(m, 4, look, 173)) {
      const { active, serving, waiting } = seen.get(disk);
      const near = (a, b) => expect(Math.abs(a - b)).toBeLessThan(0.02 + 0.1 * b);
      expect(Math.abs(busy - (100 * active) / looks)).toBeLessThan(1);
      near((transfers * service) / 1000, serving / looks);
      near((transfers * wait) / 1000, waiting / looks);
      expect(busy / 100).toBeLessThan((transfers * service) / 1000 + 0.02);
    }
  });
  fc.assert(property, { seed: 1, numRuns: runsOf(25) });
});

test.each([1, 8])('with one request at a time, %%tm_act is rate times service time, sampled 1 in %i', (sample) => {
  const { busy, transfers, service } = busiest(activityOver(machine([randomReader(1, MB / 2)], { sample }), 30));
  expect(transfers).toBeGreaterThan(100);
  expect(busy).toBeCloseTo((transfers * service) / 10, 0);
});

test.each([1, 10])('random reads by %i threads vary around the mean of the model', (threads) => {
  const { disk, readService } = busiest(activityOver(machine([randomReader(threads, 50 * MB)]), 30));
  const mean = disk.model.randomService + disk.model.randomLatency + disk.model.readPerPage;
  expect((readService * 1000) / mean).toBeCloseTo(1, 1);
  expect(disk.reads.least).toBeLessThan(0.7 * mean);
  expect(disk.reads.most).toBeGreaterThan(2 * mean);
});

test('the times drawn do not depend on how the run is sliced', () => {
  const after = (step) => {
    const m = machine([randomReader(6, 4 * MB), { kind: 'writer', size: 300 * MB, rate: 20 * MB }]);
    activityOver(m, 3, undefined, step);
    return snapshot(m).disks;
  };
  expect(after(777)).toEqual(after(3 * SECOND));
});

test('iodones is a quarter to a half of start I/Os, after a boot and under a mixed load', () => {
  const stream = { kind: 'reader', size: 400 * MB, rate: 40 * MB };
  for (const m of [
    machine([], { level: '7.2', memory: '4G', system: 'full' }),
    machine([stream, randomReader(8, 4 * MB)]),
  ]) {
    const { iodones, fileIns, fileOuts, pagingIns, pagingOuts } = reading(m).counters;
    const share = iodones / (fileIns + fileOuts + pagingIns + pagingOuts);
    expect(share).toBeGreaterThan(0.24);
    expect(share).toBeLessThan(0.5);
  }
});
