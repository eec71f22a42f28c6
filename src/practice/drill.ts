// A drill under way: its sick machine, and the command that coaches and grades.
import { messageOf, UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { json, lines, printable, wrap } from '../base/text.ts';
import type { Command, Context } from '../commands/command.ts';
import { misuse } from '../commands/flags.ts';
import { FINDING_IDS } from '../diagnosis/certainty.ts';
import { forgetChanges } from '../partition/history.ts';
import { explainPartition } from '../partition/measure.ts';
import { Partition } from '../partition/partition.ts';
import { Session } from '../shell/session.ts';
import { newInstallation } from '../store/installation.ts';
import { recordPass } from '../store/progress.ts';
import { answerList } from './answers.ts';
import { budgetWords } from './budget.ts';
import type { Change } from './changes.ts';
import { causeLines, changeLines, idleLines, needlessAmong } from './debrief.ts';
import { noDrill } from './drill-command.ts';
import type { Drill } from './drill-file.ts';
import { type Grade, Grader } from './grader.ts';
import { goalWords, verdictTable } from './grading.ts';
import { type Help, isUnaided, noHelp } from './help.ts';

export interface DrillUnderWay extends Command {
  drill: Drill;
  seed: number;
  help: Help;
  grader: Grader;
  told: Told;
}

/** What this attempt has been shown. */
interface Told {
  hints: number;
  /** By the last check. */
  grade?: Grade;
}

export interface Attempt {
  partition: Partition;
  /** It grades the machine of the shell that runs it. */
  command: Command;
  grader: Grader;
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
    'Name the cause with drill answer, fix it, and then type drill check.',
    'For help there is drill hint, drill brief (this ticket) and drill solution.',
  ];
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
  // On a chart, the setup's changes would name the cause.
  forgetChanges(partition.state);
  return partition;
}

type Weighed = Grade & { needless: Change[] };

const CHECK_FLAGS = ['--json', '--quick'];

class Coach {
  private readonly drill: Drill;
  private readonly untouched: Partition;
  private readonly grader: Grader;
  readonly told: Told = { hints: 0 };
  private readonly help: Help;

  constructor(grader: Grader, help: Help) {
    this.help = help;
    this.grader = grader;
    this.drill = grader.drill;
    this.untouched = grader.untouched;
  }

  private async grade({ partition, signal, shell }: Context, isQuick: boolean): Promise<Weighed> {
    const grade = await this.grader.grade(partition, signal, (share) => shell.progress('checking', share));
    const isWeighed = grade.passed && this.drill.budget && !isQuick;
    return { ...grade, needless: isWeighed ? await needlessAmong(grade.changes, this.grader, partition, signal) : [] };
  }

  private report({ before, after, changes, harms, broken, needless, passed }: Weighed): string {
    const { check, budget, solution } = this.drill;
    const missed = after.lines.filter(({ met }) => !met).map(({ label }) => label);
    const debrief = [
      ...prose(`The cause: ${solution.why}`),
      ...causeLines(this.untouched),
      ...changeLines(changes, needless, budget?.par),
      '',
    ];
    const faults = [
      ...(missed.length > 0 ? [`Still wrong: ${missed.join('; ')}.`, ...idleLines(changes, check.reboot)] : []),
      ...harms.map(({ words }) => `Harm: ${words}.`),
      ...broken.map((breach) => `Over budget: ${breach}.`),
      `For help, ${this.told.hints < this.drill.hints.length ? 'drill hint' : 'drill solution'} or sim why. A change that you put back does not count.`,
    ];
    return lines([
      `A copy of the machine ${check.reboot ? 'rebooted, ' : ''}ran ${check.settle} s, and was then measured for ${check.seconds} s.`,
      '',
      verdictTable(before.lines, after.lines),
      ...(passed ? (budget ? debrief : []) : faults.flatMap((fault) => wrap(fault))),
      passed ? 'PASS' : 'FAIL',
    ]);
  }

  async check(context: Context, flags: string[]): Promise<number> {
    const grade = await context
      .hold(this.grade(context, flags.includes('--quick')))
      .finally(() => context.shell.progress('checking', undefined));
    const { passed, cured, harms, changes, needless, broken, after } = grade;
    this.told.grade = grade;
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
    await context.out(flags.includes('--json') ? json(result) : this.report(grade));
    if (!passed) return 1;
    const unaided = isUnaided(this.help);
    this.help.causeShown = true;
    await context
      .hold(
        recordPass(context.partition.host, this.drill.id, {
          atPar: changes.length <= (par ?? -1),
          diagnosed: this.help.diagnosed === true,
          unaided,
        }),
      )
      .catch((error) => context.err(`drill: the pass was not recorded: ${messageOf(error)}\n`));
    return 0;
  }

  answer(word: string): string[] {
    const id = FINDING_IDS.find((one) => one === word);
    if (!id) throw new UserError(`"${word}" is not the name of a cause; drill answer alone lists them`);
    const causes =
      this.drill.cause ??
      explainPartition(this.untouched)
        .findings.slice(0, 1)
        .map((finding) => finding.id);
    const isRight = causes.includes(id);
    const counts = this.help.diagnosed === undefined && !this.help.causeShown;
    this.help.diagnosed ??= isRight && counts;
    return wrap(
      isRight
        ? `Yes: ${id}.${counts ? ' It goes into your progress when drill check passes.' : ' Only a first answer, given before the solution or a pass, goes into your progress.'}`
        : `No, ${id} is not the cause. Look again, or try drill hint.`,
    );
  }

  hint(): string[] {
    const { hints } = this.drill;
    this.help.hinted = true;
    if (this.told.hints === hints.length) return ['There are no more hints; drill solution shows a fix.'];
    return prose(`Hint ${this.told.hints + 1} of ${hints.length}: ${hints[this.told.hints++]}`);
  }

  solution(): string[] {
    const { solution: right, wrong, budget } = this.drill;
    this.help.causeShown = true;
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
    const flags = context.args.slice(1);
    if (action === 'check' && flags.every((flag) => CHECK_FLAGS.includes(flag))) return this.check(context, flags);
    if (action === 'answer' && word === undefined)
      return context.err(lines(['drill answer takes one of these causes:', ...answerList()])).then(() => 1);
    if (action === 'answer' && rest.length === 0) return context.out(lines(this.answer(word)));
    if (word !== undefined) throw misuse(context, 'give one action');
    if (action === 'brief') return context.out(lines(briefOf(this.drill)));
    if (action === 'hint' || action === 'solution') return context.out(lines(this[action]()));
    throw misuse(context, 'give one action');
  }
}

export async function startDrill(
  host: Host,
  drill: Drill,
  seed: number,
  signal: AbortSignal,
  help = noHelp(),
): Promise<Attempt> {
  const partition = await sickMachine(host, drill, seed, signal);
  const grader = new Grader(drill, partition.copy());
  const coach = new Coach(grader, help);
  partition.help = help;
  const command: DrillUnderWay = {
    ...noDrill,
    drill,
    seed,
    help,
    grader,
    told: coach.told,
    run: async (context) => coach.run(context),
  };
  return { partition, grader, command, brief: briefOf(drill) };
}
