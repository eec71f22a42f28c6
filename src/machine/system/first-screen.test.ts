// What an administrator looks at first, and the incident that every one of them remembers.
import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';

const table = (text) =>
  text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.trim().split(/\s+/));

test.each([
  ['5.3', '1G', 'true', 'sim start backup; sleep 60', true],
  ['5.3', '1G', 'true', 'cp /data/big /data/one; cp /data/big /data/two', true],
  ['5.3', '1G', 'vmo -o lru_file_repage=0', 'sim start backup; sleep 60', false],
  ['6.1', '2G', 'true', 'sim start backup; sleep 60', false],
])('on %s with %s, after "%s", does "%s" page an idle program out? %s', async (level, memory, tuning, work, pages) => {
  const aix = await boot({ level, memory });
  await aix.out(`${tuning}; sim start heap size=400M warm=yes`);
  const outs = (await aix.growth(work))['paging space page outs'];
  expect(outs).toSatisfy((count) => (pages ? count > 10_000 : count === 0));
});

test('an idle machine finds its files in the cache, and has paging space in use without a page-out', async () => {
  const aix = await boot({ level: '7.2', memory: '2G' });
  expect((await aix.growth('sleep 60'))['page ins']).toBeLessThan(500);
  expect((await aix.totals())['paging space page outs']).toBe(0);
  expect(await aix.out('svmon -G')).toMatch(/^pg space +\d+ +[1-9]\d+$/m);
  expect(await aix.out('lsps -s')).toMatch(/ 1%/);
});

test('ps shows the usual family, a wait for each CPU, and the busiest first', async () => {
  const aix = await boot({ level: '7.2', memory: '4G', cpus: 8 });
  await aix.out('sim start database size=64M users=1; sim start heap size=1M touch=20000 name=job; sleep 2');
  const rows = table(await aix.out('ps -Ao pid,ppid,tty,comm')).map(([pid, ppid, tty, name]) => ({
    pid,
    ppid,
    tty,
    name,
  }));
  const named = (name) => rows.filter((row) => row.name === name);
  const line = (row) => (row.pid === '1' ? [] : [row.name, ...line(rows.find(({ pid }) => pid === row.ppid))]);
  expect(line(named('job')[0])).toEqual(['job', 'ksh', 'sshd', 'sshd', 'srcmstr']);
  for (const name of ['inetd', 'syslogd']) expect(line(named(name)[0])).toEqual([name, 'srcmstr']);
  expect(named('oracle').map(({ ppid, tty }) => `${ppid} ${tty}`)).toEqual(Array(4).fill('1 -'));
  expect(named('wait')).toHaveLength(8);
  expect(new Set(rows.map(({ pid }) => pid)).size).toBe(rows.length);
  const shares = table(await aix.out('ps aux')).map((row) => Number(row[2]));
  expect(shares).toEqual(shares.toSorted((a, b) => b - a));
});

test('the screens agree on when the machine booted, and errpt has each boot', async () => {
  const aix = await boot({ level: '7.2', memory: '2G' });
  const minutes = Number(/up (\d+) mins/.exec(await aix.out('uptime'))[1]);
  expect(minutes).toBeGreaterThan(0);
  expect((await aix.json('sim status --json')).time).toBe(1);
  const [[started, elapsed]] = table(await aix.out('ps -o start,etime -p 1'));
  expect(elapsed).toBe(`00:${minutes}:01`);
  expect(await aix.out('who -b')).toContain(started.slice(0, 5));
  expect(await aix.out('errpt -a -J ERRLOG_ON')).toContain(started);
  expect(await aix.out('errpt -J PGSP_KILL')).toBe('');
  expect(await aix.out('reboot; uptime')).toContain('up 0 mins');
  expect(table(await aix.out('errpt -N errdemon -j 9DBCFDEE'))).toHaveLength(2);
});
