import { expect, test } from 'vitest';
import { boot } from '../../../../scripts/testing/aix.ts';
import { cleanScreens, tally } from '../../../../scripts/testing/damage.ts';
import { Capture } from '../capture.ts';
import { readText } from '../read.ts';

async function read(...lines) {
  const capture = new Capture();
  await readText(capture, [lines.join('\n')]);
  return capture;
}
const figures = (capture, screen) =>
  Object.fromEntries([...capture.screens.get(screen)].map(([name, { value }]) => [name, value]));
const HEADING = 'rb avm fre re pi po fr sr cy in sy cs us sy id wa';
const ROW = '3 5 400000 2000 0 20 30 900 6000 0 1100 9000 2200 21 6 41 32';

test.each(['5.2', '7.2'])('the screens that advise asks for are read whole on %s', async (level) => {
  const aix = await boot({ level, memory: '512M' });
  await aix.out('mkclass -m hardmax=10 batch; wlmcntrl');
  const { stdout } = await aix.run(
    'lsps -a; lsvg rootvg; vmo -Fx || vmo -x; wlmcntrl -q; lsclass -f; wlmstat; for i in 1 2; do date; ps gv; vmstat -vs; vmstat -I 5 2; done; svmon -G; vmstat -P all 1 2',
  );
  const capture = await read(stdout);
  expect([[...capture.unread], capture.wlmActive]).toEqual([[], true]);
  expect(capture.classes.get('batch')).toEqual({ limit: 10, used: 0 });
  const { firstAt = 0, lastAt = 0 } = capture.counters.get('pagingOuts') ?? {};
  expect(lastAt - firstAt).toBeGreaterThanOrEqual(5);
  expect([...capture.recognised]).toEqual(expect.arrayContaining(['lsvg', 'ps v', 'vmstat -P']));
});

test('a row is read behind a prefix and wrapped, and one that lost a column is named', async () => {
  const capture = await read(HEADING, `db01: ${ROW.replace(' 21 ', '\ndb01: 21 ')}`, ROW.replace(' 0 20', ' 20'));
  expect(capture.vmstat).toMatchObject({ rows: 1, avm: 400000, free: 2000, pi: 20, po: 30 });
  expect([...capture.unread]).toEqual([expect.stringContaining('A line of vmstat')]);
});

test('more free memory than memory is left out', async () => {
  const capture = await read('Online Memory : 1024 MB', '300000 free pages', '4294967295 paging space page outs');
  expect([figures(capture, 'vmstat -v'), capture.counters.size, capture.unread.size]).toEqual([{}, 0, 2]);
});

test('expanded memory has two sizes', async () => {
  const capture = await read(
    'Online Memory : 1024 MB',
    'Memory Mode : Dedicated-Expanded',
    'Target Memory Expansion Size : 2048 MB',
  );
  expect([capture.expanded, figures(capture, 'lparstat -i')]).toEqual([true, { trueMemory: 2 ** 18, memory: 2 ** 19 }]);
});

test('a stored value does not override a current one', async () => {
  const capture = await read('lgpg_regions 0 0 2K 0 8E-1 D', 'vmo:', 'lgpg_regions = "2048"');
  expect([capture.tunables.get('lgpg_regions')?.value, capture.bootValues.get('lgpg_regions')]).toEqual([0n, 2048n]);
});

test("topas is read with its labels wrapped, and nmon's screen by its own", async () => {
  const topas = await read('Real,MB 1024', 'Steals 9 %', 'Comp 75.0', 'PgspIn 6 %', 'Noncomp 25.0', 'PgspOut 7');
  expect([figures(topas, 'topas').file, topas.vmstat?.po]).toEqual([2 ** 16, 7]);
  const nmon = await read(
    '% Used 75.0% 50.0% | to Paging Space 1.0 2.0 | (numperm) 25.0%',
    'Page Scans 4.0',
    'Total(MB) 1024.0MB 512.0MB | Page Steals 3.0',
  );
  expect(nmon.vmstat).toMatchObject({ pi: 1, po: 2, fr: 3, sr: 4, free: 2 ** 16 });
});

test('a damaged screen has the clean verdict, or a guarded one', async () => {
  const screens = await cleanScreens(boot, 2);
  expect(await tally(screens, 100, {})).toEqual({ read: 100, refused: 0, wrong: [] });
  expect((await tally(screens, 200)).wrong).toEqual([]);
}, 30_000);
