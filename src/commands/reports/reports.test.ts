import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boot, labelled, vmstatRows } from '../../../scripts/testing/aix.ts';
import { runsOf } from '../../../scripts/testing/effort.ts';
import { captured, describeWithShared, shared } from '../../../scripts/testing/outside.ts';

/** Where each word of a line ends, which is what right-aligned columns must share. */
const edges = (line) => [...line.matchAll(/\S+/g)].map((word) => word.index + word[0].length);

describeWithShared('against real screens', () => {
  const screen = (title) =>
    shared('captures/screens.txt')
      .split('==> ')
      .find((part) => part.startsWith(title))
      .trimEnd()
      .split('\n')
      .slice(1);

  test.each([
    ['vmstat 1 2, dedicated', 'ibm-doc', 'vmstat 1 2'],
    ['vmstat 1 2, shared', 'aix7-small', 'vmstat 1 2'],
    ['vmstat -It', 'aix7-small', 'vmstat -It 1 1'],
  ])('%s has the same headings', async (title, machine, command) => {
    const lines = (await (await boot({ machine })).out(command)).split('\n');
    const unsized = (rows) => rows.slice(0, 6).map((line) => line.replace(/[\d.]+/g, 'N'));
    expect(unsized(lines)).toEqual(unsized(screen(title)));
  });

  test('vmstat -IW, svmon, lsps and ps have the same columns', async () => {
    const aix = await boot({ machine: 'aix7-small' });
    const lines = async (command) => (await aix.out(command)).trimEnd().split('\n');
    expect((await lines('vmstat -IW 1 1'))[5]).toBe(screen('vmstat -IW')[0]);
    for (const command of ['svmon -G', 'svmon -G -O unit=KB', 'svmon -G -O pgsz=off,unit=MB', 'lsps -s']) {
      const real = screen(`${command}\n`);
      expect((await lines(command)).slice(0, real.length).map(edges), command).toEqual(real.map(edges));
    }
    const wide = await lines('lsps -a');
    expect([wide[0], edges(wide[1]).slice(2)]).toEqual([
      screen('lsps -a, 7.2.5')[0],
      edges(screen('lsps -a, 7.2.5')[2]).slice(2),
    ]);
    expect((await lines('lsps -ca'))[0]).toBe(screen('lsps -ca')[0]);
    expect((await lines('ps v'))[0]).toBe(screen('ps v')[0]);
  });

  test.each([
    ['7.1', 'aix71-healthy'],
    ['6.1', 'aix61-paging'],
  ])('on %s, vmstat -v, vmstat -s and lsps -a have the labels and layout of %s', async (level, log) => {
    const aix = await boot({ level, memory: '1G' });
    const shape = (text) =>
      text
        .trimEnd()
        .split('\n')
        .map((line) => line.replace(/^ *\d+(\.\d)?/, (number, decimal) => `${number.length}${decimal ? '.' : ''}`));
    for (const command of ['vmstat -v', 'vmstat -s'])
      expect(shape(await aix.out(command))).toEqual(shape(captured(`captures/${log}.txt`, command)));
    const [ours, real] = [await aix.out('lsps -a'), captured(`captures/${log}.txt`, 'lsps -a')].map((text) =>
      text.split('\n'),
    );
    expect([ours[0], edges(ours[1])]).toEqual([real[0], edges(real[1])]);
  });
});

