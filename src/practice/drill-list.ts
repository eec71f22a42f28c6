// The drills, with the user's progress in each.
import type { Host } from '../base/host.ts';
import { json, lines, table } from '../base/text.ts';
import { progressOf } from '../store/progress.ts';
import { builtInDrills } from './drill-file.ts';

const NONE = { atPar: false, diagnosed: false, unaided: false };
const LETTERS = { atPar: 'P', diagnosed: 'D', unaided: 'U' } as const;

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
  const rows = drills.map((drill) => {
    const letters = Object.entries(LETTERS).map(([name, letter]) =>
      drill[name as keyof typeof LETTERS] ? letter : '',
    );
    return [drill.name, drill.passed ? `passed ${letters.join('')}`.trim() : drill.difficulty, drill.title];
  });
  const legend = 'P: at par.  D: with the right diagnosis.  U: without hints or sim why.';
  return lines([...table(rows, 3), ...(drills.some((drill) => drill.passed) ? ['', legend] : [])]);
}
