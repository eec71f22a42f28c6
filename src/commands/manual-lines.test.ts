// Lines of the kind that IBM's manual pages give as examples.
import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';
import { describeWithShared, shared } from '../../scripts/testing/outside.ts';

test.each([
  ['vmstat -v -h', / 0 Number of 4k page frames loaned\n/],
  ['vmstat -s -p 4K', /syscalls\n\n4K pages:\n +0 paging space page ins/],
  ['vmstat -i', /\n {4}3 {5}258 {3}hardware /],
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
