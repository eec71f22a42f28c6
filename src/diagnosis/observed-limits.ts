// The limits that a simulated machine's programs have met. They say so themselves, when malloc or fork fails.

import { PAGE } from '../base/sizes.ts';
import type { Rates } from '../machine/figures.ts';
import { bytesOf, processSizes } from '../machine/memory/extents.ts';
import { type AddressSpace, addressSpaceOf } from '../machine/processes/address-space.ts';
import { SEGMENT_BYTES } from '../machine/processes/login.ts';
import type { Process } from '../machine/processes/process.ts';
import type { Machine } from '../machine/state.ts';
import { SECOND } from '../machine/timers.ts';
import type { DataStop, Evidence } from './evidence.ts';
import { ENDS_MATTER, failedStartsIn, refusedIn, roomFor, unpinnedIn } from './observed-starts.ts';
import { describeSeconds } from './process-rules.ts';

export type OwnerOf = (process: Process) => string;

const inPages = (bytes?: number): number | undefined => (bytes === undefined ? undefined : bytes / PAGE);

function limitOf({ bits, maxdata, dataLimit, limitedBy, extshm, login }: AddressSpace, regions: number[]) {
  const { file, accountSoft, accountHard } = login.ulimit ?? {};
  const setByShell = login.ulimit && { file, soft: inPages(accountSoft), hard: inPages(accountHard) };
  return {
    limit: dataLimit / PAGE,
    by: limitedBy ?? 'ulimit -d',
    bits,
    maxdata: maxdata / PAGE,
    user: login.user,
    ulimit: { soft: inPages(login.data), hard: inPages(login.dataHard), isOfUser: login.user !== 'root', setByShell },
    variables: login.variables,
    hasShared: regions.length > 0,
    hasSmallRegions: !extshm && regions.filter((bytes) => bytes <= SEGMENT_BYTES / 2).length > 1,
  };
}

function refusalsIn(m: Machine): (DataStop & { cause: string })[] {
  const stuck = m.processes.flatMap((process) => {
    const { pid, name, stuck: cause, space, segments, workload } = process;
    if (!cause) return [];
    const regions = segments.filter(({ use }) => use === 'shared').map((segment) => bytesOf(m, segment));
    const size = processSizes(m, process).size / 4;
    const own = workload?.pid === pid ? workload.name : name;
    return { name: own, pid, cause, size, workload: workload?.name, ...limitOf(space, regions) };
  });
  const ended = m.ended.flatMap(({ name, pid, time, cause, refused }) => {
    if (!refused || m.time - time > ENDS_MATTER) return [];
    const { workload, size, space, regions } = refused;
    const leader = m.processes.find((process) => process.workload?.name === workload);
    // It has been started again since.
    if (leader && leader.startedAt >= time) return [];
    const when = `${describeSeconds((m.time - time) / SECOND)} ago`;
    return { name, pid, cause, size, workload, ended: when, ...limitOf(space, regions) };
  });
  return [...stuck, ...new Map(ended.map((one) => [one.name, one])).values()];
}

function stopsAtStart(m: Machine): DataStop[] {
  return refusedIn(m).flatMap(({ name, words: refusal, obstacle }): DataStop[] => {
    const start = { name, workload: name, refusal };
    if (obstacle.by === 'data')
      return [{ ...start, size: obstacle.bytes / PAGE, ...limitOf(addressSpaceOf(obstacle.request), []) }];
    if (obstacle.by !== 'segments') return [];
    const { request, regions } = obstacle;
    const unattachable = { fitsWith: roomFor(request, regions) };
    return [{ ...start, size: 0, ...limitOf(addressSpaceOf(request), regions), unattachable }];
  });
}

function crowdedIn(m: Machine, rates: Rates, ownerOf: OwnerOf): Evidence['crowded'] {
  const counts = new Map<number, number>();
  for (const { uid } of m.processes) if (uid !== 0) counts.set(uid, (counts.get(uid) ?? 0) + 1);
  const [uid, processes] = [...counts].sort(([, a], [, b]) => b - a)[0] ?? [0, 0];
  const one = m.processes.find((process) => process.uid === uid);
  const { maxuproc } = m.limits;
  const refused = forksWords(rates.maxuprocForks, rates);
  // Short processes come and go, so the count may be a little under it just now.
  return one && processes >= (refused ? 0.75 : 1) * maxuproc
    ? { user: ownerOf(one), processes, maxuproc, refused }
    : undefined;
}

function forksWords(rate: number, { seconds }: Rates): string | undefined {
  const count = Math.round(rate * seconds);
  return count > 0
    ? `${count === 1 ? 'A fork' : `${count} forks`} failed in the last ${describeSeconds(seconds)}.`
    : undefined;
}

export function limitsMet(m: Machine, rates: Rates, ownerOf: OwnerOf): Partial<Evidence> {
  const refusals = refusalsIn(m);
  const isForPagingSpace = ({ cause }: { cause: string }): boolean => cause.includes('paging space');
  return {
    dataStops: [...refusals.filter((one) => !isForPagingSpace(one)), ...stopsAtStart(m)],
    failedStarts: failedStartsIn(m),
    unpinned: unpinnedIn(m),
    limitsSeen: { maxuproc: m.limits.maxuproc },
    messages: refusals
      .filter(isForPagingSpace)
      .map(({ name, cause }) => ({ kind: 'paging-space', text: `${name}: ${cause}` })),
    crowded: crowdedIn(m, rates, ownerOf),
    failedForks: forksWords(rates.failedForks - rates.maxuprocForks, rates),
  };
}
