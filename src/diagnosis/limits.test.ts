import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';
import { outputJson } from '../../scripts/testing/cli.ts';
import { scratchFile } from '../../scripts/testing/scratch.ts';
import { COLLECT } from '../analysis/advice/advise.ts';

const machine = (options = {}) => boot({ level: '7.1', memory: '4G', pagingSpace: '1G', ...options });
const why = async (aix) => (await aix.json('sim why --json')).findings;
const advised = async (text) => (await outputJson(['advise', scratchFile('log', `${text}\n`)])).findings;
const collected = async (aix) => advised(await aix.out(`${COLLECT}; cat memory.txt`));

test.each([
  ['ulimit -d 131072;', 'size=200M bits=64', 'ulimit -d allows 128 MB'],
  ['ulimit -Sd 131072;', 'size=300M bits=32', 'ulimit -d allows 128 MB'],
  ['', 'size=300M bits=32', 'one segment of 256 MB'],
  ['', 'size=300M bits=32 regions=5', 'one segment of 256 MB'],
  ['export LDR_CNTRL=MAXDATA=0x10000000;', 'size=300M', 'MAXDATA allows 256 MB'],
  ['export LDR_CNTRL=MAXDATA=0x10000000;', 'size=300M bits=32', 'MAXDATA allows 256 MB'],
  ['export LDR_CNTRL=MAXDATA=0x80000000@DSA;', 'size=300M bits=32 regions=10', 'shared memory takes leave it 256 MB'],
])('after %s a heap of %s is told that %s, and cured', async (setup, options, words) => {
  const aix = await machine({ memory: '1G', system: 'bare' });
  await aix.out(`${setup} sim start heap name=app touch=10 ${options}; sleep 4`);
  const [found] = await why(aix);
  expect(found).toMatchObject({ id: 'data-limit', certain: true, evidence: expect.stringContaining(words) });
  await aix.out(`${found.commands.join('; ')}; sleep 4`);
  expect((await why(aix))[0].id).toBe('healthy');
  expect((await aix.json('sim status --json')).workloads).toHaveLength(1);
  await aix.out(`${found.undo.join('; ')}; sleep 4`);
  expect((await why(aix))[0].evidence).toContain(words);
});

test.each([
  ['ulimit -d 196608;', '', 'ulimit -d allows 192 MB'],
  ['', 'bits=32', 'one segment of 256 MB'],
  ['LDR_CNTRL=MAXDATA=0x20000000', 'bits=32', 'MAXDATA allows 512 MB'],
])(
  'a leak that is stuck after %s %s is named by sim why, and by what advise collects',
  async (setup, options, words) => {
    const aix = await machine();
    await aix.out(`${setup} sim start leak rate=300M ${options}; sleep 4`);
    const expected = [{ id: 'data-limit', certain: true, evidence: expect.stringContaining(words) }];
    expect(await why(aix)).toMatchObject(expected);
    const findings = await collected(aix);
    expect(findings).toMatchObject(expected);
    expect(findings[0].commands.join()).toMatch(/^(ulimit|export)(?!.*sim )/);
  },
);

test('a leak that will meet its limit first is not said to fill paging space', async () => {
  const aix = await machine({ memory: '1G' });
  // 254 MB at 1 MB a second, of which 180 seconds have gone.
  await aix.out('sim start leak bits=32 rate=1M; sleep 180');
  expect((await why(aix))[0].evidence).toMatch(/rate it reaches its data limit of 254 MB in about 7\d seconds/);
});

test("a user's own limit is cured with chuser and a new login", async () => {
  const aix = await machine({ memory: '1G' });
  await aix.out("chuser data=262144 app; su - app -c 'sim start heap name=job bits=64 size=200M touch=10'; sleep 3");
  const [found] = await why(aix);
  expect(found.commands).toEqual(['chuser data=-1 app', "su - app -c 'sim restart job'"]);
  await aix.out(`${found.commands.join('; ')}; sleep 3`);
  expect((await why(aix))[0].id).toBe('healthy');
});

test('a user at maxuproc is named, and chdev cures it', async () => {
  const aix = await machine({ memory: '1G' });
  await aix.out('sim start database size=10M users=30; sleep 2');
  const count = Number(await aix.out('ps -u oracle -o pid= | wc -l'));
  await aix.out(`chdev -l sys0 -a maxuproc=${count}`);
  const expected = { id: 'process-limit', certain: true, undo: [`chdev -l sys0 -a maxuproc=${count}`] };
  expect((await collected(aix))[0]).toMatchObject(expected);
  const [found] = await why(aix);
  expect(found).toMatchObject(expected);
  await aix.out(found.commands[0]);
  expect((await why(aix))[0].id).toBe('healthy');
});

test('shared memory that a killed database left is named, and ipcrm frees it', async () => {
  const aix = await machine({ memory: '512M', system: 'bare' });
  await aix.out('sim start database size=300M users=2 warm=yes; sleep 2; kill -9 $(ps -u oracle -o pid= | head -1)');
  await aix.out('sim start heap size=300M touch=500; sleep 30');
  const expected = { id: 'overcommitted', seenWith: 'ipcs -ma', evidence: expect.stringContaining('300 MB is shared') };
  expect((await collected(aix))[0]).toMatchObject({ ...expected, commands: [] });
  const [found] = await why(aix);
  expect(found).toMatchObject(expected);
  await aix.out(`${found.commands.join('; ')}; sleep 20`);
  expect((await why(aix)).map(({ id }) => id)).not.toContain('overcommitted');
});

const psRow = (size, limit = 'xx') => `4242 - A 1:02 0 ${size} ${size + 90} ${limit} 90 90 0.0 1.0 batch`;
const OWNER = 'UID PID PPID C STIME TTY TIME CMD\nbob 4242 1 0 10:00:00 - 1:02 batch';

test.each([
  ['data(kbytes) 131072', true, ['ulimit -Sd unlimited']],
  ['data seg size           (kbytes, -d) 131072', true, ['ulimit -Sd unlimited']],
  ['bob id=204 fsize=-1 data=262144 stack=65536', true, ['chuser data=-1 bob']],
  [`${OWNER}\ndefault:\n\tdata = 262144\n\nroot:\n\tdata = -1`, true, ['chuser data=-1 bob']],
  ['4242 - A 1:02 batch TERM=xterm LDR_CNTRL=MAXDATA=0x08000000', true, ['export LDR_CNTRL=MAXDATA=0x80000000']],
  ['Out of memory!', false, []],
  [psRow(130900, 32768), false, []],
])('a program of 128 MB beside %s', async (text, certain, commands) => {
  expect(await advised(`${psRow(130900)}\n${text}`)).toMatchObject([{ id: 'data-limit', certain, commands }]);
});

test.each([
  `${psRow(90000)}\ndata(kbytes) 131072`,
  `${psRow(130900)}\ndata(kbytes) unlimited`,
  `${psRow(130900)}\n${OWNER}\ndefault:\n\tdata = 262144\nbob:\n\tdata = -1`,
])('no limit is blamed for %s', async (text) => {
  expect(await advised(text)).toEqual([]);
});

test.each(['procmap', 'procmap -X', 'svmon -P'])('%s alone shows a full segment', async (command) => {
  const aix = await machine();
  await aix.out('sim start leak bits=32 rate=300M; sleep 2');
  const screen = await aix.out(`${command} $(ps -eo pid,comm | awk '/leak/ { print $1 }')`);
  expect(await advised(screen)).toMatchObject([{ id: 'data-limit', certain: true }]);
});
