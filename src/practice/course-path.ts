// Places on the course's path, and which comes next. It reads no files, so the page can use it without their parsers.
import type { Progress } from '../store/progress.ts';

/** An example and a drill may share a name. */
export interface Named {
  name: string;
  kind: 'example' | 'drill';
}

export interface Place extends Named {
  chapter: string;
}

export const isSame = (one: Named, other?: Named): boolean => one.name === other?.name && one.kind === other.kind;

export const isDone = ({ passed, examples = [] }: Progress, { kind, name }: Named): boolean =>
  (kind === 'drill' ? passed : examples).includes(name);

/** The first item that is not done, from the one after `present` and round again. */
export function nextItem<T extends Named & { done: boolean }>(items: T[], present?: Named): T | undefined {
  const after = 1 + items.findIndex((item) => isSame(item, present));
  return [...items.slice(after), ...items.slice(0, after)].find(({ done }) => !done);
}
