// sim tune: finds a cure by trying changes on copies of the machine.

import { UserError } from '../../base/errors.ts';
import { inParallel } from '../../base/host.ts';
import { ShortOfMemory } from '../../base/host-memory.ts';
import { mean, round, sum } from '../../base/numbers.ts';
import { formatSize, GB, PAGE, PAGES_PER_MB } from '../../base/sizes.ts';
import { json, lines, wrap } from '../../base/text.ts';
import { BUFFER_POOLS, type Finding, type FindingId } from '../../diagnosis/evidence.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import { memoryFigures } from '../../machine/figures.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { explainPartition, type Figures, type Measurement } from '../../partition/measure.ts';
import { hostBytes, type Partition, type State } from '../../partition/partition.ts';
import { findTunable } from '../../tunables/catalogue.ts';
import { settingOf } from '../../tunables/values.ts';
import type { Context } from '../command.ts';
import { misuse } from '../flags.ts';
import { comparisonLines, takeDuration } from './whatif.ts';

/** The copies that run at once may take this much host memory between them; one always runs. */
const MOST_COPY_BYTES = 2 * GB;
const MOST_ROUNDS = 3;

export interface TrialRequest {
  state: State;
  seed: number;
  reseed: boolean;
  commands: string[];
  seconds: number;
}

/** A run is judged by its second half, when the change has had time to work. */
export interface Trial {
  halves: Measurement[];
  findings: Finding[];
}

/** Each says how far a run is from well: above 1 is trouble. */
const TROUBLES: ((run: Trial) => number)[] = [
  ({ halves }) => halves[1].figures.po / PAGING,
  ({ halves }) => halves[1].figures.waits / 2,
  ({ halves }) =>
    mean(halves.map(({ rates }) => sum(BUFFER_POOLS.map((pool) => (pool === 'noPsbuf' ? 0 : rates[pool]))))) / 10,
];
/** These hold a machine back without any of those showing it. */
const BRAKES: FindingId[] = ['cache-capped', 'readahead-off', 'scan-heavy'];

const troubleIn = (run: Trial): number =>
  sum(TROUBLES.map((trouble) => Math.log(Math.max(1, trouble(run))))) +
  run.findings.filter(({ id, severity }) => BRAKES.includes(id) && severity !== 'info').length;

/** Paging and waits also fall when the work is simply held up. */
const keepsWorking = (run: Trial, before: Trial): boolean =>
  run.halves[1].work.size >= before.halves[1].work.size &&
  run.halves[1].figures.done >= 0.9 * before.halves[1].figures.done;

function figuresOver({ halves }: Trial): Figures {
  const means = Object.keys(halves[0].figures)
    .filter((name) => name !== 'response')
    .map((name) => [
      name,
      round(mean(halves.map(({ figures }) => figures[name as Exclude<keyof Figures, 'response'>])), 2),
    ]);
  return { ...Object.fromEntries(means), response: halves[1].figures.response };
}

/** A reboot costs most, and then a restricted tunable. */
const costOf = (commands: string[]): number =>
  sum(
    commands.map(
      (one) =>
        1 + one.split(' -o ').length / 10 + Number(one.includes(' -y')) + 10 * Number(one.startsWith('shutdown')),
    ),
  );

/** The findings' cures, all of them together, each setting of those on its own, and the usual changes that this level has. */
function candidatesFor(partition: Partition, findings: Finding[]): string[][] {
  const cures = findings.filter(({ id }) => id !== 'leak').map(({ commands }) => commands);
  const parts = cures.flat().flatMap((command) => {
    const [head, ...settings] = command.split(' -o ');
    return settings.length > 1 ? settings.map((setting) => [`${head} -o ${setting}`]) : [];
  });
  const tuning = tuningOf(partition.machine);
  const usual = { lru_file_repage: 0, 'minperm%': 3, numperm_global: 0, j2_maxRandomWrite: 32 };
  const others = Object.entries(usual).flatMap(([name, value]) => {
    const tunable = findTunable(tuning.level, name);
    if (!tunable || tunable.visibility === 'hidden' || Number(settingOf(tuning, tunable)) === value) return [];
    return [[`${tunable.command} -p${tunable.visibility === 'listed' ? '' : ' -y'} -o ${name}=${value}`]];
  });
  const all = [...cures, [...new Set(cures.flat())], ...parts, ...others].filter((commands) => commands.length > 0);
  return [...new Map(all.map((commands) => [commands.join(), commands])).values()].slice(0, 10);
}

class Search {
  tried = 0;
  private readonly lanes: number;

  constructor(
    private readonly context: Context,
    private readonly seconds: number,
  ) {
    const { partition, m } = context;
    const { host } = partition;
    const bytes = 2 * hostBytes(m);
    let lanes = Math.max(1, Math.min(host.workers.cores, Math.floor(MOST_COPY_BYTES / bytes)));
    // Twice over, since a thread may still hold its last copy when the next arrives.
    while (lanes > 0 && !host.hasRoom(2 * lanes * bytes, lanes)) lanes--;
    if (lanes === 0) throw new ShortOfMemory('a copy of the machine on another thread');
    this.lanes = lanes;
  }

