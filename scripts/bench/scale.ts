// Host memory for large machines and long runs, and the error of sampling.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { report, runAixsim } from './timing.ts';

const MEANS = `vmstat -I 1 300 | awk 'NR > 6 { a += $4; b += $5; c += $6; d += $10; e += $11 } END { print a, b, c, d, e }'`;

/**
 * A heap of half the memory, and a file twice its size that streams until lrud is at work. The rate is uneven on
 * purpose: at a whole number of read-aheads a second, every sample finds the free list at the same point in its swing.
 */
function fullUse(folder: string, gigabytes: number, machine: string, last = ':') {
  const path = join(folder, 'machine.yaml');
  const streams = gigabytes > 64 ? 32 : 1;
  const reader = `sim start reader size=${(2 * gigabytes) / streams}G rate=${gigabytes > 64 ? '1G' : '487M'};`;
  const load = `sim start heap size=${gigabytes / 2}G touch=100000 threads=${4 * streams}; ${reader.repeat(streams)}`;
  writeFileSync(path, `level: 7.3\nmemory: ${gigabytes}G\n${machine}`);
  const untilFull = `until [ $(vmstat -s | awk '/freed by/ { print $1 }') -gt ${gigabytes * 2 ** 16} ]; do sleep 10; done`;
  return runAixsim(['--machine', path, '-c', `${load} ${untilFull}; ${last}`]);
}

export function benchScale(folder: string): void {
  report('16 GiB in full use', fullUse(folder, 16, '').megabytes, 'MB', 400);
  const [exact, sampled] = ['', 'sample: 64'].map((line) => fullUse(folder, 64, line, MEANS));
  report('64 GiB exact, in full use', exact.megabytes, 'MB', 1024);
  const columns = ({ stdout }: typeof exact): number[] => stdout.split(' ').map(Number);
  const errors = columns(exact).map((value, index) => Math.abs(columns(sampled)[index] / value - 1) * 100);
  for (const [index, name] of ['avm', 'fre', 'fi', 'fr', 'sr'].entries())
    report(`64 GiB sampled 1 in 64: error in ${name}`, errors[index], '%', 5);
  report(
    '4 TiB and 512 CPUs, sampled, in full use',
    fullUse(folder, 4096, 'cpus: 512\ndisks: 128').megabytes,
    'MB',
    1024,
  );

  const peak = (commands: string): number => runAixsim(['--memory', '1G', '-c', commands]).megabytes;
  const busy = (seconds: number): number => peak(`sim start reader size=4G rate=100M; sleep ${seconds}`);
  report('memory after 3000 busy seconds / 300', busy(3000) / busy(300), 'x', 1.1);
  const watched = (days: number): number => peak(`vmstat 1 ${days * 86_400} > /dev/null`);
  report('memory after a week of vmstat 1 / a day', watched(7) / watched(1), 'x', 1.1);
}
