// Long traces and recordings.
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Replay } from '../../src/analysis/replay/replay.ts';
import { mean } from '../../src/base/numbers.ts';
import { below, seeded } from '../../src/base/random.ts';
import { MB } from '../../src/base/sizes.ts';
import { lines } from '../../src/base/text.ts';
import { report, runAixsim } from './timing.ts';

function writeTrace(path: string, accesses: number): void {
  const random = seeded(1);
  const page = (): number => 7919 * below(random, below(random, 20) ? 20_000 : 200_000);
  writeFileSync(path, '');
  for (let done = 0; done < accesses; done += 100_000)
    appendFileSync(path, lines(Array.from({ length: 100_000 }, () => String(page()))));
}

export function benchTraces(folder: string): void {
  const [short, long] = [1e6, 1e7].map((accesses) => {
    writeTrace(join(folder, 'trace'), accesses);
    return runAixsim(['lab', 'compare', '--frames', '30000', '--trace', join(folder, 'trace')]);
  });
  report('ten million accesses / one million, six policies', long.time / short.time, 'x', 12);
  report('ten million accesses', long.time / 1000, 's');
  report('ten million accesses', long.megabytes, 'MB');
}

/** Repeats a day's snapshots under new numbers, each with the disk and process rows that a full recording has. */
function writeRecording(path: string, day: string, bytes: number): void {
  const [heading, ...snapshots] = day.split(/^(?=ZZZZ)/m);
  const others = `DISKBUSY,T0000${',0.0'.repeat(64)}\n${'TOP,1234567,T0000,0.1,0.1,0.0,1,1024,1024,0,1024,0,0,0,a_long_program_name\n'.repeat(30)}`;
  writeFileSync(path, heading);
  for (let tag = 1; statSync(path).size < bytes; ) {
    appendFileSync(
      path,
      snapshots
        .map((snapshot) => (snapshot + others.replace('1234567', String(tag))).replace(/,T\d+/g, `,T${tag++}`))
        .join(''),
    );
  }
}

export function benchRecordings(folder: string): void {
  const [machine, dayPath, largePath] = ['day.yaml', 'day.nmon', 'large.nmon'].map((name) => join(folder, name));
  writeFileSync(
    machine,
    'level: 7.1\nmemory: 42G\ncpus: 28\nsample: 16\nworkloads:\n  - heap size=10G touch=1000 every=1\n  - reader size=80G rate=4M every=1',
  );
  const day = runAixsim(['--machine', machine, '-c', 'nmon -F /tmp/day -s 300 -c 288; wait; cat /tmp/day']).stdout;
  writeFileSync(dayPath, day);
  const [exact, sampled] = [['--exact'], []].map((flags) => runAixsim(['replay', dayPath, '--json', ...flags]));
  report('a day of 42 GiB replayed: exact / sampled', exact.time / sampled.time, 'x', 10, true);
  report('a day of 42 GiB replayed, sampled', sampled.time / 1000, 's');
  for (const name of ['numperm', 'fr', 'sr'] as const) {
    const [a, b] = [exact, sampled].map(({ stdout }) =>
      mean((JSON.parse(stdout) as Replay).intervals.map(({ simulated }) => simulated[name])),
    );
    report(`error of the sampled replay in mean ${name}`, Math.abs(b / a - 1) * 100, '%', 5);
  }
  const least = (...words: string[]): number => Math.min(...[1, 2, 3].map(() => runAixsim(words).time));
  report('advise on a day / starting up', least('advise', dayPath) / least('--version'), 'x');
  const [small, large] = [50, 500].map((megabytes) => {
    writeRecording(largePath, day, megabytes * MB);
    return runAixsim(['advise', largePath]);
  });
  report('advise on 500 MB / on 50 MB', large.time / small.time, 'x', 11);
  report('advise on 500 MB', large.megabytes, 'MB', 200);
}
