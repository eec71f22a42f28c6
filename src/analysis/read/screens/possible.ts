// Keeps out figures that no machine can show.
import { describePages } from '../../../base/sizes.ts';
import type { Capture, Figure } from '../capture.ts';

const PARTS_OF_MEMORY: Figure[] = ['lruable', 'free', 'available', 'pinned', 'file', 'client', 'stolen'];
/** Screens round, and read their figures at slightly different moments. */
export const SLACK = 1.03;

/** A count, and not what one shows once it has overflowed. */
export const isCount = (value: number): boolean =>
  value >= 0 && value < 2 ** 53 && value !== 2 ** 31 - 1 && value !== 2 ** 32 - 1;

/** Notes those that the screen has. */
export function noteAll(capture: Capture, screen: string, figures: Partial<Record<Figure, number>>, rank: number) {
  for (const [name, value] of Object.entries(figures)) capture.note(screen, name as Figure, value, rank);
}

/** A screen without memory's size on it can be checked only against the others, once they are all read. */
export function dropWhatExceedsMemory(capture: Capture): void {
  const sizes = [...capture.screens.values()].flatMap((figures) => figures.get('memory')?.most ?? []);
  if (sizes.length === 0) return;
  const memory = Math.max(...sizes);
  const say = (screen: string, name: string, pages: number): void =>
    capture.couldNotRead(
      `In ${screen}, ${name} memory is ${describePages(pages)} of ${describePages(memory)}, which cannot be, so it was left out.`,
    );
  for (const [screen, figures] of capture.screens)
    for (const name of PARTS_OF_MEMORY) {
      const pages = figures.get(name)?.value ?? 0;
      if (pages > SLACK * memory && figures.delete(name)) say(screen, name, pages);
    }
  const { screen = '', free = 0 } = capture.vmstat ?? {};
  if (free <= SLACK * memory) return;
  say(screen, 'free', free);
  capture.vmstat = undefined;
}
