import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';

const SICK = 'sim start heap size=300M touch=5000; sim start reader size=350M rate=40M; sleep 60';
const machine = (level = '5.3') => boot({ level, memory: '512M', pagingSpace: '1G' });

test('after a rewind the same commands print the same bytes', async () => {
  const aix = await machine();
  await aix.out(`${SICK}; sim mark here`);
  const commands =
    'vmo -p -o minfree=500; sim start leak rate=1M; sleep 1 & vmstat -It 1 5; svmon -P; ps -ef; date; cat /etc/tunables/nextboot; reboot; vmstat -s';
  const first = await aix.out(commands);
  expect(await aix.out('sim rewind here; grep -c minfree /etc/tunables/nextboot || :')).toBe('0\n');
  expect(await aix.out(commands)).toBe(first);
});

test('the same seed gives the same figures, and another seed gives others', async () => {
  const run = async (seed) => (await boot({ memory: '512M', seed })).out(`${SICK}; vmstat 1 3`);
  const [first, again, other] = await Promise.all([7, 7, 8].map(run));
  expect([again === first, other === first]).toEqual([true, false]);
});

test('whatif predicts both futures exactly, and changes nothing', async () => {
  const aix = await machine();
  await aix.out(SICK);
  const state = 'vmo -x; vmstat -s; sim status';
  const before = await aix.out(state);
  const result = await aix.json("sim whatif --for 30 --json 'vmo -p -o lru_file_repage=0'");
  expect(await aix.out(state)).toBe(before);
  expect(result.with.po).toBeLessThan(result.without.po / 10);
  expect((await aix.growth('sleep 30'))['paging space page outs'] / 30).toBeCloseTo(result.without.po, 1);
  expect(await aix.run("sim whatif 'vmo -o typo=1'")).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('typo'),
  });
  expect((await aix.run("sim whatif 'profile save x'")).stderr).toContain('cannot use the store');
});

test.each([
  ['5.3', ':', 'healthy', 'lrud was idle'],
  ['7.1', 'sim start reader size=4G rate=50M; sleep 60', 'healthy', 'maxclient 90%'],
  ['5.3', SICK, 'cache-pages-out-computational', 'between minperm 20% and maxperm 80% and file repages'],
  ['7.1', 'sim start heap size=600M touch=5000; sleep 60', 'overcommitted', 'below minperm 3%'],
  ['5.3', 'vmo -o maxclient%=25; sim start reader size=1G rate=50M; sleep 30', 'cache-capped', 'strict_maxclient'],
  [
    '5.3',
    'vmo -o lru_file_repage=0 -o strict_maxclient=0 -o minfree=8 -o maxfree=200; sim start reader size=4G rate=90M; sleep 30',
    'free-list-starved',
    'waited for a free frame',
  ],
  ['7.1', 'sim start heap size=350M pin=yes; sleep 5', 'pinned-high', 'is pinned'],
  ['7.1', 'vmo -o defps=0; chps -d 12 hd6; sim start heap size=200M; sleep 5', 'paging-space-low', '% full'],
  ['7.1', 'ioo -o j2_maxPageReadAhead=1024', 'readahead-gap', 'up to 1024'],
  ['7.1', 'sim start writer size=100M rate=2G; sleep 15', 'buffers-blocked', 'no pbuf'],
  ['7.1', 'vmo -o minperm%=20', 'legacy-tuning', 'minperm%=20 (default 3)'],
])('on %s after "%s", why finds %s, and its commands run', async (level, commands, finding, words) => {
  const aix = await machine(level);
  await aix.out(commands);
  const why = await aix.json('sim why --json');
  expect(why).toMatchObject({ finding, text: expect.stringContaining(words) });
  const before = await aix.out('tunsave -F t; cat /etc/tunables/t');
  for (const command of [...why.findings[0].commands, ...why.findings[0].undo]) await aix.out(command);
  expect(await aix.out('tunsave -F t; cat /etc/tunables/t')).toBe(before);
});

test.each([
  ['start heap', 'size='],
  ['start heap size=0', 'outside'],
  ['start heap size=1G touch=-1', 'not a number'],
  ['start heap size=1G rate=1M', 'no option "rate"'],
  ['start heap size=500M pin=yes', 'maxpin%'],
  ['start heap size=30T', 'may total'],
  ['start reader size=1G rate=1M fs=ext4', 'not one of'],
  ['start reader size=1G rate=1M class=none', 'no WLM class'],
  ['start cat', 'not one of'],
  ['stop nobody', 'no workload'],
  ['speed 0', 'not a number'],
  ['rewind never', 'no mark'],
  ['memory 1M', '64M'],
  ['toString', 'no action'],
])('sim %s is refused', async (words, message) => {
  const aix = await machine();
  expect(await aix.run(`sim ${words}`)).toMatchObject({ stdout: '', stderr: expect.stringContaining(message) });
  expect((await aix.json('sim status --json')).workloads).toEqual([]);
});

test('there is a limit on marks, and on workloads', async () => {
  const aix = await boot({ memory: '64M' });
  expect((await aix.run('for n in 1 2 3 4 5 6 7 8 9; do sim mark m$n; done')).stderr).toMatch(
    /^sim: the limit is 8 marks.*\n$/,
  );
  expect((await aix.run('while sim start heap size=4K; do :; done')).stderr).toContain('at most 200');
});

test('a 4 TiB machine with 512 CPUs is sampled, and says so', async () => {
  const aix = await boot({ level: '7.3', memory: '4T', cpus: 512 });
  expect(await aix.out('sim status')).toContain('one simulated frame stands for 64');
  expect(await aix.totals()).toMatchObject({ 'memory pages': 2 ** 30, 'memory pools': 64 });
});

test('a machine that waits for its disks or its CPUs is told so, and its processes have no more time than there was', async () => {
  const aix = await boot({ level: '7.1', memory: '512M' });
  await aix.out('sim start reader size=3G rate=100M pattern=random threads=8; sleep 20');
  expect((await aix.json('sim why --json')).text).toContain('it waits for files');
  await aix.out('sim stop all; sim start heap size=9M touch=100000 cpu=1000 threads=8; sleep 60');
  expect((await aix.json('sim why --json')).text).toMatch(/CPUs are \d+% busy/);
  expect(await aix.out('ps -eo comm,time | grep heap')).toMatch(/00:0(0:5\d|1:00)/);
});
