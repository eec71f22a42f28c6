import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';

test('frames add up through removal and regrowth, and the size outlives a boot', async () => {
  const aix = await boot({ level: '7.1', memory: '512M' });
  const first = await aix.totals();
  for (const megabytes of [384, 448, 200, 512, 640, 320]) {
    await aix.out(`sim memory ${megabytes}M`);
    const now = await aix.totals();
    expect(now['memory pages']).toBe(megabytes * 256);
    expect(Math.abs(now['lruable pages'] - (first['lruable pages'] * megabytes) / 512)).toBeLessThan(8);
    const used = (totals) => totals['lruable pages'] - totals['free pages'] - totals['file pages'];
    expect(Math.abs(used(now) - used(first))).toBeLessThan(256);
  }
  await aix.run('reboot');
  expect((await aix.totals())['memory pages']).toBe(320 * 256);
});

test('pinned memory stops a removal part of the way', async () => {
  const aix = await boot({ level: '7.1', memory: '512M' });
  await aix.out('sim start heap size=250M pin=yes; sleep 5');
  const { status, stderr } = await aix.run('sim memory -384M');
  expect(status).toBe(1);
  expect(stderr).toMatch(/removed \d+M of 384M.*pinned/);
});

test('rmss takes fractions, and leaves lruable pages alone', async () => {
  const aix = await boot({ level: '7.1', memory: '512M' });
  const before = await aix.totals();
  expect(await aix.out('rmss -c 300.5')).toBe('Simulated memory size changed to  300.50 Mb.\n');
  expect((await aix.totals())['lruable pages']).toBe(before['lruable pages']);
});

test('only 5.2 has vmtune', async () => {
  const line = '/usr/samples/kernel/vmtune -p 5 -P 20';
  const aix = await boot({ level: '5.2', memory: '256M' });
  await aix.out(line);
  expect(await aix.out('vmo -o maxperm%')).toBe('maxperm% = 20\n');
  expect((await (await boot({ level: '5.3', memory: '256M' })).run(line)).status).toBe(127);
});
