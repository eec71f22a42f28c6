import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';

const machine = (options = {}) => boot({ level: '7.1', memory: '6G', pagingSpace: '1G', system: 'bare', ...options });
const megabytesOf = async (aix, name) =>
  Number(await aix.out(`ps -eo comm,vsz | awk '$1 == "${name}" { print $2 }'`)) / 1024;

test.each([
  ['', '', 256],
  ['MAXDATA=0x30000000', '', 768],
  ['MAXDATA=0x80000000', '', 2048],
  ['MAXDATA=0xD0000000@DSA', '', 3328],
  // Of thirteen segments, four regions take four.
  ['MAXDATA=0xD0000000@DSA', 'regions=4', 2304],
])('a 32-bit leak with LDR_CNTRL=%s %s stops at %i MB', async (control, options, megabytes) => {
  const aix = await machine();
  await aix.out(`LDR_CNTRL=${control} sim start leak bits=32 rate=900M ${options}; sleep 6`);
  expect(megabytes - (await megabytesOf(aix, 'leak'))).toSatisfy((short) => short >= 0 && short <= 3);
  expect((await aix.json('sim status --json')).workloads[0].stuck).toContain('malloc failed');
});

test('a 32-bit heap ends at its limit, and runs after a restart with MAXDATA', async () => {
  const aix = await machine();
  await aix.out('sim start heap name=app bits=32 size=400M touch=10; sleep 3');
  expect((await aix.json('sim status --json')).ended).toMatchObject([
    { name: 'app', cause: expect.stringContaining('malloc') },
  ]);
  await aix.out('export LDR_CNTRL=MAXDATA=0x20000000; sim restart app; sleep 3');
  expect(await megabytesOf(aix, 'app')).toBe(400);
});

test('MAXDATA limits a 64-bit program too', async () => {
  const aix = await machine();
  await aix.out('LDR_CNTRL=MAXDATA=0x10000000 sim start leak rate=500M; sleep 2');
  expect(await megabytesOf(aix, 'leak')).toBe(256);
});

test.each([
  ['', 11, 0],
  ['', 12, 1],
  ['EXTSHM=ON', 100, 0],
  ['LDR_CNTRL=MAXDATA=0x80000000', 4, 1],
])('with %s a 32-bit program that attaches %i regions has the status %i', async (variable, regions, status) => {
  const aix = await machine({ memory: '512M' });
  expect((await aix.run(`${variable} sim start heap bits=32 size=1M regions=${regions}`)).status).toBe(status);
});

test('early allocation shows in lsps -s and not in lsps -a, and is given back', async () => {
  const aix = await machine({ memory: '1G' });
  const used = async () =>
    (await aix.out("lsps -s | awk 'NR == 2 { print $2 + 0 }'; lsps -a | awk 'NR == 2 { print $5 }'"))
      .split('\n', 2)
      .map(Number);
  await aix.out('PSALLOC=early sim start heap size=512M');
  expect((await used()).map((share) => Math.round(share / 10))).toEqual([5, 0]);
  expect((await aix.run('PSALLOC=early sim start heap size=512M')).stderr).toContain('PSALLOC');
  await aix.out('sim stop all');
  expect((await used())[0]).toBeLessThan(2);
});

test('a process that allocates early is not the one that is killed', async () => {
  const aix = await machine({ memory: '256M', pagingSpace: '256M' });
  await aix.out(
    'sim start leak name=old rate=20M; PSALLOC=early sim start heap name=young size=100M touch=100; sleep 60',
  );
  expect((await aix.json('sim status --json')).ended.map(({ name }) => name)).toEqual(['old']);
});

test.each([
  ['', 100],
  ['disclaim', 40],
])('with MALLOCOPTIONS=%s a heap that frees 60 of 100 MB has %i', async (options, megabytes) => {
  const aix = await machine({ memory: '256M' });
  await aix.out(`MALLOCOPTIONS=${options} sim start heap size=100M free=60M after=5; sleep 8`);
  expect(await megabytesOf(aix, 'heap')).toBe(megabytes);
});

test('a page size that the machine lacks falls to the next', async () => {
  const aix = await machine({ memory: '512M' });
  const screen = await aix.out('LDR_CNTRL=DATAPSIZE=16M sim start heap size=64M warm=yes; svmon -G');
  expect(screen).toMatch(/^m +64 KB +- +1024 /m);
});

test.each([
  ['LDR_CNTRL=MAXDATA=2G', 'MAXDATA: "2G"'],
  ['LDR_CNTRL=MAXDATA=0xB0000000', 'needs DSA'],
  ['LDR_CNTRL=DATAPSIZE=8K', 'DATAPSIZE: "8K"'],
  ['LDR_CNTRL=PREREAD_SHLIB', 'PREREAD_SHLIB is not modelled'],
  ['PSALLOC=soon', 'PSALLOC: "soon"'],
  ['EXTSHM=1SEG', '1SEG is not modelled'],
  ['MALLOCOPTIONS=multiheap:4,disclaim', 'multiheap:4 is not modelled'],
])('%s is refused by name, and a restart with it leaves the program running', async (variable, words) => {
  const aix = await machine({ memory: '64M' });
  await aix.out('sim start heap size=1M bits=32');
  expect(await aix.run(`${variable} sim restart heap`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(words),
  });
  expect((await aix.json('sim status --json')).workloads).toHaveLength(1);
});
