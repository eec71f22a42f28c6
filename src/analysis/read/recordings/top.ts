// nmon's TOP rows, boiled down so that a long recording stays small. Sizes are in 4 KB pages, without shared memory.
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

export class TopProcesses {
  /** For each program, the sums over its processes, by interval. */
  readonly programs = new Map<string, Record<'resident' | 'size' | 'processes', number[]>>();
  /** For each program, the sum of its Paging column: page faults a second, over all its rows. */
  readonly faults = new Map<string, number>();
  readonly trends = new Map<number, Trend>();

  /** A process's rows may come in the order of time or against it. */
  add(index: number, pid: number, name: string, size: number, resident: number): void {
    const series =
      this.programs.get(name) ??
      (this.programs.size < MOST_NAMES ? { resident: [], size: [], processes: [] } : undefined);
    if (series && index < MOST_INTERVALS) {
      series.resident[index] = (series.resident[index] ?? 0) + resident;
      series.size[index] = (series.size[index] ?? 0) + size;
      series.processes[index] = (series.processes[index] ?? 0) + 1;
      this.programs.set(name, series);
    }
    const now = { index, size };
    const trend = this.trends.get(pid);
    if (trend?.name === name) {
      trend.steps++;
      trend.rises += Number((size - trend.latest.size) * (index - trend.latest.index) > 0);
      trend.latest = now;
      if (index < trend.first.index) trend.first = now;
      if (index > trend.last.index) trend.last = now;
    } else if (this.trends.size < MOST_PROCESSES)
      this.trends.set(pid, { name, pid, first: now, last: now, latest: now, steps: 0, rises: 0 });
  }
}
