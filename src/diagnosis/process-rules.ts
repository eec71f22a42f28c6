// A process that grows without end, processes that AIX has killed, and the shared memory that they leave.

import { sum } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import { type Consumer, type Evidence, type FindingId, NO_CHANGE, nameOf, type Verdict } from './evidence.ts';
import { morePagingSpace } from './limit-rules.ts';
import { isPaging, workingPages } from './paging-rules.ts';
import { FULL, IDLE_SHARE } from './thresholds.ts';

/** Growth that would take longer than this to fill memory and paging space is not worth a warning. */
const HORIZON = 30 * 86_400;
/** With less time than this left, something must be done before the cause is known. */
const SOON = 86_400;

export function describeSeconds(seconds: number): string {
  if (Math.round(seconds) === 1) return '1 second';
  if (seconds < 120) return `${Math.round(seconds)} seconds`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} minutes`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} hours` : `${Math.round(seconds / 86_400)} days`;
}

/** Seconds between the twelve readings that watch a process. */
const STEPS = [600, 300, 120, 60, 20, 10, 5, 2, 1];

/** It takes a quarter of the time that is left, at most. */
function watching({ pid }: Consumer, left: number): string {
  const step = STEPS.find((seconds) => 12 * seconds <= left / 4);
  return `svmon -P ${pid ?? '-t 5'} -O summary=basic${step ? ` -i ${step} 12` : ''}`;
}

function endedLeak(grown: string, { when, full }: { when: string; full: number }): Verdict {
  const causes =
    'That is a leak that AIX killed for lack of paging space, or a program that needs more than this and never reached its size. If it leaks, more memory only puts the end off. See whether it was killed, and watch its size when it runs again.';
  return {
    id: 'leak',
    severity: 'critical',
    headline: 'A program grew until paging space was nearly full, and then ended',
    evidence: `${grown} It was last seen ${when}, when paging space was ${Math.round(full)}% full.`,
    advice: causes,
    ...NO_CHANGE,
    open: { causes, decidedBy: 'errpt -a -J PGSP_KILL' },
  };
}

/** One that still runs comes before one that has ended, unless it is far slower. */
const urgency = ({ growth }: Consumer): number => (growth?.rate ?? 0) / (growth?.ended ? 2 : 1);

export function leak(e: Evidence): Verdict | undefined {
  const hasStopped = ({ pid }: Consumer): boolean => !!e.dataStops?.some((stop) => !stop.doubt && stop.pid === pid);
  const [worst] = (e.consumers ?? []).filter((one) => !hasStopped(one)).toSorted((a, b) => urgency(b) - urgency(a));
  if (!worst?.growth || !e.memory) return undefined;
  const { rate, seconds, mayBeFilling, ended } = worst.growth;
  const growth = `by ${describePages(rate * 60)} a minute for ${describeSeconds(seconds)}, to ${describePages(worst.size)}`;
  if (ended) return endedLeak(`${nameOf(worst)} grew ${growth}.`, ended);
  const inMemory = Math.max(0, (FULL / 100) * e.memory - (workingPages(e) ?? 0)) / rate;
  const inAll = inMemory + Math.max(0, (e.pagingSpace ?? 0) - (e.pagingUsed ?? 0)) / rate;
  const toLimit = Math.max(0, (worst.limit ?? Number.POSITIVE_INFINITY) - worst.size) / rate;
  const left = Math.min(inAll, toLimit);
  if (left > HORIZON) return undefined;
  const end =
    toLimit < inAll ? `it reaches its data limit of ${describePages(worst.limit ?? 0)}` : 'paging space runs out';
  const paging =
    inMemory > 0 && inMemory < toLimit && !isPaging(e)
      ? `paging starts in about ${describeSeconds(inMemory)}, and `
      : '';
  const restart = `restart ${worst.pid === undefined ? 'what grows' : 'the program'} at a moment of your choosing`;
  const meanwhile = ` To buy time, ${toLimit < inAll ? restart : `add paging space now (chps -s), or ${restart}`}.`;
  const filling = {
    causes: `That is a leak, or a heap or cache that is still filling and will stop at its limit. Its sizes cannot tell which: see whether it passes the limit that it was given.${left < SOON ? meanwhile : ''}`,
    decidedBy: watching(worst, left),
  };
  return {
    id: 'leak',
    severity: left < 3600 && !mayBeFilling ? 'critical' : 'warning',
    headline: e.pagingSpace
      ? `Memory use keeps growing: at this rate ${toLimit < inAll ? 'a program reaches its data limit' : end} in about ${describeSeconds(left)}`
      : 'Memory use keeps growing',
    evidence: `${nameOf(worst)} has grown ${growth}. At that rate ${paging}${end} in about ${describeSeconds(left)}.`,
    advice: 'No tunable cures a leak, and more memory only puts the end off. Stop or restart it.',
    ...NO_CHANGE,
    commands: worst.pid === undefined ? [] : [`kill ${worst.pid}`],
    open: mayBeFilling ? filling : undefined,
  };
}

