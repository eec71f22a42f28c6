import { expect, test } from 'vitest';
import { average, boot } from '../../../scripts/testing/aix.ts';
import { noReadAhead, planReadAhead } from './read-ahead.ts';

test("read-ahead follows IBM's worked example for minpgahead 2 and maxpgahead 8", () => {
  const ahead = noReadAhead();
  const reads = {};
  for (let page = 0; page <= 8; page++) {
    planReadAhead(ahead, { table: new Int32Array(100) }, page, 100, { minReadAhead: 2, maxReadAhead: 8 });
    if (ahead.from < ahead.to) reads[page] = [ahead.from, ahead.to - 1];
    ahead.from = ahead.to;
  }
  expect(reads).toEqual({ 1: [1, 3], 2: [4, 7], 4: [8, 15], 8: [16, 23] });
});

test.each([
  ['jfs2', 400],
  ['jfs', 50],
])('ibm-doc reads %s at %i MB a second or more', async (fs, megabytes) => {
  const aix = await boot();
  await aix.out(`sim start reader size=8G rate=2G fs=${fs}`);
  expect(average(await aix.vmstat('-I 1 3'), 'fi') / 256).toBeGreaterThan(megabytes);
});

test('a workload that is not held up gets the rate that it asks for', async () => {
  const aix = await boot({ memory: '1G' });
  await aix.out(
    'sim start reader size=100M rate=10M; sim start writer size=100M rate=4K; sim start heap size=4M touch=777; sleep 100',
  );
  const done = (await aix.json('sim status --json')).workloads.map((workload) => workload.done);
  for (const [index, expected] of [256_000, 100, 1024 + 77_700].entries())
    expect(done[index] / expected).toBeCloseTo(1, 1);
});

test('syncd writes randomly modified pages within a minute', async () => {
  const aix = await boot({ memory: '1G' });
  await aix.out('sim start writer size=4M rate=4M pattern=random; sleep 20; sim stop all');
  expect((await aix.totals())['page outs']).toBe(0);
  expect((await aix.growth('sleep 60'))['page outs']).toBe(1024);
});
