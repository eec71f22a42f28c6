import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';
import { aixsim } from '../../scripts/testing/cli.ts';
import { drawIncident } from '../practice/incidents.ts';

const why = async (commands, options = {}) => {
  const aix = await boot({ level: '7.2', memory: '3G', pagingSpace: '256M', ...options });
  await aix.out(commands);
  return aix.json('sim why --json');
};

test('a leak is named before it hurts, with the time left', async () => {
  const { finding, findings } = await why('sim start leak name=agent rate=1M; sleep 60');
  // About 1.3 GB is free, at 60 MB a minute.
  expect([finding, findings[0].evidence]).toEqual([
    'leak',
    expect.stringMatching(/^agent .*60 MB a minute.*paging starts in about 2\d minutes/),
  ]);
});

test.each(['heap size=200M', 'heap size=900M grow=5M', 'database size=900M grow=5M users=2', 'backup rate=10M'])(
  '%s is no leak',
  async (workload) => {
    expect((await why(`sim start ${workload}; sleep 60`)).finding).toBe('healthy');
  },
);

test('memory that has just come free is not taken for paging with free memory', async () => {
  const commands = 'sim start heap size=1800M touch=5000; sleep 10; sim stop heap; sleep 1';
  const { finding, text } = await why(commands, { pagingSpace: '1G' });
  expect([finding, text]).toEqual(['has-paged', expect.stringContaining('has come free')]);
});

test('after a kill it says who died', async () => {
  const { finding, text } = await why('sim start leak name=agent rate=100M; sleep 60');
  expect([finding, text]).toEqual(['process-killed', expect.stringContaining('agent')]);
});

test.each([1, 2, 3])('incident %i is sick, is named by its cause, and is cured by its solution', async (seed) => {
  const { planted, drill } = drawIncident(seed);
  const script = `sim why --json; drill check >&2; echo $?; { ${drill.solution.commands}\n} >&2; drill check >&2; echo $?`;
  const { stdout } = await aixsim(['drill', 'random', '--seed', String(seed), '-c', script]);
  expect(planted).toContain(/"finding": "(.*)"/.exec(stdout)[1]);
  expect(stdout.slice(-4)).toBe('1\n0\n');
});

test('sim tune finds the one command that stops the paging, and changes nothing', async () => {
  const aix = await boot({ memory: '512M', pagingSpace: '1G', system: 'bare' });
  await aix.out('sim start heap size=280M touch=3000; sim start reader size=330M rate=30M; sleep 40');
  const before = await aix.out('vmstat -s; vmo -a');
  const result = await aix.json('sim tune --json --for 30');
  expect(result.commands).toEqual(['vmo -p -o lru_file_repage=0']);
  expect([result.without.po > 50, result.with.po < 5]).toEqual([true, true]);
  expect(await aix.out('vmstat -s; vmo -a')).toBe(before);
});

test('sim tune proposes nothing on a healthy machine, and memory where nothing else helps', async () => {
  const aix = await boot({ level: '7.1', memory: '512M', pagingSpace: '1G' });
  expect(await aix.json('sim tune --json --for 10')).toMatchObject({ commands: [], tried: 0 });
  await aix.out('sim start heap size=600M touch=3000; sleep 30');
  const { commands, memory } = await aix.json('sim tune --json --for 20');
  expect([commands, memory > 600 * 2 ** 20 && memory < 2 ** 30]).toEqual([[], true]);
});
