// Reads where a shell stands in its drill or example. It changes nothing.
import { formatSize } from '../../base/sizes.ts';
import type { Partition } from '../../partition/partition.ts';
import { allowedBytes, budgetWords, countOf } from '../../practice/budget.ts';
import { addedBytes } from '../../practice/changes.ts';
import type { DrillUnderWay } from '../../practice/drill.ts';
import type { Grade, Grader } from '../../practice/grader.ts';
import { goalWords } from '../../practice/grading.ts';
import { exampleIn } from '../../practice/learn.ts';
import type { Shell } from '../../shell/environment.ts';
import type { Allowance, DrillStanding, Practice } from '../practice.ts';

function allowancesOf({ drill: { budget }, untouched }: Grader, now: Partition, changes: number): Allowance[] {
  const line = (label: string, used: number, allowed?: number, spell: (count: number) => string = String) => ({
    label,
    used: spell(used),
    allowed: allowed === undefined ? undefined : spell(allowed),
    isOver: used > (allowed ?? used),
  });
  const size = (bytes: number): string => (bytes > 0 ? formatSize(bytes) : '0');
  return [
    line('Changes', changes, budget?.changes),
    line('More memory', addedBytes(untouched, now), budget && allowedBytes(budget), size),
    line('Reboots', now.state.reboots - untouched.state.reboots, budget?.reboots),
  ];
}

const faultsOf = ({ after, harms, broken }: Grade): string[] => [
  ...after.lines.filter(({ met }) => !met).map(({ label }) => `Still wrong: ${label}`),
  ...harms.map(({ words }) => `Harm: ${words}`),
  ...broken.map((breach) => `Over budget: ${breach}`),
];

const remarksOn = (grade: Grade, par?: number): string[] =>
  grade.passed
    ? [
        `With ${countOf(grade.changes.length, 'change')}${par === undefined ? '' : `; par is ${par}`}. The terminal has the figures.`,
      ]
    : faultsOf(grade);

function drillStanding({ drill, seed, grader, told, help }: DrillUnderWay, partition: Partition): DrillStanding {
  const { id: name, title, difficulty, ticket, budget, hints } = drill;
  const { changes, broken } = grader.account(partition);
  return {
    ...{ kind: 'drill', name, seed, title, difficulty, ticket, broken },
    // As in the brief: a drill without a number of changes does not give its goals away.
    goal: budget?.changes === undefined ? '' : goalWords(drill),
    allowances: allowancesOf(grader, partition, changes.length),
    terms: budget ? budgetWords(budget) : '',
    changes: changes.map(({ description }) => description),
    hints: hints.slice(0, told.hints),
    diagnosed: help.diagnosed,
    check: told.grade && { passed: told.grade.passed, remarks: remarksOn(told.grade, budget?.par) },
  };
}

export function practiceIn(shell: Shell): Practice | undefined {
  const example = exampleIn(shell);
  if (example) return { kind: 'example', name: example.name, title: example.title, ...example.lesson.standing() };
  const command = shell.commands.get('drill');
  // `profile load` may have replaced the drill's machine.
  const isUnderWay = command && 'grader' in command && shell.partition.profile === undefined;
  return isUnderWay ? drillStanding(command as DrillUnderWay, shell.partition) : undefined;
}
