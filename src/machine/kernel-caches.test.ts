import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';

test.each([
  ['6.1', '62G', 20.0],
  ['7.1', '42G', 14.9],
])('full caches on %s with %s come near a real System figure of %d', async (level, memory, real) => {
  const aix = await boot({ level, memory });
  await aix.out('sim start finder files=9000000 rate=8000; sleep 1200; sim stop all');
  await aix.out('cd /tmp; nmon -F s.nmon -s 1 -c 1; sleep 3');
  const system = Number(await aix.out(`awk -F, '/^MEMNEW,T/ { print $5 }' /tmp/s.nmon`));
  expect(Math.abs(system - real)).toBeLessThan(2.5);
});

test('caches that make it page are the first finding, and lower ceilings cure it', async () => {
  const aix = await boot({ level: '6.1', memory: '256M', pagingSpace: '1G' });
  await aix.out('sim start finder files=50000; sleep 30; sim stop all; sim start heap size=215M touch=2000; sleep 40');
  const why = await aix.out('sim why');
  await aix.out(`${/Try:\n(.*j2_inodeCacheSize.*)/.exec(why)[1]}; sleep 30`);
  expect((await aix.vmstat('10 1'))[0].po).toBe(0);
});
