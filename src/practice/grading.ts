// Grades a drill by its outcome: a copy of the machine runs forward, and is measured.
import { percent, sum } from '../base/numbers.ts';
import { PAGES_PER_MB } from '../base/sizes.ts';
import { lookup, table } from '../base/text.ts';
import { streamsOf } from '../commands/sim/trial.ts';
import { figure } from '../commands/sim/whatif.ts';
import { BUFFER_POOLS, type Finding } from '../diagnosis/evidence.ts';
import { BEHAVIOURS } from '../machine/behaviours/behaviours.ts';
import type { HeapRequest } from '../machine/behaviours/heap-state.ts';
import { processesOf } from '../machine/processes/lifecycle.ts';
import type { RunningWorkload } from '../machine/processes/process.ts';
import type { Machine } from '../machine/state.ts';
import { explainPartition, type Measurement, measure, type Progress } from '../partition/measure.ts';
import type { Partition } from '../partition/partition.ts';
import type { Drill } from './drill-file.ts';
import type { Goal } from './goal.ts';

/** A share of its work that is a goal, and not only a sign of life. */
const PACED = 40;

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
  memory: 'memory online, MB',
  mean: 'mean response, ms',
  p95: '95th centile of response, ms',
};

/** A workload as the ticket describes it. */
export interface Duty {
  name: string;
  kind: string;
  /** What it does, where it is running, and what it was started with. */
  weights: number[];
  sizes: number[];
  bits: (number | undefined)[];
}

export function dutyOf(m: Machine, workload: RunningWorkload): Duty {
  const members = processesOf(m, workload).filter(({ ppid }) => ppid === 0);
  const weights = members.flatMap(({ activity, demand }) => [
    demand.rate,
    ...BEHAVIOURS[activity.kind].weights(m, activity),
  ]);
  const asked = workload.members as HeapRequest[];
  const sizes = asked.flatMap(({ size = 0, touch = 0, rate = 0, regions = 0 }) => [size, touch, rate, regions]);
  return { name: workload.name, kind: workload.kind, weights, sizes, bits: asked.map(({ bits }) => bits) };
}

/** Real accesses a second. */
const askedBy = (m: Machine, workload: RunningWorkload): number =>
  m.scale * sum(processesOf(m, workload).map(({ demand, ppid }) => (ppid === 0 ? demand.rate : 0)));

export interface Assessment {
  lines: Line[];
  measurement: Measurement;
  findings: Finding[];
  asked: Map<string, number>;
  /** The workloads that are judged by their rate alone. */
  streams: string[];
}

export interface Line {
  label: string;
  /** Undefined for a workload that is not running as it must. */
  value: number | undefined;
  wanted: string;
  /** What is shown where there is no value. */
  absent: string;
  met: boolean;
}

function figureIn(
  m: Machine,
  { figures, rates, growth, deaths }: Measurement,
  { figure: name, of = '' }: Goal,
): number | undefined {
  if (name === 'mean' || name === 'p95') return lookup(figures.response, of)?.[name];
  if (name === 'memory') return m.memoryFrames / PAGES_PER_MB;
  if (name === 'growth') return Math.max(0, growth);
  if (name === 'kills') return deaths + Math.round(rates.failedForks * rates.seconds);
  if (name === 'blocked') return sum(BUFFER_POOLS.map((pool) => rates[pool]));
  return name === 'sr/fr' ? figures.sr / Math.max(1, figures.fr) : figures[name];
}

/** A restart is fair. A smaller or lighter stand-in under the same name is not. */
const isStill = (now: Duty, duty: Duty): boolean =>
  now.name === duty.name &&
  now.kind === duty.kind &&
  duty.weights.every((weight, index) => now.weights[index] >= weight) &&
  (duty.weights.length > 0 || duty.sizes.every((size, index) => now.sizes[index] >= size)) &&
  duty.bits.every((bits, index) => bits !== 32 || now.bits[index] === bits);

