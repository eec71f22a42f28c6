import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import {
  aixsim,
  eventually,
  NO_TRACE,
  output,
  outputJson,
  PROGRAM,
  start,
  startAixsim,
} from '../scripts/testing/cli.ts';
import { scratch, scratchFile } from '../scripts/testing/scratch.ts';
import { SUBCOMMANDS } from './subcommand-table.ts';

test.each([
  ['--memory 0', '--memory'],
  ['--memory 1X', 'not a size'],
  ['--memory 99T', '16T'],
  ['--cpus -1', 'cpus'],
  ['--cpus 1.5', '--cpus'],
  ['--level 4.3', '--level'],
  ['--paging-space 1K', '--paging-space'],
  ['--seed x', '--seed'],
  ['--speed 0', '--speed'],
  ['--machine nope', 'ibm-doc'],
  ['--machine ./nope.yaml', 'no such file'],
  ['--memroy 1G', 'memroy'],
  ['--memory', 'memory'],
  ['vmstat', 'neither a subcommand'],
  ['./nope.ksh', 'no such file'],
  ['profile', 'usage'],
  ['profile show', 'one name'],
  ['machines --level 7.1', 'level'],
  ['drill nope', 'drill list'],
  ['examples run nope', 'minfree'],
  ['exec', 'usage'],
  ['lab', 'experiment'],
  ['lab compare --frames 0 --workload loop', '--frames'],
  ['lab cluster --pages 4 --access 4', '--access'],
  ['import x', '--profile'],
  ['-c a -c b', '-c once'],
  ['completion fish', 'bash, zsh'],
  ['profile export default --json', '--json'],
  ['drill list -c :', 'drill list'],
])('aixsim %s is wrong usage, and stores nothing', async (line, words) => {
  const home = scratch();
  const { status, stdout, stderr } = await aixsim(line.split(' '), { env: { AIXSIM_HOME: home } });
  expect([status, stdout, stderr, readdirSync(home)]).toEqual([2, '', expect.stringContaining(words), []]);
  expect(stderr).not.toMatch(NO_TRACE);
});

test("commands come from -c, a script or a pipe, and the status is the last one's", async () => {
  const script = scratchFile('s.ksh', '\ufeff#!/usr/bin/ksh\r\n# reboot\r\necho "$1"\r\nsleep 86400\r\nexit 7\r\n');
  expect(await aixsim(['--memory', '1G', script, '--an-argument'])).toMatchObject({
    status: 7,
    stdout: '--an-argument\n',
    stderr: '',
  });
  expect(await aixsim([], { input: 'vmstat 1 >/dev/null &\noslevel\nnope\n' })).toMatchObject({
    status: 127,
    stdout: '5.3.0.0\n',
  });
  expect(await output(['-c', 'read a; echo $a'], { input: 'typed\n' })).toBe('typed\n');
});

test('a command that asks nothing does not wait for standard input', async () => {
  expect(await output(['-c', '# vmo -o minfree'], { input: null })).toBe('minfree = 960\n');
});

test('nothing typed in the shell reaches the host', async () => {
  const path = join(scratch(), 'made');
  const { stdout } = await aixsim([
    '--memory',
    '64M',
    '-c',
    `mkdir -p ${dirname(path)}; echo x > ${path}; cat ${PROGRAM}; /usr/bin/env ${process.execPath} -p 1; /usr/bin/env | grep AIXSIM; cat ${path}`,
  ]);
  expect([stdout, existsSync(path)]).toEqual(['x\n', false]);
});

test('a closed pipe and SIGTERM end the program quietly', async () => {
  const piped = await start('sh', ['-c', '"$0" "$1" -c "vmstat 1" | head -2', process.execPath, PROGRAM]).done;
  expect(piped).toMatchObject({ status: 0, stderr: '' });
  const { child, seen, done } = startAixsim(['-c', 'echo ready; while :; do :; done']);
  await eventually(() => seen.stdout).toBe('ready\n');
  child.kill('SIGTERM');
  expect(await done).toMatchObject({ status: 143, stderr: '' });
});

test('SIGTERM ends a reboot whose warm-up would take minutes', async () => {
  const load = Array(8).fill('heap size=100M touch=100000000 cpu=0.1');
  const machine = scratchFile('m.json', JSON.stringify({ cpus: 64, warmup: 0, workloads: load }));
  const env = { AIXSIM_HOME: scratch() };
  await output(['--profile', 'p', '--machine', machine, '-c', ':'], { env });
  const stored = join(env.AIXSIM_HOME, 'profiles', 'p.json');
  writeFileSync(stored, readFileSync(stored, 'utf8').replace('"warmup": 0', '"warmup": 3600'));
  const { child, seen, done } = startAixsim(['-c', 'echo ready; profile load p'], { env });
  await eventually(() => seen.stdout).toBe('ready\n');
  setTimeout(() => child.kill('SIGTERM'), 200);
  expect(await done).toMatchObject({ status: 143 });
});

test.each([
  'machines > /dev/full',
  '--help > /dev/full',
  "-c 'vmo -a' > /dev/full",
  "-c 'echo lost; true' > /dev/full",
  "-c 'vmstat 1' > /dev/full",
  "-c 'vmo -L' > out",
  'exec -- vmo -a > /dev/full',
])('aixsim %s fails, since its output is lost', async (line) => {
  const limit = line.endsWith('out') ? 'ulimit -f 1;' : '';
  const { done } = start(
    'sh',
    ['-c', `${limit} "$0" "$1" --memory 1G ${line}`.replace(/--memory 1G (?=mach)/, ''), process.execPath, PROGRAM],
    { cwd: scratch() },
  );
  expect(await done).toMatchObject({ status: 1, stderr: expect.stringContaining('cannot write the output') });
});

test('every subcommand has help with examples, within 80 columns', async () => {
  for (const words of [[], ...Object.keys(SUBCOMMANDS).map((name) => [name])]) {
    const help = await output([...words, '--help']);
    expect(help).toMatch(/^Usage: aixsim [\s\S]*Examples:\n {2}.*aixsim/);
    expect(help.split('\n').filter((line) => line.length > 80)).toEqual([]);
  }
  expect((await outputJson(['machines'])).map(({ name }) => name)).toContain('ibm-minfree');
});

test('completion offers subcommands, flags and values', async () => {
  const script = await output(['completion']);
  const offered = async (...words) =>
    (
      await start('bash', [
        '-c',
        `${script}\nCOMP_WORDS=(aixsim "$@"); COMP_CWORD=$#; _aixsim; echo "\${COMPREPLY[*]}"`,
        'bash',
        ...words,
      ]).done
    ).stdout.trim();
  expect([
    await offered('ad'),
    await offered('replay', '--me'),
    await offered('--level', '5'),
    await offered('drill', 'bac'),
  ]).toEqual(['advise', '--memory', '5.2 5.3', 'backup-pages-out-db']);
});
