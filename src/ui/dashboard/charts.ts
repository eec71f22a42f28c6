// The recent past: a chart for each figure, over one time axis on which each change is marked.
import { describeMilliseconds } from '../../base/durations.ts';
import { largest } from '../../base/numbers.ts';
import { left, right } from '../../base/text.ts';
import type { Sample } from '../../partition/history.ts';
import type { Picture } from '../../partition/picture.ts';
import type { Style } from '../paint.ts';
import { tenths } from './lrud.ts';
import { brief, LEVELS, plain, type Row } from './row.ts';
import { type Point, ruler } from './ruler.ts';

const [NAME, FIGURE, PEAK] = [13, 8, 12];
const LEFT = NAME + FIGURE + 1;
/** A narrow chart puts several seconds in a column to reach back this far. */
const USUAL_SPAN = 80;
/** A younger machine's charts grow from the left. */
const SHORTEST_SPAN = 25;
/** The chart of fre reaches at least this share of memory, or a short free list would look full. */
const SHORT_LIST = 0.02;

interface Series {
  name: string;
  /** For a chart of more than one row. */
  unit: string;
  style: Style;
  of(sample: Sample): number;
  words(value: number): string;
}

const counted = (name: string, figure: 'pi' | 'po' | 'fr' | 'sr' | 'fre', style: Style): Series => ({
  name: `${name} (${figure})`,
  unit: figure === 'fre' ? 'frames' : 'pages a second',
  style,
  of: (sample) => sample[figure],
  words: brief,
});

const SERIES = {
  response: {
    name: 'response time',
    unit: 'no requests',
    style: 'yellow',
    of: ({ slowest }) => slowest?.milliseconds ?? 0,
    words: (value) => (value > 0 ? describeMilliseconds(value) : '-'),
  },
  po: counted('page out', 'po', 'red'),
  pi: counted('page in', 'pi', 'red'),
  sr: counted('scanned', 'sr', 'blue'),
  fr: counted('freed', 'fr', 'blue'),
  fre: counted('free', 'fre', 'cyan'),
  numperm: { name: 'numperm', unit: 'the file cache', style: 'cyan', of: ({ numperm }) => numperm, words: tenths },
} satisfies Record<string, Series>;

type Chart = keyof typeof SERIES;

interface Timeline {
  /** The samples of each column, oldest first. While there are few, each is drawn in several columns. */
  columns: { samples: Sample[]; marks: string[] }[];
  seconds: number;
  frames: number;
  across: number;
  width: number;
  /** The last second's rates, and the levels as they are at this moment. */
  now: Sample | undefined;
}

export function timelineOf({ history = [], latest, memory, slowest }: Picture, width: number): Timeline {
  const across = Math.max(1, width - LEFT - (width >= 60 ? PEAK : 0));
  const step = Math.max(1, Math.ceil(Math.min(history.length, USUAL_SPAN) / across));
  const all: Sample[][] = [];
  // Groups begin at multiples of the step, so that a chart keeps its shape as it moves.
  for (const sample of history) {
    if (all.length === 0 || (sample.time - 1) % step === 0) all.push([]);
    all[all.length - 1].push(sample);
  }
  const groups = all.slice(-across);
  const edge = (group: number): number =>
    Math.round((group * across) / Math.max(groups.length, Math.min(across, SHORTEST_SPAN)));
  const columns = groups.flatMap((samples, group) =>
    Array.from({ length: edge(group + 1) - edge(group) }, (_, repeat) => ({
      samples,
      marks: repeat ? [] : samples.flatMap(({ marks = [] }) => marks),
    })),
  );
  const now = latest && { ...latest, fre: memory.free, numperm: memory.numperm, slowest };
  return { columns, seconds: groups.flat().length, frames: memory.memory, across, width, now };
}

function captions(chart: Chart, now: Sample | undefined, height: number): [name: string, under: string] {
  const { name, unit } = SERIES[chart];
  const workload = chart === 'response' && now?.slowest ? plain(now.slowest.name) : undefined;
  if (workload === undefined) return [name, unit];
  return [height > 1 ? name : `${workload.slice(0, 7)} takes`, `of ${workload}`];
}

export function chartRows(chart: Chart, { columns, across, width, now, frames }: Timeline, height: number): Row[] {
  const { of, words, style }: Series = SERIES[chart];
  // Each column shows its worst second.
  const values = columns.map(({ samples }) => (chart === 'fre' ? Math.min : Math.max)(...samples.map(of)));
  const peak = largest([...columns.flatMap(({ samples }) => samples), ...(now ? [now] : [])].map(of));
  const full = Math.max(peak, chart === 'numperm' ? 100 : chart === 'fre' ? SHORT_LIST * frames : 0);
  // The top eighth stays empty, to part it from the chart above.
  const levels = values.map((value) => (value > 0 ? Math.ceil((value * (8 * height - 1)) / full) : 0));
  const [name, under] = captions(chart, now, height);
  return Array.from({ length: height }, (_, row): Row => {
    const floor = 8 * (height - 1 - row);
    const cells: Row = levels.map((level, column) => {
      const isMarked = columns[column].marks.length > 0;
      if (level > floor) return [LEVELS[Math.min(8, level - floor)], isMarked ? undefined : style];
      return isMarked ? ['│', 'dim'] : floor === 0 ? ['.', 'dim'] : [' '];
    });
    if (row > 0) return [[left(row === 1 ? under.slice(0, LEFT - 1) : '', LEFT), 'dim'], ...cells];
    const most = peak > 0 && width > LEFT + across ? ` max ${words(peak)}` : '';
    const figure = `${right(now ? words(of(now)) : '-', FIGURE)} `;
    return [[left(name, NAME), 'bold'], [figure], ...cells, [most, 'dim']];
  });
}

/** The changes, and how far back the charts go. */
export function axisRow({ columns, seconds, width }: Timeline): Row {
  const points = columns.flatMap(({ marks }, index) => marks.map((text): Point => [LEFT + index, plain(text)]));
  const span = `last ${seconds} s`;
  if (points.length === 0) return [[`${left(span, LEFT)}nothing was changed`, 'dim']];
  const changes = ruler(points, width);
  const hasRoom = changes.search(/\S/) > span.length;
  return [
    [hasRoom ? span : '', 'dim'],
    [changes.slice(hasRoom ? span.length : 0), 'bold'],
  ];
}
