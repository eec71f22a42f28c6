// What a learner has changed, and whether the ticket allows it.

import { formatSize, PAGE, parseSize } from '../base/sizes.ts';
import { tuningOf } from '../machine/tuning.ts';
import type { Partition } from '../partition/partition.ts';
import { catalogue, type Tunable } from '../tunables/catalogue.ts';
import { settingOf } from '../tunables/values.ts';
import type { Drill } from './drill-file.ts';

type Budget = NonNullable<Drill['budget']>;

export interface Change {
  description: string;
  /** Makes it again on the untouched machine. */
  command: string;
}

const allowedBytes = ({ memory }: Budget): number => parseSize(String(memory), 'memory');
const addedBytes = (before: Partition, now: Partition): number =>
  (now.machine.memoryFrames - before.machine.memoryFrames) * PAGE;

/** A workload that AIX killed was not stopped by the learner. */
function stoppedIn(before: Partition, { machine }: Partition): string[] {
  const killed = (pid: number): boolean => machine.errorLog.some((entry) => entry.pid === pid);
  const gone = before.machine.workloads.filter(
    ({ name, pid }) => !machine.workloads.some((one) => one.name === name) && !killed(pid),
  );
  return gone.map(({ name }) => name);
}

function tuningChanges(before: Partition, now: Partition): Change[] {
  const [old, current] = [before, now].map(({ machine }) => tuningOf(machine));
  const isSet = ({ name }: Tunable): boolean => name in old.settings || name in current.settings;
  const changed = catalogue(old.level).filter(
    (tunable) => isSet(tunable) && settingOf(old, tunable) !== settingOf(current, tunable),
  );
  return changed.map((tunable) => {
    const description = `${tunable.name}=${settingOf(current, tunable)}`;
    return { description, command: `${tunable.command} -p -y -o ${description}` };
  });
}

export function changesBetween(before: Partition, now: Partition): Change[] {
  const added = formatSize(addedBytes(before, now));
  return [
    ...tuningChanges(before, now),
    ...(addedBytes(before, now) > 0 ? [{ description: `adding ${added}`, command: `sim memory +${added}` }] : []),
    ...stoppedIn(before, now).map((name) => ({ description: `stopping ${name}`, command: `sim stop ${name}` })),
  ];
}

export function budgetWords(budget: Budget): string {
  const { reboots, stop } = budget;
  const memory = allowedBytes(budget) > 0 ? `up to ${formatSize(allowedBytes(budget))} more memory` : 'no more memory';
  const boots = reboots === 0 ? 'no reboot' : reboots === 1 ? 'one reboot' : `${reboots} reboots`;
  return `Budget: ${memory}, ${boots}, and ${stop.length ? `${stop.length === 1 ? 'one job' : 'jobs'} that nobody needs` : 'nothing'} may be stopped.`;
}

export function breaches(budget: Budget, before: Partition, now: Partition): string[] {
  const reboots = now.state.reboots - before.state.reboots;
  const stopped = stoppedIn(before, now).filter((name) => !budget.stop.includes(name));
  const tuned = budget.tuning ? [] : tuningChanges(before, now).map(({ description }) => description);
  return [
    addedBytes(before, now) > allowedBytes(budget) && `${formatSize(addedBytes(before, now))} of memory was added`,
    reboots > budget.reboots && `it was rebooted ${reboots === 1 ? 'once' : `${reboots} times`}`,
    stopped.length > 0 && `${stopped.join(', ')} may not be stopped`,
    tuned.length > 0 && `nothing was wrong, and ${tuned.join(', ')} is a risk for no gain`,
  ].filter((breach) => typeof breach === 'string');
}
