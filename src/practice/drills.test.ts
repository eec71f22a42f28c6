// The built-in drills, on one seed. ALL_SEEDS=1 takes 16 seeds, and on the first few also tries each drill's other
// cures, the commands of sim why, and the wrong fix.
import { describe, expect, test } from 'vitest';
import { aixsim, output, outputJson } from '../../scripts/testing/cli.ts';
import { someOf } from '../../scripts/testing/effort.ts';
import { scratchFile } from '../../scripts/testing/scratch.ts';
import { TIMES_SLOWER, timesWorse } from '../../scripts/testing/ticket.ts';
import { COLLECT } from '../analysis/advice/advise.ts';
import { nodeHost } from '../node/host.ts';
import { builtInDrills, readDrill } from './drill-file.ts';

const IS_THOROUGH = process.env.ALL_SEEDS === '1';
const SEEDS = IS_THOROUGH ? Array.from({ length: 16 }, (_, index) => index + 1) : [Number(process.env.FUZZ_SEED ?? 1)];
const SEEDS_WITH_ALL_FIXES = 2;

async function expectAdviseToName(cause, log): Promise<void> {
  const { findings, problems } = await outputJson(['advise', scratchFile('memory.txt', log)]);
  expect(cause).toContain(findings[0]?.id);
  // Expanded memory has no 64 KB pages, and advise remarks on both.
  const isExpanded = cause.includes('expansion-deficit');
  expect(problems.filter((text) => !(isExpanded && /is expanded|no 64K row/.test(text)))).toEqual([]);
}

describe.each(SEEDS)('seed %i', (seed) => {
  const inDrill = (name, script) => aixsim(['drill', name, '--seed', String(seed), '-c', script]);
  const checking = (fixes) =>
    fixes.map((commands) => `sim rewind start; ( ${commands}\n) >&2; drill check --json --quick`);
  const names = someOf(builtInDrills(nodeHost).map(({ id }) => id));

  test.each(names)('%s: the ticket is true, the diagnosis names the cause, and the solution passes', async (name) => {
    const { cause, solution, budget } = readDrill(nodeHost, name, seed);
    const collect = `sim rewind start; ${COLLECT}; until cat memory.txt; do sleep 1; done`;
    const isCollected = seed === SEEDS[0];
    const script = ['sim mark start; sim why --json', ...checking([solution.commands]), isCollected ? collect : ':'];
    const { stdout, stderr } = await inDrill(name, script.join('\necho @@\n'));
    const [why, check, log] = stdout.split('@@\n');
    expect(cause, stderr).toContain(/"finding": "(.*)"/.exec(why)[1]);
    if (isCollected) await expectAdviseToName(cause, log);

    const { passed, goals, changes } = JSON.parse(check);
    expect(passed, check + stderr).toBe(true);
    const worst = Math.max(...goals.map(timesWorse));
    if (!budget.tuning) expect(worst, check).toBeLessThan(1.1);
    else expect(worst, check).toBeGreaterThanOrEqual(TIMES_SLOWER);
    expect(changes).toBeLessThanOrEqual(budget.par);
  });

  if (IS_THOROUGH && seed <= SEEDS_WITH_ALL_FIXES)
    test.each(names)("%s: each cure passes, as do sim why's commands, and the wrong fix fails", async (name) => {
      const { cures, wrong } = readDrill(nodeHost, name, seed);
      const { commands } = JSON.parse((await inDrill(name, 'sim why --json')).stdout).findings[0];
      // Where paging space is short, a command may not fork at the first try.
      const advice = commands.map((line) => (line.startsWith('chps') ? `until ${line}; do sleep 1; done` : line));
      const fixes = [...cures, ...(advice.length > 0 ? [advice.join('\n')] : []), wrong.commands];
      const { stdout, stderr } = await inDrill(name, `sim mark start; ${checking(fixes).join('\necho @@\n')}`);
      const checks = stdout.split('@@\n');
      for (const [index, fix] of fixes.entries())
        expect(JSON.parse(checks[index]).passed, `${fix}\n${checks[index]}${stderr}`).toBe(fix !== wrong.commands);
    });
});

const attempts = (name: string, cure: string, extras: string[], check: string): Promise<string> =>
  output([
    'drill',
    name,
    '-c',
    ['sim mark start', ...extras.map((extra) => `sim rewind start; ${cure}; ${extra}; ${check}`), ':'].join('\n'),
  ]).then((text) => text.replace(/\s+/g, ' '));

test('memory and a reboot count against the budget, and the debrief weighs each change', async () => {
  const extras = ['drill brief; sim memory +1G', 'reboot', 'vmo -o minfree=900'];
  expect(await attempts('slow-jfs-reads', 'ioo -p -d minpgahead -d maxpgahead', extras, 'drill check')).toMatch(
    /Budget: no more memory.*1G of memory was added.*FAIL.*rebooted once.*FAIL.*What mattered: maxpgahead=8, minpgahead=2. It passes without minfree=900.*PASS/,
  );
});

test("a cure fails with a fifth of memory kept free, with read-ahead off, or without the site's write-behind", async () => {
  const extras = [
    'vmo -p -o minfree=52000 -o maxfree=52128',
    'ioo -p -o j2_maxPageReadAhead=0',
    'ioo -p -d j2_maxRandomWrite',
  ];
  expect(await attempts('lost-at-reboot', 'vmo -p -o lru_file_repage=0', extras, 'drill check --json --quick')).toMatch(
    /"harmed": \[[^\]]*"free-list-oversized".*"harmed": \[[^\]]*"readahead-off".*"harmed": \[[^\]]*"buffers-blocked"/,
  );
});

test('a restart that the budget forbids fails an otherwise good cure', async () => {
  expect(
    await attempts(
      'database-or-backup',
      'ioo -d j2_minPageReadAhead -d j2_maxPageReadAhead',
      ['drill brief; sim restart agent'],
      'drill check',
    ),
  ).toMatch(/Do not restart agent\..*Over budget: agent may not be restarted\..*FAIL/);
});
