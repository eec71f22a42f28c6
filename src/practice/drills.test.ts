import { expect, test } from 'vitest';
import { aixsim, output, outputJson } from '../../scripts/testing/cli.ts';
import { COLLECT } from '../analysis/advice/advise.ts';
import { nodeHost } from '../node/host.ts';
import { builtInDrills, readDrill } from './drill-file.ts';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
/** Where the first finding is not a matter of taste. */
const CAUSES = {
  'backup-pages-out-db': 'cache-pages-out-computational',
  'free-list-runs-dry': 'free-list-starved',
  'cache-capped': 'cache-capped',
  'slow-jfs-reads': 'readahead-off',
  'readahead-gap': 'readahead-gap',
  'lost-at-reboot': 'cache-pages-out-computational',
  'legacy-tuning': 'legacy-tuning',
  leak: 'leak',
  'too-much-pinned': 'pinned-high',
  'needs-memory': 'overcommitted',
  'forgot-bosboot': 'bosboot-pending',
  'paging-with-free-memory': 'paging-with-free-memory',
  'buffers-blocked': 'buffers-blocked',
  'stranded-64k': 'page-size-short',
  'oversized-sga': 'overcommitted',
  'jvm-overnight': 'legacy-tuning',
  'unused-large-pages': 'pinned-high',
  'fork-storm': 'process-killed',
  'nothing-wrong': 'healthy',
};

test.each(builtInDrills(nodeHost).map(({ id }) => id))(
  '%s: sim why names the cause, so does advise on what it says to collect, the wrong fix fails, and the solution passes',
  async (name) => {
    const { solution, wrong } = readDrill(nodeHost, name, SEED);
    const tries = [wrong.commands, solution.commands].map(
      (commands) => `sim rewind start; { ${commands}\n} >/dev/null; drill check >&2; echo $?`,
    );
    const { stdout, stderr } = await aixsim([
      'drill',
      name,
      '--seed',
      String(SEED),
      '-c',
      `sim why --json; sim mark start; ${COLLECT}; until cat memory.txt; do sleep 1; done; ${tries.join('; ')}`,
    ]);
    expect(`${/"finding": "(.*)"/.exec(stdout)[1]} ${stdout.slice(-4)}`, stderr).toBe(`${CAUSES[name]} 1\n0\n`);
    const log = stdout.slice(stdout.indexOf('\n}\n') + 3, -4);
    const { findings, problems } = await outputJson(['advise', '-'], { input: log });
    expect([findings[0]?.id, problems]).toEqual([CAUSES[name], []]);
  },
);

test('memory, a reboot and a stopped job all count against the budget, and the debrief weighs each change', async () => {
  const attempt = (commands) => `sim rewind start; ioo -p -d minpgahead -d maxpgahead; ${commands}; drill check`;
  const script = [
    'sim mark start',
    'drill brief',
    ...['sim memory +1G', 'reboot', 'vmo -o minfree=900'].map(attempt),
  ].join('\n');
  expect((await output(['drill', 'slow-jfs-reads', '-c', script])).replace(/\s+/g, ' ')).toMatch(
    /Budget: no more memory.*1G of memory was added. FAIL.*rebooted once. FAIL.*What mattered: maxpgahead=8, minpgahead=2. It passes without minfree=900. PASS/,
  );
});