export async function assess(
  check: Drill['check'],
  duties: Duty[],
  partition: Partition,
  signal: AbortSignal,
  progress: Progress,
): Promise<Assessment> {
  const { reboot, settle, seconds, goals, mustRun } = check;
  const copy = partition.copy();
  const whole = settle + seconds;
  if (reboot) await copy.reboot(signal);
  await measure(copy, settle, signal, (share) => progress((share * settle) / whole));
  const measurement = await measure(copy, seconds, signal, (share) => progress((settle + share * seconds) / whole));
  const m = copy.machine;
  const runsOn = ({ workloads }: Machine, name: string): boolean => workloads.some((one) => one.name === name);
  const died = duties.filter(({ name }) => !reboot && runsOn(partition.machine, name) && !runsOn(m, name));
  // One that died while the copy settled is a kill too.
  const counted = { ...measurement, deaths: Math.max(measurement.deaths, died.length) };
  const figures = goals.map((goal): Line => {
    const { figure: name, of, atMost, atLeast } = goal;
    const value = figureIn(m, counted, goal);
    const wanted = [atLeast === undefined ? [] : `>= ${atLeast}`, atMost === undefined ? [] : `<= ${atMost}`].flat();
    const met = value !== undefined && value <= (atMost ?? value) && value >= (atLeast ?? value);
    return { label: (of ? `${of}: ` : '') + LABELS[name], value, wanted: wanted.join(', '), absent: 'no answer', met };
  });
  const asked = new Map(m.workloads.map((workload) => [workload.name, askedBy(m, workload)]));
  const work = duties.map((duty): Line => {
    const running = m.workloads.find((workload) => isStill(dutyOf(m, workload), duty));
    const isStuck = running && processesOf(m, running).some(({ stuck }) => stuck);
    const done = running && !isStuck ? measurement.work.get(duty.name) : undefined;
    // First touches, and children's, come on top of what was asked.
    const value =
      done === undefined
        ? undefined
        : Math.min(100, asked.get(duty.name) ? percent(done, asked.get(duty.name) ?? 0) : 100);
    const least = mustRun[duty.name];
    return {
      label: `${duty.name}: % of its work done`,
      value,
      wanted: least > 0 ? `>= ${least}` : 'runs',
      absent: isStuck ? 'stuck' : died.includes(duty) ? 'dies' : runsOn(m, duty.name) ? 'shrunk' : 'stopped',
      met: value !== undefined && value >= least,
    };
  });
  return {
    lines: [...figures, ...work],
    measurement,
    findings: explainPartition(copy).findings,
    asked,
    streams: streamsOf(m),
  };
}

/** The goal as the users would put it. The counters are left to the check, since they would give the cause away. */
export function goalWords({ check: { goals, mustRun, reboot } }: Drill): string {
  const times = goals.flatMap(({ figure: name, of, atMost }) =>
    of && atMost !== undefined
      ? `${of} answers ${name === 'p95' ? '95% of its requests' : 'on average'} within ${atMost} ms`
      : [],
  );
  const sizes = goals.flatMap(({ figure: name, atMost }) =>
    name === 'memory' && atMost !== undefined ? `it has at most ${atMost} MB` : [],
  );
  const kills = goals.some(({ figure: name }) => name === 'kills') ? ['nothing dies or fails to fork'] : [];
  const paces = Object.entries(mustRun).flatMap(([name, least]) =>
    goals.some(({ of }) => of === name) ? [] : least >= PACED ? `${name} does ${least}% of its work` : `${name} runs`,
  );
  return `Goal: ${[...sizes, ...times, ...kills, ...paces, 'nothing else suffers'].join('; ')}${reboot ? ', also after a reboot' : ''}.`;
}

export function verdictTable(before: Line[], after: Line[]): string {
  const shown = ({ value, absent }: Line): string => (value === undefined ? absent : figure(value));
  const rows = after.map((line, index) => [
    line.label,
    shown(before[index]),
    shown(line),
    line.wanted,
    line.met ? 'ok' : 'MISSED',
  ]);
  return `${table([['', 'before', 'after', 'goal', ''], ...rows]).join('\n')}\n`;
}