test('at any instant vmstat, svmon, lsps and vmo agree', async () => {
  const step = fc.constantFrom(
    'sim start heap size=150M touch=3000',
    'sim start heap size=30M pin=yes',
    'sim start reader size=300M rate=50M fs=jfs',
    'sim start writer size=90M rate=20M fs=compressed',
    'sim start leak rate=20M',
    'dd if=/nfs/big of=/dev/null bs=1m &',
    'vmo -o lgpg_regions=2 -o lgpg_size=16777216',
    'mkps -n -s 1 rootvg',
    'sim stop all',
    'sim memory +32M',
  );
  const steps = fc.array(fc.tuple(step, fc.integer({ min: 1, max: 8000 })), { minLength: 2, maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom('5.2', '5.3', '6.1', '7.3'), steps, async (level, script) => {
      const aix = await boot({ level, memory: '256M', pagingSpace: '512M' });
      for (const [command, milliseconds] of script) {
        await aix.run(`${command}\nsleep ${milliseconds / 1000}`);
        const [row] = vmstatRows(await aix.out('vmstat'));
        const v = labelled(await aix.out('vmstat -v'));
        const svmon = await aix.out('svmon -G');
        const numbers = (label) => new RegExp(`^${label} (.*)`, 'm').exec(svmon)[1].match(/\d+/g).map(Number);
        const [[size, inuse, free, pin, virtual], [blocks, used], [work, pers, clnt]] = [
          'memory',
          'pg space',
          'in use',
        ].map(numbers);
        const [megabytes, percent] = (await aix.out('lsps -s')).match(/\d+/g).map(Number);
        expect([row.fre, free, row.avm, pin, pers + clnt]).toEqual([
          v['free pages'],
          v['free pages'],
          virtual,
          v['pinned pages'],
          v['file pages'],
        ]);
        // AIX 5 leaves the pool of large pages out of this row.
        const pool = level < '6' ? 4096 * (await aix.value('lgpg_regions')) : 0;
        expect([inuse + free, work + pers + clnt, size - pin]).toEqual([
          size,
          inuse - pool,
          await aix.value('pinnable_frames'),
        ]);
        expect([blocks, megabytes * 256, percent]).toEqual([
          await aix.value('numpsblks'),
          blocks,
          Math.max(1, Math.ceil((100 * used) / blocks)),
        ]);
        expect(virtual).toSatisfy((pages) => pages >= work && pages <= work + used);
      }
      await aix.close();
    }),
    { numRuns: runsOf(25) },
  );
});

test('the first row covers the time since boot on 5.2, and its own interval later', async () => {
  for (const [level, seconds] of [
    ['5.2', 20],
    ['5.3', 30],
  ]) {
    const aix = await boot({ level, memory: '1G' });
    expect(await aix.vmstat('10 3')).toHaveLength(3);
    expect((await aix.json('sim status --json')).time).toBe(1 + seconds);
  }
});

test('iostat, ps and svmon -P see the same work as vmstat', async () => {
  const aix = await boot({ level: '7.2', memory: '1G' });
  await aix.out('sim start reader size=4G rate=10M; sim start heap size=100M name=db; sleep 5');
  expect(Number(await aix.out("iostat -d hdisk1 10 1 | awk '/^hdisk/ { print $3 }'")) / 10_240).toBeCloseTo(1, 1);
  expect(await aix.out('ps -eo comm,vsz,rssize | awk \'$1 == "db" { print $2, $3 }\'')).toBe('102400 102400\n');
  expect(await aix.out('svmon -P -t 1 -O unit=MB,sortentity=virtual')).toMatch(/ db +100.00 +0 +0 +100.00\n$/);
  expect(await aix.out('bootinfo -r; lsattr -El sys0 -a realmem -F value; prtconf -m; pagesize')).toBe(
    '1048576\n1048576\nMemory Size: 1024 MB\n4096\n',
  );
});

test('on shared processors, ec is pc as a share of the entitlement', async () => {
  const [row] = await (await boot({ machine: 'aix7-small' })).vmstat('10 1');
  expect(Math.abs(row.ec - (100 * row.pc) / 0.4)).toBeLessThan(1.5);
  expect(Math.abs(row.us + row.sys + row.id + row.wa - 100)).toBeLessThan(3);
});

test.each([
  'vmstat -h',
  'iostat -A',
  'lparstat -H',
  'errpt -t',
  'df -v',
  'dd if=/data/big of=/dev/null skip=1',
  'mount -o ro /data',
])('%s says that it is not simulated, and fails', async (command) => {
  const aix = await boot({ level: '7.1', memory: '256M' });
  expect(await aix.run(command)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('not simulated'),
  });
});

test.each(['vmstat 1 0', 'vmstat 0', 'vmstat x', 'vmstat -z', 'vmstat -W', 'vmstat 1 2 3'])(
  '%s is refused',
  async (command) => {
    const { status, stdout } = await (await boot({ memory: '256M' })).run(command);
    expect([status > 0, stdout]).toEqual([true, '']);
  },
);
