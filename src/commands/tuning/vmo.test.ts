import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';
import { captured, describeWithShared, shared } from '../../../scripts/testing/outside.ts';
import { scratchFile } from '../../../scripts/testing/scratch.ts';

describeWithShared('against real output', () => {
  test("vmo -a is the guide's listing, byte for byte", async () => {
    const listing = captured('sources/ibm-page-replacement-tuning.txt', 'vmo -a').split('\n\n')[0];
    expect(await (await boot()).out('vmo -a')).toBe(`${listing}\n`);
  });

  // What the owners changed, and what depends on their pools and their load.
  const OWN = /^(maxperm|minperm|pinnable_frames) /;
  const OWN_61 = /^(maxfree|maxpin|lgpg_regions|lgpg_size|aio_active) +\d/;
  test.each([
    ['aix71-healthy', '7.1', '42G', '8G', '-F -L'],
    ['aix61-paging', '6.1', '62G', '25088M', '-L'],
  ])('the listings match %s line for line', async (log, level, memory, pagingSpace, flags) => {
    const lruable = Number(/(\d+) lruable/.exec(shared(`captures/${log}.txt`))[1]);
    const kernel = { lruable, pinned: 1, pageable: 1 };
    const aix = await boot({
      machine: scratchFile('m.json', JSON.stringify({ level, memory, pagingSpace, cpus: 28, kernel })),
    });
    const masked = (text) =>
      text
        .split('\n')
        .map((line) =>
          OWN.test(line) || (level === '6.1' && OWN_61.test(line)) ? line.slice(0, 26) + line.slice(47) : line,
        );
    for (const command of ['vmo', 'ioo', 'schedo']) {
      expect(masked(await aix.out(`${command} ${flags}`))).toEqual(
        masked(captured(`captures/${log}.txt`, `${command} ${flags}`)),
      );
    }
  });
});

describeWithShared("against 7.2's listings", () => {
  const squeezed = (text) => text.split('\n').map((line) => line.replace(/ +/g, ' ').trimEnd());
  const part = (title) =>
    squeezed(shared('captures/aix72-tunables.txt').split(`==> ${title}`)[1].split('\n\n')[0]).slice(3);
  const nameOf = (line) => line.split(' ')[0];

  test.each(['7.2', '7.3'])("%s lists 7.2.1's rows, but for those that 7.2.5 changed", async (level) => {
    const aix = await boot({ level, memory: '2G', pagingSpace: '2560M' });
    const later = part('vmo -F -L, 7.2.5').filter((line) => /^\w/.test(line));
    for (const command of ['vmo', 'ioo', 'schedo']) {
      const ours = squeezed(await aix.out(`${command} -F -L`)).slice(2);
      const rows = ours.slice(0, ours.indexOf('')).filter((line) => !line.startsWith('---'));
      const unchanged = (line) =>
        !later.map(nameOf).includes(nameOf(line)) && !/^(minperm|pinnable_frames) /.test(line);
      const own = (line) => command !== 'vmo' || unchanged(line);
      expect(rows.filter(own)).toEqual(part(`${command} -F -L, 7.2.1`).filter(own));
      // The owner of the 7.2.5 machine had changed its page sizes and numperm_global, and it has more memory.
      const general = later.filter((line) => !/psize |^(numperm_global|max|memory_frames)/.test(line));
      if (command === 'vmo') expect(rows).toEqual(expect.arrayContaining(general));
    }
  });
});

test("7.2's fixed values cannot be changed, except on a bare machine; 7.3 takes -K", async () => {
  const status = async (options, line) => (await (await boot({ memory: '256M', ...options })).run(line)).status;
  expect(await status({ level: '7.2' }, 'vmo -o strict_maxperm=1')).toBe(1);
  expect(await status({ level: '7.2' }, 'vmo -r -y -o page_steal_method=0')).toBe(1);
  expect(await status({ level: '7.2', system: 'bare' }, 'vmo -o strict_maxperm=1')).toBe(0);
  expect(await status({ level: '7.3' }, 'vmo -r -K -y -o ame_mpsize_support=1 && tunrestore -r -K -f nextboot')).toBe(
    0,
  );
  expect(await status({ level: '7.2' }, 'vmo -r -K -o minfree=900')).toBe(2);
});

test('derived values follow memory, paging space and the percentages', async () => {
  const aix = await boot({ memory: '2G', pagingSpace: '4G' });
  await aix.out('vmo -o maxperm%=50 -o maxclient%=50 -o minperm%=7 -o maxpin%=60');
  const { 'lruable pages': lruable, 'pinned pages': pinned } = await aix.totals();
  const expected = {
    memory_frames: 524288,
    maxperm: Math.floor(lruable / 2),
    minperm: Math.floor((lruable * 7) / 100),
    maxpin: 524288 - Math.floor(524288 * 0.4),
    pinnable_frames: 524288 - pinned,
    numpsblks: 1048576,
    npskill: 8192,
    npswarn: 32768,
    npsrpgmin: 49152,
    npsscrubmax: 65536,
  };
  for (const [name, value] of Object.entries(expected)) expect(await aix.value(name), name).toBe(value);
  expect(lruable / 524288).toSatisfy((share) => share >= 0.93 && share <= 0.96);
});

