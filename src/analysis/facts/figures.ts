// One value for each figure, where several screens give it.
import { describePages } from '../../base/sizes.ts';
import type { Capture, Figure, Reading } from '../read/capture.ts';
import { type Fact, seen } from './fact.ts';

export type Figures = Partial<Record<Figure, Fact>>;

/** The most exact reading and, among equals, the latest. */
export function figuresIn({ screens }: Capture): Figures {
  const all = [...screens].flatMap(([screen, figures]) =>
    [...figures].map(([name, reading]): [Figure, Reading, string] => [name, reading, screen]),
  );
  all.sort(([, a], [, b]) => a.rank - b.rank || a.order - b.order);
  return Object.fromEntries(all.map(([name, { value }, screen]) => [name, seen(value, screen)]));
}

export function conflictsIn({ screens }: Capture): string[] {
  const sizes = [...screens.values()].flatMap((figures) => figures.get('memory') ?? []);
  const [less, more] = [Math.min(...sizes.map(({ least }) => least)), Math.max(...sizes.map(({ most }) => most))];
  return more > 1.03 * less
    ? [
        `The screens disagree on the size of memory (${describePages(more)} and ${describePages(less)}), so they may be of different machines or times.`,
      ]
    : [];
}
