import { expect, test } from 'vitest';
import { boot, labelled } from '../../../scripts/testing/aix.ts';
import { aixsim, output, outputJson } from '../../../scripts/testing/cli.ts';
import { describeWithShared, shared, sharedPath } from '../../../scripts/testing/outside.ts';
import { recording } from '../../../scripts/testing/recording.ts';
import { scratchFile } from '../../../scripts/testing/scratch.ts';

const GB = 2 ** 30;
const advice = (...texts) =>
  outputJson(['advise', ...texts.map((text, index) => scratchFile(`capture${index}`, text))]);
const ids = ({ findings }) => findings.map(({ id }) => id);
const EDGE = recording({ at: (index) => (index === 15 ? { comp: 96.8, po: 7 } : { comp: 90 + index / 4 }) });

test('one light interval at the edge is a warning, and a replay that does not page agrees with it', async () => {
  expect((await advice(EDGE)).findings).toMatchObject([{ id: 'computational-high', severity: 'warning' }]);
  expect((await outputJson(['replay', scratchFile('edge', EDGE)])).explained).toBe(true);
});

test('hours of heavy paging are critical', async () => {
  const { findings } = await advice(recording({ at: (index) => ({ comp: 98, po: 900, used: 2000 + index }) }));
  expect(findings[0]).toMatchObject({ id: 'overcommitted', severity: 'critical' });
});

test('it says what grew, when and by how much, and names a leak', async () => {
  // 24 steps of 82 MB, which is half a percent of 16 GiB.
  const top = (index) => [
    [100, 'agent', 100 + 82 * index],
    [200, 'oracle', 500],
  ];
  const result = await advice(recording({ count: 25, at: (index) => ({ comp: 50 + index / 2, top: top(index) }) }));
  expect(result.growth).toMatchObject([
    { what: 'programs and their shared memory', bytes: expect.closeTo(0.12 * 16 * GB, -7) },
    { what: 'agent', bytes: 24 * 82 * 2 ** 20, from: '2026-01-05T00:00:00', to: '2026-01-05T02:00:00' },
  ]);
  expect(result.findings[0]).toMatchObject({ id: 'leak', evidence: expect.stringContaining('agent') });
});

test("each of a host's recordings has its own rate of blocked I/Os, in either order", async () => {
  const days = [
    recording({ blocked: [1000, 1000 + 23 * 300 * 20] }),
    recording({ date: '05-FEB-2026', blocked: [9_000_000, 9_000_000] }),
  ];
  for (const texts of [days, days.toReversed(), [days.join('')]])
    expect((await advice(...texts)).findings[0].evidence).toContain('20 with no pbuf');
});

test("a column of MEMPAGES is not taken for PAGE's of the same name", async () => {
  const text = `${recording({ count: 2 })}MEMPAGES64KB,MemoryPages,numfrb,scans\nMEMPAGES64KB,T0001,5,0\n`;
  expect((await outputJson(['replay', scratchFile('pages', text)])).intervals[0].recorded.sr).toBe(400);
});

test.each(['*2222*', '**2222**', '<b>2222</b>', '2222'])('a figure marked as %s is read', async (figure) => {
  const text = `1048576 memory pages\n1000000 lruable pages\n${figure} free pages <-- look\n400000 file pages\n`;
  await output(['import', scratchFile('marked', text), '--profile', 'marked', '--force']);
  const twin = labelled(await output(['--profile', 'marked', '-c', 'vmstat -v']));
  expect(twin['free pages']).toBeLessThan(4000);
});

test('a twin keeps the paging space in use, even where that is all that is known', async () => {
  const text = 'Total Paging Space   Percent Used\n      1024MB              92%\n';
  await output(['import', scratchFile('lsps', text), '--profile', 'lsps']);
  expect(await output(['--profile', 'lsps', '-c', 'lsps -s'])).toMatch(/1024MB +9[23]%/);
});

test("svmon -P, ps v and ipcs name the largest, and count a database's shared memory once", async () => {
  const aix = await boot({ level: '7.2', memory: '3G', pagingSpace: '3G' });
  await aix.out('sim start database name=db size=1600M users=6; sim start heap name=batch size=600M; sleep 60');
  for (const commands of ['svmon -P', 'ps gv; ipcs -bm']) {
    const [{ id, evidence }] = (await advice(await aix.out(`svmon -G; vmstat 1 3; ${commands}`))).findings;
    expect([id, evidence], commands).toEqual(['overcommitted', expect.stringMatching(/shared memory of \w+, 1\.6 GB/)]);
    expect(evidence.match(/shared memory/g)).toHaveLength(1);
  }
});

describeWithShared('what people paste', () => {
  test.each([
    ['paged-for-cache.txt', 'has-paged'],
    ['nearly-full.txt', 'computational-high'],
    ['one-row.txt', 'cache-pages-out-computational'],
    ['overcommitted.txt', 'overcommitted'],
    ['no-unit-line.txt', 'healthy'],
    ['bold-figure.txt', 'overcommitted'],
    ['two-machines.txt', 'has-paged'],
    ['killed.txt', 'process-killed'],
    ['old-nmon.nmon', 'healthy'],
    ['../captures/aix71-healthy.nmon', 'healthy'],
    ['../captures/aix71-healthy.txt', 'healthy'],
    ['../captures/aix61-paging.txt', 'pinned-high'],
    // A twin has every screen, so it can name a cause that the files leave open.
    ['no-memory-size.txt', 'paging', 'overcommitted'],
    ['../captures/aix61-paging.nmon', 'paging-with-free-memory', 'page-size-short'],
  ])('%s is %s, and so is its twin', async (name, finding, onTwin = finding) => {
    const path = sharedPath(`reports/${name}`);
    await output(['import', path, '--profile', 'twin', '--force']);
    const why = JSON.parse(await output(['--profile', 'twin', '-c', 'sim why --json']));
    expect([ids(await outputJson(['advise', path]))[0], why.finding]).toEqual([finding, onTwin]);
  });

  test('screens that disagree, and a unit that was worked out, are said', async () => {
    expect((await advice(shared('reports/two-machines.txt'))).assumed.join()).toMatch(
      /disagree(?=.*4\.0 GB)(?=.*6\.0 GB)/,
    );
    expect((await advice(shared('reports/no-unit-line.txt'))).assumed.join()).toContain('in MB');
  });

  test('a recording reads the same reversed, with dates in digits, and with a column moved', async () => {
    const clean = shared('captures/aix61-paging.nmon');
    const essentials = ({ findings, growth }) => ({ findings, growth });
    for (const changed of [
      clean.split('\n').reverse().join('\n'),
      clean.replaceAll('01-DEC-2014', '12/1/2014'),
      clean.replace(/^(PAGE,[^,]*),([^,]*),(.*)$/gm, '$1,$3,$2'),
    ])
      expect(essentials(await advice(changed))).toEqual(essentials(await advice(clean)));
    const lacking = clean.replace(/^(PAGE(?:,[^,]*){5}),[^,]*/gm, '$1');
    expect((await aixsim(['advise', scratchFile('lacking', lacking)])).stdout).toContain('lacks pgsout');
  });
});
