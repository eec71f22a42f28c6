// A process that grows without end, processes that AIX has killed, and the shared memory that they leave.

import { sum } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import { type Consumer, type Evidence, type FindingId, NO_CHANGE, nameOf, type Verdict } from './evidence.ts';
import { morePagingSpace } from './limit-rules.ts';
import { isPaging, workingPages } from './paging-rules.ts';
import { FULL, IDLE_SHARE } from './thresholds.ts';

/** Growth that would take longer than this to fill memory and paging space is not worth a warning. */
const HORIZON = 30 * 86_400;

export function describeSeconds(seconds: number): string {
  if (Math.round(seconds) === 1) return '1 second';
  if (seconds < 120) return `${Math.round(seconds)} seconds`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} minutes`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} hours` : `${Math.round(seconds / 86_400)} days`;
}

export function leak(e: Evidence): Verdict | undefined {
  const hasStopped = ({ pid }: Consumer): boolean => !!e.dataStops?.some((stop) => !stop.doubt && stop.pid === pid);
  const [worst] = (e.consumers ?? [])
    .filter((one) => !hasStopped(one))
    .toSorted((a, b) => (b.growth?.rate ?? 0) - (a.growth?.rate ?? 0));
  if (!worst?.growth || !e.memory) return undefined;
  const { rate, seconds, mayBeFilling } = worst.growth;
  const inMemory = Math.max(0, (FULL / 100) * e.memory - (workingPages(e) ?? 0)) / rate;
  const inAll = inMemory + Math.max(0, (e.pagingSpace ?? 0) - (e.pagingUsed ?? 0)) / rate;
  const toLimit = Math.max(0, (worst.limit ?? Number.POSITIVE_INFINITY) - worst.size) / rate;
  const left = Math.min(inAll, toLimit);
  if (left > HORIZON) return undefined;
  const end =
    toLimit < inAll ? `it reaches its data limit of ${describePages(worst.limit ?? 0)}` : 'paging space runs out';
  const growth = `has grown by ${describePages(rate * 60)} a minute for ${describeSeconds(seconds)}`;
  const paging =
    inMemory > 0 && inMemory < toLimit && !isPaging(e)
      ? `paging starts in about ${describeSeconds(inMemory)}, and `
      : '';
  const filling = {
    causes:
      'That is a leak, or a heap or cache that is still filling and will stop at its limit. Its sizes cannot tell which: see whether it passes the limit that it was given.',
    decidedBy: `svmon -P ${worst.pid ?? '-t 5'} -O summary=basic -i 600 12`,
  };
  return {
    id: 'leak',
    severity: left < 3600 && !mayBeFilling ? 'critical' : 'warning',
    evidence: `${nameOf(worst)} ${growth}, to ${describePages(worst.size)}. At that rate ${paging}${end} in about ${describeSeconds(left)}.`,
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
