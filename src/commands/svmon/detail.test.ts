import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';

const rowsOf = (text) => text.split('\n').map((line) => line.trim().split(/\s+/));
const add = (numbers) => numbers.reduce((a, b) => a + b, 0);
const PID = "$(ps -eo pid,comm | awk '/ mine/ { print $1 }')";

async function started(variables, options) {
  const aix = await boot({ level: '7.2', memory: '2G' });
  await aix.out(`${variables} sim start heap name=mine warm=yes ${options}`);
  return aix;
}

test.each([
  ['', 'bits=32 size=20M', '20001000', '30000000 40000000'],
  ['LDR_CNTRL=MAXDATA=0x80000000', 'bits=32 size=20M', '30001000', 'b0000000 c0000000'],
  ['LDR_CNTRL=MAXDATA=0x80000000@DSA', 'bits=32 size=20M', '30001000', 'c0000000 e0000000'],
  ['LDR_CNTRL=MAXDATA=0xD0000000@DSA', 'bits=32 size=20M', '30001000', 'e0000000 f0000000'],
  ['LDR_CNTRL=MAXDATA=0xB0000000@DSA', 'bits=32 size=20M private=40M', '30001000', 'e0000000 f0000000'],
  ['EXTSHM=ON', 'bits=32 size=20M', '20001000', '30000000 30100000'],
  ['', 'size=20M', '110001000', '700000000000000 700000010000000'],
])('%s %s has its heap at %s, and regions at %s', async (variables, options, heap, regions) => {
  const aix = await started(variables, `${options} regions=2 region=1M threads=1`);
  const rows = rowsOf(await aix.out(`procmap -X -q ${PID}`)).slice(0, -2);
  const starts = (type) => rows.flatMap((row) => (row[5].endsWith(type) ? row[0] : [])).join(' ');
  expect([starts('HEAP'), starts('SHM')]).toEqual([heap, regions]);
  for (const [index, [start]] of rows.slice(1).entries())
    expect(BigInt(`0x${start}`)).toBeGreaterThanOrEqual(BigInt(`0x${rows[index][1]}`));
  const known = await aix.out(`svmon -P ${PID} -m`);
  for (const row of rows) expect(known).toContain(` ${row[6]} `);
  expect(known).toMatch(options.includes('32') ? /mine .* N +N +N\n/ : /mine .* Y +N +N\n/);
});

test.each(['mapping=on', 'pidlist=on', 'mpss=on', 'filename=on', 'range=on', 'segment=category'])(
  'with -O %s, the segments add up to the process',
  async (option) => {
    const aix = await started('EXTSHM=ON', 'bits=32 size=20M psize=64K regions=3');
    const rows = rowsOf(await aix.out(`svmon -P ${PID} -O unit=KB,${option}`));
    const segments = rows.filter((row) => /^(s|m|sm)$/.test(row.at(-5)));
    expect(add(segments.map((row) => Number(row.at(-4))))).toBe(Number(rows[3][2]));
    expect(rows.filter((row) => row.join(' ').includes('mmap source'))).toHaveLength(option === 'mapping=on' ? 3 : 0);
  },
);

test('svmon -D lists each frame once, and -b clears the reference bits', async () => {
  const aix = await started('', 'size=2M touch=0');
  const vsid = (await aix.out(`procmap -X ${PID}`)).match(/HEAP +(\w+)/)[1];
  const pages = async () =>
    rowsOf(await aix.out(`svmon -D ${vsid} -b`)).filter((row) => row[1] === 's' && row.length === 8);
  const first = await pages();
  expect(first.map(([page]) => Number(page))).toEqual([...Array(512).keys()]);
  expect(new Set(first.map((row) => row[2])).size).toBe(512);
  expect((await pages()).filter((row) => row[4] === 'Y')).toEqual([]);
});

test("the classes add up to the machine's segments", async () => {
  const aix = await boot({ level: '7.2', memory: '1G' });
  await aix.out('mkclass batch; wlmcntrl; sim start heap size=20M class=batch warm=yes');
  const classes = rowsOf(await aix.out('svmon -W -O unit=KB')).slice(3, -1);
  const segments = rowsOf(await aix.out('svmon -S -O unit=KB')).slice(3, -1);
  expect(add(classes.map((row) => Number(row[1])))).toBe(add(segments.map((row) => Number(row.at(-4)))));
});

test('ps -Z shows the sizes that LDR_CNTRL chose, and -m a row for each thread', async () => {
  const aix = await started('LDR_CNTRL=DATAPSIZE=64K@STACKPSIZE=64K', 'size=2M threads=3');
  expect(await aix.out(`ps -Z -p ${PID}`)).toMatch(/ 64K +64K +4K +4K mine\n/);
  const [heading, , ...threads] = (await aix.out(`ps -mo THREAD -p ${PID}`)).trimEnd().split('\n');
  expect(heading).toBe('    USER      PID     PPID        TID ST  CP PRI SC    WCHAN        F     TT BND COMMAND');
  expect(threads).toHaveLength(3);
});

test.each([':', 'sim memory -512M'])(
  'after %s, frames of every size lie apart within memory, in one column',
  async (first) => {
    const aix = await boot({ level: '7.2', memory: '2G' });
    await aix.out(`${first}; vmo -o lgpg_regions=2 -o lgpg_size=16777216`);
    const taken = [];
    for (const psize of ['4K', '64K', '16M']) {
      await aix.out(`sim start heap name=mine warm=yes size=32M psize=${psize}`);
      const vsid = (await aix.out(`procmap -X ${PID}`)).match(/HEAP +(\w+)/)[1];
      const rows = (await aix.out(`svmon -D ${vsid}`)).split('\n').filter((line) => line.endsWith(' -'));
      expect(new Set(rows.map(({ length }) => length)).size).toBe(1);
      for (const [, , frames] of rowsOf(rows.join('\n'))) {
        const [from, to = from] = frames.split('..').map(Number);
        for (let frame = from; frame <= to; frame++) taken.push(frame);
      }
      await aix.out('sim stop mine');
    }
    expect(new Set(taken).size).toBe(3 * 32 * 256);
    expect(Math.min(...taken)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...taken)).toBeLessThan((first === ':' ? 2048 : 1536) * 256);
  },
);
