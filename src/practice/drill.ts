// A drill under way: its sick machine, and the command that coaches and grades.
import { messageOf, UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { lines, printable, wrap } from '../base/text.ts';
import type { Command, Context } from '../commands/command.ts';
import { misuse } from '../commands/flags.ts';
import { Partition } from '../partition/partition.ts';
import { Session } from '../shell/session.ts';
import { newInstallation } from '../store/installation.ts';
import { recordPass } from '../store/progress.ts';
import { breaches, budgetWords } from './budget.ts';
import { causeLines, changeLines } from './debrief.ts';
import { DRILL_ACTIONS, noDrill } from './drill-command.ts';
import type { Drill } from './drill-file.ts';
import { assess, type Duty, dutyOf, type Line, verdictTable } from './grading.ts';

export interface Attempt {
  partition: Partition;
  command: Command;
  brief: string[];
}

const prose = (text: string): string[] =>
  printable(text)
    .trim()
    .split(/\n\s*\n|\n/)
    .flatMap((paragraph) => wrap(paragraph));

function briefOf({ title, difficulty, ticket, budget }: Drill): string[] {
  const heading = `Ticket: ${printable(title)} (${difficulty})`;
  return [
    heading,
    '',
    ...prose(ticket),
    ...(budget ? ['', ...wrap(budgetWords(budget))] : []),
    '',
    'drill check grades your fix. There is also drill hint, brief and solution.',
  ];
}

function dutiesOf(drill: Drill, partition: Partition): Duty[] {
  return Object.keys(drill.check.mustRun).map((name) => {
    const workload = partition.machine.workloads.find((candidate) => candidate.name === name);
    if (!workload) throw drill.error(['check', 'mustRun', name], 'no workload of that name is running after the setup');
    return dutyOf(partition.machine, workload);
  });
}

async function sickMachine(host: Host, drill: Drill, seed: number, signal: AbortSignal): Promise<Partition> {
  let partition: Partition;
  try {
    partition = await Partition.boot(host, newInstallation(drill.machine), seed, signal);
  } catch (error) {
    signal.throwIfAborted();
    throw drill.error(['machine'], messageOf(error));
  }
  const session = new Session(partition, { rehearsal: true });
  const { status, stderr } = await session.run(`set -e\n${drill.setup}`, signal);
  await session.close();
  signal.throwIfAborted();
  if (status !== 0) throw drill.error(['setup'], stderr.trim() || `it ended with status ${status}`);
  return partition;
}

export async function startDrill(host: Host, drill: Drill, seed: number, signal: AbortSignal): Promise<Attempt> {
  const partition = await sickMachine(host, drill, seed, signal);
  const untouched = partition.copy();
  const duties = dutiesOf(drill, untouched);
  let before: Line[] | undefined;
  let hintsGiven = 0;

  async function debrief({ signal }: Context): Promise<string[]> {
    const passes = async (copy: Partition): Promise<boolean> =>
      (await assess(drill, duties, copy, signal, () => {})).every(({ met }) => met);
    const changes = await changeLines(untouched, partition, passes, signal);
    return [...prose(`The cause: ${drill.solution.why}`), ...causeLines(untouched), ...changes];
  }

  async function check(context: Context): Promise<number> {
    const run = (subject: Partition, part: number): Promise<Line[]> =>
      assess(drill, duties, subject, context.signal, (share) => context.shell.progress('checking', (part + share) / 2));
    const both = async (): Promise<Line[][]> => {
      before ??= await run(untouched, 0);
      return [before, await run(partition, 1)];
    };
    const [sick, now] = await context.hold(both()).finally(() => context.shell.progress('checking', undefined));
    const broken = drill.budget ? breaches(drill.budget, untouched, partition) : [];
    const passed = broken.length === 0 && now.every((line) => line.met);
    const { reboot, settle, seconds } = drill.check;
    await context.out(
      `A copy of the machine ${reboot ? 'rebooted, ' : ''}ran ${settle} s, and was then measured for ${seconds} s.\n\n`,
    );
    const over = lines(broken.flatMap((breach) => wrap(`Over budget: ${breach}.`)));
    const told = passed && drill.budget ? lines([...(await context.hold(debrief(context))), '']) : '';
    await context.out(`${verdictTable(sick, now)}\n${over}${told}${passed ? 'PASS' : 'FAIL'}\n`);
    if (passed)
      await context
        .hold(recordPass(host, drill.id))
        .catch((error) => context.err(`drill: the pass was not recorded: ${messageOf(error)}\n`));
    return passed ? 0 : 1;
  }

  function hint(): string[] {
    if (hintsGiven === drill.hints.length) return ['There are no more hints; drill solution shows a fix.'];
    return prose(`Hint ${hintsGiven + 1} of ${drill.hints.length}: ${drill.hints[hintsGiven++]}`);
  }

  function solution(): string[] {
    const { solution: right, wrong } = drill;
    const commands = printable(right.commands)
      .trim()
      .split('\n')
      .map((line) => `  ${line}`);
    return [
      ...commands,
      '',
      ...prose(right.why),
      ...(drill.budget ? ['', ...causeLines(untouched)] : []),
      ...(wrong ? ['', ...prose(`A tempting wrong fix is "${wrong.commands.trim()}". ${wrong.why}`)] : []),
    ];
  }

  async function run(context: Context): Promise<unknown> {
    const action = DRILL_ACTIONS.find((name) => name === context.args.join(' '));
    if (!action) throw misuse(context, 'give one action');
    if (partition.profile !== undefined) throw new UserError("profile load has replaced the drill's machine");
    return action === 'check'
      ? check(context)
      : context.out(lines({ brief: () => briefOf(drill), hint, solution }[action]()));
  }

  return { partition, command: { ...noDrill, run }, brief: briefOf(drill) };
}
