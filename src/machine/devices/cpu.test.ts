// The laws of SMT, on the processors alone and on the screens.
import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';
import { below, seeded } from '../../base/random.ts';
import { newCores, occupy, place } from './cores.ts';

const WORK = [0, 1, 1.4, 1.5, 1.6];

test.each([1, 6, 16, 44])('on %i logical CPUs, random work goes to the emptiest core, and none is lost', (cpus) => {
  const random = seeded(cpus);
  const cores = newCores({ level: '7.2', cpus });
  const coreOf = (cpu) => Math.floor(cpu / 4);
  const runs = [];
  let [now, asked] = [0, 0];
  for (let count = 0; count < 300; count++) {
    now += below(random, (count % 200 < 100 ? 5000 : 100_000) / cpus);
    const work = 1000 + below(random, 20_000);
    const cpu = place(cores, now);
    const start = cores.time;
    const others = runs.filter(({ end }) => end > start);
    const load = (one) => others.filter((run) => coreOf(run.cpu) === coreOf(one)).length;
    const idle = [...Array(cpus).keys()].filter((one) => !others.some((run) => run.cpu === one));
    expect(idle).toContain(cpu);
    expect(load(cpu)).toBe(Math.min(...idle.map(load)));
    if (start > now) expect(runs.filter(({ end }) => end >= start).length).toBeGreaterThanOrEqual(cpus);
    const end = occupy(cores, cpu, work);
    expect(end - start).toSatisfy((time) => Number.isInteger(time) && (load(cpu) ? time > work : time === work));
    runs.push({ cpu, start, end });
    asked += work;
  }
  const edges = runs.flatMap(({ cpu, start, end }) => [
    [start, coreOf(cpu), 1],
    [end, coreOf(cpu), -1],
  ]);
  const [busy, since] = [Array(cpus).fill(0), Array(cpus).fill(0)];
  let done = 0;
  for (const [time, core, change] of edges.sort((a, b) => a[0] - b[0] || a[2] - b[2])) {
    done += WORK[busy[core]] * (time - since[core]);
    since[core] = time;
    busy[core] += change;
  }
  expect(done / asked).toBeCloseTo(1, 4);
});

async function spinning(threads, cpus) {
  const aix = await boot({ level: '7.2', memory: '256M', cpus });
  await aix.out(`sim start heap size=1M warm=yes touch=10000000 cpu=20 calls=0 threads=${threads}; sleep 1`);
  const done = async () => (await aix.json('sim status --json')).workloads[0].done;
  const before = await done();
  const rows = (await aix.out('sar -P ALL 4 1'))
    .trim()
    .split('\n')
    .slice(-cpus - 1);
  const figures = rows.map((row) => row.trim().split(/\s+/).slice(-5).map(Number));
  const each = figures.map(([user, system, , , physc]) => ({ busy: user + system, physc }));
  return { work: (((await done()) - before) * 20e-6) / 4, all: each.pop(), each };
}

test.each([
  [1, 4, 1, 62.5, 1],
  [2, 4, 1.4, 87.5, 1],
  [4, 4, 1.6, 100, 1],
  [9, 4, 1.6, 100, 1],
  [2, 8, 2, 62.5, 2],
  [1, 16, 1, 62.5 / 4, 1],
])('%i spinning threads on %i logical CPUs do %d times the work of one', async (threads, cpus, work, busy, physc) => {
  const seen = await spinning(threads, cpus);
  expect(seen.work).toBeCloseTo(work, 1);
  expect(Math.abs(seen.all.busy - busy)).toBeLessThan(2);
  expect(seen.all.physc).toBeCloseTo(physc, 1);
  expect(seen.each.reduce((total, one) => total + one.physc, 0)).toBeCloseTo(physc, 1);
  expect(seen.each.filter((one) => one.busy > 90)).toHaveLength(Math.min(threads, cpus));
});
