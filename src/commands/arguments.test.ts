// Every argument is used or refused.
import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';

const WORKING =
  `vmo -a|ioo -a|schedo -a|tunsave -F x|tunrestore -f nextboot|tuncheck -f nextboot|tunchange -f x -t vmo -D
tundefault|rmss -p|vmstat 1 1|vmstat -v|svmon -G|svmon -P|ps -e|ps aux|iostat 1 1|lparstat 1 1|lparstat -i|errpt|nmon -f
uptime|lsps -a|lsps -s|mkps -s 1 rootvg|chps -s 1 hd6|swapon -a|df|mount|umount /jfs|sync|mkclass a|lsclass|wlmcntrl
bosboot -a|reboot|shutdown -Fr now|oslevel|uname|lslpp -l|lsattr -El sys0|prtconf|bootinfo -r|pagesize|hostname|whoami
id|date|dd if=/dev/zero of=/dev/null count=1|sim status|sim stop all|profile list|history|clear|help vmo|man vmo|jobs
wait|sleep 1|pwd|cd /|shift 0|su app|mv /etc/tunables/lastboot /b`.split(/[|\n]/);

test.each(WORKING)('%s works, and fails with one more word', async (line) => {
  const run = async (text) => (await boot({ memory: '128M' })).run(text);
  expect(await run(line)).toMatchObject({ status: 0 });
  const { status, stdout, stderr } = await run(`${line} nonsense`);
  expect([status > 0, stdout, stderr !== '']).toEqual([true, '', true]);
});

test.each([
  'mkps -s 2 rootvg hdisk7',
  'mkps -s 2 rootvg hdisk1',
  'lsps -s -c',
  'lsps -a hd6',
  'chps -s 1 -d 1 hd6',
  'df -k -g',
  'mount -o remount /dev/jfslv /data',
  'bosboot -a -d /dev/nonsense',
  'oslevel -rs',
  'id -n',
  'iostat -t hdisk0',
  'svmon -G -t 3',
  'tunsave -f a -F b',
  'tunchange -f a -m nextboot -o minfree=1',
  'sim start heap size=1M size=2M',
  'cut -d: -c1 /etc/tunables/nextboot',
])('%s is refused, since part of it would be ignored', async (line) => {
  const { status, stdout } = await (await boot({ memory: '128M' })).run(line);
  expect([status > 0, stdout]).toEqual([true, '']);
});

test('a paging space is on the disk that was named, after a reboot too', async () => {
  const aix = await boot({ memory: '128M' });
  const disks = async () => (await aix.out('lsps -ca')).match(/hdisk\d/g).reverse();
  await aix.out('mkps -an -s 1 rootvg hdisk0; mkps -an -s 1 rootvg; mkps -an -s 1 rootvg hdisk4; chps -s 1 paging01');
  expect(await disks()).toEqual(['hdisk0', 'hdisk0', 'hdisk4', 'hdisk4']);
  await aix.out('reboot');
  expect(await disks()).toEqual(['hdisk0', 'hdisk0', 'hdisk4', 'hdisk4']);
});

test('a copy that cannot fit leaves the file that it would have replaced', async () => {
  const aix = await boot({ memory: '128M' });
  expect((await aix.run('dd if=/dev/zero of=/data/big bs=1g count=2000')).stderr).toContain('not enough space');
  expect(await aix.out('ls /data')).toBe('big\n');
});
