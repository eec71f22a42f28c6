import { expect, test } from 'vitest';
import { average, boot, vmstatRows } from '../../scripts/testing/aix.ts';
import { aixsim, outputJson } from '../../scripts/testing/cli.ts';
import { COLLECT } from '../analysis/advice/advise.ts';
import { diagnose } from './diagnose.ts';

const figure = (text, pattern) => Number(pattern.exec(text)?.[1] ?? Number.NaN);

/** Each look has a vmstat of at least its period before it. */
test.each([
  ['backup-pages-out-db', 1],
  ['backup-pages-out-db', 2],
  ['legacy-tuning', 3],
  ['cache-capped', 4],
])('in %s, seed %i, the sentences of sim why agree with each other and with vmstat', async (drill, seed) => {
  const script =
    'vmstat 1 2 >/dev/null; for look in 1 2 3 4 5; do vmstat -I 1 16; echo @; sim why --json; echo @; done';
  const parts = (await aixsim(['drill', drill, '--seed', String(seed), '-c', script])).stdout.split('@\n');
  expect(parts.length).toBe(11);
  for (let look = 0; look < 10; look += 2) {
    const { text } = JSON.parse(parts[look + 1]);
    const rows = vmstatRows(parts[look]).slice(-figure(text, /Over the last (\d+) seconds/));
    // The period is given to the second, so vmstat's may differ from it by part of one row.
    const agrees = (name, said) => {
      const slack = 1 + Math.max(...rows.map((row) => row[name])) / rows.length;
      expect(Math.abs(said - average(rows, name)), `${name}: ${text}`).toBeLessThanOrEqual(slack);
    };
    agrees('sr', figure(text, /scanned (\d+) frames a second/) || 0);
    agrees('fr', figure(text, /and stole (\d+)/) || 0);
    const shares = [...text.matchAll(/It stole (?:under |over )?(\d+)%/g)].map(([, part]) => Number(part));
    if (shares.length > 0) expect(Math.abs(shares.reduce((a, b) => a + b) - 100)).toBeLessThanOrEqual(shares.length);
    const po = figure(text, /Paging space took (\d+)/);
    if (Number.isNaN(po)) {
      expect(average(rows, 'po'), text).toBeLessThan(50);
      continue;
    }
    agrees('po', po);
    expect(text).toContain('working pages may be stolen');
    const cache = figure(text, /\(([\d.]+)%\) was file cache/);
    if (cache) expect(cache).toBe(figure(text, /numperm is ([\d.]+)%/) || figure(text, /numperm was ([\d.]+)%/));
  }
});

test('after a change it describes only the time since', async () => {
  const aix = await boot({ level: '5.3', memory: '512M', pagingSpace: '1G', system: 'bare' });
  await aix.out('sim start heap size=280M touch=3000; sim start reader size=330M rate=30M; sleep 40');
  expect((await aix.json('vmo -o lru_file_repage=0 >&2; sim why --json')).text).toContain('rates are of the old ones');
  const { text } = await aix.json('sleep 4; sim why --json');
  expect(text).toMatch(/Over the last 4 seconds, since.*them all .*only file pages/);
  expect(text).not.toContain('Paging space took');
});

test.each([
  ['7.2', 1, 150_000],
  ['6.1', 2, 60_000],
  ['7.1', 4, 35_000],
])('on %s with %i pools, minfree=%i costs cache and not 64 KB pages', async (level, pools, minfree) => {
  const aix = await boot({ level, memory: '5G', pagingSpace: '4G', cpus: 8 * pools, pools });
  await aix.out('sim start database size=1500M users=3; sim start reader size=4G rate=200M; sleep 20');
  const grown = await aix.growth(`vmo -o minfree=${minfree} -o maxfree=${minfree + 1000}; sleep 15`);
  expect(grown['paging space page outs']).toBe(0);
  expect((await aix.json('sim why --json')).findings[0]).toMatchObject({
    id: 'free-list-oversized',
    severity: 'warning',
  });
});

test('a free list that pages programs out comes first, from sim why and advise, and its command cures it', async () => {
  const aix = await boot({ level: '7.1', memory: '512M', pagingSpace: '1G', system: 'bare' });
  await aix.out('sim start heap size=300M touch=3000; vmo -o minfree=60000 -o maxfree=61000; sleep 20');
  const { findings } = await aix.json('sim why --json');
  expect(findings.map(({ id }) => id)).not.toContain('overcommitted');
  const expected = {
    id: 'free-list-oversized',
    severity: 'critical',
    undo: ['vmo -p -o minfree=60000 -o maxfree=61000'],
  };
  expect(findings[0]).toMatchObject(expected);
  const log = await aix.out(`${COLLECT}; until cat memory.txt; do sleep 1; done`);
  expect((await outputJson(['advise', '-'], { input: log })).findings[0]).toMatchObject(expected);
  await aix.out(`${findings[0].commands.join(';')}; sleep 5`);
  expect(average(await aix.vmstat('5 2'), 'po')).toBe(0);
});

test.each([
  [64, 1, 16],
  [256, 4, 64],
  [1024, 32, 4096],
])("IBM's formula for %i CPUs and %i pools is not oversized in %i GB", (cpus, pools, gigabytes) => {
  const minfree = (120 * cpus) / pools;
  const memory = gigabytes * 2 ** 18;
  const tunables = { minfree, maxfree: minfree + (128 * cpus) / pools };
  const findings = diagnose({
    level: '7.2',
    cpus,
    pools,
    memory,
    avm: 0.94 * memory,
    tunables,
    activity: { pi: 90, po: 90 },
  });
  expect(findings.map(({ id }) => id)).not.toContain('free-list-oversized');
});

test('unused large pages are given back before paging space is grown', async () => {
  const aix = await boot({ level: '7.2', memory: '8G', pagingSpace: '512M' });
  await aix.out('vmo -o lgpg_regions=256 -o lgpg_size=16777216; sim start heap size=2700M touch=1; sleep 60');
  expect((await aix.json('sim why --json')).findings[0].commands).toEqual(['vmo -p -o lgpg_regions=0 -o lgpg_size=0']);
});

test('a capped cache is said to cost reads only while there are some', async () => {
  const aix = await boot({ level: '7.1', memory: '512M', system: 'bare' });
  await aix.out('vmo -y -o maxclient%=10; sim start reader size=200M rate=20M; sleep 15');
  expect((await aix.json('sim why --json')).text).toContain('come from disk');
  const { finding, text } = await aix.json('sim stop reader >&2; sleep 20; sim why --json');
  expect([finding, text]).toEqual(['cache-capped', expect.not.stringContaining('from disk')]);
});
