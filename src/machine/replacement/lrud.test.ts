import { describe, expect, test } from 'vitest';
import { average, boot, total } from '../../../scripts/testing/aix.ts';
import { scratchFile } from '../../../scripts/testing/scratch.ts';
import { stealTarget } from './steal-target.ts';

test.each([
  ['above maxperm', 90, 0, 1, 9, 'file'],
  ['below minperm', 10, 0, 0, 0, 'any'],
  ['between, with files repaging more', 50, 0, 1, 9, 'any'],
  ['between, with programs repaging more', 50, 0, 1, 1, 'file'],
  ['between, with lru_file_repage=0', 50, 0, 0, 9, 'file'],
  ['above a soft maxclient', 70, 70, 1, 9, 'client'],
])("the guide's rule %s", (_, filePages, clientPages, lruFileRepage, file, target) => {
  const limits = { minperm: 20, maxperm: 80, maxclient: 60, lruFileRepage: Boolean(lruFileRepage) };
  expect(stealTarget({ filePages, clientPages }, limits, { file, computational: 5 })).toBe(target);
});

describe("the guide's machines", () => {
  test.each([1, 2, 3])('ibm-minfree runs dry, and a larger minfree cures that (seed %i)', async (seed) => {
    const aix = await boot({ machine: 'ibm-minfree', seed });
    const rows = (await aix.vmstat('1 61')).slice(1);
    const free = rows.map(({ fre }) => fre).sort((a, b) => a - b);
    expect(rows.every(({ avm }) => avm >= 70_000 && avm <= 76_500)).toBe(true);
    expect(free[0]).toBe(0);
    expect(Math.abs(free[30] - 120)).toBeLessThan(25);
    for (const name of ['pi', 'po']) expect(Math.floor(Math.log10(average(rows, name))), name).toBe(1);
    expect(total(rows, 'sr') / total(rows, 'fr')).toSatisfy((ratio) => ratio > 2 && ratio < 8);
    expect(average(rows, 'b')).toBeGreaterThan(2);
    const before = (await aix.growth('sleep 60'))['free frame waits'];
    const after = (await aix.growth('vmo -o minfree=1000 -o maxfree=1008; sleep 60'))['free frame waits'];
    expect(before).toBeGreaterThan(Math.max(50, 10 * after));
  });

  test('ibm-maxperm starts as in the guide, pages within two minutes, and stops at maxperm 30%', async () => {
    const aix = await boot({ machine: 'ibm-maxperm' });
    const first = await aix.totals();
    expect([first['memory pages'], first['lruable pages']]).toEqual([1048576, 1002054]);
    for (const [label, pages] of Object.entries({ free: 478136, pinned: 95342, file: 362570, client: 350782 })) {
      expect(Math.abs(first[`${label} pages`] / pages - 1), label).toBeLessThan(0.02);
    }
    await aix.advance(100);
    expect((await aix.vmstat('2 10')).every(({ po }) => po > 100)).toBe(true);
    await aix.out('vmo -o maxperm%=30 -o maxclient%=30; sleep 5');
    expect(total(await aix.vmstat('5 12'), 'po')).toBe(0);
  });
});

test('a file read round and round pages a heap out with lru_file_repage=1, and never with 0', async () => {
  const [repage, protect] = await Promise.all(
    [1, 0].map(async (value) => {
      const aix = await boot({ memory: '4G', pagingSpace: '4G' });
      await aix.out(
        `vmo -o lru_file_repage=${value}; sim start heap size=2G touch=20000; sim start reader size=3G rate=100M; sleep 180`,
      );
      return { ...(await aix.totals()), done: (await aix.json('sim status --json')).workloads[0].done };
    }),
  );
  expect(repage['paging space page outs']).toBeGreaterThan(50_000);
  expect(protect['paging space page outs']).toBe(0);
  expect(protect['numperm percentage']).toBeGreaterThan(20);
  expect(protect.done).toBeGreaterThan(1.3 * repage.done);
});

test.each([
  ['strict_maxclient', 'jfs2', 'numclient'],
  ['strict_maxclient', 'nfs', 'numclient'],
  ['strict_maxclient', 'compressed', 'compressed'],
  ['strict_maxperm', 'jfs', 'numperm'],
])('%s caps the %s cache while memory is free, and the soft limit does not', async (strict, fs, line) => {
  const aix = await boot({ memory: '512M', system: 'bare' });
  await aix.out(
    `vmo -o maxperm%=30 -o maxclient%=30 -o ${strict}=1; sim start reader size=1G rate=50M fs=${fs}; sleep 15`,
  );
  const capped = await aix.totals();
  expect(capped[`${line} percentage`]).toSatisfy((share) => share > 28 && share <= 30);
  expect(capped['free pages']).toBeGreaterThan(50_000);
  await aix.out(`vmo -o ${strict}=0; sleep 15`);
  expect((await aix.totals())[`${line} percentage`]).toBeGreaterThan(80);
});

test.each([
  ['5.2', 3 * 120, 3 * 128, 360],
  ['5.3', 3 * 960, 3 * 1088, 960],
])('on %s three pools keep %i to %i pages free, and vmo shows minfree as %i', async (level, least, most, shown) => {
  const aix = await boot({ level, memory: '512M', cpus: 24 });
  await aix.out('vmo -o strict_maxclient=0; sim start reader size=2G rate=40M fs=jfs; sleep 20');
  expect(await aix.value('minfree')).toBe(shown);
  expect(average(await aix.vmstat('1 10'), 'fre')).toSatisfy((free) => free >= 0.95 * least && free <= most);
});

test('with 7.1 defaults nothing pages at 90% computational, and past 100% no tuning helps', async () => {
  const aix = await boot({ level: '7.1', memory: '2G', pagingSpace: '2G', system: 'bare' });
  await aix.out('sim start heap size=1690M touch=10000; sim start reader size=4G rate=80M; sleep 10');
  const rows = await aix.vmstat('10 6');
  expect((await aix.totals())['percentage of memory used for computational pages']).toBeCloseTo(90, 0);
  expect(total(rows, 'po')).toBe(0);
  expect(total(rows, 'sr') / total(rows, 'fr')).toBeCloseTo(2, 0);
  await aix.out('vmo -o minperm%=1 -o maxperm%=1 -o maxclient%=1; sim start heap size=400M touch=5000; sleep 60');
  expect((await aix.vmstat('10 3')).every(({ pi, po }) => pi > 50 && po > 50)).toBe(true);
});

test('a sampled machine that pages gives figures within 5% of the exact one', async () => {
  const [exact, sampled] = await Promise.all(
    [1, 8].map(async (sample) => {
      const aix = await boot({
        machine: scratchFile('m.yaml', `level: 7.1\nsystem: bare\nmemory: 2G\npagingSpace: 4G\nsample: ${sample}`),
      });
      await aix.out('sim start heap size=2300M touch=20000; sim start reader size=4G rate=47M; sleep 120');
      // sr swings by a tenth from one minute to the next, with the place of the clock hand.
      return (await aix.vmstat('-I 180 1'))[0];
    }),
  );
  for (const name of ['avm', 'fi', 'pi', 'po', 'fr', 'sr'])
    expect(Math.abs(sampled[name] / exact[name] - 1), name).toBeLessThan(0.05);
});
