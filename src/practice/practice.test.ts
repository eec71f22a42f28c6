import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aixsim, output, outputJson } from '../../scripts/testing/cli.ts';
import { scratch, scratchFile } from '../../scripts/testing/scratch.ts';
import { UserError } from '../base/errors.ts';
import { nodeHost } from '../node/host.ts';
import { packagePath } from '../node/package-files.ts';
import { builtIn } from '../store/built-in.ts';
import { readDrill } from './drill-file.ts';
import { listExamples } from './examples.ts';

test.each(listExamples(nodeHost))('every claim of the example $name holds', async ({ name }) => {
  expect(await output(['examples', 'run', name])).toMatch(/\n(\d+) of \1 claims held\.\n$/);
});

test('another fix that works passes and is recorded; a smaller stand-in does not pass', async () => {
  const options = { env: { AIXSIM_HOME: scratch() } };
  const attempt = (commands) => aixsim(['drill', 'backup-pages-out-db', '-c', `${commands}; drill check`], options);
  const passed = async () =>
    (await outputJson(['drill', 'list'], options)).flatMap((drill) => (drill.passed ? drill.name : []));
  expect(await attempt('sim stop backup; sim start reader name=backup size=10M rate=60M')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/backup.* shrunk/),
  });
  expect(await passed()).toEqual([]);
  expect(await attempt('vmo -o maxperm%=25 -o maxclient%=25')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\(po\) +[1-9]\d+ +0 [\s\S]*The cause/),
  });
  expect(await passed()).toEqual(['backup-pages-out-db']);
});

test('the seed varies the sizes, and hints come one at a time', async () => {
  expect(
    new Set([1, 2, 3, 4].map((seed) => readDrill(nodeHost, 'backup-pages-out-db', seed).ticket)).size,
  ).toBeGreaterThan(2);
  expect(await output(['drill', 'slow-jfs-reads', '-c', 'drill hint; drill hint; drill hint'])).toMatch(
    /^Hint 1 of 2[\s\S]*Hint 2 of 2[\s\S]*no more hints/,
  );
});

const GOOD = readFileSync(packagePath(builtIn(nodeHost, 'drills').get('slow-jfs-reads')), 'utf8');
const lineOf = (words) => GOOD.slice(0, GOOD.indexOf(words)).split('\n').length;

test.each([
  ['difficulty: easy', 'difficulty: trivial', 'difficulty'],
  ['memory: 1G', 'memory: big', 'machine.memory'],
  ['settle: 10', 'setle: 10', 'check.setle'],
  ['[55, 75]', '[75, 55]', 'vary.rate'],
  ['fs=jfs', 'fs=zfs', 'machine.workloads.0'],
  ['sleep 15', 'vmo -o typo=1', 'setup'],
  ['export: 90', 'other: 90', 'check.mustRun.other'],
])('a drill file with %s changed to %s is refused at its line and field', async (good, bad, field) => {
  const { status, stderr } = await aixsim(['drill', scratchFile('mine.yaml', GOOD.replace(good, bad)), '-c', ':']);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`mine.yaml, line ${lineOf(good)}, field ${field}:`)]);
});

test('a damaged drill file gives a drill or a plain error', () => {
  const path = scratchFile('fuzz.yaml', '');
  fc.assert(
    fc.property(fc.nat(GOOD.length), fc.nat(20), fc.string({ maxLength: 4 }), (at, cut, text) => {
      writeFileSync(path, GOOD.slice(0, at) + text + GOOD.slice(at + cut));
      try {
        expect(readDrill(nodeHost, path, 1).machine.cpus).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
    }),
    { numRuns: 200 },
  );
});
