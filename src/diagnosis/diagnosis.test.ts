import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';
import { aixsim } from '../../scripts/testing/cli.ts';
import { TIMES_SLOWER, timesWorse } from '../../scripts/testing/ticket.ts';
import { CAUSE_NAMES, drawIncident } from '../practice/incidents.ts';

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

test('a heap that fills its last 16 MB is no leak', async () => {
  // 50 MB of its 60 are touched by then.
  expect((await why('sim start heap size=60M grow=1M; sleep 50')).finding).toBe('healthy');
});

test('after a kill it says who died', async () => {
  const { finding, text } = await why('sim start leak name=agent rate=100M; sleep 60');
  expect([finding, text]).toEqual(['process-killed', expect.stringContaining('agent')]);
});

function firstSeedOf(name) {
  for (let seed = 1; ; seed++) if (drawIncident(seed).name === name) return seed;
}

const IS_THOROUGH = process.env.ALL_SEEDS === '1';

test.each(IS_THOROUGH ? CAUSE_NAMES : ['overcommitted', 'scan-heavy'])(
  'an incident of %s is true, is named by its cause, and is cured',
  async (name) => {
    const seed = firstSeedOf(name);
    const { planted, drill } = drawIncident(seed);
    const fixes = [drill.solution.commands, ...(IS_THOROUGH ? drill.cures : [])];
    const script = [
      'sim mark start; sim why --json',
      ...fixes.map((commands) => `sim rewind start; { ${commands}\n} >&2; drill check --json --quick`),
    ].join('\necho @@\n');
    const { stdout } = await aixsim(['drill', 'random', '--seed', String(seed), '-c', script]);
    const [why, ...checks] = stdout.split('@@\n').map((text) => JSON.parse(text));
    expect(planted).toContain(why.finding);
    for (const check of checks) expect(check.passed, JSON.stringify(check)).toBe(true);
    expect(Math.max(...checks[0].goals.map(timesWorse))).toBeGreaterThanOrEqual(TIMES_SLOWER);
  },
);

test("resetting an incident's tunables takes away the write-behind that its journal needs", async () => {
  const seed = String(firstSeedOf('data-limit, 32 bits'));
  const { stdout } = await aixsim(['drill', 'random', '--seed', seed, '-c', 'ioo -y -D >&2; drill check --json']);
  expect(JSON.parse(stdout).harmed).toContain('buffers-blocked');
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
