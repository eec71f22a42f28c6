// Who has the memory, and whose share keeps growing.
import { largest, percent, sum } from '../../base/numbers.ts';
import type { Consumer } from '../../diagnosis/evidence.ts';
import { WORTH_TELLING } from '../../diagnosis/thresholds.ts';
import type { Capture } from '../read/capture.ts';
import { type Day, whenOf } from './day.ts';
import { climbIn } from './need.ts';

/** Percent of paging space from which a process that vanishes may have been killed for it. */
const NEARLY_OUT = 85;

/** A process that was last seen in this snapshot went as paging space ran out, or was within two intervals of that. */
function endAt(day: Day, index: number, rate: number): NonNullable<Consumer['growth']>['ended'] {
  for (const { index: own, at, pagingUsed = 0, pagingSpace, po } of day.intervals()) {
    if (own !== index || !pagingSpace) continue;
    const soon = pagingUsed + 2 * Math.min(rate, po) * (day.every ?? 0);
    if (percent(soon, pagingSpace) >= NEARLY_OUT) return { when: whenOf(at), full: percent(pagingUsed, pagingSpace) };
  }
  return undefined;
}

/** It rose at nearly every sighting, and was still there at the end, or until paging space ran out. */
function leaksIn({ top, recording }: Capture, day: Day, memory = Number.POSITIVE_INFINITY): Consumer[] {
  return [...top.trends.values()].flatMap(({ name, pid, first, last, steps, rises }) => {
    const [grown, seconds] = [last.size - first.size, (last.index - first.index) * (recording.interval ?? 0)];
    const isSteady = steps >= 5 && rises >= 0.9 * steps;
    const matters = grown >= WORTH_TELLING * memory;
    if (!(isSteady && matters && seconds > 0)) return [];
    const [rate, missed] = [grown / seconds, recording.length - 1 - last.index];
    const hasFreed = (day.last?.pagingUsed ?? 0) < (day.fullest?.pagingUsed ?? 0);
    const ended = missed > 0 && hasFreed ? endAt(day, last.index, rate) : undefined;
    return ended || missed < 3
      ? { name, pid, size: last.size, growth: { rate, seconds, mayBeFilling: true, ended } }
      : [];
  });
}

/** The same, in a log that lists processes several times, with a `date` before each. Its minutes show less growth. */
function leaksInLog({ sizes, consumers }: Capture, memory = Number.POSITIVE_INFINITY): Consumer[] {
  return [...sizes].flatMap(([key, { first, last, firstAt = 0, lastAt = 0, steps, rises }]) => {
    const isSteady = steps >= 2 && rises === steps && firstAt > 0 && lastAt > firstAt;
    if (!isSteady || last - first < (WORTH_TELLING / 10) * memory) return [];
    const process = [...consumers].find(([own, { shared }]) => !shared && key.endsWith(` ${own}`))?.[1];
    const seconds = lastAt - firstAt;
    return process ? { ...process, growth: { rate: (last - first) / seconds, seconds, mayBeFilling: true } } : [];
  });
}

/** Only svmon shows it. */
export const sharedPagedOutIn = ({ consumers }: Capture): number =>
  sum([...consumers.values()].map(({ shared, pagedOut = 0 }) => (shared ? pagedOut : 0)));

/** Shared memory counts once, under its owner. ipcs and svmon may both list it, and then ipcs is believed. */
export function consumersOf(capture: Capture, day: Day, memory: number | undefined): Consumer[] {
  const listed = [...capture.consumers];
  const source = listed.some(([key]) => key.startsWith('shmid')) ? 'shmid' : 'segment';
  const shared = new Map<string, Consumer>();
  for (const [, { name, size, pagedOut = 0, unattached }] of listed.filter(([key]) => key.startsWith(source))) {
    const key = `${name} ${!unattached}`;
    const sofar = shared.get(key);
    shared.set(key, {
      unattached: unattached && [...(sofar?.unattached ?? []), ...unattached],
      name,
      shared: true,
      size: size + (sofar?.size ?? 0),
      pagedOut: pagedOut + (sofar?.pagedOut ?? 0),
    });
  }
  const processes = listed.map(([, consumer]) => consumer).filter((consumer) => !consumer.shared);
  const programs = [...capture.top.programs].map(([name, { resident }]) => ({ name, size: largest(resident) }));
  const faulting = [...capture.top.faults].map(([name, faults]) => ({ name, size: 0, faults, withShared: true }));
  const leaks = [...leaksIn(capture, day, memory), ...leaksInLog(capture, memory)];
  return [
    ...shared.values(),
    ...(processes.length ? processes : programs),
    ...(leaks.length > 0 ? leaks : climbIn(day)).map((one) => ({ ...one, withShared: true })),
    ...(day.paging > 0 ? faulting : []),
  ];
}
