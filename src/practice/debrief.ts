// What a learner is told after a pass or the solution.

import { wrap } from '../base/text.ts';
import { explainPartition } from '../partition/measure.ts';
import type { Partition } from '../partition/partition.ts';
import { Session } from '../shell/session.ts';
import { countOf } from './budget.ts';
import type { Change } from './changes.ts';

const MOST_WEIGHED = 6;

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
function scriptOf(commands: (string | undefined)[]): string {
  const lines = new Map<string, string>();
  for (const command of commands) {
    const [head, setting] = (command ?? ':').split(' -o ');
    lines.set(head, (lines.get(head) ?? head) + (setting ? ` -o ${setting}` : ''));
  }
  return ['set -e', ...lines.values()].join('\n');
}

/**
 * A change is needless if the untouched machine passes with the others alone. Where one of those cannot be made again,
 * such as a restart, the change is taken back on the cured machine instead.
 */
export async function needlessAmong(
  changes: Change[],
  untouched: Partition,
  now: Partition,
  passes: (copy: Partition) => Promise<boolean>,
  signal: AbortSignal,
): Promise<Change[]> {
  const needless: Change[] = [];
  const repeats = changes.every(({ command }) => command);
  for (const change of changes.length > 1 && changes.length <= MOST_WEIGHED ? changes : []) {
    if (!repeats && !change.undo) continue;
    const dropped = [...needless, change];
    const kept = changes.filter((other) => !dropped.includes(other));
    const copy = (repeats ? untouched : now).copy();
    const shell = new Session(copy, { rehearsal: true });
    const script = scriptOf(repeats ? kept.map(({ command }) => command) : dropped.map(({ undo }) => undo));
    const { status } = await shell.run(script, signal);
    await shell.close();
    if (kept.length > 0 && status === 0 && (await passes(copy))) needless.push(change);
  }
  return needless;
}

export function changeLines(changes: Change[], needless: Change[], par: number | undefined): string[] {
  const listed = (some: Change[]): string => some.map(({ description }) => description).join(', ');
  const needed = changes.filter((change) => !needless.includes(change));
  const sentences = [
    needless.length > 0
      ? `What mattered: ${listed(needed)}. It passes without ${listed(needless)}.`
      : changes.length > 0 && `What you changed: ${listed(changes)}.`,
    par !== undefined && `You made ${countOf(changes.length, 'change')}, and par is ${par}.`,
  ].filter(Boolean);
  return sentences.length > 0 ? wrap(sentences.join(' ')) : [];
}
