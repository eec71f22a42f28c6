// The search of `sim tune`: the likely causes first, then every tunable by families, and last the fewest that do.
import { sum } from '../../base/numbers.ts';
import type { Finding } from '../../diagnosis/evidence.ts';
import type { Change } from '../../tunables/check.ts';
import { defaultOf, settingOf, type Tuning } from '../../tunables/values.ts';
import type { Trial } from './trial.ts';
import { isTroubled } from './tune-judge.ts';
import {
  boots,
  commandsOf,
  cures,
  further,
  joined,
  type Move,
  partsOf,
  restorations,
  STAY,
  steps,
} from './tune-moves.ts';
import type { Trials, Tried } from './tune-trials.ts';

/** What a change must gain to be worth making. Going back to a default asks least, and a value of the search's own most. */
const PRICES = { default: 0.02, cure: 0.04, retuned: 0.06, other: 0.2, restricted: 0.02, any: 0.05, boot: 0.1 };

const byGain = (a: Tried, b: Tried): number => b.gain - a.gain;

export class Search {
  /** Every full run that did no harm, judged against the machine as it is. */
  private readonly candidates: Tried[] = [];
  private readonly cures: Move[];

  constructor(
    private readonly trials: Trials,
    private readonly tuning: Tuning,
    findings: Finding[],
  ) {
    this.cures = cures(tuning, findings);
  }

  private priceOf(change: Change, { changes }: Move): number {
    const { tunable } = change;
    const restores = (one: Change): boolean => one.value === defaultOf(this.tuning, one.tunable);
    // Tunables that depend on each other go back together: half of such a pair may do harm long after the runs.
    const paired = changes.some((other) => restores(other) && tunable.dependencies.includes(other.tunable.name));
    if (restores(change)) return PRICES.default / (paired ? 4 : 1);
    if (settingOf(this.tuning, tunable) !== defaultOf(this.tuning, tunable)) return PRICES.retuned;
    const advised = this.cures.some((cure) => cure.changes.some((other) => other.tunable === tunable));
    return (advised ? PRICES.cure : PRICES.other) + (tunable.visibility === 'restricted' ? PRICES.restricted : 0);
  }

  private worthOf({ gain, move }: Tried): number {
    const changes = sum(move.changes.map((change) => this.priceOf(change, move))) + PRICES.cure * move.others.length;
    return gain - changes - PRICES.any - (boots(move) ? PRICES.boot : 0);
  }

  private ranked(some: Tried[]): Tried[] {
    return some.filter((one) => !one.harms && this.worthOf(one) > 0).sort((a, b) => this.worthOf(b) - this.worthOf(a));
  }

  private get best(): Tried | undefined {
    return this.ranked(this.candidates)[0];
  }

  private onto(from: Move, moves: Move[]): Move[] {
    return moves.flatMap((move) => joined(this.tuning, from, move) ?? []);
  }

  private async consider(moves: Move[]): Promise<void> {
    const live = moves.filter((move) => !boots(move));
    this.candidates.push(...(await this.trials.judge(live, 'full')).filter(({ harms }) => !harms));
  }

  /** Short runs. A family that makes no difference is done with; one that does, either way, is tried in parts. */
  private async screen(from: Move): Promise<Move[]> {
    const families = steps(this.tuning, from, false);
    const whole = await this.trials.judge(this.onto(from, families), 'short', from);
    const quiet = whole.filter(({ differs }) => !differs).flatMap(({ move }) => move.changes);
    const gainOf = ({ changes }: Move): number =>
      whole.find(({ move }) => move.changes.includes(changes[0]))?.gain ?? 0;
    const parts = families
      .filter(({ changes }) => !quiet.includes(changes[0]))
      .sort((a, b) => gainOf(b) - gainOf(a))
      .flatMap(partsOf);
    const single = await this.trials.judge(this.onto(from, parts), 'short', from);
    const rank = (one: Tried): number => this.worthOf(one) - Number(one.harms);
    const helpful = [...single, ...whole].filter(({ gain, differs }) => differs && gain > 0.1);
    return helpful.sort((a, b) => rank(b) - rank(a)).map(({ move }) => move);
  }

