import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import {
  aixsim,
  eventually,
  NO_TRACE,
  output,
  outputJson,
  PROGRAM,
  start,
  startAixsim,
} from '../../scripts/testing/cli.ts';
import { scratch, scratchFile } from '../../scripts/testing/scratch.ts';
import { UserError } from '../base/errors.ts';
import { readMachineFile } from '../input/machine-file.ts';
import { nodeHost } from '../node/host.ts';
import { packagePath } from '../node/package-files.ts';
import { catalogue, isStatic, isSupported } from '../tunables/catalogue.ts';
import { builtIn } from './built-in.ts';
import { readHistory } from './history.ts';
import { machineNames } from './machines.ts';

let home: string;
beforeEach(() => {
  home = scratch();
  process.env.AIXSIM_HOME = home;
});
const run = (commands, ...options) => output([...options, '-c', commands]);
const NO_MEMORY = JSON.stringify({
  version: 1,
  spec: { name: 'a', level: '5.3', memory: '0', cpus: 1, pagingSpaces: [] },
  bootImage: {},
  files: {},
});
const stored = () => join(home, 'profiles', 'default.json');

test('-p survives a restart and -o does not; a temporary machine stores nothing', async () => {
  await run('vmo -p -o minfree=500', '--memory', '1G');
  expect(readdirSync(home)).toEqual([]);
  await run('vmo -p -o minfree=900; vmo -o maxfree=5000; echo kept > /notes; echo lost > /tmp/notes');
  expect(await run('vmo -o minfree -o maxfree; cat /notes; ls /tmp')).toBe('minfree = 900\nmaxfree = 1088\nkept\n');
});

