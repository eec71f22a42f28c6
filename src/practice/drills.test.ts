// Every built-in drill, on one seed. ALL_SEEDS=1 takes 16 seeds, and tries each drill's other cures and its wrong fix too.
import { describe, expect, test } from 'vitest';
import { aixsim, output, outputJson } from '../../scripts/testing/cli.ts';
import { COLLECT } from '../analysis/advice/advise.ts';
import { nodeHost } from '../node/host.ts';
import { builtInDrills, readDrill } from './drill-file.ts';

const IS_THOROUGH = process.env.ALL_SEEDS === '1';
const SEEDS = IS_THOROUGH ? Array.from({ length: 16 }, (_, index) => index + 1) : [Number(process.env.FUZZ_SEED ?? 1)];
const TIMES_SLOWER = 3;

/** How many times worse the users had it before the cure. What failed, or gave no answer, is infinitely worse. */
function timesWorse({ label, before, value }): number {
  if (/kills/.test(label)) return before > 0 ? Number.POSITIVE_INFINITY : 1;
  if (/memory online/.test(label)) return before > value ? Number.POSITIVE_INFINITY : 1;
  if (/response/.test(label)) return (before ?? Number.POSITIVE_INFINITY) / value;
  return /of its work/.test(label) ? value / (before ?? 0) : 1;
}

describe.each(SEEDS)('seed %i', (seed) => {
  test.each(builtInDrills(nodeHost).map(({ id }) => id))(
    '%s: the ticket is true, sim why and advise name the cause, and a cure passes',
    async (name) => {
      const { cause, solution, cures, wrong, budget } = readDrill(nodeHost, name, seed);
      const fixes = [solution.commands, ...(IS_THOROUGH ? [...cures, wrong.commands] : [])];
      const script = [
        'sim mark start; sim why --json',
        `${COLLECT}; until cat memory.txt; do sleep 1; done`,
        ...fixes.map((commands) => `sim rewind start; { ${commands}\n} >&2; drill check --json`),
      ].join('\necho @@\n');
      const { stdout, stderr } = await aixsim(['drill', name, '--seed', String(seed), '-c', script]);
      const [why, log, ...checks] = stdout.split('@@\n');
      expect(cause, stderr).toContain(/"finding": "(.*)"/.exec(why)[1]);
      const { findings, problems } = await outputJson(['advise', '-'], { input: log });
      expect(cause).toContain(findings[0]?.id);
      // Expanded memory has no 64 KB pages, and advise remarks on both.
      const isExpanded = cause.includes('expansion-deficit');
      expect(problems.filter((text) => !(isExpanded && /is expanded|no 64K row/.test(text)))).toEqual([]);

      const grades = checks.map((text) => JSON.parse(text));
      for (const [index, commands] of fixes.entries())
        expect(grades[index].passed, `${commands}\n${checks[index]}${stderr}`).toBe(commands !== wrong.commands);
      const worst = Math.max(...grades[0].goals.map(timesWorse));
      if (cause.includes('healthy')) expect(worst, checks[0]).toBeLessThan(1.1);
      else expect(worst, checks[0]).toBeGreaterThanOrEqual(TIMES_SLOWER);
      expect(grades[0].changes).toBeLessThanOrEqual(budget.par);
    },
  );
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
  expect(await attempts('lost-at-reboot', 'vmo -p -o lru_file_repage=0', extras, 'drill check --json')).toMatch(
    /"harmed": \[[^\]]*"free-list-oversized".*"harmed": \[[^\]]*"readahead-off".*"harmed": \[[^\]]*"buffers-blocked"/,
  );
});
