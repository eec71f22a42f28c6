// A host's recordings as charts. Each is thinned as it is added, so that only one is ever held whole.
import { largest } from '../../base/numbers.ts';
import { PAGING, WORTH_TELLING } from '../../diagnosis/thresholds.ts';
import { type Interval, whenOf } from '../facts/day.ts';
import { evidenceOf } from '../facts/evidence.ts';
import type { Facts } from '../facts/facts.ts';
import { type Growth, measureFor } from '../facts/growth.ts';
import { amountOf, type Chart, type Look, momentOf, type Series, type Unit } from './data.ts';
import { MEASURES, type Measure, megabytes, UNACCOUNTED, UNSPLIT } from './measures.ts';
import { columnsOf, type Gap, gapPoint, gapsIn, isThinned, type Point, STRETCHES, Thinner } from './thinning.ts';

const MOST_PROGRAMS = 5;
const LEAST_STRETCHES = 4;

const peakOf = ({ values }: Series): number => largest(values.map((value) => value ?? 0));

export function peaksIn(x: number[], series: Series[], unit: Unit): string {
  const words = (one: Series): string => {
    const peak = peakOf(one);
    const isLevel = one.values.every((value) => value === null || value === peak);
    return isLevel
      ? `${one.label}: ${amountOf(peak, unit)}.`
      : `${one.label}: up to ${amountOf(peak, unit)}${one === series[0] ? `, on ${momentOf(x[one.values.indexOf(peak)])}` : ''}.`;
  };
  return series.map(words).join(' ');
}

/** More than a chart shows, since another day may have other programs at the top. */
function programsIn({ programs }: Facts, measure: 'size' | 'resident'): Pick<Measure, 'of'> {
  const chosen = [...programs]
    .map(([name, { [measure]: sizes }]) => ({ name, sizes, peak: largest(sizes) }))
    .sort((a, b) => b.peak - a.peak)
    .slice(0, 2 * MOST_PROGRAMS);
  const of = ({ index, memory, pagingSpace = 0 }: Interval) =>
    Object.fromEntries(
      chosen.flatMap(({ name, sizes }) =>
        sizes[index] <= memory + (measure === 'size' ? pagingSpace : 0) ? [[name, megabytes(sizes[index])]] : [],
      ),
    );
  return { of };
}

/** The interval that the findings were judged at. There is none where a log's rows paged more. */
function judgedIn(facts: Facts): { at: number; pages: boolean } | undefined {
  const { worst, leftOut } = facts.day;
  const when = evidenceOf(facts).activity?.when;
  const judged = when
    ? [worst, leftOut.worst].find((one) => one && Math.abs(one.at) < 2 ** 33 && whenOf(one.at) === when)
    : undefined;
  return judged && { at: judged.at, pages: judged.po >= PAGING };
}

export class Timeline {
  count = 0;

  isThinned = false;
  private readonly points = new Map<string, Point[]>();
  private readonly spans: { from: number; to: number; step: number }[] = [];
  private readonly gaps: Gap[] = [];
  private readonly marks: Chart['marks'] = [];
  private readonly days: number;

  private readonly measure: 'size' | 'resident';

  /** Programs are drawn by the measure that `growth` tells of. */
  constructor(days: number, growth: Growth[]) {
    this.days = days;
    this.measure = measureFor(growth);
  }

  get period(): [from: number, to: number] {
    return [Math.min(...this.spans.map(({ from }) => from)), Math.max(...this.spans.map(({ to }) => to))];
  }

