// vmstat -v and vmstat -s.

import { percent, sum } from '../../base/numbers.ts';
import { right } from '../../base/text.ts';
import { namedDisksOf } from '../../machine/devices/disk.ts';
import { atBoot, memoryFigures, pagingOf, ratesBetween, reading } from '../../machine/figures.ts';
import type { PageSize } from '../../machine/memory/types.ts';
import { editionOf } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { timeUp } from '../../machine/system/uptime.ts';
import { TICK } from '../../machine/timers.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { LEVELS } from '../../tunables/levels.ts';
import { numberOf } from '../../tunables/values.ts';

type Line = [value: number | string, label: string];

const format = (rows: Line[]): string[] =>
  rows.map(([value, label]) => `${right(typeof value === 'number' ? Math.floor(value) : value, 21)} ${label}`);

export const revolutions = (m: Machine, scanned: number): number => Math.floor(scanned / m.poolFrames);

export function memoryLines(m: Machine, withHypervisor = false): string[] {
  const figures = memoryFigures(m);
  const { counters } = reading(m);
  const tuning = tuningOf(m);
  const tunable = (name: string): Line => [numberOf(tuning, `${name}%`).toFixed(1), `${name} percentage`];
  const truncated = (pages: number): string => (Math.floor((pages * 1000) / figures.lruable) / 10).toFixed(1);
  const rows: Line[] = [
    [figures.memory, 'memory pages'],
    [figures.lruable, 'lruable pages'],
    [figures.free, 'free pages'],
    [m.small.pools.length, 'memory pools'],
    [figures.pinned, 'pinned pages'],
    tunable('maxpin'),
    tunable('minperm'),
    tunable('maxperm'),
    [truncated(figures.file), 'numperm percentage'],
    [figures.file, 'file pages'],
    [truncated(figures.compressed), 'compressed percentage'],
    [figures.compressed, 'compressed pages'],
    [truncated(figures.client), 'numclient percentage'],
    tunable('maxclient'),
    [figures.client, 'client pages'],
    [counters.remotePageOuts, 'remote pageouts scheduled'],
    [counters.noPbuf, 'pending disk I/Os blocked with no pbuf'],
    [counters.noPsbuf, 'paging space I/Os blocked with no psbuf'],
    [counters.noFsbuf, 'filesystem I/Os blocked with no fsbuf'],
    [counters.noClientFsbuf, 'client filesystem I/Os blocked with no fsbuf'],
    [counters.noPagerFsbuf, 'external pager filesystem I/Os blocked with no fsbuf'],
  ];
  // Memory is dedicated, so the hypervisor neither pages nor borrows any.
  if (withHypervisor)
    rows.push(
      [0, 'Virtualized Partition Memory Page Faults'],
      ['0.00', 'Time resolving virtualized partition memory page faults'],
      [0, 'Number of 4k page frames loaned'],
      [0, 'Percentage of partition memory loaned'],
    );
  if (LEVELS[m.spec.level].restrictedTunables) {
    const computational = percent(figures.memory - figures.free - figures.file, figures.memory);
    rows.push([computational.toFixed(1), 'percentage of memory used for computational pages']);
  }
  return format(rows);
}

/** Events that the model does not have stay at 0. */
export function counterLines(m: Machine): string[] {
  const { counters } = reading(m);
  const pageIns = counters.fileIns + counters.pagingIns;
  const pageOuts = counters.fileOuts + counters.pagingOuts;
  return format([
    [counters.faults, 'total address trans. faults'],
    [pageIns, 'page ins'],
    [pageOuts, 'page outs'],
    [counters.pagingIns, 'paging space page ins'],
    [counters.pagingOuts, 'paging space page outs'],
    [0, 'total reclaims'],
    [counters.zeroFills, 'zero filled pages faults'],
    [counters.executableFills, 'executable filled pages faults'],
    [counters.scanned, 'pages examined by clock'],
    [revolutions(m, counters.scanned), 'revolutions of the clock hand'],
    [counters.stolen, 'pages freed by the clock'],
    [0, 'backtracks'],
    [counters.freeFrameWaits, 'free frame waits'],
    [0, 'extend XPT waits'],
    [counters.ioWaits, 'pending I/O waits'],
    [pageIns + pageOuts, 'start I/Os'],
    [counters.iodones, 'iodones'],
    [counters.switches, 'cpu context switches'],
    [counters.interrupts, 'device interrupts'],
    [0, 'software interrupts'],
    [(timeUp(m) / TICK) * m.spec.cpus, 'decrementer interrupts'],
    [0, 'mpc-sent interrupts'],
    [0, LEVELS[editionOf(m.spec)].screens72 ? 'mpc-received interrupts' : 'mpc-receive interrupts'],
    [0, 'phantom interrupts'],
    [0, 'traps'],
    [counters.syscalls, 'syscalls'],
  ]);
}

/** The counters that are kept for each page size, in pages of that size. */
export function pageSizeCounterLines(m: Machine, psize: PageSize): string[] {
  const rates = ratesBetween(atBoot(m), reading(m), m.spec.cpus);
  const { pi, po, sr, fr } = pagingOf(m, psize, rates);
  const total = (rate: number): number => Math.max(0, Math.round(rate * rates.seconds));
  const rows = format([
    [total(pi), 'paging space page ins'],
    [total(po), 'paging space page outs'],
    [total(sr), 'pages examined by clock'],
    [total(fr), 'pages freed by the clock'],
  ]);
  return ['', `${psize === m.small ? '4K' : '64K'} pages:`, ...rows];
}

/** Priority, level and handler. The last two are the network's and the disks'; the others are never raised here. */
const INTERRUPT_SOURCES = [
  [0, 2, 'i_mpc_int_handler(3233bb8.16)'],
  [0, 589825, '/usr/lib/drivers/planar_pal_chrp(5996248.16)'],
  [1, 655360, '/usr/lib/drivers/vconsdd(c0285460.16)'],
  [3, 655362, '/usr/lib/drivers/vioentdd(5d506e0.16)'],
  [3, 655363, '/usr/lib/drivers/vscsi_initdd(c0186c58.16)'],
] as const;

/** Since the boot, for each source. What the disks did not raise is put down to the network. */
export function interruptCounts(m: Machine): number[] {
  const all = Math.floor(reading(m).counters.interrupts);
  const disks = Math.min(all, Math.floor(sum(namedDisksOf(m).map(({ transfers }) => transfers))));
  return [0, 0, 0, all - disks, disks];
}

export const interruptLines = (earlier: number[] | undefined, later: number[]): string[] => [
  'priority level    type   count module(handler)',
  ...INTERRUPT_SOURCES.map(([priority, level, handler], index) => {
    const count = Math.max(0, later[index] - (earlier?.[index] ?? 0));
    return `${right(priority, 5)} ${right(level, 7)}   hardware ${right(count, 5)} ${handler}`;
  }),
];
