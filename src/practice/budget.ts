// Whether the ticket allows what a learner has changed.
import { formatSize, parseSize } from '../base/sizes.ts';
import type { Partition } from '../partition/partition.ts';
import { addedBytes, type Change, stoppedIn } from './changes.ts';
import type { Drill } from './drill-file.ts';

type Budget = NonNullable<Drill['budget']>;

export const allowedBytes = ({ memory }: Budget): number => parseSize(String(memory), 'memory');
export const countOf = (count: number, noun: string): string =>
  count === 0 ? `no ${noun}` : count === 1 ? `one ${noun}` : `${count} ${noun}s`;

export function budgetWords(budget: Budget): string {
  const { reboots, stop, noRestart, changes } = budget;
  const memory =
    allowedBytes(budget) > 0
      ? `up to ${formatSize(allowedBytes(budget))} more memory (sim memory +SIZE)`
      : 'no more memory';
  const stoppable = stop.length ? `${stop.length === 1 ? 'one job' : 'jobs'} that nobody needs` : 'nothing';
  const count = changes ? ` At most ${countOf(changes, 'change')}: each tunable counts, as does a restart.` : '';
  const kept = noRestart.length ? ` Do not restart ${noRestart.join(' or ')}.` : '';
  return `Budget: ${memory}, ${countOf(reboots, 'reboot')}, and ${stoppable} may be stopped.${kept}${count}`;
}

export function breaches(budget: Budget, before: Partition, now: Partition, changes: Change[]): string[] {
  const reboots = now.state.reboots - before.state.reboots;
  const stopped = stoppedIn(before, now).filter((name) => !budget.stop.includes(name));
  const restarted = budget.noRestart.filter((name) => changes.some((change) => change.name === `restarting ${name}`));
  const risks = budget.tuning ? [] : changes.filter(({ kind }) => kind === 'tunable' || budget.changes !== undefined);
  const listed = (some: Change[]): string => some.map(({ description }) => description).join(', ');
  return [
    addedBytes(before, now) > allowedBytes(budget) && `${formatSize(addedBytes(before, now))} of memory was added`,
    reboots > budget.reboots && `it was rebooted ${reboots === 1 ? 'once' : `${reboots} times`}`,
    stopped.length > 0 && `${stopped.join(', ')} may not be stopped`,
    restarted.length > 0 && `${restarted.join(', ')} may not be restarted`,
    risks.length > 0 && `nothing was wrong with its memory, and ${listed(risks)} is a risk for no gain`,
    risks.length === 0 &&
      changes.length > (budget.changes ?? changes.length) &&
      `${changes.length} changes were made, of ${budget.changes} allowed (${listed(changes)})`,
  ].filter((breach) => typeof breach === 'string');
}
