// What a learner is told after a pass or the solution.

import { wrap } from '../base/text.ts';
import { explainPartition } from '../partition/measure.ts';
import type { Partition } from '../partition/partition.ts';
import { Session } from '../shell/session.ts';
import { type Change, changesBetween } from './budget.ts';

const MOST_WEIGHED = 4;

export function causeLines(untouched: Partition): string[] {
  const findings = explainPartition(untouched).findings.filter(
    ({ severity }, index) => index === 0 || severity !== 'info',
  );
  const screens = [...new Set(findings.slice(0, 3).flatMap(({ seenWith }) => seenWith.split('; ')))];
  return [
    ...wrap(`What the machine showed: ${findings[0]?.evidence}`),
    'The screens that show it:',
    ...screens.map((command) => `  ${command}`),
  ];
}

/** Settings of one command go together, since they may depend on each other. */
function scriptOf(changes: Change[]): string {
  const lines = new Map<string, string>();
  for (const { command } of changes) {
    const [head, setting] = command.split(' -o ');
    lines.set(head, (lines.get(head) ?? head) + (setting ? ` -o ${setting}` : ''));
  }
  return ['set -e', ...lines.values()].join('\n');
}

/** A change mattered if the untouched machine fails with all the others and without it. */
export async function changeLines(
  untouched: Partition,
  now: Partition,
  passes: (copy: Partition) => Promise<boolean>,
  signal: AbortSignal,
): Promise<string[]> {
  const changes = changesBetween(untouched, now);
  const listed = (some: Change[]): string => some.map(({ description }) => description).join(', ');
  if (changes.length === 0) return [];
  if (changes.length === 1 || changes.length > MOST_WEIGHED) return wrap(`What you changed: ${listed(changes)}.`);
  const needless: Change[] = [];
  for (const change of changes) {
    const copy = untouched.copy();
    const shell = new Session(copy, { rehearsal: true });
    const { status } = await shell.run(
      scriptOf(changes.filter((other) => other !== change && !needless.includes(other))),
      signal,
    );
    await shell.close();
    if (status === 0 && (await passes(copy))) needless.push(change);
  }
  const needed = changes.filter((change) => !needless.includes(change));
  return wrap(
    [needed.length && `What mattered: ${listed(needed)}.`, needless.length && `It passes without ${listed(needless)}.`]
      .filter(Boolean)
      .join(' '),
  );
}
