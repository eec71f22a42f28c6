import { expect, test } from 'vitest';
import { output, outputJson } from '../../scripts/testing/cli.ts';
import { recording } from '../../scripts/testing/recording.ts';
import { scratchFile } from '../../scripts/testing/scratch.ts';
import { advise } from './advice/advise.ts';
import { factsOf } from './facts/facts.ts';
import { Capture } from './read/capture.ts';
import { readText } from './read/read.ts';

const GB = 2 ** 30;
const sizeOf = async (text) => (await outputJson(['size', scratchFile('input', text)])).hosts[0];
async function factsIn(text) {
  const capture = new Capture();
  await readText(capture, [text]);
  return factsOf(capture);
}
const adviceOn = async (text) => advise(await factsIn(text));
const firstOn = async (text) => (await adviceOn(text)).findings[0];

const HEADING = `System configuration: lcpu=8 mem=16384MB
 r  b   avm   fre  re  pi  po  fr   sr  cy  in   sy  cs us sy id wa
`;
const row = (avm, fre, po) => `1 0 ${avm} ${fre} 0 ${po} ${po} 2000 9000 0 900 12000 4500 30 15 55 0\n`;
const QUIET = row(2_800_000, 91_000, 0);
const PAGES = `5300-12-04-1119\nminperm% = 20\n${HEADING}${row(1_800_000, 1000, 500).repeat(4)}`;
const UNSURE = { certain: false, commands: [], undo: [] };

test('paging counts in intervals that lack other sections', async () => {
  const text = recording({ count: 100, at: (index) => ({ po: index >= 20 && index < 25 ? 3000 : 0 }) });
  const holed = text.replace(/^MEMNEW,T002[1-5].*\n/gm, '');
  expect(await sizeOf(holed)).toMatchObject({ reliable: false });
  expect(await output(['replay', scratchFile('holed', holed)])).toContain('The recorded machine pages in 5 of');
  for (const some of [holed, text.replace(/^MEMNEW.*\n/gm, '')])
    expect(await firstOn(some)).toMatchObject({ id: 'paging', severity: 'critical', ...UNSURE });
});

test.each([
  ['root@db01:/# ', 'root@web02:/# ', false],
  ['[root@db01 tmp]$ ', '[root@web02 tmp]$ ', false],
  ['db01:/home/a> ', 'web02:/> ', false],
  ['db01# ', 'web02# ', false],
  ['root@db01:/# ', 'oracle@DB01.example.com:/tmp$ ', true],
])('prompts %j and %j', async (one, other, certain) => {
  const first = await firstOn(`${one}vmstat 5 4\n${PAGES}${other}vmo -o lru_file_repage\nlru_file_repage = 1\n`);
  expect([first.certain, first.commands.length]).toEqual([certain, Number(certain)]);
});

test('no command rests on screens of two sizes of memory', async () => {
  expect(await firstOn(`${PAGES}lru_file_repage = 1\n8388608 memory pages\n`)).toMatchObject(UNSURE);
});

test.each([
  'vmo:\n\tlru_file_repage = "1"\n',
  '# vmo -r -o lru_file_repage\nlru_file_repage = 1\n',
  'root@db01:/# vmo -Fra\nlru_file_repage = 1\n',
])('a value for the next boot is assumed: %j', async (text) => {
  expect(await firstOn(PAGES + text)).toMatchObject({ ...UNSURE, seenWith: expect.stringContaining('vmo -a') });
});

test('lastboot is better evidence than nextboot', async () => {
  const file = (name, value) => `# cat /etc/tunables/${name}\nvmo:\n\tminfree = "${value}"\n`;
  const { tunables } = await factsIn(file('lastboot', 1000) + file('nextboot', 2000));
  expect(tunables.get('minfree')).toMatchObject({ value: 1000n, source: 'assumed' });
});

test('sizes are those of the rows that page', async () => {
  const first = await firstOn(HEADING + QUIET.repeat(8) + row(4_500_000, 120, 2400).repeat(3));
  expect(first).toMatchObject({ id: 'overcommitted', evidence: expect.stringContaining('107.3%') });
});

test('a steady climb with no TOP may be a leak, and one that has stopped is not', async () => {
  const climbing = (top) => recording({ count: 60, at: (index) => ({ comp: Math.min(top, 46 + 0.8 * index) }) });
  expect(await firstOn(climbing(99))).toMatchObject({ id: 'leak', severity: 'warning', ...UNSURE });
  expect(await firstOn(climbing(70))).toMatchObject({ id: 'healthy', certain: true });
});

test('pages that keep coming back from paging space are needed', async () => {
  const text = recording({ count: 96, at: () => ({ reads: 900, used: 4096 }) });
  const { least, doubts } = await sizeOf(text.replace(/^(PAGE,T\d+,[^,]*,900,0),0\.0/gm, '$1,800'));
  expect([least >= (8 + 4) * GB, doubts]).toEqual([true, [expect.stringContaining('coming back')]]);
});

test.each([
  'allocated = 1048576 blocks used = 1030000 blocks free = 18576 blocks',
  'device maj,min total free\n/dev/hd6 10, 2 2048MB 40MB\n/dev/paging00 10, 14 2048MB 32MB',
])('swap is read: %j', async (text) => {
  expect(await firstOn(HEADING + QUIET.repeat(3) + text)).toMatchObject({
    id: 'paging-space-low',
    evidence: expect.stringContaining('98% full, of 4.0 GB'),
  });
});

test('health is not certain beside a memory command whose output was not read', async () => {
  const log = (command) => adviceOn(`${HEADING}${QUIET.repeat(3)}# ${command}\nsomething 12 34\n`);
  const { findings, problems } = await log('pstat -s');
  expect([findings[0].certain, problems]).toEqual([false, [expect.stringContaining('pstat -s')]]);
  expect((await log('df -g')).findings[0]).toMatchObject({ id: 'healthy', certain: true });
});

test('the mean since boot is no evidence of health', async () => {
  const bare = `# vmstat\n${HEADING}${QUIET}`;
  for (const text of [bare, bare + bare]) expect(await firstOn(text)).toMatchObject({ id: 'healthy', certain: false });
  expect(await firstOn(`${bare}56789012 paging space page outs\n`)).toMatchObject({ id: 'has-paged' });
  expect(await firstOn(`${bare}0 paging space page outs\n`)).toMatchObject({ id: 'healthy', certain: true });
});

test('rows are judged by the values of their own time', async () => {
  const changed = `${PAGES}lru_file_repage = 1\nSetting lru_file_repage to 0\n`;
  expect(await firstOn(changed)).toMatchObject({
    ...UNSURE,
    advice: expect.stringMatching(/from 1 to 0.*old value explains.*Measure again/),
  });
  expect((await firstOn(changed + row(1_800_000, 1000, 100).repeat(3))).advice).toContain('takes file pages first');
});

test('a row with no heading that has lost a blank, and an overflowed boot value, are not believed', async () => {
  const rows = ['10318 121618', '10318121618'].map((sizes) => `0 0 ${sizes} 0 0 0 0 0 0 4 216 73 0 0 99 0 0 0\n`);
  expect((await factsIn(rows[0] + rows[0] + rows[1])).rows).toMatchObject({ avm: 10_318, rows: 2 });
  const { pending, conflicts } = await factsIn('7200-05-03-2148\nminfree 960 960 4294967295 8 104857 4KB pages D\n');
  expect([pending, conflicts.length]).toEqual([[], 1]);
});
