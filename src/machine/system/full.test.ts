// The full system against quiet real machines, and the incidents that it makes possible.
import { expect, test } from 'vitest';
import { average, boot } from '../../../scripts/testing/aix.ts';

test.each([
  ['2G', 0.54],
  ['4G', 0.34],
  ['6G', 0.18],
  ['8G', 0.18],
  ['250G', 0.055],
])('a quiet %s machine pins within a quarter of a real one', async (memory, real) => {
  const totals = await (await boot({ level: '7.2', memory })).totals();
  expect(Math.abs(totals['pinned pages'] / totals['memory pages'] / real - 1)).toBeLessThan(0.25);
});

test('avm moves in most seconds, because processes come and go', async () => {
  const aix = await boot({ machine: 'aix7-small' });
  const rows = await aix.vmstat('1 30');
  expect(rows.filter(({ avm }, index) => index > 0 && avm !== rows[index - 1].avm).length).toBeGreaterThan(20);
  expect(Number(await aix.out('ps -A | wc -l'))).toBeGreaterThan(48);
});

test('a machine too small for the full system is bare, and says so', async () => {
  const aix = await boot({ level: '7.2', memory: '256M' });
  expect(await aix.out('sim status')).toContain('bare');
});

test.each([8, 16])(
  'on %i GiB, a pinned 64 KB area makes a 4 KB program page, and not a 64 KB one',
  async (gigabytes) => {
    const run = async (psize) => {
      const aix = await boot({ level: '6.1', memory: `${gigabytes}G`, pagingSpace: '8G' });
      await aix.out(`sim start database size=${Math.floor(gigabytes * 614.4)}M pin=yes psize=64K warm=yes users=2`);
      const size = Math.floor(((await aix.totals())['free pages'] / 256) * 0.85);
      await aix.out(`sim start heap size=${size}M touch=5000 psize=${psize}; sleep 30`);
      return average(await aix.vmstat('5 2'), 'po');
    };
    expect(await run('4K')).toBeGreaterThan(50);
    expect(await run('64K')).toBe(0);
  },
);

test('aix61-pinned pages steadily with a tenth of its memory free', async () => {
  const rows = await (await boot({ machine: 'aix61-pinned' })).vmstat('5 4');
  expect(rows.filter(({ po, fre }) => po > 0 && fre > 0.1 * 2 ** 22)).toHaveLength(4);
});

test('16 MB pages are used from their pool, and given back', async () => {
  const aix = await boot({ level: '7.2', memory: '4G' });
  await aix.out('vmo -o lgpg_regions=40 -o lgpg_size=16777216; sim start database size=512M psize=16M users=1');
  expect((await aix.vmstat('-l 1 1'))[0]).toMatchObject({ alp: 32, flp: 8 });
  expect((await aix.run('sim start database size=512M psize=16M')).stderr).toContain('8 are free');
  await aix.out('sim stop all');
  expect((await aix.vmstat('-l 1 1'))[0]).toMatchObject({ alp: 0, flp: 40 });
});

test("a database's shared memory exists once, and svmon -P counts it for each process", async () => {
  const aix = await boot({ level: '7.2', memory: '4G' });
  const [{ avm }] = await aix.vmstat('');
  await aix.out('sim start database size=1G users=10; sleep 5');
  expect(((await aix.vmstat(''))[0].avm - avm) / 256).toSatisfy((megabytes) => megabytes > 1024 && megabytes < 1100);
  const added = await aix.out(`svmon -P -O unit=GB | awk '$2 == "oracle" { s += $6 } END { print s }'`);
  expect(Number(added)).toBeGreaterThan(12);
  expect(await aix.out('ipcs -bm')).toMatch(/oracle +dba 1073741824\n/);
});

test('a workload that is killed says so', async () => {
  const aix = await boot({ level: '7.2', memory: '2G', pagingSpace: '128M' });
  await aix.out('sim start leak rate=50M; sleep 60');
  expect((await aix.json('sim status --json')).ended[0]).toMatchObject({
    name: 'leak',
    cause: expect.stringContaining('paging space'),
  });
});

test.each([1, 2, 3])("with seed %i, ibm-minfree's medians lie in the guide's ranges", async (seed) => {
  const rows = await (await boot({ machine: 'ibm-minfree', seed })).vmstat('1 31');
  const median = (name) => rows.map((row) => row[name]).sort((a, b) => a - b)[15];
  for (const [name, least, most] of [
    ['pi', 3, 45],
    ['po', 11, 119],
    ['fr', 90, 410],
  ])
    expect(median(name), name).toSatisfy((value) => value >= least && value <= most);
  expect(median('id') + median('wa')).toBeLessThan(10);
});