export function processKilled(e: Evidence): Verdict | undefined {
  const { kills = [] } = e;
  if (kills.length === 0) return undefined;
  const names = [...new Set(kills.flatMap(({ program }) => program ?? []))].slice(-6).join(', ');
  const count = kills.length === 1 ? 'a process' : `${kills.length} processes`;
  const when = kills.at(-1)?.when;
  const last = when ? `${kills.length === 1 ? ',' : ', the last'} ${when}` : '';
  return {
    id: 'process-killed',
    severity: 'critical',
    evidence: `Paging space ran out, and AIX killed ${count}${names && ` (${names})`}${last}.`,
    advice: 'It kills the youngest process, which need not be the one at fault. Find what grew, and add paging space.',
    ...morePagingSpace(e),
  };
}

const OF_TOO_LITTLE: FindingId[] = [
  'overcommitted',
  'computational-high',
  'pinned-high',
  'paging-space-low',
  'process-killed',
  'fork-failed',
];

function unattachedIn(e: Evidence) {
  const left = (e.consumers ?? []).filter(({ unattached }) => unattached);
  const size = sum(left.map((one) => one.size));
  const ids = left.flatMap(({ unattached = [] }) => unattached);
  const care = e.isReal ? 'If its owner is not about to attach it again, ipcrm -m frees it' : 'Remove it';
  return {
    isMuch: size > IDLE_SHARE * (e.memory ?? 0),
    evidence: `${describePages(size)} is shared memory that nothing is attached to (ID ${ids.slice(0, 5).join(', ')}${ids.length > 5 ? ' and more' : ''}).`,
    advice: `A process that is killed leaves that behind. ${care}, which cannot be undone.`,
    commands: ids.map((id) => `ipcrm -m ${id}`),
  };
}

/** Where memory is short, what nothing is attached to is the first thing to give back. Otherwise it is a leak. */
export function freeingUnattached(e: Evidence, verdicts: Verdict[]): Verdict[] {
  const { isMuch, evidence, advice, commands } = unattachedIn(e);
  if (commands.length === 0) return verdicts;
  const seenWith = 'ipcs -ma';
  const isEased = ({ id }: Verdict): boolean => isMuch && OF_TOO_LITTLE.includes(id);
  const eased = (verdict: Verdict): Verdict => ({
    ...verdict,
    severity: verdict.severity === 'info' && !e.isReal ? 'warning' : verdict.severity,
    evidence: `${verdict.evidence} ${evidence}`,
    advice: `${advice} If that is not enough: ${verdict.advice}`,
    seenWith,
    ...(e.isReal ? {} : { commands, undo: [] }),
  });
  if (verdicts.some(isEased)) return verdicts.map((verdict) => (isEased(verdict) ? eased(verdict) : verdict));
  // Real programs keep small regions unattached on purpose.
  if (e.isReal && !(isMuch && e.memory)) return verdicts;
  if (verdicts.some(({ id }) => id === 'leak'))
    return verdicts.map((one) =>
      one.id === 'leak'
        ? {
            ...one,
            evidence: `${one.evidence} ${evidence}`,
            commands: [...one.commands, ...(e.isReal ? [] : commands)],
          }
        : one,
    );
  const open = e.isReal ? { causes: advice, decidedBy: seenWith } : undefined;
  return [...verdicts, { id: 'leak', severity: 'warning', evidence, advice, seenWith, ...NO_CHANGE, commands, open }];
}
