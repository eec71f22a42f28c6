// Lines of the kind that IBM's manual pages give as examples.
import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';
import { describeWithShared, shared } from '../../scripts/testing/outside.ts';

test.each([
  ['vmstat -v -h', / 0 Number of 4k page frames loaned\n/],
  ['vmstat -s -p 4K', /syscalls\n\n4K pages:\n +0 paging space page ins/],
  ['vmstat -i 1 2', /^(priority level.*\n( +\d+ +\d+ {3}hardware +\d+ \S+\n){5}){2}$/],
  ['sim start reader size=64M rate=8M; sleep 5; vmstat -i', /hardware +[1-9]\d+ \S+vscsi/],
  ['ps -T 1', /\|\\--srcmstr\n.*\| {3}\|\\--portmap\n/],
  ['ps -L 1 -F "%u %c"', /root ksh\n/],
  ['ps -t pts/0 -o comm=', /^ksh\n/],
  ['mkps -t lv -s 1 rootvg; rmps -t lv paging00', /paging00 is removed/],
  ['wlmcntrl; svmon -T 0', /\nTier .*\n {3}0 +\d+[\s\S]*\nSystem /],
  ['svmon -P 1 -O affinity=on', / 1 init +(\d+) .*\n +Domain affinity +Npages\n +0 +\1\n/],
  ['sar -o /tmp/t 1 2 >/dev/null; sar -r -f /tmp/t', /slots cycle.*\n.*\n.*\n\nAverage +\d+/],
  ['sar -c -P ALL -O sortcolumn=scall/s,topcount=1 1 1', /wchar\/s\n.*\n +- .*\n$/],
  ['mpstat -s 1 1', /Proc0.*\n.*%\n +cpu0 +cpu1/],
  ['iostat -sad', /\nPhysical(.*)\n\nAdapter:.*\nvscsi0 {2}\1\n/],
  ['lparstat -E 1 1', /\n(\S+ \S+ \S+ \S+) 3\.5GHz\[100%\] \1\n$/],
  ['amepat -R /tmp/a 1 2; amepat -N -P /tmp/a', /Total Monitored time +: 2 mins/],
  ['nmon -X -c 2 -F /tmp/n; wait; grep AAA,interval /tmp/n', /,30\n$/],
  ['ldedit -blpdata java; cat /usr/lib/ldedit/java', /DATAPSIZE=16M/],
  ['lparstat -h 1 1', /%hypv hcalls\n/],
  ['lparstat -m 1 1', / 0 +0 +2\.00 /],
  ['sar -y 1 1', /rawch\/s canch\/s/],
  ['iostat -D hdisk0', /\nhdisk0 {10}xfer: {2}%tm_act {6}bps {6}tps {6}bread {6}bwrtn\n/],
  ['mkps -s 2 rootvg; chps -c 16 paging00; lsps -ca', /\npaging00:.*:16\nhd6:.*:0\n$/],
  ['mkps -n -s 32 rootvg; swapoff /dev/hd6; lsps -ca', /\nhd6:.*:0:n:y:lv:0\n$/],
  ['mkps -s 2 rootvg; cat /etc/swapspaces', /paging00:\n\tdev = \/dev\/paging00\n\tauto = no\n/],
  ['vmo -o lgpg_size=16M -o lgpg_regions=2', /lgpg_size to 16777216/],
  ['vmo -r -K -o minfree=900; cat /etc/tunables/nextliveupdate', /minfree = "900"/],
  ['vmo -r -K -o minfree=900; tundefault -r -K; grep -c 900 /etc/tunables/nextliveupdate; true', /\n0\n$/],
  ['vmo -r -y -o maxperm%=95; reboot; errpt -J TUNE_RESTRICTED', /I O perftune/],
  ['no -p -o tcp_ephemeral_low=9000', /9000\n.*9000 in nextboot file\n$/],
])('%s', async (line, expected) => {
  const aix = await boot({ level: '7.3', memory: '2G', system: 'full' });
  expect(await aix.out(line)).toMatch(expected);
});

test('svmon -G on 5.3 keeps large pages out of the working and virtual counts', async () => {
  const aix = await boot({ level: '5.3', memory: '1G', system: 'full' });
  const screen = await aix.out('vmo -o lgpg_size=16777216 -o lgpg_regions=5 >/dev/null; svmon -G');
  const row = (label) => screen.match(`\n${label} +(\\d.*)`)[1].split(/ +/).map(Number);
  const [[, inuse, , pinned, virtual], [work, pers, clnt], small] = ['memory', 'in use', 's +4 KB +-'].map(row);
  expect([inuse - work - pers - clnt, pinned - row('pin')[0], virtual]).toEqual([5 * 4096, 5 * 4096, small[3]]);
});

test.each([
  ['5.2', '/usr/samples/kernel/schedtune -m 4; schedo -o v_min_process', {}, /v_min_process = 4\n$/],
  ['7.2', 'lparstat 1 1', { machine: 'aix7-small' }, / lbusy {3}app {2}vcsw phint {2}%nsp {2}%utcyc\n/],
  ['7.2', 'svmon -O summary=longame', { expansion: 1.5 }, / 1\.50 +1\.50 +\S+\n$/],
])('on %s, %s', async (level, line, more, expected) => {
  const aix = await boot({ level, memory: '2G', ...more });
  expect(await aix.out(line)).toMatch(expected);
});

describeWithShared("the sample of IBM's lines", () => {
  test('each runs without an error', async () => {
    const failed = [];
    for (const line of shared('reports/ibm-examples.txt').trim().split('\n')) {
      const aix = await boot({ level: line.slice(0, 3), memory: '3G', system: 'full' });
      if ((await aix.run(line.slice(4), { input: '' })).status !== 0) failed.push(line);
    }
    expect(failed).toEqual([]);
  }, 60_000);
});
