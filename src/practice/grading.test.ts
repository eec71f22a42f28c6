import { expect, test } from 'vitest';
import { aixsim } from '../../scripts/testing/cli.ts';
import { scratchFile } from '../../scripts/testing/scratch.ts';
import { nodeHost } from '../node/host.ts';
import { builtInDrills } from './drill-file.ts';
import { drawIncident } from './incidents.ts';

const drill = (budget, reboot = false) =>
  scratchFile(
    'mine.yaml',
    `title: The import is slow
ticket: It is.
machine:
  level: 7.2
  memory: 512M
  system: bare
  workloads: [reader name=import size=2G rate=100M, reader name=export size=1G rate=20M fs=jfs]
budget: ${budget}
setup: ioo -o j2_maxPageReadAhead=2; sleep 5
cause: [readahead-off]
solution: { commands: ioo -d j2_maxPageReadAhead, why: Read-ahead was off. }
check: { reboot: ${reboot}, settle: 3, seconds: 5, mustRun: { import: 90 } }
`,
  );
const CURE = 'ioo -d j2_maxPageReadAhead';
const HARM = 'ioo -y -o minpgahead=0 -o maxpgahead=0';

async function graded(budget, ...attempts) {
  const script = attempts.map((one) => `sim rewind start; { ${one}; } >/dev/null; drill check --json`).join('; ');
  const { stdout } = await aixsim(['drill', drill(budget), '-c', `sim mark start; ${script}`]);
  return stdout.split(/(?<=^}\n)/m).map((text) => JSON.parse(text));
}

test('a cure fails if it harms another job or takes too many changes, and needless ones are named', async () => {
  const [atPar, padded, putBack, harmful, lavish, reckless] = await graded(
    '{ changes: 3, par: 1 }',
    CURE,
    `${CURE}; vmo -o minfree=900`,
    `${CURE}; vmo -o minfree=900; vmo -d minfree`,
    `${CURE}; ${HARM}`,
    `${CURE}; vmo -o minfree=900 -o maxfree=1100 -o npswarn=5000`,
    `${CURE}; vmo -o npswarn=190000`,
  );
  expect(atPar).toMatchObject({ passed: true, cured: true, harmed: [], changes: 1, par: 1, needless: [] });
  expect(padded).toMatchObject({ passed: true, changes: 2, needless: ['minfree=900'] });
  expect(putBack).toMatchObject({ passed: true, changes: 1 });
  expect(harmful).toMatchObject({ passed: false, cured: true, harmed: expect.arrayContaining(['export']) });
  expect(lavish).toMatchObject({ passed: false, cured: true, harmed: [], changes: 4 });
  expect(reckless).toMatchObject({ passed: false, harmed: ['paging-space-low'] });
});

test("a trainer's file with no number of changes is graded by its goals alone", async () => {
  expect(await graded('{ reboots: 0 }', `${CURE}; ${HARM}`)).toMatchObject([{ passed: true, par: null }]);
});

test('drill answer says whether the diagnosis is right, and refuses a word that is no finding', async () => {
  const script = 'drill answer leak; drill answer readahead-off; drill answer gremlins';
  const { stdout, stderr, status } = await aixsim(['drill', drill('{ changes: 1 }'), '-c', script]);
  expect(stdout.replace(/\s+/g, ' ')).toMatch(/^No, leak .* Yes: readahead-off\. Only a first answer/);
  expect([status, stderr]).toEqual([1, expect.stringContaining('gremlins')]);
});

test('drill answer alone explains, within 80 columns, a cause of every drill', async () => {
  const { stderr } = await aixsim(['drill', drill('{ changes: 1 }'), '-c', 'drill answer']);
  const offered = stderr.match(/(?<=^ {2})\S+/gm);
  const incidents = Array.from({ length: 200 }, (_, seed) => drawIncident(seed).planted);
  const causes = [...builtInDrills(nodeHost).map(({ cause }) => cause), ...incidents];
  expect(causes.filter((some) => !some.some((id) => offered.includes(id)))).toEqual([]);
  expect(stderr).not.toMatch(/^.{80}/m);
});

test.each([
  ['ioo -r -o j2_maxPageReadAhead=256', false, /=256 is only in nextboot/],
  ['ioo -y -o numfsbufs=999', false, /=999 applies only to file systems/],
  ['ioo -p -o j2_maxPageReadAhead=1; ioo -o j2_maxPageReadAhead=256', true, /=256 was lost when the copy rebooted/],
])('a FAIL says why %s did nothing', async (commands, reboot, reason) => {
  const { stdout } = await aixsim(['drill', drill('{ changes: 3 }', reboot), '-c', `${commands}; drill check`]);
  expect(stdout).toMatch(reason);
});
