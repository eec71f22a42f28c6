// Timing, and running the built program.
import { spawnSync } from 'node:child_process';
import { packagePath } from '../../src/node/package-files.ts';

export const PROGRAM = packagePath('dist', 'aixsim.js');

export function report(label: string, value: number, unit: string, goal?: number, atLeast = false): void {
  const met = goal === undefined || (atLeast ? value >= goal : value <= goal);
  const verdict = goal === undefined ? '' : `goal ${atLeast ? '>=' : '<='} ${goal}${met ? '' : '  MISSED'}`;
  console.log(
    `  ${label.padEnd(50)}${value.toFixed(value < 100 ? 2 : 0).padStart(8)} ${unit.padEnd(3)} ${verdict}`.trimEnd(),
  );
}

function milliseconds(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** For work in this process: it leaves out the time in which the host ran something else. */
export function cpuMilliseconds(work: () => unknown): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The two take turns, so that a busy spell on the host slows both. */
export function ratio(runs: number, subject: () => number, baseline: () => number): number {
  const pairs = Array.from({ length: runs }, () => [subject(), baseline()]);
  return median(pairs.map(([time]) => time)) / median(pairs.map(([, time]) => time));
}

export function timeProgram(program: string, args: string[]): number {
  return milliseconds(() => {
    const { status, stderr } = spawnSync(program, args, { stdio: ['ignore', 'ignore', 'pipe'] });
    if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${stderr}`);
  });
}

export const timeNode = (): number => timeProgram(process.execPath, ['-e', '0']);

const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Runs aixsim, and returns what it printed, how long it took, and its peak memory in MB. */
export function runAixsim(args: string[]): { stdout: string; time: number; megabytes: number } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_MEMORY, PROGRAM, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`aixsim ${args.join(' ')} failed: ${stderr}`);
  return { stdout, time: performance.now() - start, megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024 };
}