test('profiles are saved, loaded, copied, compared, exported and deleted', async () => {
  await run('vmo -o minfree=700; profile save a', '--level', '7.1', '--memory', '1G');
  expect(await run('profile load a; vmo -o minfree; oslevel')).toMatch(/minfree = 700\n7.1.0.0\n$/);
  await output(['profile', 'copy', 'a', 'b']);
  expect((await aixsim(['profile', 'copy', 'default', 'b'])).stderr).toContain('exists');
  await run('ioo -p -o maxpgahead=16', '--profile', 'b');
  expect(await output(['profile', 'diff', 'a', 'b'])).toMatch(/^ +a +b\nmaxpgahead +8 +16\n$/);
  expect(await output(['profile', 'export', 'b'])).toMatch(
    /AIX_level = "7.1.3.30"[\s\S]*vmo:\n\tminfree = "700"\n\nioo:\n\tmaxpgahead = "16"\n$/,
  );
  expect(await aixsim(['--profile', 'b', '--memory', '2G', '-c', ':'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('contradicts'),
  });
  await run(':', '--profile', 'b', '--memory', '1024m');
  await output(['profile', 'delete', 'a']);
  expect((await outputJson(['profile', 'list'])).map(({ name }) => name)).toEqual(['b', 'default']);
});

test('a rewind takes back what was stored since the mark', async () => {
  await run('sim mark m; vmo -p -o minfree=900; sim rewind m');
  expect(await run('vmo -o minfree')).toBe('minfree = 960\n');
});

test('a rewind leaves what another aixsim has stored meanwhile', async () => {
  const { child, seen, done } = startAixsim(['-c', 'sim mark m; echo a > /a; echo ready; read go; sim rewind m'], {
    input: null,
  });
  await eventually(() => seen.stdout).toBe('ready\n');
  await run('mkclass batch');
  child.stdin.end('go\n');
  expect((await done).status).toBe(0);
  expect(await run('lsclass; [ ! -e /a ]')).toContain('batch');
});

test.each(['../out', '/tmp/out', '.', '', 'a/b', 'a\\b'])('a profile cannot be named "%s"', async (name) => {
  expect((await aixsim(['--profile', name, '-c', ':'])).status).toBe(2);
  expect((await aixsim(['--memory', '64M', '-c', `profile save '${name}'`])).status).toBe(2);
  expect(readdirSync(home)).toEqual([]);
});

test.each(['{"version": 1, "spec"', '', '[]', '{"version": 1, "spec": 5}', NO_MEMORY])(
  'the damaged profile %j is kept aside and named',
  async (text) => {
    mkdirSync(join(home, 'profiles'));
    writeFileSync(stored(), text);
    expect(await aixsim(['-c', 'vmo -p -o minfree=900'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`${stored()}.damaged`),
    });
    await run(':');
    expect(readFileSync(`${stored()}.damaged`, 'utf8')).toBe(text);
  },
);

test('every damaged profile is kept, under the name that its error gives', async () => {
  mkdirSync(join(home, 'profiles'));
  const endings = ['damaged', 'damaged-2', 'damaged-3'];
  for (const ending of endings) {
    writeFileSync(stored(), ending);
    expect((await aixsim(['-c', ':'])).stderr).toContain(`kept as ${stored()}.${ending};`);
  }
  expect(endings.map((ending) => readFileSync(`${stored()}.${ending}`, 'utf8'))).toEqual(endings);
});

test("a newer version's profile is refused and left untouched", async () => {
  mkdirSync(join(home, 'profiles'));
  writeFileSync(stored(), '{"version": 99}');
  for (const args of [
    ['-c', ':'],
    ['--memory', '64M', '-c', 'profile save default'],
  ])
    expect((await aixsim(args)).stderr).toContain('newer aixsim');
  expect([readdirSync(join(home, 'profiles')), readFileSync(stored(), 'utf8')]).toEqual([
    ['default.json'],
    '{"version": 99}',
  ]);
});

test('a store written in format 1 opens whole', async () => {
  cpSync(join(import.meta.dirname, 'fixtures', 'format-1'), home, { recursive: true });
  const text = await run(
    '/home/app/bin/show; vmstat -v | grep pools; lsps -s; lsclass -f; ls /data; ps -e',
    '--profile',
    'kept',
  );
  for (const words of ['minfree = 2000', ' 2 memory pools', '2176MB', 'batch:\n\tmemoryhardmax = 30', 'made', 'java'])
    expect(text).toContain(words);
  expect((await outputJson(['drill', 'list'])).filter(({ passed }) => passed)).toMatchObject([
    { name: 'slow-jfs-reads' },
  ]);
  expect(readHistory(nodeHost)).toEqual(['vmstat 1']);
});

// The figures are those that the release printed for these profiles.
test.each([
  ['twin', 1048576, 1002054, 'ps -e; ls /data /jfs', ['programs', 'reader', 'cached']],
  [
    'spaces',
    524288,
    508035,
    'lsps -ca; lsclass -f; ioo -o maxpgahead; cat /notes',
    [':15:1:y:y:', ':4:1:y:y:', ':2:0:n:n:', 'reports:\n\tmemoryhardmax = 25', 'maxpgahead = 16', 'note'],
  ],
  [
    'small',
    131072,
    126300,
    'oslevel; vmo -o strict_maxperm; vmo -o minperm%; vmo -o page_steal_method',
    ['7.2.0.0', 'strict_maxperm = 1', 'minperm% = 5', 'page_steal_method = 0'],
  ],
])(
  'the format 1 profile %s keeps its memory, and all that was stored',
  async (name, pages, lruable, commands, kept) => {
    cpSync(join(import.meta.dirname, 'fixtures', 'format-1'), home, { recursive: true });
    await run('echo saved again > /again', '--profile', name);
    const text = await run(`vmstat -v; ${commands}`, '--profile', name);
    for (const words of [` ${pages} memory pages`, ` ${lruable} lruable pages`, ...kept]) expect(text).toContain(words);
  },
);

test('a store written in format 2 opens whole', async () => {
  cpSync(join(import.meta.dirname, 'fixtures', 'format-2'), home, { recursive: true });
  const shown =
    'vmo -o minfree; lsattr -El sys0 -a maxuproc; mount; lvmo -v rootvg -a; no -o tcp_sendspace; cat /notes';
  const text = await run(`${shown}; sim start shop cache=10M; sleep 1; ps -e`, '--profile', 'full');
  for (const words of [
    'minfree = 1000',
    'maxuproc 2000',
    'rbr',
    'pv_pbuf_count = 1024',
    '= 65536',
    'note',
    'shopd',
    'sshd',
  ])
    expect(text).toContain(words);
  expect(await run('sim why --json', '--profile', 'twin')).toContain('"finding": "overcommitted"');
});

test('a store written in format 3 opens whole', async () => {
  cpSync(join(import.meta.dirname, 'fixtures', 'format-3'), home, { recursive: true });
  const shown = 'lssrad -av; lsuser -a data oracle; dump -ov java; ls -l /check; lslv hd6; sim memory 8G 2>&1; :';
  const text = await run(shown, '--profile', 'unequal');
  for (const words of [/^ +1 .* 2-7$/m, /data=-1/, /0x0+80000000/, /^-rwxr-x--- .* 1999 /m, /MAX LPs: +600/, /4G/])
    expect(text).toMatch(words);
  expect(await run('lparstat -i', '--profile', 'expanded')).toMatch(/Expansion Factor +: 1\.50/);
  expect(await run('sleep 20; sim why --json', '--profile', 'twin')).toContain('"certain"');
  expect((await outputJson(['drill', 'list'])).filter(({ passed }) => passed)).toMatchObject([
    { name: 'slow-jfs-reads', atPar: true, diagnosed: true, unaided: false },
  ]);
  expect((await outputJson(['learn'])).find(({ done }) => done).name).toBe('free-list');
});

test('twenty processes saving to one new profile lose nothing', async () => {
  const switches = catalogue('5.3').filter(
    (one) => one.type === 'D' && one.unit === 'boolean' && !isStatic(one) && isSupported(one),
  );
  const changes = [
    ...switches.map((one) => [one.command, one.name, one.default === '0' ? '1' : '0']),
    ['ioo', 'numclust', '9'],
    ['ioo', 'maxrandwrt', '9'],
    ['vmo', 'nokilluid', '9'],
  ];
  expect(changes.length).toBeGreaterThanOrEqual(20);
  await Promise.all(
    changes.map(([command, name, value]) =>
      output(['-c', `${command} -p -o ${name}=${value}; echo ${name} >> /log`], { spawned: true }),
    ),
  );
  expect((await outputJson(['profile', 'show', 'default'])).tunables).toEqual(
    Object.fromEntries(changes.map((change) => change.slice(1))),
  );
  expect(Number(await run('wc -l < /log'))).toBe(changes.length);
});

/** Stops the program just before it first renames something over a profile, until the gate file exists. */
const STALL = `
const fs = require('node:fs');
const { renameSync } = fs;
fs.renameSync = (from, to) => {
  if (to.endsWith('default.json') && !fs.existsSync(process.env.GATE)) fs.writeSync(2, 'stalled');
  while (to.endsWith('default.json') && !fs.existsSync(process.env.GATE));
  renameSync(from, to);
};
require('node:module').syncBuiltinESMExports();`;

test('a writer that stalls until its lock is taken over saves again, and undoes nothing', async () => {
  await run(':');
  const env = { GATE: join(scratch(), 'gate') };
  const preload = ['--require', scratchFile('stall.cjs', STALL)];
  const slow = start(process.execPath, [...preload, PROGRAM, '-c', 'vmo -p -o minfree=900'], { env });
  await eventually(() => slow.seen.stderr).toBe('stalled');
  utimesSync(`${stored()}.lock`, 1, 1);
  await run('ioo -p -o maxpgahead=16');
  writeFileSync(env.GATE, '');
  expect((await slow.done).status).toBe(0);
  expect((await outputJson(['profile', 'show', 'default'])).tunables).toEqual({ minfree: '900', maxpgahead: '16' });
});

test('kill -9 during saves loses no change that was reported', async () => {
  await Promise.all(
    [0, 3, 7, 12].map(async (delay) => {
      const profile = ['--profile', `p${delay}`];
      const { child, seen, done } = startAixsim([
        ...profile,
        '-c',
        'n=0; while :; do n=$((n + 1)); vmo -p -o nokilluid=$n; done',
      ]);
      await eventually(() => seen.stdout).toContain('to 3\n');
      setTimeout(() => child.kill('SIGKILL'), delay);
      const reported = Number((await done).stdout.match(/\d+/g).at(-1));
      expect(Number(/\d+/.exec(await run('vmo -o nokilluid; vmo -p -d nokilluid', ...profile)))).toBeGreaterThanOrEqual(
        reported,
      );
    }),
  );
});

test('a save that the disk refuses is an error, and changes neither the profile nor the machine', async () => {
  await run('vmo -p -o minfree=900');
  const before = readFileSync(stored(), 'utf8');
  const limited = 'trap "" XFSZ; ulimit -f 0; exec "$@"';
  const result = await start('sh', [
    '-c',
    limited,
    'sh',
    process.execPath,
    PROGRAM,
    '-c',
    'vmo -p -o minfree=800; vmo -o minfree',
  ]).done;
  expect(result).toMatchObject({ stdout: 'minfree = 900\n', stderr: expect.stringContaining('cannot save') });
  expect(readFileSync(stored(), 'utf8')).toBe(before);
});

test.each([{}, { SNAP: '/snap/x' }])(
  'a write that is cut short fails, and leaves the old profile (%j)',
  async (env) => {
    await run('vmo -L > /a');
    const before = readFileSync(stored(), 'utf8');
    const limited = ['-c', 'ulimit -f 10; exec "$@"', 'sh', process.execPath, PROGRAM, '-c', 'vmo -L > /b'];
    expect(await start('sh', limited, { env }).done).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cannot save'),
    });
    expect([readdirSync(join(home, 'profiles')), readFileSync(stored(), 'utf8')]).toEqual([['default.json'], before]);
  },
);

