import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';
import { aixsim, output, outputJson } from '../../scripts/testing/cli.ts';
import { describeWithShared, sharedPath } from '../../scripts/testing/outside.ts';
import { recording } from '../../scripts/testing/recording.ts';
import { scratchFile } from '../../scripts/testing/scratch.ts';
import { advise } from './advice/advise.ts';
import { factsOf } from './facts/facts.ts';
import { Capture } from './read/capture.ts';
import { readText } from './read/read.ts';

const GB = 2 ** 30;
const run = (command, text, ...flags) => outputJson([command, scratchFile('input', text), ...flags]);
const sizeOf = async (options) => (await run('size', recording(options))).hosts[0];
const ids = ({ findings }) => findings.map(({ id }) => id);
async function adviceOn(text) {
  const capture = new Capture();
  await readText(capture, [text]);
  return advise(factsOf(capture));
}

const ROWS = `System configuration: lcpu=8 mem=32768MB
 r  b   avm   fre  re  pi  po  fr   sr  cy  in   sy  cs us sy id wa
 3  2 4400000  4400   0 800  70 4000 8000   0 900 14000 3300 28 9 45 18
 2  3 4400000  5100   0 600  90 3900 8400   0 880 13000 3200 27 9 44 20
`;

test('whatever is left out of a log, a command changes only values that were seen, and undoes to them', async () => {
  const parts = ['5300-12-09-1341\n', 'lru_file_repage = 1\n', 'minperm% = 25\n', 'maxperm% = 70\n', 'minfree = 120\n'];
  await fc.assert(
    fc.asyncProperty(fc.subarray(parts), async (some) => {
      const [first, ...others] = (await adviceOn(some.join('') + ROWS)).findings;
      const isShown = parts.slice(0, 3).every((part) => some.includes(part));
      if (isShown) expect(first.undo).toEqual(['vmo -p -o lru_file_repage=1 -o minperm%=25']);
      if (!some.includes(parts[1]) || !some.includes(parts[2])) expect(first.certain).toBe(false);
      for (const { certain, commands, undo } of [first, ...others]) {
        if (!certain) expect([commands, undo]).toEqual([[], []]);
        for (const [, name, value] of undo.join(' ').matchAll(/-o (\S+)=(\d+)/g))
          expect(some).toContain(`${name} = ${value}\n`);
      }
    }),
  );
});

test('sim why on a twin offers nothing for tunables that the twin made up', async () => {
  await output(['import', scratchFile('rows', ROWS), '--profile', 'guessed']);
  const { findings } = JSON.parse(await output(['--profile', 'guessed', '-c', 'sim why --json']));
  expect(findings[0]).toMatchObject({ certain: false, commands: [], seenWith: expect.stringContaining('oslevel') });
});

test('a free list larger than memory is not used, and is named', async () => {
  const advice = await adviceOn('1048576 memory pages\n4400000 free pages\n1000 file pages\n');
  expect([ids(advice), advice.problems.join()]).toEqual([[], expect.stringContaining('left out')]);
});

test('a page that is both in memory and on paging space counts once', async () => {
  const { findings } = await adviceOn(recording({ at: () => ({ comp: 96.8, used: 460 }) }));
  expect(findings[0]).toMatchObject({ id: 'computational-high', evidence: expect.stringContaining('96.8%') });
});

test('memory that is added during a recording is followed by advise, size and the twin', async () => {
  const aix = await boot({ level: '7.1', memory: '1G', system: 'bare' });
  const text = await aix.out(
    'nmon -F d -s 20 -c 10; sleep 70; sim memory 4G; sim start heap size=2G warm=yes touch=9; wait; cat d',
  );
  const advice = await run('advise', text);
  expect([ids(advice), advice.findings[1].evidence]).toEqual([
    ['healthy', 'memory-changed'],
    expect.stringContaining('from 1.0 GB to 4.0 GB'),
  ]);
  const [{ current, least, reliable }] = (await run('size', text)).hosts;
  expect([current, least > 2 * GB, reliable]).toEqual([4 * GB, true, false]);
  expect(await output(['import', scratchFile('grown', text), '--profile', 'grown'])).toMatch(/twin copies.*4G/s);
});

