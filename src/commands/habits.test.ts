// What administrators type without thinking, and that the answers agree with each other.
import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';
import { captured, describeWithShared, shared } from '../../scripts/testing/outside.ts';

const aix72 = () => boot({ level: '7.2', memory: '2G', pagingSpace: '1G' });
const RECORD = 'sim start reader size=1G rate=20M; cd /tmp; nmon -F a.nmon -TMPLd -s 2 -c 2; wait; cat a.nmon';

describeWithShared('against real machines', () => {
  test('every line of commands.txt works', async () => {
    const aix = await aix72();
    for (const line of shared('reports/commands.txt').trim().split('\n'))
      expect(await aix.run(line), line).toMatchObject({ status: 0, stderr: '' });
  });

  test.each([
    ['7.1', 'aix71-healthy'],
    ['6.1', 'aix61-paging'],
  ])('on %s, lsattr and lparstat -i have the rows of %s', async (level, log) => {
    const aix = await boot({ level, memory: '1G' });
    const labels = (text) =>
      text
        .trim()
        .split('\n')
        .map((line) => line.split(/:| {2}|(?<=_\w+) /)[0]);
    for (const command of ['lsattr -El sys0', 'lparstat -i'])
      expect(labels(await aix.out(command))).toEqual(labels(captured(`captures/${log}.txt`, command)));
  });

  test("a recording has the real one's headings, in its order", async () => {
    const headings = (text) =>
      text
        .split('\n')
        .filter((line) => /^(CPU_ALL|MEM|PAGE|PROC|FILE|LPAR|TOP,\+)/.test(line) && !/,T\d{4}/.test(line));
    const ours = headings(await (await aix72()).out(RECORD));
    expect(ours).toEqual(
      headings(shared('captures/aix71-healthy.nmon').replaceAll('aixlpar', 'aixsim').replaceAll('\r', '')),
    );
  });
});

test('every row of a recording is as long as its heading', async () => {
  const rows = (await (await aix72()).out(RECORD))
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const isData = (row) => /^T\d{4}$/.test(row[row[0] === 'TOP' ? 2 : 1]) && row[0] !== 'ZZZZ';
  for (const row of rows.filter(isData))
    expect(row.length, row.join()).toBe(rows.findLast((one) => one[0] === row[0] && !isData(one)).length);
  expect(new Set(rows.filter(isData).map(([name]) => name))).toContain('TOP');
});

test('chps uses up free partitions, and fails for lack of them', async () => {
  const aix = await aix72();
  const free = async () => Number(await aix.out("lsvg rootvg | awk '/FREE PPs/ { print $6 }'"));
  const before = await free();
  await aix.out('chps -s 10 hd6; mkps -an -s 4 rootvg; reboot');
  expect(await free()).toBe(before - 14);
  expect(await aix.out("lslv hd6 | awk '/^LPs/ { print $2 }'; swap -l | awk 'NR > 1 { print $4 }'")).toBe(
    '26\n1664MB\n256MB\n',
  );
  expect(await aix.run(`chps -s ${before - 13} hd6`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('0516-404'),
  });
  await aix.out(`chps -s ${before - 14} hd6`);
});

test('sar and iostat agree with vmstat over the same seconds', async () => {
  const aix = await aix72();
  await aix.out(
    'cd /tmp; sim start reader size=4G rate=40M; sleep 2; sar -r 5 1 > s & iostat -d hdisk1 5 1 > i & vmstat -I 5 1 > v; wait',
  );
  const last = async (file, column) => Number(await aix.out(`awk 'END { print $${column} }' ${file}`));
  const fi = await last('v', 6);
  expect(Math.floor(await last('s', 5))).toBe(fi);
  // A few of the pages are program text, from another disk.
  expect((await last('i', 3)) / 4 / fi).toBeCloseTo(1, 2);
  expect(fi).toBeGreaterThan(10_000);
});

test('chdev, chfs, lvmo and ulimit act on the machine, and all but ulimit outlast a boot', async () => {
  const aix = await aix72();
  await aix.out('chdev -l sys0 -a maxuproc=5; chfs -a options=rbrw /data; reboot');
  expect((await aix.run('sim start database size=10M users=8')).stderr).toContain('maxuproc is 5');
  expect((await aix.growth('dd if=/data/big of=/dev/null bs=1m count=100'))['file pages']).toBeLessThan(1000);
  const blocked = async () =>
    (await aix.growth('dd if=/dev/zero of=/data/new bs=1m count=200'))['pending disk I/Os blocked with no pbuf'];
  expect(await blocked()).toBeGreaterThan(0);
  await aix.out('lvmo -v datavg -o pv_pbuf_count=8192; reboot');
  expect(await blocked()).toBe(0);
  await aix.out('lvmo -v datavg -o pv_pbuf_count=512; chdev -l sys0 -a minpout=24 -a maxpout=33');
  expect(await blocked()).toBeLessThan(3);
  await aix.out('ulimit -d 20480; sim start leak rate=50M; sleep 5');
  expect(Number(await aix.out("ps -eo vsz,comm | awk '/leak/ { print $1 }'"))).toSatisfy(
    (size) => size >= 20_480 && size < 21_000,
  );
});

test("a database's install steps set no's tunables, and -p keeps them", async () => {
  const aix = await aix72();
  await aix.out('no -p -o rfc1323=1; no -r -o ipqmaxlen=512; no -o sb_max=4194304; nfso -o portcheck=1');
  expect(await aix.out('no -o ipqmaxlen; reboot > /dev/null; no -o rfc1323 -o ipqmaxlen -o sb_max')).toBe(
    'ipqmaxlen = 100\nrfc1323 = 1\nipqmaxlen = 512\nsb_max = 1048576\n',
  );
});
