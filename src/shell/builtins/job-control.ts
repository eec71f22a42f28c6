// jobs, kill, wait, fg and sleep.
import { UserError } from '../../base/errors.ts';
import { Interrupted } from '../../base/interrupt.ts';
import { AIX_SIGNALS, SIGHUP, SIGINT, SIGKILL, SIGTERM } from '../../base/signals.ts';
import { parseNumber } from '../../base/sizes.ts';
import { lines, lookup, right } from '../../base/text.ts';
import { misuse, notSimulated, parseCall } from '../../commands/flags.ts';
import { findProcesses } from '../../commands/reports/process-rows.ts';
import { killProcess } from '../../machine/processes/lifecycle.ts';
import { ownerOf } from '../../partition/users.ts';
import { type Builtin, builtin, type ShellContext } from '../environment.ts';
import { describeJob } from '../jobs.ts';
import { runTrap, SIGNAL_NAMES } from '../traps.ts';

const SIGNALS: Record<string, number> = { 0: 0, HUP: SIGHUP, INT: SIGINT, QUIT: 3, KILL: SIGKILL, TERM: SIGTERM };
export const LONGEST_SLEEP = 366 * 86_400;

function parseSignal(name: string): number {
  const signal =
    lookup(SIGNALS, name.toUpperCase().replace(/^SIG/, '')) ??
    Object.values(SIGNALS).find((number) => String(number) === name);
  if (signal === undefined) throw notSimulated(`the signal ${name}`);
  return signal;
}

/** A name gives its number. A number, or the status of a job that the signal ended, gives its name. */
function translateSignal(word: string): string {
  const given = /^\d+$/.test(word) ? Number(word) % 128 : word.toUpperCase().replace(/^SIG/, '');
  const signal = [{ name: 'EXIT', number: 0 }, ...AIX_SIGNALS].find(({ name, number }) =>
    [name, number].includes(given),
  );
  if (!signal) throw new UserError(`${word}: unknown signal name`);
  return signal.name === given ? String(signal.number) : signal.name;
}

const listSignals = (words: string[]): string[] =>
  words.length ? words.map(translateSignal) : AIX_SIGNALS.map(({ name, number }) => `${right(number, 2)}) ${name}`);

async function kill(context: ShellContext): Promise<void> {
  const { jobs } = context.env.session;
  const args = [...context.args];
  if (args[0] === '-l') return context.out(lines(listSignals(args.slice(1))));
  if (args[0] === '-s') args.splice(0, 2, `-${args[1]}`);
  const signal = args[0]?.startsWith('-') ? parseSignal(args.shift()?.slice(1) ?? '') : SIGTERM;
  if (args.length === 0) throw misuse(context, 'A job or a process ID is required.');
  for (const word of args) {
    const { env } = context;
    if (signal && word === String(env.session.pid)) {
      if (!env.state.traps.has(SIGNAL_NAMES[signal])) throw notSimulated('killing the shell');
      await runTrap(env, SIGNAL_NAMES[signal], 0);
      continue;
    }
    const job = jobs.find(word);
    if (job && job.status === undefined) {
      if (signal) job.controller.abort(new Interrupted(signal));
      if (signal) await jobs.wait([job], context.signal);
      continue;
    }
    if (word.startsWith('%')) throw new UserError(`${word}: no such job`);
    const [process] = findProcesses(context.m, [word]);
    if (signal && process.role !== 'workload') throw notSimulated(`killing ${process.name}`);
    if (context.user !== 'root' && context.user !== ownerOf(process))
      throw new UserError(`${word}: Operation not permitted.`);
    if (signal) killProcess(context.m, process, signal, `killed by signal ${signal}`);
  }
}

async function wait({ env, args, signal, jobPid }: ShellContext): Promise<number> {
  const { jobs } = env.session;
  const stray = args.find((word) => !/^(%|\d+$)/.test(word));
  if (stray !== undefined) throw new UserError(`${stray}: not a job or a process ID`);
  const named = args.map((word) => jobs.find(word));
  const own = jobs.running.filter((job) => job.parent === jobPid);
  await jobs.wait(args.length ? named.flatMap((job) => job ?? []) : own, signal);
  return args.length ? (named.at(-1)?.status ?? 127) : 0;
}

async function fg(context: ShellContext): Promise<number | undefined> {
  const { env, signal, out } = context;
  const [word = '%'] = parseCall(context, '', '', 0, 1).operands;
  const job = env.session.jobs.find(word);
  if (!job) throw new UserError(`${word}: no such job`);
  await out(`${job.text}\n`);
  try {
    await env.session.jobs.wait([job], signal);
  } finally {
    if (job.status === undefined) job.controller.abort(signal.reason);
    job.reported = true;
  }
  return job.status;
}

export const JOB_CONTROL: Builtin[] = [
  builtin('jobs', '[-l|-p]', 'list background jobs', (context) => {
    const flags = parseCall(context, 'lp', 'n');
    const listed = context.env.session.jobs.report(false);
    return context.out(
      lines(listed.map((job) => (flags.has('p') ? String(job.pid) : describeJob(job, flags.has('l'))))),
    );
  }),
  builtin('kill', '[-Signal] %Job|Pid... | -l [Signal...]', 'end a job or a workload', kill),
  builtin('wait', '[%Job|Pid...]', 'wait for background jobs', wait),
  builtin('fg', '[%Job]', 'wait for a job, so that Ctrl-C reaches it', fg),
  builtin('sleep', 'Seconds', 'let simulated time pass', (context) =>
    context.partition.clock.sleep(
      parseNumber(parseCall(context, '', '', 1).operands[0], 'seconds', 0, LONGEST_SLEEP),
      context.signal,
    ),
  ),
];
