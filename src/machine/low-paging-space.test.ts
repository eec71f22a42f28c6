import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';

const small = (level = '7.1') => boot({ level, memory: '256M', pagingSpace: '128M' });
const running = async (aix) => (await aix.json('sim status --json')).workloads.map(({ name }) => name);

test('a leak fills paging space and is killed, errpt says so, and the shell lives on', async () => {
  const aix = await small();
  await aix.out('sim start heap size=20M touch=500 name=old; sim start leak rate=10M; sleep 60');
  expect(await running(aix)).toEqual(['old']);
  expect(await aix.out('errpt')).toMatch(/^IDENTIFIER TIMESTAMP .*\nC5C09FFA {3}\d{10} P S SYSVMM .*\n$/);
  expect(await aix.out('reboot; errpt -a')).toMatch(/LABEL: +PGSP_KILL[\s\S]*PROGRAM\nleak/);
});

test('chps -s in time makes the leak last longer', async () => {
  const aix = await small();
  await aix.out('sim start leak rate=10M; sleep 25; chps -s 8 hd6; sleep 35');
  expect(await running(aix)).toEqual(['leak']);
  await aix.advance(60);
  expect(await running(aix)).toEqual([]);
});

test('the youngest process goes first, unless it handles SIGDANGER', async () => {
  const aix = await small();
  await aix.out(
    'sim start leak rate=10M; sim start heap size=1M name=young; sim start heap size=1M name=careful sigdanger=yes; sleep 60',
  );
  expect(await running(aix)).toEqual(['careful']);
  expect(await aix.out("errpt -a | sed -n '/^PROGRAM$/{n;p;}'")).toBe('leak\nyoung\n');
});

test('while a spared leak holds paging space, forks fail and builtins still work', async () => {
  const aix = await small();
  await aix.out('vmo -o nokilluid=1000; sim start leak rate=10M; sleep 60');
  expect(await aix.run('vmstat')).toMatchObject({ status: 1, stderr: expect.stringContaining('fork function failed') });
  expect(await aix.out('sim stop leak; sleep 1; lsps -s')).toContain('128MB');
});

test('with npsassert the partition halts and restarts', async () => {
  const aix = await small('7.3');
  const { stdout, stderr } = await aix.run(
    'vmo -o npsassert=1; sim start leak rate=10M; sleep 60; errpt; vmo -o npsassert',
  );
  expect(stderr).toContain('halted');
  expect(stdout).toMatch(/SYSTEM HALTED[\s\S]*npsassert = 0/);
});
