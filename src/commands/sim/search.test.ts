// sim sweep, and the search of sim tune.
import { expect, test } from 'vitest';
import { boot, tiny } from '../../../scripts/testing/aix.ts';

const MB = 2 ** 20;

async function loaded(commands, level = '7.1') {
  const aix = await boot({ level, memory: '128M', pagingSpace: '512M' });
  await aix.out(`sim start heap name=app size=60M touch=1000; ${commands}`);
  return aix;
}

test('each point of a sweep is the what-if of that value, and nothing changes', async () => {
  const aix = await loaded('sim start reader size=1G rate=10M; sleep 15');
  const before = await aix.out('vmstat -s; vmo -Fa');
  const { name, points } = await aix.json('sim sweep --for 6 --json minperm%=95,3');
  const whatif = await aix.json("sim whatif --for 6 --json 'vmo -o minperm%=95 -o maxperm%=95 -o maxclient%=95'");
  expect([name, points.map(({ value }) => value)]).toEqual(['minperm%', [95, 3]]);
  expect(points.map(({ figures }) => figures)).toEqual([whatif.with, whatif.without]);
  expect(points[0].moved).toEqual({ 'maxperm%': 95, 'maxclient%': 95 });
  expect(await aix.out('vmstat -s; vmo -Fa')).toBe(before);
});

test('less memory boots the copies with their workloads, and the chart marks the present value and the knee', async () => {
  const aix = await loaded('sim start heap name=other size=20M touch=500; sleep 6');
  const { points, booted } = await aix.json('sim sweep --for 4 --json memory=64M,128M');
  const [small, same] = points.map(({ figures }) => figures);
  expect([booted, points[0].value, small.po > 0, same.po]).toEqual([true, 64 * MB, true, 0]);
  expect(same.done / 1500).toBeCloseTo(1, 1);
  const text = await aix.out('sim sweep --for 4 memory=256M,64M,112M');
  expect(text).toMatch(/^112M .*< knee\n128M .*< now\n256M/m);
  expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(80);
});

test('a name alone gets legal values around the present one, and a type B tunable a boot', async () => {
  const aix = await tiny();
  const values = (await aix.json('sim sweep --for 1 --json minfree')).points.map(({ value }) => value);
  expect([values[0] < 960, values.includes(960), values.at(-1) > 960]).toEqual([true, true, true]);
  expect(await aix.json('sim sweep --for 1 --json page_steal_method')).toMatchObject({ booted: true, present: 0 });
});

test('a sweep that cannot be made says why', async () => {
  const aix = await tiny();
  const refusals = {
    'nonesuch=1': 'neither memory nor a tunable',
    'minperm=5': 'sweep minperm% instead',
    'sched_D=1': 'not modelled',
    'minperm%=3,101': 'between 1 and 100',
    'minfree=1k': 'not a whole number',
    'minfree=': 'not a whole number',
    'memory=1M': 'outside 64M',
    [`minfree=${Array(33).fill(100)}`]: 'at most 32',
    '': 'sweep takes one word',
  };
  for (const [words, reason] of Object.entries(refusals)) {
    const { status, stderr } = await aix.run(`sim sweep ${words}`);
    expect([status > 0, stderr]).toEqual([true, expect.stringContaining(reason)]);
  }
});

test('tune takes back the setting that hurts, and leaves the harmless ones', async () => {
  const aix = await loaded(
    'vmo -o minperm%=85 -o nokilluid=5; ioo -o maxpgahead=16; sim start reader size=1G rate=10M; sleep 20',
  );
  const result = await aix.json('sim tune --for 20 --json');
  expect(result.commands).toEqual(['vmo -p -o minperm%=3']);
  expect(result.with.response.app.mean).toBeLessThan(result.without.response.app.mean);
});

test('tune searches a loaded machine that is healthy, and proposes nothing', async () => {
  const aix = await loaded('sim start reader size=1G rate=5M; sleep 20');
  const { commands, tried } = await aix.json('sim tune --for 9 --json');
  expect([commands, tried > 10]).toEqual([[], true]);
});

test('sim tune sees lookups that get their rate, but wait for the disk under a capped cache', async () => {
  const aix = await boot({ level: '7.2', memory: '128M' });
  await aix.out('vmo -y -o maxperm%=5 -o maxclient%=5; sim start reader size=40M rate=4M pattern=random threads=8');
  const { commands, without, with: cured } = await aix.json('sleep 10; sim tune --for 30 --json');
  expect(commands.join()).toMatch(/maxclient/);
  expect(cured.response.reader.mean).toBeLessThan(without.response.reader.mean / 2);
});

test('sim tune ends heavy paging, although a writer then takes a fraction of a millisecond longer', async () => {
  const aix = await boot({ level: '7.2', memory: '128M', pagingSpace: '512M' });
  await aix.out(`vmo -y -o minperm%=90; sim start heap name=app size=68M touch=1000; sim start reader size=1G rate=5M
    sim start writer size=15M rate=1M pattern=random; sleep 30`);
  expect((await aix.json('sim tune --for 30 --json')).commands.join()).toMatch(/minperm%=3\b/);
});
