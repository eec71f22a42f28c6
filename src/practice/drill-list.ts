// The drills, with the user's progress in each.
import type { Host } from '../base/host.ts';
import { fitted, json, lines, table } from '../base/text.ts';
import { type Distinctions, progressOf } from '../store/progress.ts';
import { builtInDrills } from './drill-file.ts';

const NONE = { atPar: false, diagnosed: false, unaided: false };
const LETTERS = { atPar: 'P', diagnosed: 'D', unaided: 'U' } as const;

export const LEGEND = 'P: at par.  D: with the right diagnosis.  U: without hints or sim why.';

export function passWords(earned: Distinctions = NONE): string {
  const letters = Object.entries(LETTERS).map(([name, letter]) => (earned[name as keyof Distinctions] ? letter : ''));
  return `passed ${letters.join('')}`.trim();
}

export function drillList(host: Host, asJson: boolean): string {
  const { passed, distinctions } = progressOf(host);
  const drills = builtInDrills(host).map(({ id, title, difficulty }) => ({
    name: id,
    title,
    difficulty,
    passed: passed.includes(id),
    ...(distinctions?.[id] ?? NONE),
  }));
  if (asJson) return json(drills);
  const rows = drills.map((drill) => [drill.name, drill.passed ? passWords(drill) : drill.difficulty, drill.title]);
  return lines([...table(rows, 3).map(fitted), ...(drills.some((drill) => drill.passed) ? ['', LEGEND] : [])]);
}
