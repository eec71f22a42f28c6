import { expect, test } from 'vitest';
import { average, boot } from '../../scripts/testing/aix.ts';
import { aixsim } from '../../scripts/testing/cli.ts';
import { scratchFile } from '../../scripts/testing/scratch.ts';
import { poolsAmong, poolsFor } from './srads.ts';

const srads = [
  { memory: '768M', cpus: 4 },
  { memory: '1280M', cpus: 4 },
];
const machine = (changes = {}) => {
  const file = { level: '7.1', system: 'bare', memory: '2G', cpus: 8, pagingSpace: '2G', srads, ...changes };
  return boot({ machine: scratchFile('machine.yaml', JSON.stringify(file)) });
};

test.each([
  [
    ['31682M', 16, '29880M', 12],
    [0, 0, 1, 1],
  ],
  [
    ['38260M', 28, '3219M', 0],
    [0, 0, 0, 0, 1],
  ],
])('the SRADs %j have the pools of the real machine', ([first, cpus, second, others], homes) => {
  const real = [
    { memory: first, cpus },
    { memory: second, cpus: others },
  ];
  expect(poolsAmong(real, poolsFor(real, 8)).map(({ srad }) => srad)).toEqual(homes);
});

test('pools have the sizes of their SRADs, and keep their shares when memory is added', async () => {
  const aix = await machine();
  for (const line of ['sim status --json', 'sim memory 3G >/dev/null; sim status --json']) {
    const [first, second] = (await aix.json(line)).pools;
    expect([first.srad, second.srad, first.frames / second.frames]).toEqual([0, 1, expect.closeTo(768 / 1280, 2)]);
  }
  expect(await aix.out('lssrad -av')).toMatch(/^REF1 {3}SRAD {8}MEM {6}CPU\n0\n {10}0 +[\d.]+ {6}0-3\n1\n.* 4-7\n$/);
  expect((await aix.run('lssrad -s 5')).stderr).toContain('SRAD 5: No such SRAD');
});

test.each([
  ['export MEMORY_AFFINITY=MCM', 'bare'],
  ['vmo -y -o memplace_data=1', 'full'],
])('after %s a pool runs dry, and the cure ends the paging', async (cause, system) => {
  const aix = await machine({ system, memory: '3G', srads: [srads[0], { memory: '2304M', cpus: 4 }] });
  await aix.out(`${cause}; sim start heap size=800M touch=10000; sleep 40`);
  const why = await aix.json('sim why --json');
  expect(why.finding).toBe('pool-short');
  await aix.out(`${why.findings[0].commands.join('; ')}; sleep 60`);
  expect(average(await aix.vmstat('5 2'), 'po')).toBe(0);
});

test('what cannot be is refused by name', async () => {
  await expect(machine({ memory: '3G' })).rejects.toThrow('their memory adds up to 2048M, and the machine has 3072M');
  await expect(machine({ cpus: 4 })).rejects.toThrow('their cpus add up to 8');
  const { stderr } = await (await machine()).run('MEMORY_AFFINITY=near sim start heap size=1M');
  expect(stderr).toContain('MEMORY_AFFINITY: "near" is not one of MCM');
});

test('advise names a short pool from lssrad and paging beside free memory, and is not certain', async () => {
  const aix = await machine();
  await aix.out('MEMORY_AFFINITY=MCM sim start heap size=800M touch=10000; sleep 20');
  const screens = scratchFile('screens.txt', await aix.out('lssrad -av; vmstat -v; vmstat 2 3'));
  const { findings } = JSON.parse((await aixsim(['advise', screens, '--json'])).stdout);
  expect(findings.find(({ id }) => id === 'pool-short')).toMatchObject({ certain: false, commands: [] });
});

test('mpstat has no %ec on a dedicated partition, and its CPUs add up to ALL', async () => {
  const aix = await machine();
  const rows = (await aix.out('mpstat'))
    .trim()
    .split('\n')
    .slice(2)
    .map((line) => line.trim().split(/ +/));
  expect(rows[0].join(' ')).toBe('cpu min maj mpc int cs ics rq mig lpa sysc us sy wa id pc');
  const switches = rows.slice(1, -1).reduce((all, row) => all + Number(row[5]), 0);
  expect(Math.abs(switches - Number(rows.at(-1)[5]))).toBeLessThanOrEqual(4);
});
