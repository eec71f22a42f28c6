// How long a drill takes to open and to grade, against an older release: OLDER=path/to/dist/aixsim.js.
import { spawnSync } from 'node:child_process';
import { nodeHost } from '../../src/node/host.ts';
import { readDrill } from '../../src/practice/drill-file.ts';
import { median, PROGRAM, report } from './timing.ts';

const RUNS = Number(process.env.RUNS ?? 3);
const REPORT_CPU = 'data:text/javascript,process.on("exit",()=>console.error(process.cpuUsage().user))';

function run(program: string, args: string[]): { stdout: string; seconds: number } {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_CPU, program, 'drill', ...args], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${program} drill ${args.join(' ')} failed: ${stdout}${stderr}`);
  return { stdout, seconds: Number(stderr.trim().split('\n').at(-1)) / 1e6 };
}

/** The CPU seconds of opening a drill, and of curing it and passing its first check. The two builds take turns. */
function timesOf(programs: string[], name: string): { open: number; check: number }[] {
  const cure = `${readDrill(nodeHost, name, 1).solution.commands}\ndrill check`;
  const [open, whole] = [':', cure].map((script) => {
    const runs = Array.from({ length: RUNS }, () =>
      programs.map((program) => run(program, [name, '--seed', '1', '-c', script]).seconds),
    );
    return programs.map((_, index) => Math.min(...runs.map((times) => times[index])));
  });
  return programs.map((_, index) => ({ open: open[index], check: whole[index] - open[index] }));
}

export function benchDrillTimes(): void {
  const older = process.env.OLDER;
  if (!older) {
    console.log('  skipped: OLDER must name the dist/aixsim.js of release 0.2.0');
    return;
  }
  const drills: { name: string }[] = JSON.parse(run(older, ['list', '--json']).stdout);
  const ratios = drills.map(({ name }) => {
    const [now, then] = timesOf([PROGRAM, older], name);
    const pair = (step: 'open' | 'check'): string => `${step} ${now[step].toFixed(2)} s, was ${then[step].toFixed(2)}`;
    console.log(`  ${name.padEnd(26)}${pair('open')}; ${pair('check')}`);
    return { open: now.open / then.open, check: now.check / then.check };
  });
  for (const step of ['open', 'check'] as const) {
    const all = ratios.map((ratio) => ratio[step]);
    report(`${step}, against the older release: median drill`, median(all), 'x', 1.5);
    report(`${step}, against the older release: worst drill`, Math.max(...all), 'x', 1.5);
  }
}
