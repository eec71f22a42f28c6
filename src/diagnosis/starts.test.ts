import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';
import { outputJson } from '../../scripts/testing/cli.ts';
import { scratchFile } from '../../scripts/testing/scratch.ts';

const machine = () => boot({ level: '7.2', memory: '1G', pagingSpace: '256M', system: 'bare' });
const why = async (aix) => (await aix.json('sim why --json')).findings[0];
const running = async (aix) => (await aix.json('sim status --json')).workloads.map(({ name }) => name);
const advised = async (text) => (await outputJson(['advise', scratchFile('log', `${text}\n`)])).findings[0];

test.each([
  ["su - app -c 'sim start heap size=200M name=o1'", 'data-limit', '128 MB'],
  ["su - app -c 'sim start jvm size=200M name=o1'", 'data-limit', '128 MB'],
  ['sim start heap size=1M bits=32 regions=14 region=1M name=o1', 'data-limit', 'EXTSHM=ON'],
  ['LDR_CNTRL=MAXDATA=0x80000000 sim start heap size=1M bits=32 regions=4 name=o1', 'data-limit', 'shmat'],
  ["su - oracle -c 'ulimit -u 5; sim start database size=8M name=o1'", 'process-limit', 'ulimit -u is 5'],
  ['PSALLOC=early sim start heap size=300M name=o1', 'paging-space-low', 'PSALLOC=early'],
  ['chdev -l sys0 -a maxuproc=40; sim start database size=8M users=50 name=o1', 'process-limit', '53 processes'],
  ["su - oracle -c 'sim start database size=8M users=1 shm=yes name=o1'", 'pinned-high', 'CAP_BYPASS_RAC_VMM'],
  ['sim start database size=8M users=1 shm=yes name=o1', 'pinned-high', 'v_pinshm is 0'],
  [
    "echo 'ulimit -d 50000' >/home/oracle/.profile; su - oracle -c 'sim start heap bits=64 size=200M name=o1'; sleep 2",
    'data-limit',
    'not come from /etc/security/limits, but from a ulimit in /home/oracle/.profile',
  ],
  [
    "echo LDR_CNTRL=MAXDATA=0x1000000 >>/etc/environment; su - app -c 'sim start heap size=50M name=o1'; sleep 2",
    'data-limit',
    'MAXDATA allows 16 MB',
  ],
])('%s is explained, and cured', async (line, id, words) => {
  const aix = await machine();
  await aix.run(line);
  const found = await why(aix);
  expect(found).toMatchObject({ id, certain: true });
  expect(`${found.evidence} ${found.advice}`).toContain(words);
  await aix.out(`${found.commands.join('; ')}; sleep 3`);
  expect([(await why(aix)).id, await running(aix)]).toEqual(['healthy', ['o1']]);
  expect((await aix.run(found.undo.join(' && ') || ':')).stderr).toBe('');
});

test('each of several programs at a limit gets its restart', async () => {
  const aix = await machine();
  await aix.out('for n in a b; do sim start heap name=$n bits=32 size=260M; done; sleep 3');
  await aix.out(`${(await why(aix)).commands.join('; ')}; sleep 3`);
  expect((await running(aix)).sort()).toEqual(['a', 'b']);
});

test.each(['size=200M pin=yes', 'size=8M'])('what a killed database of %s left is removed', async (options) => {
  const aix = await machine();
  await aix.out(`sim start database ${options} users=1; sleep 2; kill -9 $(ps -u oracle -o pid= | head -1)`);
  const found = await why(aix);
  expect(found).toMatchObject({ id: 'leak', commands: [expect.stringMatching(/^ipcrm -m \d+$/)] });
  await aix.out(found.commands[0]);
  expect((await why(aix)).id).toBe('healthy');
});

test('advise takes the size in a message, and the limit beside it', async () => {
  const message = 'cc1: out of memory allocating 65536 bytes after a total of 133169152 bytes';
  const beside = (kilobytes) => advised(`${message}\ndata seg size           (kbytes, -d) ${kilobytes}`);
  expect(await beside(131072)).toMatchObject({ certain: true, commands: ['ulimit -Sd unlimited'] });
  expect(await beside(1048576)).toMatchObject({ certain: false });
});

test.each([
  ['ORA-04030: out of process memory\ndata(kbytes) unlimited', 'data-limit', 'is not the cause', 'ulimit'],
  ['ksh: 0403-030 The fork function failed.\nmaxuproc 128', 'process-limit', 'maxuproc is 128', 'maxuproc'],
  [
    'ORA-27126: unable to lock shared memory segment in core\nIBM AIX RISC System/6000 Error: 1: Not owner',
    'pinned-high',
    'CAP_BYPASS_RAC_VMM,CAP_PROPAGATE',
    'ulimit',
  ],
])('advise on %s', async (text, id, words, unasked) => {
  const found = await advised(text);
  expect(found).toMatchObject({ id, advice: expect.stringContaining(words) });
  expect(found.seenWith).not.toContain(unasked);
});