  /** The best with each of the runners-up, and with its values taken further. */
  private async refine(): Promise<void> {
    const [first, ...rest] = [...this.candidates].sort(byGain).filter(({ gain }) => gain > PRICES.any);
    if (!first) return;
    const { move } = this.best ?? first;
    const isNew = ({ changes }: Move): boolean =>
      changes.some((change) => !move.changes.some(({ tunable }) => tunable === change.tunable));
    const others = [first, ...rest].map((one) => one.move).filter(isNew);
    await this.consider(this.onto(move, [...others.slice(0, 2), ...further(this.tuning, move)]));
  }

  /** Leaves out one part at a time. */
  private async prune(): Promise<void> {
    for (let tried: Tried | undefined, best = this.best; best && best.move !== tried?.move; best = this.best) {
      tried = best;
      const parts = partsOf(best.move);
      const fewer = parts.map((part) => joined(this.tuning, ...parts.filter((other) => other !== part)) ?? STAY);
      await this.consider(fewer);
    }
  }

  /** Changes that take a boot, on top of the best that does not. `wide` goes beyond the suspects. */
  private async boot(suspects: Move[], wide: boolean): Promise<Tried | undefined> {
    const from = this.best?.move ?? STAY;
    const moves = [...suspects.filter(boots), ...(wide ? steps(this.tuning, from, true) : [])];
    const tried = await this.trials.judge(this.onto(from, moves).filter(boots), 'full', from);
    return this.ranked(tried)[0];
  }

  /** A part that was left out may matter only later, so the best runs against a fuller move that did as well. */
  private async check(booted: Tried | undefined, unbooted: Move): Promise<Tried | undefined> {
    const helps = ({ harms, gain }: Tried): boolean => !harms && gain > PRICES.any;
    if (booted && (await this.trials.judge([booted.move], 'check', unbooted)).some(helps)) return booted;
    const [best, ...rest] = this.ranked(this.candidates);
    if (!best) return undefined;
    const size = ({ move }: Tried): number => partsOf(move).length;
    const rivals = rest.filter(({ move }) => commandsOf(move).join() !== commandsOf(best.move).join());
    const fuller = rivals.find((one) => size(one) > size(best) && one.gain > best.gain - PRICES.any);
    const choices = [best, ...(fuller ? [fuller] : rivals.slice(0, 1))];
    const again = await this.trials.judge(
      choices.map(({ move }) => move),
      'check',
    );
    const [winner] = again.filter(helps).sort((a, b) => this.worthOf(b) - this.worthOf(a));
    return choices.find(({ move }) => move === winner?.move);
  }

  /** The best move that helped again in a longer run with another seed. */
  async find(before: Trial): Promise<Tried | undefined> {
    const { trials, tuning } = this;
    const [live, all, ...fewer] = restorations(tuning);
    const suspects = this.onto(STAY, [live, all, ...this.cures, ...fewer]);
    trials.begin('suspects');
    await this.consider(suspects);
    const isCured = (): boolean => this.best !== undefined && this.best.gain > 0.5 && !isTroubled(this.best.run);
    // With no I/O and no stealing, there is no wait that a tunable could shorten.
    const { pi, po, fi, fo, fr } = before.whole.figures;
    if (!isCured() && pi + po + fi + fo + fr >= 1) {
      trials.begin('screening');
      const finalists = await this.screen(this.best?.move ?? STAY);
      trials.begin('finalists');
      await this.consider(finalists);
    }
    trials.begin('refining');
    await this.refine();
    trials.begin('booting');
    const unbooted = this.best?.move ?? STAY;
    const booted = await this.boot(suspects, isTroubled(this.best?.run ?? before));
    trials.begin('pruning');
    await this.prune();
    trials.begin('checking');
    return this.check(booted, unbooted);
  }
}
