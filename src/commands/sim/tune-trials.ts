// Runs the moves of `sim tune` within its budget, each once, and has them judged.
import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { planBoot } from '../../partition/boot-tunables.ts';
import { applied } from '../../tunables/check.ts';
import type { Context } from '../command.ts';
import { waitsForBoot } from './settings.ts';
import { lanesFor, type Outcome, type Plan, runTrials, streamsOf, type Trial, warmupOf } from './trial.ts';
import { judgeAgainst, type Verdict } from './tune-judge.ts';
import { boots, commandsOf, type Move, STAY } from './tune-moves.ts';

/** The most that each stage may simulate, in runs of the length asked for. A what-if is two. */
const BUDGETS = { suspects: 14, screening: 15, finalists: 5, refining: 4, booting: 8, pruning: 4, checking: 8 };
type Stage = keyof typeof BUDGETS;
const BUDGET = sum(Object.values(BUDGETS));

/** A screening run is a third as long, and a check twice as long with another seed. */
const LENGTHS = { short: 1 / 3, full: 1, check: 2 };
type Length = keyof typeof LENGTHS;

export type Tried = Verdict & { move: Move; run: Trial };

const keyOf = (plan: Plan): string =>
  JSON.stringify(plan, (_, value) => (typeof value === 'bigint' ? String(value) : value));

export class Trials {
  /** The different changes that have run. */
  readonly tried = new Set<string>();
  private readonly known = new Map<string, Outcome>();
  private readonly lanes: number;
  private spent = 0;
  private allowed = 0;

  constructor(
    private readonly context: Context,
    private readonly seconds: number,
  ) {
    this.lanes = lanesFor(context);
  }

  /** What the stages before it did not use is written off, so the progress is the share of the budget that is gone. */
  begin(stage: Stage): void {
    const earlier = Object.values(BUDGETS).slice(0, Object.keys(BUDGETS).indexOf(stage));
    this.spent = Math.max(this.spent, sum(earlier));
    this.allowed = this.spent + BUDGETS[stage];
    this.showProgress();
  }

  private showProgress(): void {
    this.context.shell.progress('tune', Math.min(1, this.spent / BUDGET));
  }

  private planOf(move: Move, length: Length, booted: boolean): Plan {
    const { m, partition } = this.context;
    const plan = { seconds: this.seconds * LENGTHS[length], reseed: length === 'check' };
    if (!booted) return { ...plan, commands: commandsOf(move) };
    const settings = applied(planBoot(partition.installation).settings, move.changes);
    return { ...plan, commands: move.others, boot: { spec: m.spec, settings, warmup: warmupOf(m, this.seconds) } };
  }

  private lengthOf(plan: Plan): number {
    return this.known.has(keyOf(plan)) ? 0 : (plan.seconds + (plan.boot ? this.seconds : 0)) / this.seconds;
  }

  async run(plans: Plan[]): Promise<(Trial | undefined)[]> {
    const fresh = [...new Map(plans.map((plan) => [keyOf(plan), plan]))].filter(([key]) => !this.known.has(key));
    const each = sum(fresh.map(([, plan]) => this.lengthOf(plan))) / fresh.length;
    const outcomes = await runTrials(
      this.context,
      this.lanes,
      fresh.map(([, plan]) => plan),
      () => {
        this.spent += each;
        this.showProgress();
      },
    );
    for (const [at, [key]] of fresh.entries()) this.known.set(key, outcomes[at]);
    return plans.map((plan) => this.known.get(keyOf(plan))).map((one) => (one && 'whole' in one ? one : undefined));
  }

  async runOf(move: Move, booted = false): Promise<Trial> {
    const [run] = await this.run([this.planOf(move, 'full', booted)]);
    if (!run) throw new UserError('a copy of the machine could not run');
    return run;
  }

  /**
   * Judges as many of the moves as the stage can afford, in order, against `from`. Those that were refused are left out.
   * Moves that boot are judged against a boot, which by itself cures much for a while.
   */
  async judge(moves: Move[], length: Length, from = STAY): Promise<Tried[]> {
    const booted = moves.some(boots);
    const live = { ...from, changes: from.changes.filter(({ tunable }) => !waitsForBoot(tunable)) };
    const base = this.planOf(live, length, booted);
    let left = this.allowed - this.spent;
    const distinct = new Map(moves.map((move) => [commandsOf(move).join('\n'), move]));
    distinct.delete(commandsOf(live).join('\n'));
    const chosen = [...distinct].filter(([, move], at) => {
      const cost = this.lengthOf(this.planOf(move, length, booted));
      left -= cost;
      return at === 0 || cost === 0 || left >= 0;
    });
    if (chosen.length === 0) return [];
    const twin = length === 'check' ? base : { ...base, reseed: true };
    const [before, again, ...runs] = await this.run([
      base,
      twin,
      ...chosen.map(([, move]) => this.planOf(move, length, booted)),
    ]);
    if (!before || !again) return [];
    const verdictOn = judgeAgainst(before, again, streamsOf(this.context.m), base.seconds);
    return chosen.flatMap(([key, move], at) => {
      const run = runs[at];
      if (run) this.tried.add(key);
      return run ? { ...verdictOn(run), move, run } : [];
    });
  }
}
