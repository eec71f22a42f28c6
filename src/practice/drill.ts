// A drill under way: its sick machine, and the command that coaches and grades.
import { messageOf, UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { parseChoice } from '../base/sizes.ts';
import { json, lines, printable, wrap } from '../base/text.ts';
import type { Command, Context } from '../commands/command.ts';
import { misuse } from '../commands/flags.ts';
import { FINDING_IDS } from '../diagnosis/certainty.ts';
import { explainPartition } from '../partition/measure.ts';
import { Partition } from '../partition/partition.ts';
import { Session } from '../shell/session.ts';
import { newInstallation } from '../store/installation.ts';
import { recordPass } from '../store/progress.ts';
import { breaches, budgetWords } from './budget.ts';
import { changesBetween } from './changes.ts';
import { causeLines, changeLines, needlessAmong } from './debrief.ts';
import { noDrill } from './drill-command.ts';
import type { Drill } from './drill-file.ts';
import { type Assessment, assess, type Duty, dutyOf, goalWords, verdictTable } from './grading.ts';
import { harmsOf } from './harm.ts';

export interface DrillUnderWay extends Command {
  drill: Drill;
  seed: number;
}

export interface Attempt {
  partition: Partition;
  /** It grades the machine of the shell that runs it. */
  command: Command;
  brief: string[];
}

const prose = (text: string): string[] =>
  printable(text)
    .trim()
    .split(/\n\s*\n|\n/)
    .flatMap((paragraph) => wrap(paragraph));

function briefOf(drill: Drill): string[] {
  const { title, difficulty, ticket, budget } = drill;
  const goal = budget?.changes === undefined ? [] : wrap(goalWords(drill));
  return [
    `Ticket: ${printable(title)} (${difficulty})`,
    '',
    ...prose(ticket),
    ...(budget ? ['', ...goal, ...wrap(budgetWords(budget))] : []),
    '',
    'drill check grades your fix. There is also drill hint, answer, brief, solution.',
  ];
}

function dutiesOf(drill: Drill, { machine }: Partition): Duty[] {
  const all = [...machine.workloads, ...machine.formerWorkloads];
  for (const [index, { of }] of drill.check.goals.entries())
    if (of !== undefined && !all.some(({ name }) => name === of))
      throw drill.error(['check', 'goals', index], 'no workload of that name has run by the end of the setup');
  return Object.keys(drill.check.mustRun).map((name) => {
    const workload = all.find((candidate) => candidate.name === name);
    if (!workload) throw drill.error(['check', 'mustRun', name], 'no workload of that name is running after the setup');
    return dutyOf(machine, workload);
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

class Coach {
  private readonly drill: Drill;
  private readonly untouched: Partition;
  private readonly duties: Duty[];
  private before: Assessment | undefined;
  private hintsGiven = 0;
  private sawSolution = false;
  /** Only the first answer counts. */
  private diagnosed: boolean | undefined;

  constructor(drill: Drill, untouched: Partition) {
    this.drill = drill;
    this.untouched = untouched;
    this.duties = dutiesOf(drill, untouched);
  }

  private async grade({ partition, signal, shell }: Context) {
    const { drill, untouched, duties } = this;
    const run = (subject: Partition, part?: number): Promise<Assessment> =>
      assess(
        drill,
        duties,
        subject,
        signal,
        (share) => part === undefined || shell.progress('checking', (part + share) / 2),
      );
    this.before ??= await run(untouched, 0);
    const { before } = this;
    const after = await run(partition, 1);
    const changes = changesBetween(untouched, partition);
    const isCured = ({ lines: goals }: Assessment): boolean => goals.every(({ met }) => met);
    const harms = harmsOf(drill, before, after);
    const broken = drill.budget ? breaches(drill.budget, untouched, partition, changes) : [];
    const passed = isCured(after) && harms.length === 0 && broken.length === 0;
    const passes = async (copy: Partition): Promise<boolean> => {
      const other = await run(copy);
      return isCured(other) && harmsOf(drill, before, other).length === 0;
    };
    const needless = passed && drill.budget ? await needlessAmong(changes, untouched, partition, passes, signal) : [];
    return { before, after, changes, harms, broken, needless, passed, cured: isCured(after) };
  }

  private report({
    before,
    after,
    changes,
    harms,
    broken,
    needless,
    passed,
  }: Awaited<ReturnType<Coach['grade']>>): string {
    const { check, budget, solution } = this.drill;
    const missed = after.lines.filter(({ met }) => !met).map(({ label }) => label);
    const debrief = [
      ...prose(`The cause: ${solution.why}`),
      ...causeLines(this.untouched),
      ...changeLines(changes, needless, budget?.par),
      '',
    ];
    const faults = [
      ...(missed.length > 0 ? [`Still wrong: ${missed.join('; ')}.`] : []),
      ...harms.map(({ words }) => `Harm: ${words}.`),
      ...broken.map((breach) => `Over budget: ${breach}.`),
      `For help, ${this.hintsGiven < this.drill.hints.length ? 'drill hint' : 'drill solution'} or sim why. A change that you put back does not count.`,
    ];
    return lines([
      `A copy of the machine ${check.reboot ? 'rebooted, ' : ''}ran ${check.settle} s, and was then measured for ${check.seconds} s.`,
      '',
      verdictTable(before.lines, after.lines),
      ...(passed ? (budget ? debrief : []) : faults.flatMap((fault) => wrap(fault))),
      passed ? 'PASS' : 'FAIL',
    ]);
  }

  async check(context: Context, asJson: boolean): Promise<number> {
    const grade = await context.hold(this.grade(context)).finally(() => context.shell.progress('checking', undefined));
    const { passed, cured, harms, changes, needless, broken, after } = grade;
    const par = this.drill.budget?.par ?? null;
    const described = (some: typeof changes): string[] => some.map(({ description }) => description);
    const result = {
      ...{
        passed,
        cured,
        harmed: harms.map(({ name }) => name),
        changes: changes.length,
        par,
        needless: described(needless),
      },
      ...{ changed: described(changes), overBudget: broken },
      goals: after.lines.map(({ label, value = null, met }, index) => ({
        label,
        before: grade.before.lines[index].value ?? null,
        value,
        met,
      })),
    };
    await context.out(asJson ? json(result) : this.report(grade));
    if (!passed) return 1;
    const unaided = this.hintsGiven === 0 && !this.sawSolution && !context.partition.consulted;
    await context
      .hold(
        recordPass(context.partition.host, this.drill.id, {
          atPar: changes.length <= (par ?? -1),
          diagnosed: this.diagnosed === true,
          unaided,
        }),
      )
      .catch((error) => context.err(`drill: the pass was not recorded: ${messageOf(error)}\n`));
    return 0;
  }

  answer(word: string): string[] {
    const id = parseChoice(word, 'answer', FINDING_IDS);
    const causes =
      this.drill.cause ??
      explainPartition(this.untouched)
        .findings.slice(0, 1)
        .map((finding) => finding.id);
    const isRight = causes.includes(id);
    const counts = this.diagnosed === undefined && !this.sawSolution;
    this.diagnosed ??= isRight && counts;
    return wrap(
      isRight
        ? `Yes: ${id}.${counts ? '' : ' Only a first answer, given before the solution, goes into your progress.'} drill check grades your fix.`
        : `No, ${id} is not the cause. Look again, or try drill hint.`,
    );
  }

  hint(): string[] {
    const { hints } = this.drill;
    if (this.hintsGiven === hints.length) return ['There are no more hints; drill solution shows a fix.'];
    return prose(`Hint ${this.hintsGiven + 1} of ${hints.length}: ${hints[this.hintsGiven++]}`);
  }

  solution(): string[] {
    const { solution: right, wrong, budget } = this.drill;
    this.sawSolution = true;
    const commands = printable(right.commands).trim().split('\n');
    return [
      ...commands.map((line) => `  ${line}`),
      '',
      ...prose(right.why),
      ...(budget ? ['', ...causeLines(this.untouched)] : []),
      ...(wrong ? ['', ...prose(`A tempting wrong fix is "${wrong.commands.trim()}". ${wrong.why}`)] : []),
    ];
  }

  run(context: Context): Promise<unknown> {
    const [action, word, ...rest] = context.args;
    if (context.partition.profile !== undefined) throw new UserError("profile load has replaced the drill's machine");
    if (action === 'check' && rest.length === 0 && (word ?? '--json') === '--json')
      return this.check(context, word !== undefined);
    if (action === 'answer' && word === undefined)
      throw new UserError(wrap(`answer takes one of ${FINDING_IDS.join(', ')}`).join('\n'));
    if (action === 'answer' && rest.length === 0) return context.out(lines(this.answer(word)));
    if (word !== undefined) throw misuse(context, 'give one action');
    if (action === 'brief') return context.out(lines(briefOf(this.drill)));
    if (action === 'hint' || action === 'solution') return context.out(lines(this[action]()));
    throw misuse(context, 'give one action');
  }
}

export async function startDrill(host: Host, drill: Drill, seed: number, signal: AbortSignal): Promise<Attempt> {
  const partition = await sickMachine(host, drill, seed, signal);
  const coach = new Coach(drill, partition.copy());
  const command: DrillUnderWay = { ...noDrill, drill, seed, run: async (context) => coach.run(context) };
  return { partition, command, brief: briefOf(drill) };
}