test.each(['utf8', 'utf16le'])('a profile that an editor saved as %s with a mark opens and saves', async (encoding) => {
  await run('vmo -p -o minfree=900');
  writeFileSync(stored(), `\ufeff${readFileSync(stored(), 'utf8').replaceAll('\n', '\r\n')}`, encoding);
  await run('vmo -p -o maxfree=2000');
  expect(await run('vmo -o minfree -o maxfree')).toBe('minfree = 900\nmaxfree = 2000\n');
});

test('a profile that is a symbolic link stays one', async () => {
  await run(':');
  const elsewhere = join(scratch(), 'mine.json');
  renameSync(stored(), elsewhere);
  symlinkSync(elsewhere, stored());
  await run('vmo -p -o minfree=900');
  expect(readFileSync(elsewhere, 'utf8')).toContain('minfree');
});

test('a store that cannot be written is an error that names it', async () => {
  const file = scratchFile('not-a-folder', '');
  expect(await aixsim(['-c', ':'], { env: { AIXSIM_HOME: file } })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(file),
  });
  // Root may write anywhere, so only others can try a read-only folder.
  if (process.getuid() === 0) return;
  await run(':');
  chmodSync(join(home, 'profiles'), 0o500);
  const { stdout, stderr } = await aixsim(['-c', 'vmo -p -o minfree=800; vmo -o minfree']);
  chmodSync(join(home, 'profiles'), 0o700);
  expect([stdout, stderr, existsSync(stored())]).toEqual([
    'minfree = 960\n',
    expect.stringContaining('permission denied'),
    true,
  ]);
});

