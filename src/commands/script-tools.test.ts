// What scripts ask of the ordinary programs.
import { expect, test } from 'vitest';
import { boot, tiny } from '../../scripts/testing/aix.ts';
import { formatDate } from './system/dates.ts';
import { inZone } from './system/zones.ts';

test.each([
  ['echo 512MB | cut -d MB -f1; echo uvwxyz | cut -c0-2', '512\nuv\n'],
  ["printf 'a 9\\nb 100\\nc 20\\n' | sort +1b -2 -n -r", 'b 100\nc 20\na 9\n'],
  ["sleep 90; echo $(($(awk 'BEGIN { srand(); print srand() }') - $(date +%s)))", '0\n'],
  ['hostname -s', 'aixsim\n'],
  ['touch a; sleep 5; vmo -p -o minfree=970 >&2; [ /etc/tunables/nextboot -nt a ] && echo newer', 'newer\n'],
  ['env TZ=GMT0 date +%Z; date -u +%Z', 'GMT\nUTC\n'],
  ['touch b; sleep 1; echo > c; sleep 1; touch a; ls -tr; sleep 1; echo >> b; ls -t', 'b\nc\na\nb\na\nc\n'],
  ['touch a; sleep 1; touch b; [ b -nt a -a a -ot b -a a -nt none ] && [[ ! a -nt b ]] && echo yes', 'yes\n'],
  [
    'touch -t 199901010000 a; cp -p a b; mv a c; touch d; find . -type f -mtime +7; find . -type f -newer b',
    './b\n./c\n./d\n',
  ],
  ['touch a; chmod u+x,go-r a; ls -l a | cut -c1-10; rm a; touch a; test -x a || echo no', '-rwx------\nno\n'],
  ["chlv -x 40 hd6; lslv hd6 | awk '/MAX LPs/ { print $3 }'; chps -s 41 hd6 2>&1 | grep -c 0516-787", '40\n1\n'],
  ['lsattr -El hdisk0 -a queue_depth', 'queue_depth 256 Queue DEPTH True\n'],
  ['netstat -rn 2>/dev/null; echo $?', '127\n'],
  ["lslpp -L bos.perf.tools | awk 'END { print $1, $3, $4 }'", 'bos.perf.tools C F\n'],
  ["netstat -m | awk '$1 == 64 { failed += $4 } END { print failed }'", '0\n'],
  ["vmstat 1 | awk '/avm/ { getline; print NF; exit }'", '17\n'],
  ['awk \'BEGIN { "vmstat 1" | getline; print "a" > "f"; close("f"); getline x < "f"; print x }\'', 'a\n'],
])('%s', async (commands, expected) => {
  expect(await (await tiny()).out(`cd /tmp; ${commands}`)).toBe(expected);
});

test.each([
  ['CST6CDT', 'America/Chicago'],
  ['CET-1CEST,M3.5.0,M10.5.0/3', 'Europe/Berlin'],
  ['AEST-10AEDT,M10.1.0,M4.1.0/3', 'Australia/Sydney'],
  ['IST-5:30', 'Asia/Kolkata'],
])('TZ=%s is %s all year', (rules, place) => {
  for (let hour = 0; hour < 8760; hour += 167) {
    const date = new Date(Date.UTC(2021, 0, 1, hour));
    expect(inZone(date, rules)).toEqual(inZone(date, place));
  }
});

test('fuser names a reader, and iostat -R forgets it', async () => {
  const aix = await boot({ memory: '256M' });
  await aix.out('dd if=/dev/zero of=/data/f bs=1m count=600; dd if=/data/f of=/dev/null bs=1m & sleep 0.2');
  expect(await aix.out('ps -o comm= -p $(fuser -c /data)')).toMatch(/^(dd|cp|copy)\s*$/);
  expect(await aix.out('fuser -c /jfs; wait; sync')).toBe('');
  const slowestRead = async (flags) => {
    const disk = (await aix.out("lspv | awk '/datavg/ { print $1; exit }'")).trim();
    const cells = (await aix.out(`iostat ${flags} ${disk} 1 1 | tail -1`)).trim().split(/ +/);
    expect(cells).toHaveLength(25);
    return Number(cells[9]);
  };
  expect(await slowestRead('-DTl')).toBeGreaterThan(0);
  expect(await slowestRead('-DRTl')).toBe(0);
});

test.each([
  ['2021-01-01', '00 00 53'],
  ['2021-01-03', '01 00 53'],
  ['2021-01-04', '01 01 01'],
  ['2024-12-30', '52 53 01'],
])('%s is in the weeks %s, from Sunday, from Monday and by ISO', (day, weeks) => {
  expect(formatDate(Object.assign(new Date(day), { zone: 'UTC0' }), '%U %W %V')).toBe(weeks);
});
