// Start-up, the shims, and the interactive shell.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasTerminal, openTerminal } from '../testing/terminal.ts';
import { median, PROGRAM, ratio, report, runAixsim, timeNode, timeProgram } from './timing.ts';

const PROMPT = /^#\n.*[ |]AIX /m;

export async function benchStart(folder: string): Promise<void> {
  report(
    "aixsim -c 'vmo -a' / node -e 0",
    ratio(21, () => timeProgram(process.execPath, [PROGRAM, '-c', 'vmo -a']), timeNode),
    'x',
    3,
  );
  for (const [options, goal] of [
    [['--level', '7.2'], 4],
    [['--machine', 'aix7-large'], 14],
  ] as const) {
    const start = (): number => timeProgram(process.execPath, [PROGRAM, ...options, '-c', 'vmo -a']);
    report(`the same with ${options.join(' ')}`, ratio(11, start, timeNode), 'x', goal);
  }
  runAixsim(['shims', join(folder, 'bin')]);
  const server = spawn(process.execPath, [PROGRAM, 'serve']);
  await once(server.stdout, 'data');
  report(
    'one shim call / node -e 0',
    ratio(21, () => timeProgram(join(folder, 'bin', 'vmo'), ['-a']), timeNode),
    'x',
    2,
  );
  server.kill();
  await once(server, 'exit');
}

export function benchSandbox(): void {
  const under = (flags: string[], script: string) => (): number =>
    timeProgram(process.execPath, [PROGRAM, '--memory', '1G', 'exec', ...flags, '--', 'ksh', '-c', script]);
  const added = (): number => under(['--sandbox'], ':')() - under([], ':')();
  report('what the sandbox adds to a start / node -e 0', ratio(15, added, timeNode), 'x', 1);
  for (const call of ['grep -q root /etc/passwd', 'awk END{} /etc/passwd']) {
    const loop = `i=0; while ((i++ < 1000)); do ${call.replace('END{}', "'END{}'")}; done`;
    report(
      `1,000 calls of ${call.split(' ')[0]}, inside / outside`,
      ratio(3, under(['--sandbox'], loop), under([], loop)),
      'x',
      3,
    );
  }
}

/** Clock ticks of CPU time, a hundred to the second. */
function cpuTicks(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ');
  return Number(fields[13]) + Number(fields[14]);
}

async function echoTimes(columns: number, rows: number): Promise<number[]> {
  const terminal = openTerminal(['--machine', 'ibm-maxperm', '--speed', 'max'], { columns, rows });
  await terminal.until(PROMPT);
  terminal.type('dashboard\r');
  await terminal.until(/@ hand/);
  const times: number[] = [];
  for (let count = 1; count <= 60; count++) {
    await sleep(70);
    const start = performance.now();
    terminal.type('x');
    await terminal.until(() => terminal.beforeCursor() === `# ${'x'.repeat(count)}`);
    times.push(performance.now() - start);
  }
  terminal.type('\x15\x04');
  await terminal.exited;
  return times.sort((a, b) => a - b);
}

/** Each key changes the screen, or moves the cursor. */
const KEY_CASES: [label: string, command: string, ready: RegExp, keys: string[], leave: string][] = [
  ['editing at the prompt', 'dashboard\rabc', /@ hand/, ['\x01', '\x05', '\x7f', 'c'], '\x15'],
  ['vi', 'vi /etc/tunables/nextboot\r', /^~$/m, ['$', '0'], ':q\r'],
  ['topas', 'topas\r', /Topas Monitor/, ['h'], 'q'],
  ['nmon', 'nmon\r', /topas_nmon/, ['m'], 'q'],
];

async function benchKeys(): Promise<void> {
  for (const [label, command, ready, keys, leave] of KEY_CASES) {
    const terminal = openTerminal(['--machine', 'ibm-maxperm', '--speed', 'max'], { columns: 200, rows: 50 });
    await terminal.until(PROMPT);
    terminal.type(command);
    await terminal.until(ready);
    // Figures change by themselves, so a monitor's answer is a change of heading.
    const words = (): string =>
      keys.length > 1 ? terminal.beforeCursor() : String(/HELP|Topas Monitor/.test(terminal.screen()));
    const times: number[] = [];
    for (let count = 0; count < 60; count++) {
      await sleep(70);
      const [before, start] = [words(), performance.now()];
      terminal.type(keys[count % keys.length]);
      await terminal.until(() => words() !== before);
      times.push(performance.now() - start);
    }
    terminal.type(leave);
    await terminal.until(PROMPT);
    terminal.type('\x04');
    await terminal.exited;
    report(`keys at max speed, ${label}: 95th centile`, times.sort((a, b) => a - b)[56], 'ms', 50);
  }
}

export async function benchTerminal(): Promise<void> {
  if (!hasTerminal) return console.log("  skipped: util-linux's script is absent");
  const [prompts, nodes]: number[][] = [[], []];
  for (let run = 0; run < 7; run++) {
    const start = performance.now();
    const terminal = openTerminal([]);
    await terminal.until(PROMPT);
    prompts.push(performance.now() - start);
    if (run === 6) {
      await sleep(3000);
      const before = cpuTicks(terminal.pid());
      await sleep(10_000);
      report('an idle shell, share of a core', (cpuTicks(terminal.pid()) - before) / 10, '%', 3);
    }
    terminal.type('\x04');
    await terminal.exited;
    nodes.push(timeNode());
  }
  report('the interactive prompt / node -e 0', median(prompts) / median(nodes), 'x', 8);
  for (const [columns, rows] of [
    [80, 24],
    [200, 50],
  ]) {
    const times = await echoTimes(columns, rows);
    report(`echo at max speed, dashboard ${columns}x${rows}: median`, median(times), 'ms', 50);
    report(`echo at max speed, dashboard ${columns}x${rows}: 95th centile`, times[56], 'ms', 50);
  }
  await benchKeys();
}
