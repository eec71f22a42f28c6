// A long recording as few points. Each is an interval as it was recorded, so sums hold and peaks keep their times.

/** A chart has about this many stretches, which is as many as its width can show. */
export const STRETCHES = 500;
/** A stretch keeps about this many points, so a recording with fewer to each is left whole. */
const KEPT = 5;
const MOST_GAPS = 200;

interface Sample {
  at: number;
  /** Its snapshot's place in the recording. */
  index: number;
}

export type Values = Record<string, number | undefined>;

/** One with no values stands for a gap. */
export interface Point {
  at: number;
  values: Values;
}

export type Gap = [from: number, to: number];

/** A busy machine's snapshots come late, and still cover their time. Only a lost one, or a long silence, is a gap. */
export function gapsIn(samples: Iterable<Sample>, every = 0): Gap[] {
  const gaps: Gap[] = [];
  const longest = (): Gap[] =>
    gaps
      .sort((a, b) => b[1] - b[0] - (a[1] - a[0]))
      .splice(0)
      .slice(0, MOST_GAPS);
  let [before, from, to]: (Sample | undefined)[] = [];
  function judge(after?: Sample): void {
    if (!from || !to) return;
    const beside = [before && from.at - before.at, after && after.at - to.at].flatMap((one) =>
      one && one > 0 ? one : [],
    );
    const usual = beside.length > 0 ? Math.max(every, Math.min(...beside)) : every;
    if (usual > 0 && to.at - from.at > usual * (to.index === from.index + 1 ? 5 : 1.5)) gaps.push([from.at, to.at]);
    if (gaps.length > 2 * MOST_GAPS) gaps.push(...longest());
  }
  for (const sample of samples) {
    judge(sample);
    [before, from, to] = [from, to, sample];
  }
  judge();
  return longest();
}

export const gapPoint = ([from, to]: Gap): Point => ({ at: (from + to) / 2, values: {} });

export const isThinned = (count: number, stretches: number): boolean => count > KEPT * stretches;

/**
 * Of each stretch it keeps the point at which each figure peaks. Of the first figure it keeps the low too, and the points
 * on each side of its peak, so that a burst of one interval is not drawn as wide as the stretch.
 */
export class Thinner {
  private readonly kept = new Set<Point>();
  private readonly peaks = new Map<string, Point>();
  private low: Point | undefined;
  private last: Point | undefined;
  private sides: (Point | undefined)[] = [];
  private wasPeak = false;
  private readonly length: number;
  private seen = 0;

  constructor(count: number, stretches: number) {
    this.length = isThinned(count, stretches) ? Math.ceil(count / stretches) : 1;
  }

  add(point: Point, mustKeep: boolean): void {
    const isStart = this.seen++ % this.length === 0;
    if (this.wasPeak) this.sides.push(point);
    if (isStart) this.endStretch();
    if (mustKeep || this.length === 1) this.kept.add(point);
    const names = Object.keys(point.values);
    for (const name of names)
      if ((point.values[name] ?? -1) > (this.peaks.get(name)?.values[name] ?? -1)) this.peaks.set(name, point);
    const [first] = names;
    if (!this.low || (point.values[first] ?? Infinity) < (this.low.values[first] ?? Infinity)) this.low = point;
    this.wasPeak = this.peaks.get(first) === point;
    if (this.wasPeak) this.sides = [this.last];
    this.last = point;
  }

  points(): Point[] {
    this.endStretch();
    return [...this.kept];
  }

  private endStretch(): void {
    for (const point of [...this.peaks.values(), this.low, ...this.sides]) if (point) this.kept.add(point);
    this.peaks.clear();
    [this.low, this.sides] = [undefined, []];
  }
}

/** A chart needs its times in order, which a change of the clocks or of the files' order can break. */
export function columnsOf(points: Point[]) {
  const ordered = points.toSorted((a, b) => a.at - b.at);
  const column = (label: string): (number | null)[] =>
    ordered.map(({ values }) =>
      Object.hasOwn(values, label) && values[label] !== undefined ? Math.round(10 * values[label]) / 10 : null,
    );
  return { x: ordered.map(({ at }) => at), column };
}
