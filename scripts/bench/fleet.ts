// A fleet of recordings, sizing, and what-ifs whose truth is known.
import { spawnSync } from 'node:child_process';
import { linkSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Replay } from '../../src/analysis/replay/replay.ts';
import type { Row } from '../../src/analysis/replay/row.ts';
import { mean } from '../../src/base/numbers.ts';
import { lines, table } from '../../src/base/text.ts';
import { PROGRAM, report, runAixsim, timeProgram } from './timing.ts';

const HOSTS = 100;
const DATABASE = 'sim start database size=6G users=12 touch=100; sim start reader size=40G rate=2M every=1';

const record = (machine: string[], commands: string, seconds: number, count: number): string =>
  runAixsim([
    ...machine,
    '-c',
    `{ ${commands}; } >/dev/null; nmon -tF /tmp/day -s ${seconds} -c ${count}; wait; cat /tmp/day`,
  ]).stdout;

function writeFleet(folder: string, day: string, files: number): string {
  const fleet = join(folder, `fleet${files}`);
  const pathOf = (index: number): string => join(fleet, `${index}.nmon`);
  mkdirSync(fleet);
  for (let index = 0; index < files; index++) {
    if (index < HOSTS) writeFileSync(pathOf(index), day.replace(/^AAA,host,.*/m, `AAA,host,lpar${index}`));
    else linkSync(pathOf(index % HOSTS), pathOf(index));
  }
  return fleet;
}

function writeHost(folder: string, day: string, log: string, each: number): string {
  const host = join(folder, `host${each}`);
  mkdirSync(host);
  for (let index = 0; index < each; index++) {
    writeFileSync(join(host, `${index}.nmon`), day);
    writeFileSync(join(host, `${index}.txt`), log);
  }
  return host;
}

export function benchFleet(folder: string): void {
  const machine = join(folder, 'fleet.yaml');
  writeFileSync(machine, 'level: 7.1\nmemory: 16G\ncpus: 8\nsample: 16\nsystem: bare');
  const day = record(['--machine', machine], DATABASE, 300, 288);
  const [some, many] = [500, 5000].map((files) => writeFleet(folder, day, files));
  const [few, all] = [some, many].map((fleet) => runAixsim(['advise', fleet]));
  if (spawnSync('taskset', ['-c', '0,1', 'true']).status === 0) {
    const [one, two] = ['0', '0,1'].map((cores) =>
      timeProgram('taskset', ['-c', cores, process.execPath, PROGRAM, 'advise', some]),
    );
    report('advise on 500 recordings: one core / two', one / two, 'x', 1.6, true);
  } else console.log('  one core / two needs taskset and two cores');
  report('advise on 500 recordings', few.megabytes, 'MB', 400);
  report('advise on 5,000 / on 500', all.time / few.time, 'x', 11);
  report('advise on 5,000 recordings', all.megabytes, 'MB');
  const log = runAixsim(['--machine', machine, '-c', 'lparstat -i; vmo -F -L; vmstat -v; ps gv; vmstat 5 600']).stdout;
  const [ten, hundred] = [10, 100].map((each) => runAixsim(['advise', writeHost(folder, day, log, each)]));
  report('one host with 100 recordings and 100 logs / with 10 and 10', hundred.time / ten.time, 'x', 10);
  const [sizing, replaying] = ['size', 'replay'].map((command) => runAixsim([command, join(some, '0.nmon')]));
  report('size / replay', sizing.time / replaying.time, 'x', 10);
}

const sized = (level: string, memory: string): string[] => [
  '--level',
  level,
  '--memory',
  memory,
  '--paging-space',
  '4G',
];
const WORK = 'sim start database size=1500M users=6 touch=700; sim start backup rate=20M';
const OVERCOMMITTED = 'sim start heap size=2200M touch=3000 threads=8; sim start backup rate=5M';
const REREADING = 'sim start heap size=1100M touch=3000; sim start reader size=1200M rate=40M';

/** Each: its name, the machine and its work, the what-if's flags, and the same change made for real. */
const WHAT_IFS: [string, string[], string, string[], string[], string][] = [
  ['healthy, 4G to 6G', sized('7.1', '4G'), WORK, ['--memory', '6G'], sized('7.1', '6G'), ':'],
  ['healthy, 4G to 3.5G', sized('7.1', '4G'), WORK, ['--memory', '3584M'], sized('7.1', '3584M'), ':'],
  ['healthy, 4G to 2.5G', sized('7.1', '4G'), WORK, ['--memory', '2560M'], sized('7.1', '2560M'), ':'],
  [
    'healthy, maxclient%=10',
    sized('7.1', '4G'),
    WORK,
    ['--set', 'maxclient%=10'],
    sized('7.1', '4G'),
    'vmo -y -o maxclient%=10',
  ],
  ['re-reading, 2G to 3.5G', sized('5.3', '2G'), REREADING, ['--memory', '3584M'], sized('5.3', '3584M'), ':'],
  ['paging, 3G to 4G', sized('7.1', '3G'), OVERCOMMITTED, ['--memory', '4G'], sized('7.1', '4G'), ':'],
  [
    'paging, lru_file_repage=0',
    sized('5.3', '2G'),
    REREADING,
    ['--set', 'lru_file_repage=0'],
    sized('5.3', '2G'),
    'vmo -o lru_file_repage=0',
  ],
];

/** Predicts a change from a simulated machine's recording alone, then makes it. */
export function benchWhatIfs(folder: string): void {
  const path = join(folder, 'what-if.nmon');
  const replayOf = (machine: string[], commands: string, flags: string[]): Replay => {
    writeFileSync(path, record(machine, `${commands}; sleep 300`, 60, 20));
    return JSON.parse(runAixsim(['replay', path, '--json', ...flags]).stdout);
  };
  const rows = WHAT_IFS.map(([name, machine, work, flags, changed, change]) => {
    const [predicted, real] = [replayOf(machine, work, flags), replayOf(changed, `${change}; ${work}`, [])];
    const pair = (figure: keyof Row): string[] =>
      [
        predicted.intervals.map(({ simulated }) => simulated[figure]),
        real.intervals.map(({ recorded }) => recorded[figure]),
      ].map((values) => mean(values.slice(10)).toFixed(figure === 'numperm' ? 1 : 0));
    return [name, predicted.explained ? 'yes' : 'no', ...(['numperm', 'fr', 'po'] as const).flatMap(pair)];
  });
  const heading = ['predicted, real', 'explained', 'numperm', '', 'fr', '', 'po', ''];
  console.log(lines(table([heading, ...rows]).map((line) => `  ${line}`)));
}
