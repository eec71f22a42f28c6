// What happened between two moments. iostat, sar, topas and nmon all read this, so they agree with vmstat.

import { percent } from '../../base/numbers.ts';
import { PAGE } from '../../base/sizes.ts';
import { activeTimeOf } from '../../machine/devices/disk.ts';
import type { Disk } from '../../machine/devices/types.ts';
import { atBoot, ratesBetween, reading } from '../../machine/figures.ts';
import { processSizes } from '../../machine/memory/extents.ts';
import type { Process } from '../../machine/processes/process.ts';
import type { Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import { cpuUse } from './intervals.ts';
import { type LogicalCpu, logicalCpus } from './logical-cpus.ts';
import { visibleProcesses } from './process-rows.ts';

/** Programs read and write 64 KB at a time. */
const PAGES_A_CALL = 16;

export function snapshot(m: Machine) {
  const disks = m.disks.map((disk) => ({
    busy: activeTimeOf(m, disk),
    read: disk.pagesRead * 4,
    written: disk.pagesWritten * 4,
    reads: disk.reads.count,
    writes: disk.writes.count,
    readTime: disk.reads.total,
    writeTime: disk.writes.total,
    waitTime: disk.waits.total,
  }));
  const processes = m.processes.map(
    ({ pid, cpuTime, faults, pageIns, done }) => [pid, { cpuTime, faults, pageIns, done }] as const,
  );
  return { checkpoint: reading(m), cpus: m.processors.tallies.slice(), disks, processes: new Map(processes) };
}

export type Snapshot = ReturnType<typeof snapshot>;
export type Interval = ReturnType<typeof intervalBetween>;
export type DiskActivity = Interval['disks'][number];
export type ProcessActivity = ReturnType<Interval['processes']>[number];

function diskActivity(
  disk: Disk,
  earlier: Snapshot['disks'][number] | undefined,
  later: Snapshot['disks'][number],
  seconds: number,
) {
  const change = (key: keyof typeof later): number => later[key] - (earlier?.[key] ?? 0);
  const transfers = change('reads') + change('writes');
  const milliseconds = (time: number, count: number): number => (count > 0 ? time / count / 1000 : 0);
  return {
    disk,
    busy: Math.min(100, Math.max(0, percent(change('busy'), seconds * SECOND))),
    /** Kilobytes in all, and then a second. */
    totalRead: change('read'),
    totalWritten: change('written'),
    read: change('read') / seconds,
    written: change('written') / seconds,
    reads: change('reads') / seconds,
    writes: change('writes') / seconds,
    transfers: transfers / seconds,
    readService: milliseconds(change('readTime'), change('reads')),
    writeService: milliseconds(change('writeTime'), change('writes')),
    service: milliseconds(change('readTime') + change('writeTime'), transfers),
    wait: milliseconds(change('waitTime'), transfers),
  };
}

function processActivity(m: Machine, process: Process, earlier: Snapshot | undefined, seconds: number) {
  const before = earlier?.processes.get(process.pid);
  const rate = (key: 'cpuTime' | 'faults' | 'pageIns' | 'done'): number =>
    Math.max(0, process[key] - (before?.[key] ?? 0)) / seconds;
  const pages = rate('done') * (process.workload ? m.scale : 1);
  const { cost, reads, writes } = process.demand;
  const cpu = percent(rate('cpuTime'), SECOND);
  return {
    process,
    /** Percentages of one CPU. */
    cpu,
    user: Math.min(cpu, percent(pages * cost * m.limits.microsecondsPerCost, SECOND)),
    faults: rate('faults') * m.scale,
    pageIns: rate('pageIns') * m.scale,
    bytes: pages * PAGE * (Number(reads) + Number(writes)),
    ...processSizes(m, process),
  };
}

/** Without `earlier`, since boot. `later` must be the machine as it is now. */
export function intervalBetween(m: Machine, earlier: Snapshot | undefined, later: Snapshot) {
  const rates = ratesBetween(earlier?.checkpoint ?? atBoot(m), later.checkpoint, m.spec.cpus);
  const { seconds } = rates;
  let cpus: LogicalCpu[] | undefined;
  const all = later.disks.map((one, index) => diskActivity(m.disks[index], earlier?.disks[index], one, seconds));
  return {
    rates,
    cpu: cpuUse(rates, m.spec),
    cpus(): LogicalCpu[] {
      cpus ??= logicalCpus(m.spec, rates, earlier?.cpus, later.cpus);
      return cpus;
    },
    calls: { reads: rates.pagesRead / PAGES_A_CALL, writes: rates.pagesWritten / PAGES_A_CALL },
    disks: all.filter(({ disk }) => disk.name),
    /** NFS is the only traffic on the network. */
    network: all.find(({ disk }) => !disk.name) ?? all[0],
    processes: () => visibleProcesses(m).map((process) => processActivity(m, process, earlier, seconds)),
  };
}

const PACKET_KB = 1460 / 1024;
export const packetsIn = (kilobytes: number): number => kilobytes / PACKET_KB;
