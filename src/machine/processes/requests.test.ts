import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';
import { scratchFile } from '../../../scripts/testing/scratch.ts';

const small = (options = {}) => boot({ level: '7.1', memory: '256M', pagingSpace: '1G', system: 'bare', ...options });
const responseOf = async (aix, index = 0) => (await aix.json('sim status --json')).workloads[index].response;
const near = (value, expected, share) =>
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(share * expected + 0.05);

const loads = fc.record({
  size: fc.integer({ min: 100, max: 330 }),
  touch: fc.integer({ min: 500, max: 6000 }),
  threads: fc.integer({ min: 1, max: 8 }),
  request: fc.integer({ min: 5, max: 60 }),
  think: fc.constantFrom('yes', 'no'),
  minfree: fc.integer({ min: 100, max: 1000 }),
  seed: fc.nat(1000),
});
const started = async ({ size, minfree, seed, ...options }, memory = '256M') => {
  const aix = await small({ seed, memory });
  const words = Object.entries(options).map(([name, value]) => `${name}=${value}`);
  await aix.out(`vmo -o minfree=${minfree}; sim start heap size=${size}M ${words.join(' ')}; sleep 45`);
  return aix;
};

test('times add up, and agree with the requests in progress, with b, and with pi and iostat', async () => {
  await fc.assert(
    fc.asyncProperty(loads, async (load) => {
      const aix = await started(load);
      const text = await aix.out(
        'vmstat 30 1 >v & iostat -D hdisk0 30 1 >i & i=0; while ((i++ < 100)); do sleep 0.3007; sim status --json | grep inProgress; done; wait',
      );
      const { perSecond, mean, spent } = await responseOf(aix);
      const [{ b, pi }] = await aix.vmstat('>/dev/null; cat v');
      const sampled = text.match(/\d+/g).reduce((sum, count) => sum + count / 100, 0);
      const threadsIn = (milliseconds) => (perSecond * milliseconds) / 1000;
      near(
        Object.values(spent).reduce((a, b) => a + b),
        mean,
        1e-6,
      );
      expect(Math.abs(sampled - threadsIn(mean))).toBeLessThan(0.15 * sampled + 1);
      expect(Math.abs(b - threadsIn(spent.paging + spent.frames + spent.disk))).toBeLessThan(0.1 * b + 0.6);
      const service = Number(/read:.*\n\s*\S+\s+([\d.]+)/.exec(await aix.out('cat i'))[1]);
      if (pi > 50)
        expect(threadsIn(spent.paging) / ((pi * service) / 1000)).toSatisfy((ratio) => ratio > 0.85 && ratio < 2);
    }),
    { numRuns: 4 },
  );
});

test('more memory never makes a fixed load slower', async () => {
  await fc.assert(
    fc.asyncProperty(loads, async (load) => {
      const [less, more] = await Promise.all(
        ['256M', '320M'].map(async (memory) => responseOf(await started(load, memory))),
      );
      expect(more.mean).toBeLessThan(1.1 * less.mean);
    }),
    { numRuns: 4 },
  );
});

test('a request on an idle machine takes its CPU time, and comes as often as was asked', async () => {
  const aix = await small();
  await aix.out('sim start heap size=20M touch=2000 request=50 cpu=100 calls=0 warm=yes; sleep 40');
  const { perSecond, mean, p95, spent } = await responseOf(aix);
  near(perSecond, 2000 / 50, 0.01);
  for (const time of [mean, p95, spent.cpu]) near(time, 50 * 0.1, 0.1);
});

test("a database's users wait when it pages, and so get less done", async () => {
  const [fits, pages] = await Promise.all(
    ['512M', '192M'].map(async (memory) => {
      const aix = await small({ memory });
      await aix.out('sim start database size=400M users=6; sleep 90');
      return { ...(await responseOf(aix)), why: await aix.out('sim why') };
    }),
  );
  near(fits.perSecond, (6 * 400) / 120, 0.08);
  expect([fits.mean < 10, pages.mean > 5 * fits.mean, pages.perSecond < 0.95 * fits.perSecond]).toEqual([
    true,
    true,
    true,
  ]);
  expect(pages.why).toMatch(/^database takes \d+ ms, of which \d+ ms wait for paging space/);
});

test("a JVM's requests wait for its collector", async () => {
  const meanWith = async (collect) => {
    const aix = await small({ memory: '1G' });
    await aix.out(`sim start jvm size=800M warm=yes collect=${collect}; sleep 35`);
    return (await responseOf(aix)).mean;
  };
  expect(await meanWith(1)).toBeGreaterThan(1.3 * (await meanWith(1000)));
});

test('work that cannot be done shows as a queue, and work that nobody waits for has no time', async () => {
  const aix = await small({ cpus: 1 });
  await aix.out('sim start heap size=9M touch=2000 cpu=1000 threads=1 request=20; sim start leak rate=4K; sleep 40');
  // It can do half of what is asked, so a second's requests take two.
  near((await responseOf(aix)).spent.queue, 2000, 0.1);
  expect(await responseOf(aix, 1)).toBeNull();
});

test('a sampled machine gives nearly the same mean', async () => {
  const means = await Promise.all(
    [1, 8].map(async (sample) => {
      const file = { level: '7.1', memory: '512M', pagingSpace: '1G', system: 'bare', sample };
      const aix = await boot({ machine: scratchFile('machine.json', JSON.stringify(file)) });
      await aix.out('sim start database size=1000M users=10; sleep 200');
      return (await responseOf(aix)).mean;
    }),
  );
  near(means[1], means[0], 0.2);
});
