import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';

const machine = () => boot({ level: '7.1', memory: '1G' });
const cached = async (aix, commands) => {
  await aix.out(commands);
  return (await aix.totals())['file pages'];
};

test('dd and cp fill the cache; rm and umount release it', async () => {
  const aix = await machine();
  expect((await aix.run('dd if=/dev/zero of=/data/new bs=1m count=100')).stderr).toBe(
    '100+0 records in\n100+0 records out\n',
  );
  expect(await cached(aix, 'cp /data/new /jfs/copy')).toBe(2 * 25_600);
  expect(await cached(aix, 'sync; rm /data/new')).toBe(25_600);
  expect(await cached(aix, 'umount /jfs')).toBe(0);
  expect((await aix.totals())['page outs']).toBe(2 * 25_600);
  expect((await aix.run('ls /jfs/copy')).status).toBe(2);
  expect(await aix.out("mount /jfs; reboot >/dev/null; ls -l /jfs/copy | awk '{ print $5 }'")).toBe('104857600\n');
});

test.each([
  ['rbr', 'if=/data/big of=/dev/null'],
  ['rbw', 'if=/dev/zero of=/data/new'],
  ['cio', 'if=/data/big of=/data/new'],
])('the mount option %s spares the cache', async (option, files) => {
  const aix = await machine();
  expect(
    await cached(aix, `umount /data; mount -o ${option} /data; dd ${files} bs=1m count=200; sleep 1`),
  ).toBeLessThan(300);
});

test('time shows that a second read comes from the cache', async () => {
  const { stderr } = await (await machine()).run(
    'for n in 1 2; do time dd if=/nfs/big of=/dev/null bs=1m count=220; done',
  );
  const [cold, warm] = [...stderr.matchAll(/real\t0m([\d.]+)s/g)].map(([, seconds]) => Number(seconds));
  // 56320 pages: from the NFS server at 36 microseconds each or more, and from memory at about 3.
  expect([cold > 2, warm < 0.2]).toEqual([true, true]);
});

test('a file system in use cannot be unmounted, and killing dd frees it', async () => {
  const aix = await machine();
  expect((await aix.run('dd if=/data/big of=/dev/null bs=1m & umount /data')).stderr).toContain('busy');
  expect(await aix.out('ps -ef | grep -c "dd if"')).toBe('1\n');
  expect(await cached(aix, 'sleep 1; kill $!; umount /data; sleep 1')).toBe(0);
});

test('paging spaces are added, emptied and removed, and their changes outlast a boot', async () => {
  const aix = await boot({ level: '7.1', memory: '256M', pagingSpace: '256M' });
  expect(await aix.out('mkps -a -n -s 4 rootvg; sim start heap size=350M; sleep 60')).toBe('paging00\n');
  const used = async () =>
    (await aix.out("lsps -ca | awk -F: 'NR > 1 { print $5 }'")).match(/\d+/g).map(Number).reverse();
  const [first, second] = await used();
  expect(Math.abs(first - second)).toBeLessThan(2);
  expect((await aix.run('rmps paging00')).stderr).toContain('is active');
  await aix.out('swapoff /dev/paging00; rmps paging00');
  expect(Math.abs((await used())[0] - first - second)).toBeLessThan(3);
  for (const command of ['swapoff /dev/hd6', 'chps -d 3 hd6', 'chps -s 0 hd6', 'chps -s 1 nope'])
    expect((await aix.run(command)).status, command).toBe(1);
  expect(await aix.out('chps -s 2 hd6; reboot; lsps -s')).toContain(' 384MB');
});

test('page-outs block with no psbuf, and less once paging is spread over more disks', async () => {
  const blocked = async (first) => {
    const aix = await boot({ level: '7.1', memory: '256M' });
    await aix.out(`${first}; vmo -o minfree=3000 -o maxfree=3128; sim start heap size=500M touch=1000; sleep 30`);
    return (await aix.totals())['paging space I/Os blocked with no psbuf'];
  };
  expect(await blocked('for n in 1 2 3; do mkps -n -s 8 rootvg; done')).toBeLessThan((await blocked(':')) / 2);
});

test('rmss takes memory away and gives it back', async () => {
  const aix = await machine();
  await aix.out('sim start heap size=600M touch=2000; sleep 5');
  expect(await aix.out('rmss -c 512; rmss -p')).toBe(
    'Simulated memory size changed to  512.00 Mb.\nSimulated memory size is  512.00 Mb.\n',
  );
  expect((await aix.vmstat('10 1'))[0].po).toBeGreaterThan(50);
  await aix.out('rmss -r; sleep 2');
  expect((await aix.vmstat('10 1'))[0].po).toBe(0);
});

test('a WLM class is held to its limit, and pages while memory is free', async () => {
  const aix = await machine();
  await aix.out(
    'mkclass -m hardmax=20 batch; wlmcntrl; sim start heap size=400M touch=3000 class=batch; sim start heap size=300M name=db; sleep 60',
  );
  expect(await aix.out('wlmstat | awk \'$1 == "batch" { print $3 }\'')).toBe('20\n');
  expect(await aix.out('ps -eo comm,rssize | awk \'$1 == "db" { print $2 }\'')).toBe('307200\n');
  expect((await aix.json('sim why --json')).finding).toBe('paging-with-free-memory');
});
