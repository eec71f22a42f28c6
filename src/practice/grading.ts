// Grades a drill by its outcome: a copy of the machine runs forward, and is measured.
import { sum } from '../base/numbers.ts';
import { lines, table } from '../base/text.ts';
import { figure } from '../commands/sim/whatif.ts';
import { BUFFER_POOLS } from '../diagnosis/evidence.ts';
import { BEHAVIOURS } from '../machine/behaviours/behaviours.ts';
import { processesOf } from '../machine/processes/lifecycle.ts';
import type { RunningWorkload } from '../machine/processes/process.ts';
import type { Machine } from '../machine/state.ts';
import { type Measurement, measure, type Progress } from '../partition/measure.ts';
import type { Partition } from '../partition/partition.ts';
import type { Drill } from './drill-file.ts';
import type { Goal } from './goal.ts';

const LABELS: Record<Goal['figure'], string> = {
  pi: 'pages in a second (pi)',
  po: 'pages out a second (po)',
  fr: 'frames freed a second (fr)',
  sr: 'frames scanned a second (sr)',
  fre: 'free list (fre)',
  fi: 'file pages read a second (fi)',
  fo: 'file pages written a second (fo)',
  waits: 'free frame waits a second',
  numperm: 'numperm %',
  'sr/fr': 'frames scanned for each freed',
  blocked: 'I/Os blocked a second',
  growth: 'growth of avm a second',
  kills: 'kills and failed forks',
};

/** A workload as the ticket describes it. */
export interface Duty {
  name: string;
  kind: string;
  rate: number;
  weights: number[];
}

export function dutyOf(m: Machine, workload: RunningWorkload): Duty {
  const members = processesOf(m, workload).filter(({ ppid }) => ppid === 0);
  const weights = members.flatMap(({ activity, demand }) => [
    demand.rate,
    ...BEHAVIOURS[activity.kind].weights(m, activity),
  ]);
  return { name: workload.name, kind: workload.kind, rate: sum(members.map(({ demand }) => demand.rate)), weights };
}

export interface Line {
  label: string;
  /** Undefined for a workload that is not running as it must. */
  value: number | undefined;
  wanted: string;
  met: boolean;
}

function figureIn({ figures, rates, growth, deaths }: Measurement, name: Goal['figure']): number {
  if (name === 'growth') return Math.max(0, growth);
  if (name === 'kills') return deaths + Math.round(rates.failedForks * rates.seconds);
  if (name === 'blocked') return sum(BUFFER_POOLS.map((pool) => rates[pool]));
  return name === 'sr/fr' ? figures.sr / Math.max(1, figures.fr) : figures[name];
}

/** A restart is fair. A smaller or lighter stand-in under the same name is not. */
const isStill = (now: Duty, duty: Duty): boolean =>
  now.name === duty.name &&
  now.kind === duty.kind &&
  duty.weights.every((weight, index) => now.weights[index] >= weight);

export async function assess(
  drill: Drill,
  duties: Duty[],
  partition: Partition,
  signal: AbortSignal,
  progress: Progress,
): Promise<Line[]> {
  const { reboot, settle, seconds, goals, mustRun } = drill.check;
  const copy = partition.copy();
  const whole = settle + seconds;
  if (reboot) await copy.reboot(signal);
  await measure(copy, settle, signal, (share) => progress((share * settle) / whole));
  const measurement = await measure(copy, seconds, signal, (share) => progress((settle + share * seconds) / whole));
  const figures = goals.map(({ figure: name, atMost, atLeast }): Line => {
    const value = figureIn(measurement, name);
    const wanted = [atLeast === undefined ? [] : `>= ${atLeast}`, atMost === undefined ? [] : `<= ${atMost}`]
      .flat()
      .join(', ');
    return { label: LABELS[name], value, wanted, met: value <= (atMost ?? value) && value >= (atLeast ?? value) };
  });
  const work = duties.map((duty): Line => {
    const running = copy.machine.workloads.some((workload) => isStill(dutyOf(copy.machine, workload), duty));
    const done = running ? measurement.work.get(duty.name) : undefined;
    const asked = duty.rate * copy.machine.scale;
    const value = done === undefined ? undefined : asked > 0 ? (100 * done) / asked : 100;
    const least = mustRun[duty.name];
    return {
      label: `${duty.name}: % of its work done`,
      value,
      wanted: `>= ${least}`,
      met: value !== undefined && value >= least,
    };
  });
  return [...figures, ...work];
}

export function verdictTable(before: Line[], after: Line[]): string {
  const shown = ({ value }: Line): string => (value === undefined ? 'stopped' : figure(value));
  const rows = after.map((line, index) => [
    line.label,
    shown(before[index]),
    shown(line),
    line.wanted,
    line.met ? 'ok' : 'MISSED',
  ]);
  return lines(table([['', 'before', 'after', 'goal', ''], ...rows]));
}
