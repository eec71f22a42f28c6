import { expect, test } from 'vitest';
import { aixsim, output, outputJson } from '../../scripts/testing/cli.ts';
import { scratch } from '../../scripts/testing/scratch.ts';
import { nodeHost } from '../node/host.ts';
import { builtIn } from '../store/built-in.ts';
import { readExample } from './example-file.ts';

const fresh = () => ({ env: { AIXSIM_HOME: scratch() } });
const done = async (options) => (await outputJson(['learn'], options)).flatMap((item) => (item.done ? item.name : []));
const FREE_LIST = 'vmstat 1 1; sim start reader size=2G rate=60M; vmstat 5 4';

test('every example and drill is in the course once, and the list fits 80 columns', async () => {
  const course = await outputJson(['learn'], fresh());
  for (const kind of ['example', 'drill'])
    expect(course.flatMap((item) => (item.kind === kind ? item.name : [])).sort()).toEqual(
      [...builtIn(nodeHost, `${kind}s`).keys()].sort(),
    );
  expect(course[0]).toEqual({ name: 'free-list', title: 'What is the free list?', kind: 'example', done: false });
  expect(await output(['learn'], fresh())).not.toMatch(/^.{80}/m);
});

test('every example asks for a prediction', () => {
  const names = [...builtIn(nodeHost, 'examples').keys()];
  expect(names.filter((name) => !readExample(nodeHost, name).steps.some(({ ask }) => ask))).toEqual([]);
});

test('an example waits for its commands, sets a prediction beside the outcome, and is recorded at its end', async () => {
  const options = fresh();
  expect(await output(['-c', 'learn next; oslevel; vmstat 1 1'], options)).toMatch(/Type its number.\n$/);
  expect(await done(options)).toEqual([]);
  const typed = 'learn next; vmstat  1 1; 7; 1; lsps -s; sim start reader size=2G rate=60M; vmstat 5 4; learn next';
  expect(await output(['-c', typed], options)).toMatch(
    /ok +Free frames.*\n +guide: near minfree[\s\S]*You expected: It falls to 0. In fact[\s\S]*Example: Make a machine page/,
  );
  expect(await done(options)).toEqual(['free-list']);
});

test('an example takes a lasting change or a longer report for its own, and yes for no command', async () => {
  const typed = 'yes; 1; sim start reader size=850M rate=60M; vmstat 10 5; vmo -p -o lru_file_repage=0; vmstat 20 4';
  expect(await output(['-c', `learn first-cure; ${typed}`], fresh())).toMatch(/That is the cure[\s\S]*Done/);
});

test("a command's unanswered prompt does not spoil the next one's figure", async () => {
  const [{ run }] = readExample(nodeHost, 'mempools').steps;
  expect(await output(['-c', `learn example mempools\n${run}`], fresh())).toMatch(/ok +The running machine keeps/);
});

test('a claim that the learner has upset is not said to hold, and learn again starts afresh', async () => {
  const upset = `learn free-list; vmo -o minfree=5000 -o maxfree=5128; ${FREE_LIST}`;
  const [first, second] = (await output(['-c', `${upset}; learn again; ${FREE_LIST}`], fresh())).split(/^Done.*/m);
  expect(first).toMatch(/not so Free frames/);
  expect(second).toMatch(/ok +Page-outs/);
  expect(second).not.toMatch(/not so/);
});

test("the user's machine, shell and profile are as they were after a drill", async () => {
  const options = fresh();
  await output(['--profile', 'mine', '--memory', '256M', '-c', ':'], options);
  const stored = await output(['profile', 'show', 'mine', '--json'], options);
  const look = 'echo "<$(pwd; echo $mine $EXTSHM; jobs; vmo -o minfree; vmstat -s; cat /tmp/note)>"';
  const { stdout, stderr } = await aixsim(
    [
      ...['--profile', 'mine', '-c'],
      `cd /tmp; mine=1; echo kept > note; vmo -o minfree=900; while sleep 1; do echo tick >> note; done &
      sleep 2.5; ${look}
      drill slow-jfs-reads; vmo -p -o minfree=1000; export EXTSHM=ON; echo lost > /tmp/note; sleep 5; drill hint
      profile load mine; while sleep 1; do vmo -p -o minfree=1001; done &
      learn leave; ${look}; sleep 2; vmo -o minfree; wc -l < note; drill hint`,
    ],
    options,
  );
  const [before, after] = stdout.match(/^<\/tmp[^>]*>/gm);
  expect(after).toBe(before);
  expect(stdout).toMatch(/Hint 1 of[\s\S]*minfree = 900\n +5\n$/);
  expect(stderr).toMatch(/profile: .*never stored.*\ndrill: no drill is under way/);
  expect(await output(['profile', 'show', 'mine', '--json'], options)).toBe(stored);
});

test.each([
  [':', true],
  ['drill solution', false],
])('after %s and a new start, a pass is unaided and diagnosed: %s', async (first, earned) => {
  const options = fresh();
  const cure = 'drill answer readahead-off; ioo -d minpgahead -d maxpgahead; drill check';
  await output(['-c', `drill slow-jfs-reads; ${first}; learn leave; drill slow-jfs-reads; ${cure}`], options);
  const drills = await outputJson(['drill', 'list'], options);
  expect(drills.find(({ passed }) => passed)).toMatchObject({ unaided: earned, diagnosed: earned });
});

test('a drill that the shell began with can be started again', async () => {
  const line = 'vmo -o minfree=900; learn again; vmo -o minfree';
  expect(await output(['drill', 'slow-jfs-reads', '-c', line], fresh())).toMatch(/Ticket: The nightly.*minfree = 960/s);
});

test.each([
  ['learn nonesuch', /the course has no "nonesuch"/],
  ['learn again', /nothing .* under way/],
  ['drill /etc/passwd', /no drill or action/],
  ['drill leak --seed x', /--seed/],
  ['(learn next)', /only the shell itself/],
])('%s is refused', async (line, message) => {
  expect(await aixsim(['--memory', '256M', '-c', line], fresh())).toMatchObject({
    status: expect.toSatisfy((status) => status > 0),
    stderr: expect.stringMatching(message),
  });
});
