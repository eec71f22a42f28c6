// The course as the page lays it out, with a trainer's drills, and as a learner hands it in.
import { lines, printable, shellQuote, table } from '../base/text.ts';
import { isDone, isSame, type Named, nextItem } from '../practice/course-path.ts';
import { DRILL_ACTIONS } from '../practice/drill-command.ts';
import type { Distinctions, Progress } from '../store/progress.ts';
import type { Menu, MenuItem } from './contents.ts';

export const DISTINCTIONS: Record<keyof Distinctions, { word: string; meaning: string }> = {
  atPar: { word: 'par', meaning: 'no more changes than the cure needs' },
  diagnosed: { word: 'diagnosis', meaning: 'the first answer named the cause' },
  unaided: { word: 'unaided', meaning: 'no hint, solution, sim why or sim tune' },
};

export interface Stop extends MenuItem, Named {
  done: boolean;
  earned: string[];
}

export interface CourseMap {
  chapters: { title: string; stops: Stop[] }[];
  done: number;
  total: number;
  next?: Stop;
  hasOwnDrills: boolean;
}

/** `next` is where `learn next` would go from `present`. */
export function courseMap(progress: Progress, menu: Menu, present?: Named): CourseMap {
  const { course } = menu;
  const stopOf = ({ name, kind }: Named): Stop => {
    const listed = menu[`${kind}s`].find((item) => item.name === name);
    const earned = Object.entries(DISTINCTIONS).flatMap(([key, { word }]) =>
      kind === 'drill' && progress.distinctions?.[name]?.[key as keyof Distinctions] ? word : [],
    );
    return {
      name,
      kind,
      done: isDone(progress, { name, kind }),
      earned,
      title: listed?.title ?? name,
      detail: listed?.detail,
    };
  };
  const own = menu.drills
    .map(({ name }) => stopOf({ name, kind: 'drill' }))
    .filter((drill) => !course.some((place) => isSame(place, drill)));
  const chapters = [...new Set(course.map(({ chapter }) => chapter))].map((chapter, index) => ({
    title: `${index + 1}. ${chapter}`,
    stops: course.filter((place) => place.chapter === chapter).map(stopOf),
  }));
  const path = chapters.flatMap(({ stops }) => stops);
  return {
    chapters: own.length > 0 ? [{ title: 'From your trainer', stops: own }, ...chapters] : chapters,
    done: [...own, ...path].filter(({ done }) => done).length,
    total: own.length + path.length,
    next: nextItem(path, present),
    hasOwnDrills: own.length > 0,
  };
}

/** What a person would type to start it. A trainer's drill that is named like an action has no such command. */
export function commandFor({ kind, name }: Named, { drills }: Menu): string | undefined {
  if (kind === 'example') return `learn ${drills.some((drill) => drill.name === name) ? 'example ' : ''}${name}`;
  return [...DRILL_ACTIONS, 'list'].includes(name) ? undefined : `drill ${shellQuote(name)}`;
}

export function progressText({ chapters, done, total }: CourseMap, learner: string, date: string): string {
  const oneLine = (text: string): string => printable(text.replace(/\s+/g, ' ').trim());
  const standing = ({ done, kind, earned }: Stop): string =>
    !done ? '-' : kind === 'example' ? 'done' : ['passed', ...earned].join(', ');
  const rows = table(
    chapters.flatMap(({ stops }) =>
      stops.map((stop) => [stop.kind, oneLine(stop.name), standing(stop), oneLine(stop.title)]),
    ),
    4,
  );
  return lines([
    `aixsim: progress in the course${learner.trim() && `, of ${oneLine(learner)}`}`,
    `${done} of ${total} done, on ${date}, as the learner's browser recorded it.`,
    ...chapters.flatMap(({ title, stops }) => [
      '',
      title,
      ...rows.splice(0, stops.length).map((row) => `  ${row}`.trimEnd()),
    ]),
    '',
    ...Object.values(DISTINCTIONS).map(({ word, meaning }) => `${word}: ${meaning}`),
  ]);
}
