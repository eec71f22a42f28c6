// nmon's TOP rows, boiled down so that a long recording stays small. Sizes are in 4 KB pages, without shared memory.
import { detached } from './detached.ts';

const MOST_NAMES = 500;
const MOST_PROCESSES = 20_000;
/** Later intervals than this still count for a process's trend, but not for its program's total. */
const MOST_INTERVALS = 5000;

interface Sighting {
  index: number;
  size: number;
}

export interface Trend {
  name: string;
  pid: number;
  first: Sighting;
  last: Sighting;
  latest: Sighting;
  steps: number;
  rises: number;
}

const growthOf = ({ first, last }: Trend): number => last.size - first.size;

export class TopProcesses {
  /** For each program, the sums over its processes, by interval. */
  readonly programs = new Map<string, Record<'resident' | 'size' | 'processes', number[]>>();
  /** For each program, the sum of its Paging column: page faults a second, over all its rows. */
  readonly faults = new Map<string, number>();
  readonly trends = new Map<number, Trend>();
  private readonly peaks = new Map<string, number>();
  /** The processes seen since room was last made. */
  private readonly recent = new Set<number>();
  private readonly leftOut: (sentence: string) => void;

  constructor(leftOut: (sentence: string) => void) {
    this.leftOut = leftOut;
  }

  /** A process's rows may come in the order of time or against it. */
  add(index: number, pid: number, name: string, size: number, resident: number, faults: number): void {
    this.addToProgram(index, name, size, resident, faults);
    const now = { index, size };
    const trend = this.trends.get(pid);
    if (trend?.name === name) {
      trend.steps++;
      trend.rises += Number((size - trend.latest.size) * (index - trend.latest.index) > 0);
      trend.latest = now;
      if (index < trend.first.index) trend.first = now;
      if (index > trend.last.index) trend.last = now;
    } else this.trends.set(pid, { name: detached(name), pid, first: now, last: now, latest: now, steps: 0, rises: 0 });
    if (this.recent.add(pid).size >= MOST_PROCESSES / 2) this.forgetEnded(index);
  }

  private addToProgram(index: number, name: string, size: number, resident: number, faults: number): void {
    let series = this.programs.get(name);
    if (!series) {
      if (this.programs.size >= MOST_NAMES) this.forgetSmallest();
      series = { resident: [], size: [], processes: [] };
      const kept = detached(name);
      this.programs.set(kept, series);
      this.peaks.set(kept, 0);
      this.faults.set(kept, 0);
    }
    if (faults > 0) this.faults.set(name, (this.faults.get(name) ?? 0) + faults);
    if (index < MOST_INTERVALS) {
      series.resident[index] = (series.resident[index] ?? 0) + resident;
      series.size[index] = (series.size[index] ?? 0) + size;
      series.processes[index] = (series.processes[index] ?? 0) + 1;
    } else this.leftOut(`Each program's total size was followed for the first ${MOST_INTERVALS} intervals only.`);
    this.peaks.set(name, Math.max(this.peaks.get(name) ?? 0, series.size[index] ?? size));
  }

  private forgetSmallest(): void {
    this.leftOut(`There are more than ${MOST_NAMES} programs, and the smallest were left out of the totals.`);
    for (const [name] of [...this.peaks].sort(([, a], [, b]) => a - b).slice(0, MOST_NAMES / 5))
      for (const byName of [this.programs, this.peaks, this.faults]) byName.delete(name);
  }

  /** Of the processes that have not been seen lately, keeps those that grew most, and then those that lived longest. */
  private forgetEnded(index: number): void {
    const ended = [...this.trends.values()].filter(({ pid }) => !this.recent.has(pid));
    this.recent.clear();
    for (const trend of ended
      .sort((a, b) => growthOf(b) - growthOf(a) || b.steps - a.steps)
      .slice(MOST_PROCESSES / 2)) {
      this.trends.delete(trend.pid);
      if (growthOf(trend) > 0 || Math.abs(trend.latest.index - index) <= 1)
        this.leftOut(`There are more than ${MOST_PROCESSES} processes, and those that grew least were not followed.`);
    }
  }
}
