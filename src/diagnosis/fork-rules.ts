// The two reasons for which a fork fails: a user's processes, and paging space.
import { percent } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import type { Evidence, Verdict } from './evidence.ts';
import { morePagingSpace } from './limit-rules.ts';
import { messagesOf, quoted } from './message-rules.ts';
import { MOST_MAXUPROC, refusedForks, restartOf } from './start-rules.ts';

export function processLimit(e: Evidence): Verdict | undefined {
  if (!e.crowded) return undefined;
  const { user, processes, maxuproc, refused } = e.crowded;
  const reported = quoted(messagesOf(e, 'process-limit'));
  const change = (value: number): string[] => [`chdev -l sys0 -a maxuproc=${value}`];
  return {
    id: 'process-limit',
    severity: refused || reported ? 'critical' : 'warning',
    evidence: [`${user} has ${processes} processes, and maxuproc allows each user ${maxuproc}.`, refused, reported]
      .filter(Boolean)
      .join(' '),
    advice:
      'At that limit its forks fail, however much memory is free. A higher one holds at once. First see that they are not piling up by mistake.',
    commands: change(Math.min(MOST_MAXUPROC, Math.max(1024, 4 * maxuproc))),
    undo: change(maxuproc),
    tunables: [],
  };
}

/** A message is of some other time, so it counts only beside a paging space that is full, or has been. */
export function forkFailed(e: Evidence): Verdict | undefined {
  const starts = refusedForks(e);
  const { failedForks = starts.at(-1)?.words, pagingSpace, pagingUsed, kills = [] } = e;
  const more = morePagingSpace(e);
  const messages = messagesOf(e, 'fork-failed');
  if (!pagingSpace || pagingUsed === undefined) return undefined;
  const used = percent(pagingUsed, pagingSpace);
  if (!failedForks && !(messages.length > 0 && (used >= 90 || kills.length > 0))) return undefined;
  return {
    id: 'fork-failed',
    severity: 'critical',
    evidence: `${failedForks ?? quoted(messages)} Paging space is ${Math.round(used)}% full, of ${describePages(pagingSpace)}.`,
    advice: 'AIX refuses forks while fewer than npskill blocks of it are free. Find what grew, and add paging space.',
    ...more,
    commands: [...more.commands, ...starts.map(restartOf)],
  };
}