test.each(machineNames(nodeHost))('the built-in machine %s is a valid machine file', (name) => {
  expect(readMachineFile(nodeHost, packagePath(builtIn(nodeHost, 'machines').get(name))).name).toBe(name);
});

test('a --- line before or after the only document is harmless', () => {
  expect(readMachineFile(nodeHost, scratchFile('m.yaml', '---\nmemory: 4G\n---\n# the end\n')).memory).toBe('4G');
});

test.each([
  ['memory: 2 GB', { memory: '2 GB' }],
  ['Memory: 2GiB\nCPUs: "8"', { memory: '2GiB', cpus: 8 }],
  ['paging-space: 1 g', { pagingSpaces: [{ name: 'hd6', size: '1 g' }] }],
  [
    'paging_spaces: [{ name: a, size: 1G, auto: Yes }, { name: 01, size: 1G, auto: no }]',
    { pagingSpaces: [{ auto: true }, { name: '01', auto: false }] },
  ],
  ['level: 5.3.0.0', { level: '5.3' }],
  ['level: 7200-05-03-2148', { level: '7.2' }],
  ['level: AIX 6.1', { level: '6.1' }],
  ['hostname: 007\ndescription: 1.10', { hostname: '007', description: '1.10' }],
  ['classes: [{ name: batch, limit: 20% }]', { classes: [{ limit: 20 }] }],
  ['level: 7.1\ntunables: { minfree: 9007199254740993 }', undefined],
])('the machine file %j is read as it was meant', (text, fields) => {
  const read = () => readMachineFile(nodeHost, scratchFile('m.yaml', text));
  if (fields) expect(read()).toMatchObject(fields);
  else expect(read).toThrow('9007199254740993');
});