test.each([
  ['-o nonsense=1', '1485-110 Invalid tunable name nonsense'],
  ['-o constructor', '1485-110'],
  [
    '-o minfree=500 -o maxperm%=30',
    '1485-111 Invalid value 30 for tunable maxperm%\nValue for tunable maxperm% must be greater than or equal to 80',
  ],
  ['-o minfree=1088', 'less than 1088'],
  ['-o minperm%=81', 'less than or equal to 80'],
  ['-o minfree=1.5', 'whole number'],
  ['-o minfree=', 'whole number'],
  ['-o strict_maxperm=2', 'between 0 and 1'],
  ['-o maxperm=5', 'static'],
  ['-o mempools=2', '-r'],
  ['-p -o page_steal_method=1', '-r'],
  ['-o lgpg_regions=4', 'lgpg_size'],
  ['-p -r -o minfree=900', 'together'],
  ['-F -a', 'Not a recognized flag: F'],
  ['-o', 'requires a parameter'],
  ['minfree=5', 'Unexpected parameter'],
  ['', 'Usage'],
])('vmo %s is refused, and changes nothing', async (words, message) => {
  const aix = await boot({ memory: '1G' });
  const before = await aix.out('vmo -x');
  const { status, stdout, stderr } = await aix.run(`vmo ${words}`);
  expect([status > 0, stdout, stderr]).toEqual([true, '', expect.stringContaining(message)]);
  expect(await aix.out('vmo -x')).toBe(before);
});

test('-o lasts until a boot, -r starts at one, and -p does both', async () => {
  const aix = await boot({ memory: '1G' });
  expect(await aix.out('vmo -ominfree=900; vmo -r -o minperm%=5; vmo -o maxfree=2000 -p')).toBe(
    'Setting minfree to 900\nSetting minperm% to 5 in nextboot file\nSetting maxfree to 2000 in nextboot file\nSetting maxfree to 2000\n',
  );
  const show = 'vmo -o minfree -o minperm% -o maxfree';
  expect(await aix.out(show)).toBe('minfree = 900\nminperm% = 20\nmaxfree = 2000\n');
  expect(await aix.out('vmo -p -o minfree; vmo -r -o minperm%')).toBe('minfree = NONE\nminperm% = 5\n');
  expect(await aix.out(`shutdown -Fr >/dev/null; ${show}`)).toBe('minfree = 960\nminperm% = 5\nmaxfree = 2000\n');
  expect(await aix.out(`{ vmo -p -D; reboot; } >/dev/null; ${show}`)).toBe(
    'minfree = 960\nminperm% = 20\nmaxfree = 1088\n',
  );
});

test('a type B tunable waits for both bosboot and a reboot', async () => {
  const aix = await boot({ memory: '1G' });
  const pools = async (commands) => (await aix.out(commands)) && (await aix.totals())['memory pools'];
  expect(await pools('echo no | vmo -r -o mempools=2; reboot')).toBe(1);
  expect(await aix.out('cat /etc/tunables/lastboot.log')).toContain('bosboot has not been run');
  expect(await pools('bosboot -a')).toBe(1);
  expect(await pools('reboot')).toBe(2);
  expect(await pools('yes | vmo -r -D; reboot')).toBe(1);
});

test('a restricted tunable is listed only with -F, and -p asks first', async () => {
  const aix = await boot({ level: '7.1', memory: '1G' });
  expect(await aix.out('vmo -a')).not.toContain('maxclient%');
  expect(await aix.out('vmo -F -a')).toMatch(/##Restricted tunables\n[\s\S]* maxclient% = 90/);
  expect(await aix.out('vmo -F -a')).not.toContain('lru_file_repage');
  expect((await aix.run('echo no | vmo -p -o maxclient%=50')).status).toBe(1);
  expect(await aix.value('maxclient%')).toBe(90);
  expect(await aix.out('vmo -p -o maxclient%=50', 'yes\n')).toMatch(
    /^Modification to restricted tunable maxclient%, confirmation required yes\/no\n[\s\S]*has been modified\n$/,
  );
});

test('-x gives whole numbers past the range of a double', async () => {
  const aix = await boot({ level: '7.1', memory: '1G' });
  expect(await aix.out('vmo -x lgpg_regions -x memory_frames')).toBe(
    'lgpg_regions,0,0,0,0,9223372036854775807,,D,lgpg_size \nmemory_frames,262144,,262144,,,4KB pages,S,\n',
  );
});

test('only root may tune, and help says what is only stored', async () => {
  const aix = await boot({ memory: '1G' });
  expect(await aix.run('su guest; whoami; /usr/sbin/vmo -a')).toMatchObject({ status: 1, stdout: 'guest\n' });
  expect(await aix.out('exit; vmo -h framesets')).toContain('Stored but not modelled');
  expect(await aix.out('vmo -h page_steal_method')).toContain('6.1 edition');
});
