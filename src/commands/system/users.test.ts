import { expect, test } from 'vitest';
import { boot, tiny } from '../../../scripts/testing/aix.ts';

const small = (options = {}) => boot({ level: '7.2', memory: '1G', pagingSpace: '1G', system: 'bare', ...options });
const pidOf = (name) => `$(ps -ef | awk '$NF == "${name}" { print $2 }')`;
const SHARED = `ipcs -mob | awk '$1 == "m" { print $4, $5, $7, $8 }'`;
const REMOVE = `ipcrm -m $(ipcs -m | awk '$1 == "m" { print $2; exit }')`;
/** The megabytes of a leak that has run into its limit. */
const megabytes = async (aix, name) =>
  Math.round(Number(await aix.out(`sleep 3; ps v ${pidOf(name)} | awk 'NR == 2 { print $6 }'`)) / 1024);

test('limits are in blocks of 512 bytes, and reach only the next login', async () => {
  const aix = await tiny();
  expect(await aix.out("ulimit -d; su - app -c 'ulimit -d; ulimit -Hd; ulimit -Hs'")).toBe(
    'unlimited\n131072\nunlimited\n4194304\n',
  );
  expect(await aix.out('chuser data=2048 root; ulimit -d; su -; ulimit -d; exit; ulimit -d')).toBe(
    'unlimited\n1024\nunlimited\n',
  );
  await aix.out("printf 'app:\\n data = 4000\\n data_hard = 8000\\n' >> /etc/security/limits");
  expect(await aix.out('lsuser -a data fsize app')).toBe('app data=4000 fsize=2097151\n');
  expect(await aix.out("su app -c 'ulimit -Sd 4000; ulimit -d'")).toBe('4000\n');
  for (const raise of ['-Sd 4001', '-Hd 4001', '-d unlimited'])
    expect((await aix.run(`su app -c 'ulimit ${raise}'`)).stderr).toContain('hard limit of 4000');
  await aix.out('chsec -f /etc/security/limits -s default -a data=-1; chuser data= data_hard= app');
  expect(await aix.out('lssec -f /etc/security/limits -s app -a data')).toBe('app data=-1\n');
});

test('su keeps variables, su - starts afresh, and exit brings the old shell back', async () => {
  const aix = await tiny();
  await aix.out("export A=1; echo 'export B=2' > /home/app/.profile");
  expect(await aix.out("su app -c 'echo $A,$B'; su - app; echo $A,$B,$PWD; exit; echo $A,$B,$PWD")).toBe(
    '1,\n,2,/home/app\n1,,/\n',
  );
});

test('a bad value is named, changes nothing, and can be mended', async () => {
  const aix = await tiny();
  const where = '/etc/security/limits: stanza app, attribute data: "2G"';
  expect((await aix.run('chuser rss=1 data=2G app')).stderr).toContain(where);
  expect(await aix.out('lsuser -a rss app')).toBe('app rss=65536\n');
  expect((await aix.run("printf 'app:\\n data = 2G\\n' >> /etc/security/limits; su - app")).stderr).toContain(where);
  expect(await aix.out('chuser data=2 app; su - app -c "ulimit -d"')).toBe('1\n');
  expect((await aix.run('chuser capabilities=CAP_X app')).stderr).toContain(
    '/etc/security/user: stanza app, attribute capabilities',
  );
  expect((await aix.run('rm /etc/passwd')).stderr).toContain('belongs to the system');
});

test("root restarts a user's workload with a fresh login of that user", async () => {
  const aix = await small();
  await aix.out("mkuser pgrp=dba data=40960 db2inst1; su - db2inst1 -c 'sim start leak rate=100M name=drip'");
  expect(await aix.out('id db2inst1')).toBe('uid=204(db2inst1) gid=201(dba)\n');
  expect(await megabytes(aix, 'drip')).toBe(20);
  await aix.out('chuser data=81920 db2inst1; sim restart drip');
  expect(await megabytes(aix, 'drip')).toBe(40);
  expect(await aix.out('ps -ef | grep drip')).toMatch(/^db2inst1 /);
  await aix.out('ulimit -d 61440; sim restart drip');
  expect(await megabytes(aix, 'drip')).toBe(60);
  expect((await aix.run("su guest -c 'sim restart drip'")).stderr).toContain('not permitted');
});

test('ldedit changes the next start of a program, by its path or its name', async () => {
  const aix = await small();
  await aix.out('sim start leak rate=200M bits=32 name=drip; ldedit -bmaxdata:0x2000000 drip; sim restart drip');
  expect(await megabytes(aix, 'drip')).toBe(32);
  expect((await aix.run('ldedit -bmaxdata:0xD0000000 drip')).stderr).toContain('needs DSA');
  await aix.out('sim start jvm size=10M bits=32 name=app; ldedit -bmaxdata:0x80000000 app');
  expect(await aix.out('dump -ov /usr/java/bin/java')).toMatch(/maxDATA.*\n0x00000000 +0x80000000/);
  expect((await aix.run('ldedit -bmaxdata:0 nothing')).stderr).toMatch(/not a known program.*java/);
  expect((await aix.run('ldedit -bnoaslr java')).stderr).toContain('-bnoaslr is not modelled');
});

test('shared memory is pinned only with v_pinshm and both capabilities', async () => {
  const aix = await small();
  const pinned = async (first) => {
    const start = `${first}; su - oracle -c 'sim start database size=64M users=1 shm=yes'; sleep 2`;
    const pages = (await aix.growth(start))['pinned pages'];
    await aix.out('sim stop database');
    return pages;
  };
  const both = 'chuser capabilities=CAP_BYPASS_RAC_VMM,CAP_PROPAGATE oracle';
  expect(await pinned(both)).toBe(0);
  expect(await pinned('vmo -o v_pinshm=1; chuser capabilities=CAP_PROPAGATE oracle')).toBe(0);
  expect(await pinned(both)).toBe(64 * 256);
});

test('only SIGKILL leaves shared memory behind, and ipcrm frees it', async () => {
  const aix = await small();
  const start = 'sim start database size=64M users=1 name=db; sleep 2';
  expect(
    await aix.out(`${start}; kill ${pidOf('ora_pmon_db')}; ${start}; sim restart db; sim stop db; ${SHARED}`),
  ).toBe('');
  expect(await aix.out(`${start}; kill -9 ${pidOf('ora_pmon_db')}; ${SHARED}`)).toBe('--rw-rw---- oracle 0 67108864\n');
  expect((await aix.run(`su guest -c "ipcrm -m $(ipcs -m | awk '$1 == "m" { print $2 }')"`)).stderr).toContain(
    'not permitted',
  );
  expect((await aix.growth(REMOVE))['free pages']).toBe(64 * 256);
  expect(await aix.out(`${start}; ${REMOVE}; ${SHARED}`)).toBe('D-rw-rw---- oracle 3 67108864\n');
  expect(await aix.out(`kill -9 ${pidOf('ora_pmon_db')}; ${SHARED}`)).toBe('');
});

test("at maxuproc a user's commands fail with ksh's message", async () => {
  const aix = await small();
  await aix.out('chdev -l sys0 -a maxuproc=5; reboot; sim start database size=10M users=2');
  expect((await aix.run('su - oracle -c vmstat')).stderr).toBe(
    'ksh: 0403-030 The fork function failed. Too many processes already exist.\n',
  );
});