test('a machine file reads the same from Windows', () => {
  const text = 'level: 7.2\nmemory: 8g\npagingSpace: 1GB\ntunables:\n  minfree: 500\n';
  const windows = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(readMachineFile(nodeHost, scratchFile('m.yaml', windows))).toEqual(
    readMachineFile(nodeHost, scratchFile('m.yaml', text)),
  );
});

test.each([
  ['level: 7.2\nmemroy: 4G', 'line 2, field memroy'],
  ['cpus: 2\nmemory: lots', 'line 2, field memory'],
  ['level: 8.1', 'line 1, field level'],
  ['cpus: 0', 'cpus'],
  ['workloads:\n  - heap size=1G\n  - heap', 'line 3, field workloads.1'],
  ['tunables:\n  minfree: 99999', 'field tunables'],
  ['memory: [', 'line 1'],
  ['memory: 1G\nMemory: 2G', 'line 2: memory is given twice'],
  ['warmup: 9007199254740993', 'too large to be read exactly'],
  ['tunables: { maxpgahead: 1e19 }', 'too large to be read exactly'],
  ['pagingSpace: 1G\npagingSpaces: [{ name: hd6, size: 2G }]', 'not both'],
  ['classes: [{ name: a, limit: 5 }, { name: a, limit: 9 }]', 'field classes.1: a is given twice'],
  ['level: 7.2\n---\nmemory: 4G', 'line 2: a second document'],
])('the machine file %j is refused at %s', (text, place) => {
  expect(() => readMachineFile(nodeHost, scratchFile('m.yaml', text))).toThrow(place);
});

test('any machine file gives a machine or a plain error', () => {
  const key = fc.constantFrom(
    'base',
    'level',
    'memory',
    'cpus',
    'kernel',
    'pagingSpace',
    'pagingSpaces',
    'files',
    'workloads',
    'tunables',
    'sample',
    'x',
  );
  const value = fc.oneof(
    fc.constantFrom(
      '1G',
      '7.1',
      '0',
      '-1',
      '[]',
      '{}',
      '~',
      '*a',
      '[{name: a, size: b}]',
      '[{path: a, size: 1}]',
      '{a: 1}',
      'ibm-minfree',
    ),
    fc.string(),
  );
  const path = scratchFile('m.yaml', '');
  fc.assert(
    fc.property(fc.array(fc.tuple(key, value), { maxLength: 4 }), (entries) => {
      writeFileSync(path, entries.map((entry) => entry.join(': ')).join('\n'));
      try {
        expect(readMachineFile(nodeHost, path).cpus).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
        expect(error.message).not.toMatch(NO_TRACE);
      }
    }),
    { numRuns: 300 },
  );
});
