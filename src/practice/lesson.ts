// An example as the course has it done: the learner predicts, types each command, and sees the claims checked.
import { messageOf } from '../base/errors.ts';
import { lines, wrap } from '../base/text.ts';
import { PAUSED } from '../partition/clock.ts';
import type { Partition } from '../partition/partition.ts';
import type { Output } from '../partition/streams.ts';
import { withStream } from '../shell/descriptors.ts';
import { type Environment, write } from '../shell/environment.ts';
import { Jump } from '../shell/errors.ts';
import { Session } from '../shell/session.ts';
import { parseScript } from '../shell/syntax.ts';
import { recordExample } from '../store/progress.ts';
import { Judge, type Step } from './example-file.ts';

const bare = (command: string): string => command.trim().replace(/\s*;$/, '');
/** Spacing and the kind of quote are the typist's own. */
const plain = (command: string): string =>
  bare(command)
    .replace(/["']/g, '')
    .replace(/\s*([|=])\s*/g, '$1')
    .replace(/\s+/g, ' ');

/** A change may also be made to last, and a report may run for longer. */
function isAsGood(typed: string, expected: string): boolean {
  const [mine, theirs] = [typed, expected].map(plain);
  const counted = /^(vmstat [^|;]*\d+) (\d+)$/;
  const [report, wanted] = [mine, theirs].map((command) => counted.exec(command));
  if (report && wanted) return report[1] === wanted[1] && Number(report[2]) >= Number(wanted[2]);
  return [mine, mine.replace(/(?<=^(?:vmo|ioo|schedo))(?: -[py])+(?= -[od] )/, '')].includes(theirs);
}

const commandsOf = ({ run }: Step): string[] =>
  parseScript(run).commands.map(({ pos, end }) => bare(run.slice(pos, end)));
/** In the alphabet's order, so that an answer's place says nothing. */
const choicesOf = ({ ask }: Step): string[] => (ask ? [ask.right, ...ask.wrong].sort() : []);

/** Left to the shell, yes would flood the screen. */
const ANSWER = /^(\d+|y|n|yes|no)$/i;

function choiceNamed(step: Step, word: string): string | undefined {
  const choices = choicesOf(step);
  const named = choices.filter((choice) => /^(yes|no)\b/i.test(choice) && choice[0] === word[0].toUpperCase());
  return named.length === 1 ? named[0] : choices[Number(word) - 1];
}

/** Where a learner is. With no `question` and no `command`, the example is done. */
export interface LessonStanding {
  steps: number;
  finished: number;
  /** What came of the last step. */
  outcome: string;
  question?: { text: string; choices: string[] };
  command?: { say: string; text: string; prediction?: string };
}

export class Lesson {
  private readonly name: string;
  private readonly steps: Step[];
  private readonly partition: Partition;
  /** Whether the user's own machine follows the host's clock. */
  private readonly live: boolean;
  private readonly judge = new Judge();
  private index = 0;
  /** What is left to type in this step. */
  private commands: string[] = [];
  private output = '';
  private asking = false;
  private prediction: string | undefined;
  private outcome = '';

  constructor(name: string, steps: Step[], partition: Partition, live: boolean) {
    this.name = name;
    this.steps = steps;
    this.partition = partition;
    this.live = live;
  }

  begin(): string[] {
    this.runAt(PAUSED);
    return this.openStep();
  }

  expected(): string | undefined {
    return this.asking ? undefined : this.commands[0];
  }

  standing(): LessonStanding {
    const { steps, index, outcome, prediction } = this;
    const step = steps[index];
    const place = { steps: steps.length, finished: index, outcome };
    if (!step) return place;
    if (this.asking) return { ...place, question: { text: step.ask?.that ?? '', choices: choicesOf(step) } };
    return { ...place, command: { say: step.say, text: this.commands[0] ?? '', prediction } };
  }

  async oversee(env: Environment, text: string, run: (env: Environment) => Promise<unknown>): Promise<unknown> {
    const step = this.steps[this.index];
    if (!step) return run(env);
    const say = (rows: string[]): Promise<void> => write(env, env.stdout, lines(rows));
    if (this.asking && ANSWER.test(bare(text))) {
      this.prediction = choiceNamed(step, bare(text));
      this.asking = this.prediction === undefined;
      return say(this.asking ? this.prompt() : ['', ...wrap(step.say), ...this.prompt()]);
    }
    if (!isAsGood(text, this.commands[0]))
      return this.wander(
        env,
        run,
        this.commands.some((command) => isAsGood(text, command)),
      );
    await this.follow(env, run);
    this.commands.shift();
    this.asking = false;
    return say(this.commands.length > 0 ? this.prompt() : await this.closeStep(step, env.signal));
  }

  /** Time stands still at the prompt, so that the figures do not depend on how fast the learner types. */
  private runAt(speed: number): void {
    if (this.live) this.partition.clock.runInRealTime(speed);
  }

  private async follow(env: Environment, run: (env: Environment) => Promise<unknown>): Promise<void> {
    let printed = '';
    const copied = (to: Output): Output => ({
      kind: to.kind,
      write(text, signal) {
        printed += text;
        return to.write(text, signal);
      },
    });
    this.partition.clock.runInVirtualTime();
    try {
      await run(withStream(withStream(env, 1, copied(env.stdout)), 2, copied(env.stderr)));
      env.signal.throwIfAborted();
      // A prompt has no line end, and the next command's first line must not join it.
      this.output += printed.replace(/[^\n]$/, '$&\n');
    } finally {
      this.runAt(PAUSED);
    }
  }

  /** One of the step's own commands has an end, so out of its turn it need not keep the learner waiting either. */
  private async wander(env: Environment, run: (env: Environment) => Promise<unknown>, ends: boolean): Promise<void> {
    const { clock } = this.partition;
    const wasPaused = clock.speed === PAUSED;
    if (wasPaused && ends) clock.runInVirtualTime();
    else if (wasPaused) this.runAt(1);
    let exits = false;
    try {
      await run(env);
    } catch (error) {
      exits = error instanceof Jump && error.kind === 'exit';
      throw error;
    } finally {
      if (!exits && env.session.partition === this.partition) {
        // A speed that the learner has just chosen stays until the example's next command.
        if (wasPaused && (ends || clock.speed === 1)) this.runAt(PAUSED);
        for (const row of this.reminder()) env.session.terminal?.hint(row);
      }
    }
  }

  private reminder(): string[] {
    if (!this.asking) return [`The example goes on with: ${this.commands[0]}`];
    return this.question();
  }

  private question(): string[] {
    const step = this.steps[this.index];
    const choices = choicesOf(step).map((choice, index) => `  ${index + 1}  ${choice}`);
    return [...wrap(step.ask?.that ?? ''), ...choices, 'What do you expect? Type its number.'];
  }

  private prompt(): string[] {
    return ['', ...(this.asking ? this.question() : [`Type:  ${this.commands[0]}`])];
  }

  private openStep(): string[] {
    const step = this.steps[this.index];
    this.commands = commandsOf(step);
    this.output = '';
    this.asking = step.ask !== undefined;
    this.prediction = undefined;
    const heading = `Step ${this.index + 1} of ${this.steps.length}.`;
    return [
      '',
      ...(this.asking ? [heading, ...this.question()] : [...wrap(`${heading} ${step.say}`), ...this.prompt()]),
    ];
  }

  private async closeStep(step: Step, signal: AbortSignal): Promise<string[]> {
    const rows = await this.verdicts(step, signal);
    this.index++;
    if (this.index < this.steps.length) return [...rows, ...this.openStep()];
    const problem = await this.partition.clock.hold(recordExample(this.partition.host, this.name)).then(
      () => [],
      (error) => wrap(`That was not recorded: ${messageOf(error)}`),
    );
    this.runAt(1);
    return [...rows, '', 'Done. Try what you like here; learn next goes on, and exit leaves.', ...problem];
  }

  private async verdicts(step: Step, signal: AbortSignal): Promise<string[]> {
    const { judge, prediction } = this;
    const first = judge.verdicts.length;
    const session = new Session(this.partition, { rehearsal: true });
    const run = async (commands: string, input?: string): Promise<string> =>
      (await session.run(commands, signal, input)).stdout;
    const claims = await judge.judge(step, this.output, run, 'not so').finally(() => session.close());
    const held = judge.verdicts.slice(first).every(Boolean);
    const outcome =
      prediction === step.ask?.right
        ? `As you expected: ${prediction}.`
        : `You expected: ${prediction}. In fact: ${step.ask?.right}.`;
    const remarks = [...(prediction === undefined ? [] : [outcome]), ...(step.notice ? [step.notice] : [])];
    this.outcome = held ? remarks.join(' ') : "This machine has left the example's path. learn again starts it afresh.";
    return [...claims, ...(this.outcome ? ['', ...wrap(this.outcome)] : [])];
  }
}
