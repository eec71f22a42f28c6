import { expect, test } from 'vitest';
import { average, boot } from '../../scripts/testing/aix.ts';
import { aixsim } from '../../scripts/testing/cli.ts';

const machine = (options = {}) => boot({ level: '7.1', memory: '512M', pagingSpace: '1G', system: 'bare', ...options });

test('12288 MB times 1.70 is 20736 MB, as on a real machine', async () => {
  const aix = await machine({ memory: '12G', expansion: 1.7 });
  const screens = await aix.out('lparstat -i; vmstat; svmon -G -O unit=MB');
  expect(screens).toMatch(
    /Online Memory +: 12288 MB.*Dedicated-Expanded.*Size +: 20736 MB.*mem=20736MB.*20736\.00.*Ded-E/s,
  );
});

test('what does not fit is compressed at a cost in CPU, and the pool shrinks when it is gone', async () => {
  const aix = await machine({ expansion: 2 });
  await aix.out('sim start heap size=700M touch=5000 compress=3; sleep 30');
  const rows = await aix.vmstat('-c 5 2');
  expect([average(rows, 'po'), average(rows, 'dxm'), average(rows, 'ci') > 1000]).toEqual([0, 0, true]);
  // 5000 accesses take 20 ms, and a page that is brought back 15 microseconds more.
  const { spent, perSecond } = (await aix.json('sim status --json')).workloads[0].response;
  expect(spent.cpu * perSecond).toBeGreaterThan(0.95 * (20 + 0.015 * average(rows, 'ci')));
  await aix.out('sim stop all');
  // What is left is the system's own pages, and at most ame_maxfree_mem of room.
  const [{ csz, cfr }] = await aix.vmstat('-c');
  expect([csz - cfr < rows[1].csz / 20, cfr <= 6144]).toEqual([true, true]);
});

test('no more is compressed than lrud steals, and a factor of 1 compresses nothing', async () => {
  const aix = await machine({ system: 'full', memory: '1G', expansion: 1.5 });
  await aix.out('sim start heap size=1000M touch=2000; sleep 30');
  await aix.out('vmstat -c 20 1 > /tmp/c & vmstat 20 1 > /tmp/v; wait');
  const [co, fr] = (await aix.out(`awk 'END { print $9 }' /tmp/c; awk 'END { print $8 }' /tmp/v`)).split('\n');
  expect([co > 0, co - fr <= 1]).toEqual([true, true]);
  const plain = await machine({ expansion: 1 });
  await plain.out('sim start heap size=300M touch=500; sleep 10; sim memory 256M');
  expect((await plain.vmstat('-c'))[0].csz).toBe(0);
});

test('a factor that the pages cannot give is a deficit, which more true memory cures', async () => {
  const aix = await machine({ expansion: 2 });
  await aix.out('sim start heap size=800M touch=2000 compress=1.3; sleep 30');
  const [{ dxm, csz, po }] = await aix.vmstat('-c 5 1');
  // The deficit is the expanded size, less the uncompressed pool and what the compressed one holds.
  expect(Math.abs(dxm - (262_144 - (131_072 - csz + 1.3 * csz)))).toBeLessThan(1500);
  expect([po > 50, (await aix.json('sim why --json')).finding]).toEqual([true, 'expansion-deficit']);
  await aix.out('sim memory 1G; sim expansion 1; sleep 30');
  expect((await aix.vmstat('-c 5 1'))[0]).toMatchObject({ dxm: 0, po: 0 });
});

test("amepat's recommended factor costs what it predicted, within a quarter", async () => {
  const load = 'sim start heap size=850M touch=6000 compress=3; sleep 30';
  const report = await (await machine({ memory: '1G' })).out(`${load}; amepat -c 50 1`);
  const [, memory, expansion, cost] = /size of ([\d.]+) GB.*factor of ([\d.]+),.*about ([\d.]+) /.exec(
    report.replace(/\s+/g, ' '),
  );
  const aix = await machine({ memory: `${memory}G`, expansion: Number(expansion), seed: 5 });
  const used = await aix.out(`${load}; lparstat -c 30 1 | awk 'END { print $(NF - 1) }'`);
  expect([Number(cost) > 0.05, Math.abs(used / cost - 1) < 0.25]).toEqual([true, true]);
});

test.each([
  ['--level 5.3 --expansion 1.5', '6.1'],
  ['--level 7.1 --expansion 0.5', '--expansion'],
  ['--level 7.1 --expansion 11', '--expansion'],
])('%s is refused', async (options, words) => {
  expect(await aixsim([...options.split(' '), '-c', ':'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(words),
  });
});