test('size is reliable only on a whole day whose programs have stopped growing', async () => {
  const quiet = { reads: 10 };
  expect(await sizeOf({ count: 96, at: () => quiet })).toMatchObject({ hours: 8, reliable: true, doubts: [] });
  expect(await sizeOf({ count: 24, at: () => quiet })).toMatchObject({
    hours: 2,
    doubts: [expect.stringContaining('8 hours')],
  });
  const growing = await sizeOf({ count: 96, at: (index) => ({ ...quiet, comp: 40 + index / 4 }) });
  expect(growing.doubts).toEqual([expect.stringContaining('still growing')]);
  expect(growing.least).toBeGreaterThan(0.6375 * 16 * GB);
});

test.each(['size', 'replay'])('%s refuses one snapshot', async (command) => {
  const result = await aixsim([command, scratchFile('one', recording({ count: 1 }))]);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('too short') });
});

test('paging at a WLM limit is not cured by a higher maxpin%, and the what-if says that it is unreliable', async () => {
  const aix = await boot({ level: '6.1', memory: '1G', pagingSpace: '1G', system: 'bare' });
  const text = await aix.out(
    'mkclass -m hardmax=10 batch; wlmcntrl; sim start heap size=600M pin=yes psize=4K; sim start heap size=170M touch=2000 class=batch; sleep 30; nmon -F d -s 10 -c 10; wait; cat d',
  );
  const { whatIf, intervals } = await run('replay', text, '--set', 'maxpin%=98');
  expect([whatIf.reliable, intervals.at(-1).simulated.po > 5]).toEqual([false, true]);
});

test("a twin keeps svmon's available and lsps's spaces", async () => {
  const text = `7200-05-03-2148
Unit: page
               size       inuse        free         pin     virtual  available   mmode
memory      2097152     2000000       97152      400000     1000000     900000     Ded
pg space     786432        3000

               work        pers        clnt       other
pin          330000           0           0       70000
in use      1000000           0     1000000
Page Space      Physical Volume   Volume Group    Size %Used Active  Auto  Type Chksum
paging00        hdisk1            rootvg        2048MB     1   yes   yes    lv     0
hd6             hdisk0            rootvg        1024MB     1   yes   yes    lv     0
`;
  await output(['import', scratchFile('svmon', text), '--profile', 'kept']);
  const screens = await output(['--profile', 'kept', '-c', 'svmon -G -O unit=page; lsps -a']);
  expect(Math.abs(/^memory(?: +\d+){5} +(\d+)/m.exec(screens)[1] - 900_000)).toBeLessThan(9000);
  expect(screens).toMatch(/(?=[\s\S]*paging00 .*2048MB)[\s\S]*hd6 .*1024MB/);
});

describeWithShared('what the evidence decides', () => {
  test.each([
    ['run-together.txt', 'overcommitted', true],
    ['level-unknown.txt', 'cache-pages-out-computational', false],
    ['commented.txt', 'has-paged', true],
    ['wrapped-topas.txt', 'overcommitted', true],
    ['expanded.txt', 'healthy', false],
    ['process-paged-out.txt', 'has-paged', true],
    ['never-paged.txt', 'healthy', true],
  ])('%s is %s', async (name, id, certain) => {
    const { findings } = await outputJson(['advise', sharedPath(`reports/${name}`)]);
    expect(findings[0]).toMatchObject({ id, certain, commands: [] });
  });
});

test('ipcs -a is read although it lists no message queue', async () => {
  const log = await output(['--memory', '256M', '-c', 'sim start database size=32M users=1; ipcs -a; vmstat -v']);
  const { problems, recognised } = await outputJson(['advise', scratchFile('ipcs.txt', log)]);
  expect([problems, recognised]).toEqual([[], expect.arrayContaining(['ipcs'])]);
});

test.each(['960960 960 8 104857', '1000960 960 8 104857', '1000960 1000 8 104857'])(
  'a row of vmo -L whose first figures ran together, as in %s, is not believed',
  async (figures) => {
    const log = await output(['--memory', '512M', '-c', 'oslevel; vmo -L; vmstat -v; vmstat 1 3']);
    const { findings, problems } = await run('advise', log.replace(/^minfree .*/m, `minfree ${figures} 4KB pages D`));
    expect(problems.join()).toContain('minfree');
    expect(findings.map(({ id }) => id)).not.toContain('free-list-oversized');
  },
);
