// One value for each figure, where several screens give it, and none that cannot be.
import { describePages } from '../../base/sizes.ts';
import type { Capture, Figure, Reading } from '../read/capture.ts';
import type { Day } from './day.ts';
import { type Fact, seen } from './fact.ts';

export type Figures = Partial<Record<Figure, Fact>>;

/** Screens round differently, and are not taken at one instant. */
const SLACK = 1.03;

/** Each part, its words, and the figure that it cannot exceed. */
const PARTS: [Figure, string, Figure][] = [
  ['lruable', 'lruable memory', 'memory'],
  ['free', 'free memory', 'memory'],
  ['available', 'available memory', 'memory'],
  ['pinned', 'pinned memory', 'memory'],
  ['file', 'the file cache', 'memory'],
  ['client', 'client pages', 'memory'],
  ['mediumInuse', '64 KB pages', 'memory'],
  ['mediumFree', 'free 64 KB pages', 'memory'],
  ['mediumPinned', 'pinned 64 KB pages', 'memory'],
  ['largePool', 'large pages', 'memory'],
  ['pagingUsed', 'paging space in use', 'pagingSpace'],
];

/** The most exact reading and, among equals, the latest. */
export function figuresIn({ screens }: Capture): Figures {
  const all = [...screens].flatMap(([screen, figures]) =>
    [...figures].map(([name, reading]): [Figure, Reading, string] => [name, reading, screen]),
  );
  all.sort(([, a], [, b]) => a.rank - b.rank || a.order - b.order);
  return Object.fromEntries(all.map(([name, { value }, screen]) => [name, seen(value, screen)]));
}

export const tooLarge = (what: string, pages: number, whole: number): string | undefined =>
  pages > SLACK * whole
    ? `A figure cannot be right, and was left out: ${what} is more than the whole of ${describePages(whole)}.`
    : undefined;

/** Takes out the figures that exceed their whole, and says which. */
export function dropImpossible(figures: Figures): string[] {
  const dropped = PARTS.flatMap(([part, what, whole]) => {
    const [some, all] = [figures[part], figures[whole]];
    if (!some || !all || some.value <= all.value) return [];
    const sentence = tooLarge(`${what} in ${some.basis}`, some.value, all.value);
    figures[part] = sentence ? undefined : { ...some, value: all.value };
    return sentence ?? [];
  });
  const { free, file, memory } = figures;
  if (!free || !file || !memory) return dropped;
  const sentence = tooLarge('free memory with the file cache', free.value + file.value, memory.value);
  if (sentence) Object.assign(figures, { free: undefined, file: undefined, client: undefined });
  return sentence ? [...dropped, sentence] : dropped;
}

/** Sizes of memory that a recording passed through are no disagreement. */
export function conflictsIn({ screens }: Capture, { changes }: Day): string[] {
  const passed = changes.flatMap(({ from, to }) => [from, to]);
  const sizes = [...screens.values()].flatMap((figures) => figures.get('memory') ?? []);
  const [less, more] = [Math.min(...sizes.map(({ least }) => least)), Math.max(...sizes.map(({ most }) => most))];
  const isPassed = (size: number): boolean => passed.some((one) => size < SLACK * one && one < SLACK * size);
  return more > SLACK * less && !(isPassed(less) && isPassed(more))
    ? [
        `The screens disagree on the size of memory (${describePages(more)} and ${describePages(less)}), so they may be of different machines or times.`,
      ]
    : [];
}