  /** Undefined where the commands were refused. A check runs for twice as long, with another seed. */
  run(lists: string[][], checking = false): Promise<(Trial | undefined)[]> {
    const { partition, shell, signal } = this.context;
    const { state, seed, host } = partition;
    return inParallel(lists, this.lanes, async (commands) => {
      shell.progress('tune', 1 - 0.85 ** this.tried);
      this.tried += Number(commands.length > 0 && !checking);
      const request: TrialRequest = {
        state,
        seed,
        reseed: checking,
        commands,
        seconds: this.seconds * (checking ? 2 : 1),
      };
      return (await host.workers.run('trial', request, signal)) as Trial | undefined;
    });
  }

  /** Adds the change that helps most, until the trouble is gone or none helps. */
  async cure(before: Trial, findings: Finding[]): Promise<{ commands: string[]; run: Trial } | undefined> {
    let best = { commands: [] as string[], run: before };
    for (let round = 0; round < MOST_ROUNDS && troubleIn(best.run) > 0; round++) {
      const fresh = candidatesFor(this.context.partition, round ? best.run.findings : findings).filter(
        ([first]) => !best.commands.includes(first),
      );
      const lists = fresh.slice(0, round ? 5 : undefined).map((commands) => [...best.commands, ...commands]);
      const runs = (await this.run(lists)).flatMap((run, index) =>
        run && keepsWorking(run, before) ? { commands: lists[index], run } : [],
      );
      const [winner] = runs.sort(
        (a, b) => troubleIn(a.run) - troubleIn(b.run) || costOf(a.commands) - costOf(b.commands),
      );
      if (!winner || troubleIn(winner.run) > troubleIn(best.run) - 0.7) break;
      best = winner;
    }
    const stillPages = best.run.halves[1].figures.po > Math.max(PAGING, before.halves[1].figures.po / 10);
    const helps = best.commands.length > 0 && !(stillPages && findings.some(({ id }) => id === 'overcommitted'));
    if (!helps) return undefined;
    const [without, changed] = await this.run([[], best.commands], true);
    return without && changed && troubleIn(changed) < troubleIn(without) ? best : undefined;
  }

  /** The least of a few sizes, in bytes, with which it stops paging. */
  async memory(): Promise<number | undefined> {
    const { memory, avm } = memoryFigures(this.context.m);
    const step = 64 * PAGES_PER_MB;
    const sizes = [1.05, 1.12, 1.3, 1.6].map(
      (factor) => Math.ceil((Math.max(avm, memory) * factor) / step) * step * PAGE,
    );
    const runs = await this.run(sizes.map((bytes) => [`sim memory ${formatSize(bytes)}`]));
    return sizes.find((_, index) => (runs[index]?.halves[1].figures.po ?? PAGING) < PAGING);
  }
}

function verdictOf(findings: Finding[], cured: boolean, memory: number | undefined): string {
  const leak = findings.find(({ id }) => id === 'leak');
  if (findings[0]?.id === 'healthy') return 'The machine is healthy, so there is nothing to tune.';
  const first = cured
    ? 'These commands help, and did so again over a longer run with another seed.'
    : 'No tuning that was tried helps.';
  const more = memory ? `With ${formatSize(memory)} of memory in all it stops paging.` : '';
  return [leak && `${leak.evidence} ${leak.advice}`, first, more].filter(Boolean).join(' ');
}

export async function tune(context: Context, words: string[], asJson: boolean): Promise<void> {
  if (context.shell.rehearsal) throw new UserError('tune cannot run inside a whatif');
  const { seconds, rest } = takeDuration(words);
  if (rest.length > 0) throw misuse(context, `Unexpected parameter: ${rest[0]}`);
  const search = new Search(context, seconds);
  const { findings } = explainPartition(context.partition);
  const experiment = async () => {
    const [before] = await search.run([[]]);
    if (!before) throw new UserError('a copy of the machine could not run');
    const sick = findings[0]?.id === 'healthy' ? before.findings : findings;
    const cure = sick[0]?.id === 'healthy' ? undefined : await search.cure(before, sick);
    const needsMemory =
      (cure?.run ?? before).halves[1].figures.po >= PAGING && !cure && !sick.some(({ id }) => id === 'leak');
    const memory = needsMemory ? await search.memory() : undefined;
    const figures = { without: figuresOver(before), with: figuresOver(cure?.run ?? before) };
    return {
      commands: cure?.commands ?? [],
      ...figures,
      tried: search.tried,
      memory,
      text: verdictOf(sick, cure !== undefined, memory),
    };
  };
  const result = await context.hold(experiment()).finally(() => context.shell.progress('tune', undefined));
  if (asJson) return context.out(json(result));
  const commands = result.commands.map((command) => `  ${command}`);
  const comparison = commands.length ? [...commands, '', ...comparisonLines(result.without, result.with, seconds)] : [];
  return context.out(
    lines([...wrap(result.text), ...comparison, `Changes tried: ${result.tried}. The machine is unchanged.`]),
  );
}
