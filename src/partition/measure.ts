// Runs a partition forward and averages what it does. What-if, the examples and the drills all measure this way.
import { mean, round } from '../base/numbers.ts';
import { type Explanation, explain } from '../diagnosis/why.ts';
import { memoryFigures, type Rates, ratesSince, reading } from '../machine/figures.ts';
import { responseSince } from '../machine/processes/timings.ts';
import type { Partition } from './partition.ts';
import { ownerOf } from './users.ts';

/** Means a second over a run. */
export interface Figures {
  pi: number;
  po: number;
  fr: number;
  sr: number;
  fre: number;
  done: number;
  fi: number;
  fo: number;
  /** Free frame waits. */
  waits: number;
  numperm: number;
  /** Milliseconds a request, for each workload that takes requests. It is null where none finished. */
  response: Record<string, { mean: number; p95: number } | null>;
}

export type Figure = Exclude<keyof Figures, 'response'>;

export const roundedFigures = ({ response, ...figures }: Figures): Figures => ({
  ...(Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, round(value, 2)])) as typeof figures),
  response,
});

export interface Measurement {
  figures: Figures;
  rates: Rates;
  leastFree: number;
  /** The growth of avm, in pages a second. */
  growth: number;
  deaths: number;
  /** Accesses a second, for each workload that lasted the whole run. */
  work: Map<string, number>;
}

export type Progress = (share: number) => void;

export async function measure(
  partition: Partition,
  seconds: number,
  signal: AbortSignal,
  progress: Progress = () => {},
): Promise<Measurement> {
  let m = partition.machine;
  let start = reading(m);
  const { avm } = memoryFigures(m);
  const { deaths } = m;
  const before = new Map(m.workloads.map((workload) => [workload, workload.done]));
  const tallies = new Map(m.workloads.map((workload) => [workload, workload.timings?.total.slice()]));
  const samples = Math.max(1, Math.min(Math.ceil(seconds), 1000));
  const free: number[] = [];
  const numperm: number[] = [];
  for (let sample = 1; sample <= samples; sample++) {
    await partition.clock.sleep(seconds / samples, signal);
    if (partition.machine !== m) {
      m = partition.machine;
      start = reading(m);
    }
    const memory = memoryFigures(m);
    free.push(memory.free);
    numperm.push(memory.numperm);
    progress(sample / samples);
  }
  const rates = ratesSince(m, start);
  const survivors = [...before].filter(([workload]) => m.workloads.includes(workload));
  const responses = m.workloads.flatMap((workload) => {
    const response = responseSince(workload.timings, tallies.get(workload), m.time - start.time);
    return workload.timings ? [[workload.name, response && { mean: response.mean, p95: response.p95 }] as const] : [];
  });
  return {
    figures: {
      pi: rates.pagingIns,
      po: rates.pagingOuts,
      fr: rates.stolen,
      sr: rates.scanned,
      fre: mean(free),
      done: rates.done,
      fi: rates.fileIns,
      fo: rates.fileOuts,
      waits: rates.freeFrameWaits,
      numperm: mean(numperm),
      response: Object.fromEntries(responses),
    },
    rates,
    growth: (memoryFigures(m).avm - avm) / seconds,
    deaths: Math.max(0, m.deaths - deaths),
    leastFree: Math.min(...free),
    work: new Map(survivors.map(([workload, done]) => [workload.name, ((workload.done - done) * m.scale) / seconds])),
  };
}

export const explainPartition = (partition: Partition): Explanation =>
  explain(partition.machine, { nextboot: partition.nextboot(), bootImage: partition.installation.bootImage }, ownerOf);
