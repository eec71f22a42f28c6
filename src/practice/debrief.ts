// What a learner is told after a check or the solution.

import { wrap } from '../base/text.ts';
import { explainPartition } from '../partition/measure.ts';
import type { Partition } from '../partition/partition.ts';
import { Session } from '../shell/session.ts';
import { countOf } from './budget.ts';
import type { Change } from './changes.ts';
import type { Grader } from './grader.ts';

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
export function scriptOf(commands: (string | undefined)[]): string {
  const lines = new Map<string, string>();
  for (const command of commands) {
    const [head, setting] = (command ?? ':').split(' -o ');
    lines.set(head, (lines.get(head) ?? head) + (setting ? ` -o ${setting}` : ''));
  }
  return ['set -e', ...lines.values()].join('\n');
}

/** Runs a script out of sight, and returns whether it succeeded. */
export async function runOn(partition: Partition, script: string, signal: AbortSignal): Promise<boolean> {
  const shell = new Session(partition, { rehearsal: true });
  const { status } = await shell.run(script, signal);
  await shell.close();
  return status === 0;
}

/** Par is the number of changes that the solution needs, so the same changes are not weighed again. */
async function isAtPar(changes: Change[], grader: Grader, signal: AbortSignal): Promise<boolean> {
  const { budget, solution } = grader.drill;
  if (changes.length !== budget?.par) return false;
  const copy = grader.untouched.copy();
  await runOn(copy, solution.commands, signal);
  const solved = grader.account(copy).changes;
  return solved.length === changes.length && solved.every(({ name }) => changes.some((one) => one.name === name));
}

/**
 * A change is needless if the untouched machine passes with the others alone. Where one of those cannot be made again,
 * such as a restart, the change is taken back on the cured machine instead.
 */
export async function needlessAmong(
  changes: Change[],
  grader: Grader,
  now: Partition,
  signal: AbortSignal,
): Promise<Change[]> {
  if (changes.length < 2 || changes.length > MOST_WEIGHED || (await isAtPar(changes, grader, signal))) return [];
  const needless: Change[] = [];
  const repeats = changes.every(({ command }) => command);
  for (const change of changes) {
    if (!repeats && !change.undo) continue;
    const dropped = [...needless, change];
    const kept = changes.filter((other) => !dropped.includes(other));
    if (kept.length === 0) break;
    const script = scriptOf(repeats ? kept.map(({ command }) => command) : dropped.map(({ undo }) => undo));
    const copy = (repeats ? grader.untouched : now).copy();
    if ((await runOn(copy, script, signal)) && (await grader.grade(copy, signal)).passed) needless.push(change);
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

/** Why a change that may well be the right one did nothing. */
export function idleLines(changes: Change[], reboots: boolean): string[] {
  const reasons = {
    'until boot': reboots ? undefined : 'is only in nextboot, and waits for a reboot',
    'until mount': 'applies only to file systems that are mounted afterwards',
    'after boot': reboots ? 'was lost when the copy rebooted: it is not in nextboot, where -p would put it' : undefined,
  };
  return changes.flatMap(({ description, idle }) => (idle && reasons[idle] ? `${description} ${reasons[idle]}.` : []));
}
