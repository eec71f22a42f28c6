// The course: its path through the examples and drills, and how far the user has come.
import * as z from 'zod/mini';
import type { Host } from '../base/host.ts';
import { fitted, json, lines, printable, table } from '../base/text.ts';
import type { Menu } from '../commands/command.ts';
import { readYaml } from '../input/yaml-file.ts';
import { builtIn } from '../store/built-in.ts';
import { progressOf } from '../store/progress.ts';
import { isDone, type Place } from './course-path.ts';
import { readDrill } from './drill-file.ts';
import { LEGEND, passWords } from './drill-list.ts';
import { readExample } from './example-file.ts';

export const COURSE_FILE = 'profiles/course.yaml';

const schema = z.array(
  z.strictObject({
    chapter: z.string(),
    path: z.array(z.strictObject({ example: z.string(), drills: z._default(z.array(z.string()), []) })),
  }),
);

export interface Item extends Place {
  done: boolean;
  /** The same in words, with a drill's distinctions. */
  standing: string;
}

/** The course's order, which is the same for every user. */
export function pathOf(host: Host): Place[] {
  const known = { example: builtIn(host, 'examples'), drill: builtIn(host, 'drills') };
  return readYaml(COURSE_FILE, host.packaged.read(COURSE_FILE), schema)
    .value.flatMap(({ chapter, path }) =>
      path.flatMap(({ example, drills }): Place[] => [
        { name: example, kind: 'example', chapter },
        ...drills.map((name): Place => ({ name, kind: 'drill', chapter })),
      ]),
    )
    .filter(({ kind, name }) => known[kind].has(name));
}

export function courseOf(host: Host): Item[] {
  const progress = progressOf(host);
  return pathOf(host).map((place) => {
    const done = isDone(progress, place);
    const words = place.kind === 'drill' ? passWords(progress.distinctions?.[place.name]) : 'done';
    return { ...place, done, standing: done ? words : place.kind };
  });
}

const titleOf = (host: Host, { kind, name }: Item): string =>
  printable((kind === 'drill' ? readDrill(host, name, 1) : readExample(host, name)).title);

/** `items` holds the item of each row that has one. */
export function courseMenu(host: Host, course: Item[], start?: Item): Menu & { items: (Item | undefined)[] } {
  const texts = table(
    course.map((item) => [item.name, item.standing, titleOf(host, item)]),
    3,
  );
  const chapters = [...new Set(course.map(({ chapter }) => chapter))];
  const rows = chapters.flatMap((chapter, number): (Menu['rows'][number] & { item?: Item })[] => [
    { text: `${number + 1}. ${chapter}` },
    ...course.flatMap((item, index) =>
      item.chapter === chapter
        ? [{ item, text: texts[index], state: item.done ? ('done' as const) : ('open' as const) }]
        : [],
    ),
  ]);
  const items = rows.map(({ item }) => item);
  return {
    title: `The course: ${course.filter(({ done }) => done).length} of ${course.length} done`,
    rows: rows.map(({ text, state }) => ({ text, state })),
    start: items.indexOf(start ?? course[0]),
    legend: course.some(({ kind, done }) => kind === 'drill' && done) ? LEGEND : '',
    items,
  };
}

export function courseList(host: Host, asJson: boolean): string {
  const course = courseOf(host);
  if (asJson)
    return json(
      course.map((item) => ({ name: item.name, title: titleOf(host, item), kind: item.kind, done: item.done })),
    );
  const { title, rows, legend } = courseMenu(host, course);
  return lines([
    title,
    ...rows.flatMap(({ text, state }) => (state ? fitted(`  ${text}`) : ['', text])),
    '',
    ...(legend ? [legend] : []),
    'In the shell, learn NAME starts one, and learn next the first that is not done.',
  ]);
}
