// sim sweep: runs a copy of the machine for each value of a tunable, or of its memory.
import { UserError } from '../../base/errors.ts';
import { json, lines, splitAssignment, wrap } from '../../base/text.ts';
import { HEAVY_PAGING, PAGING } from '../../diagnosis/thresholds.ts';
import { hasFullSystem } from '../../machine/spec.ts';
import type { Context } from '../command.ts';
import { misuse } from '../flags.ts';
import { chartOf } from './sweep-chart.ts';
import { type Point, sweepOf } from './sweep-points.ts';
import { lanesFor, type Plan, runTrials, streamsOf, type Trial, warmupOf } from './trial.ts';
import { takeDuration } from './whatif.ts';

const MOST_POINTS = 32;

type Result = Point & { trial: Trial };

async function runPoints(context: Context, name: string, points: Point[], seconds: number, warmup?: number) {
  const plans = points.map(
    ({ commands, machine }): Plan =>
      warmup === undefined ? { commands, seconds } : { commands: [], boot: { ...machine, warmup }, seconds },
  );
  const lanes = lanesFor(
    context,
    points.map(({ machine }) => machine.spec),
  );
  let finished = 0;
  context.shell.progress('sweep', 0);
  const outcomes = await context
    .hold(runTrials(context, lanes, plans, () => context.shell.progress('sweep', ++finished / plans.length)))
    .finally(() => context.shell.progress('sweep', undefined));
  return outcomes.map((trial, at): Result => {
    if ('refusal' in trial) throw new UserError(`${name}=${points[at].label}: ${trial.refusal}`);
    return { ...points[at], trial };
  });
}

function notesOn({ m }: Context, name: string, { label, moved, trial, machine }: Result): string[] {
  const along = Object.entries(moved).map(([other, value]) => `${other} moved along to ${value}`);
  const lost = trial.lost.map((workload) => `${workload} could not start, or ended`);
  const full = hasFullSystem(machine.spec);
  const system = full === hasFullSystem(m.spec) ? [] : [`the copy has the ${full ? 'full' : 'bare'} system's daemons`];
  const { pi, po } = trial.late.figures;
  const unsettled =
    po < PAGING && pi >= HEAVY_PAGING ? ['pages were still coming back in, so it will get quicker yet'] : [];
  const all = [...along, ...lost, ...system, ...unsettled];
  return all.length > 0 ? wrap(`At ${name}=${label}, ${all.join('; ')}.`) : [];
}

export async function sweep(context: Context, words: string[], asJson: boolean): Promise<void> {
  if (context.shell.rehearsal) throw new UserError('sweep cannot run inside a whatif');
  const { seconds, rest } = takeDuration(words);
  if (rest.length !== 1 || rest[0].startsWith('-'))
    throw misuse(context, 'sweep takes one word, such as minperm%=3,10,20 or memory');
  const [name, list] = splitAssignment(rest[0]);
  const asked = list?.split(',');
  if (asked && asked.length > MOST_POINTS)
    throw new UserError(`a sweep has at most ${MOST_POINTS} points, not ${asked.length}`);
  const { m } = context;
  const { points, present, boots } = sweepOf(m, name, asked);
  const warmup = boots ? warmupOf(m, seconds) : undefined;
  // The chart always has the present value, to compare with.
  const distinct = [...new Map([...(asJson ? [] : [present]), ...points].map((one) => [one.value, one])).values()];
  distinct.sort((a, b) => a.value - b.value);
  const results = await runPoints(context, name, distinct, seconds, warmup);
  const rows = results.map(({ label, value, trial }) => ({ label, trial, present: value === present.value }));
  const workloads = m.workloads.map((workload) => workload.name);
  const { chart, knee } = chartOf(name, rows, workloads, streamsOf(m));
  const bend = knee === undefined ? undefined : results[knee];
  if (asJson) {
    const found = points.flatMap((point) => results.filter(({ value }) => value === point.value));
    const shown = found.map(({ value, trial, moved }) => ({
      value,
      figures: trial.whole.figures,
      moved,
      lost: trial.lost,
    }));
    return context.out(json({ name, points: shown, present: present.value, knee: bend?.value ?? null, booted: boots }));
  }
  const summary = [
    bend
      ? `The knee is at ${name}=${bend.label}, which gives nine tenths of the gain.`
      : 'There is no knee: these values differ little.',
    warmup === undefined
      ? `Means over the next ${seconds} s.`
      : `Each copy was booted, ran its workloads again for ${Math.round(warmup)} s, and was then measured for ${seconds} s.`,
    'The machine is unchanged.',
  ];
  const notes = results.flatMap((result) => notesOn(context, name, result));
  return context.out(lines([...chart, '', ...notes, ...wrap(summary.join(' '))]));
}