  add(facts: Facts, isJudged: boolean): void {
    const { day } = facts;
    if (day.count === 0) return;
    const stretches = Math.max(LEAST_STRETCHES, Math.floor(STRETCHES / this.days));
    const gaps = gapsIn(day.intervals(), day.every);
    const judged = isJudged ? judgedIn(facts) : undefined;
    const kept = new Set([
      day.first?.at,
      day.last?.at,
      judged?.at,
      ...gaps.flat(),
      ...day.changes.slice(0, stretches).map(({ at }) => at),
    ]);
    const charts = Object.entries({ ...MEASURES, programs: programsIn(facts, this.measure) }).map(([name, { of }]) => {
      return { name, of, thinner: new Thinner(day.count, stretches) };
    });
    let [from, to] = [Infinity, -Infinity];
    for (const interval of day.intervals()) {
      const { at } = interval;
      [from, to] = [Math.min(from, at), Math.max(to, at)];
      for (const { of, thinner } of charts) thinner.add({ at, values: of(interval, day) }, kept.has(at));
    }
    for (const { name, thinner } of charts) {
      const all = this.points.get(name) ?? [];
      all.push(...thinner.points());
      this.points.set(name, all);
    }
    if (judged) {
      const label = `Worst interval${this.days > 1 ? ' of the day judged' : ''}${judged.pages ? '' : ' (no paging)'}, ${momentOf(judged.at)}`;
      this.marks.push({ x: judged.at, label });
    }
    this.gaps.push(...gaps);
    this.spans.push({ from, to, step: day.every ?? (to - from) / day.count });
    this.count += day.count;

    this.isThinned ||= isThinned(day.count, stretches);
  }

  /** Those that have anything to show. One moment is no line, so it has none. */
  charts(): Record<string, Chart> {
    const [from, to] = this.period;
    if (!(to > from)) return {};
    const gaps = [...this.gaps, ...this.gapsBetweenDays()].map(gapPoint);
    const charts = Object.entries({ ...MEASURES, programs: this.largestPrograms() }).map(
      ([name, measure]): [string, Chart] => {
        const { title, unit, areas = {}, lines = {} }: Omit<Measure, 'of'> = measure;
        const { x, column } = columnsOf([...(this.points.get(name) ?? []), ...gaps]);
        const seriesOf = (looks: Record<string, Look>, isArea?: true): Series[] =>
          Object.entries(looks).map(([label, look]) => ({ label, look, isArea, values: column(label) }));
        const all = [...seriesOf(areas, true), ...seriesOf(lines)].filter(({ values }) =>
          values.some((one) => one !== null),
        );
        const series = name === 'memory' ? all.filter((one) => isWorthDrawing(one, all)) : all;
        const isUnsplit = name === 'memory' && series.some(({ label }) => label === UNSPLIT);
        const whole = isUnsplit ? `${title} (the recording does not tell the kernel from programs)` : title;
        return [name, { title: whole, unit, summary: peaksIn(x, series, unit), x, series, marks: this.marks }];
      },
    );
    return Object.fromEntries(charts.filter(([, { series }]) => series.length > 0));
  }

  private gapsBetweenDays(): Gap[] {
    let end: number | undefined;
    return this.spans
      .toSorted((a, b) => a.from - b.from)
      .flatMap(({ from, to, step }): Gap[] => {
        const gap: Gap = [end ?? from, from];
        end = Math.max(end ?? to, to);
        return from - gap[0] > 2 * step ? [gap] : [];
      });
  }

  private largestPrograms(): Omit<Measure, 'of'> {
    const peaks = new Map<string, number>();
    for (const { values } of this.points.get('programs') ?? [])
      for (const [name, size = 0] of Object.entries(values)) peaks.set(name, Math.max(size, peaks.get(name) ?? 0));
    const names = [...peaks].sort(([, a], [, b]) => b - a).slice(0, MOST_PROGRAMS);
    const lines = Object.fromEntries(names.map(([name], place): [string, Look] => [name, `line-${place}`]));
    return {
      title: `${this.measure === 'size' ? 'Virtual size' : 'Resident memory'} of each program`,
      unit: 'MB',
      lines,
    };
  }
}

/** What is left over from rounding is no part of memory, and nor is a kernel that was not recorded. */
function isWorthDrawing(one: Series, all: Series[]): boolean {
  if (one.label === UNACCOUNTED) return peakOf(one) > (WORTH_TELLING / 2) * largest(all.map(peakOf));
  return one.label !== 'Kernel' || peakOf(one) > 0;
}
