// iostat.

import { sum } from '../../base/numbers.ts';
import { fill } from '../../base/picture.ts';
import { KB } from '../../base/sizes.ts';
import { left, lines, right } from '../../base/text.ts';
import { findDisk, namedDisksOf } from '../../machine/devices/disk.ts';
import type { Timing } from '../../machine/devices/types.ts';
import type { Machine } from '../../machine/state.ts';
import type { Context } from '../command.ts';
import { misuse, notSimulated, parseFlags } from '../flags.ts';
import { clockTime, dateOf } from '../system/dates.ts';
import { hostnameOf } from '../system/identity.ts';
import { type DiskActivity, type Interval, intervalBetween, type Snapshot, snapshot } from './activity.ts';
import { entitlementWord, parseSampling, sample } from './intervals.ts';

const CPU = '>>>>>>>>>>>>> >>>>>>>>>>>> >>>>>>>>>>>>>>>>>> >>>>> >>>>>> >>>>>>>> >>>>> >>>>>>';
const DISK = '<<<<<<<<<<<< >>>>>>>> >>>>>>>>> >>>>>>>>> >>>>>>>>>> >>>>>>>>>';
/** For each group of -D, the widths of its headings and of its figures, which AIX does not line up. */
const DETAIL_WIDTHS = [
  [
    [9, 9, 9, 11, 11],
    [28, 9, 9, 11, 11],
  ],
  [
    [9, 9, 9, 9, 11, 11],
    [28, 9, 9, 9, 12, 11],
  ],
  [
    [9, 9, 9, 9, 11, 11],
    [28, 9, 9, 9, 12, 11],
  ],
  [
    [9, 9, 9, 9, 11, 11],
    [28, 9, 9, 9, 11, 12],
  ],
];
const TRANSFERS = '>>>>> >>>>>> >>>>>> >>>>>> >>>> >>>>';
const LONG = `<<<<<<<<<<<<<< >>>>> >>>>>> >>>>> >>>>>> >>>>>> ${TRANSFERS} ${TRANSFERS} >>>>>> >>>>>> >>>>>> >>>>> >>>>> >>>>>`;
const LONG_HEADINGS = [
  `Disks:${right('xfers', 26)}${right('read', 36)}${right('write', 37)}${right('queue', 39)}`,
  [14, 32, 36, 36, 38].map((width) => '-'.repeat(width)).join(' '),
  ...[
    ',%tm,bps,tps,bread,bwrtn,rps,avg,min,max,time,fail,wps,avg,min,max,time,fail,avg,min,max,avg,avg,serv',
    ',act,,,,,,serv,serv,serv,outs,,,serv,serv,serv,outs,,time,time,time,wqsz,sqsz,qfull',
  ].map((names) => fill(LONG, ...names.split(','))),
];

const GROUPS = {
  xfer: ['%tm_act', 'bps', 'tps', 'bread', 'bwrtn'],
  read: ['rps', 'avgserv', 'minserv', 'maxserv', 'timeouts', 'fails'],
  write: ['wps', 'avgserv', 'minserv', 'maxserv', 'timeouts', 'fails'],
  queue: ['avgtime', 'mintime', 'maxtime', 'avgwqsz', 'avgsqsz', 'sqfull'],
};

export const tenths = (...values: number[]): string[] => values.map((value) => value.toFixed(1));

function cpuLines(m: Machine, { cpu }: Interval, time: string): string[] {
  const shared = m.spec.entitlement ? [cpu.physical, cpu.entitled] : [];
  return [
    '',
    `tty:      tin         tout    avg-cpu: % user % sys % idle % iowait${shared.length ? ' physc % entc' : ''}${time && '  time'}`,
    fill(CPU, ...tenths(0, 0, cpu.user, cpu.system, cpu.idle, cpu.wait, ...shared)) + time,
  ];
}

function diskLines(disks: DiskActivity[], time: string): string[] {
  const rows = disks.map(
    ({ disk, busy, read, written, transfers, totalRead, totalWritten }) =>
      fill(DISK, disk.name, ...tenths(busy, read + written, transfers), totalRead, totalWritten) + time,
  );
  return ['', `Disks:         % tm_act     Kbps      tps    Kb_read   Kb_wrtn${time && '  time'}`, ...rows];
}

/** Every disk hangs on the one adapter, so its totals are the system's. */
function totalLines(title: string, name: string, disks: DiskActivity[]): string[] {
  const total = (key: 'read' | 'written' | 'transfers' | 'totalRead' | 'totalWritten'): number =>
    sum(disks.map((one) => one[key]));
  const rates = tenths(total('read') + total('written'), total('transfers'));
  return [
    '',
    `${left(title, 27)} Kbps      tps    Kb_read   Kb_wrtn`,
    fill(DISK, name, '', ...rates, total('totalRead'), total('totalWritten')),
  ];
}

/** A disk, and the one path that carries all its traffic. */
function pathLines(one: DiskActivity, time: string): string[] {
  const path = diskLines([{ ...one, disk: { ...one.disk, name: 'Path0' } }], time);
  return [...diskLines([one], time), ...path.map((line) => line.replace('Disks:', 'Paths:'))];
}

/** Bytes, in iostat's thousands. */
function scaled(kilobytes: number): string {
  const bytes = kilobytes * KB;
  const power = Math.max(0, Math.min(3, Math.floor(Math.log10(bytes) / 3)));
  return (bytes / 1000 ** power).toFixed(1) + ['', 'K', 'M', 'G'][power];
}

/** The least and greatest times are those since boot or the last -R, as on AIX. */
function details(one: DiskActivity): (string | number)[][] {
  const extremes = ({ least, most }: Timing): number[] =>
    Number.isFinite(least) ? [least / 1000, most / 1000] : [0, 0];
  const { disk, read, written, transfers } = one;
  return [
    [one.busy.toFixed(1), scaled(read + written), transfers.toFixed(1), scaled(read), scaled(written)],
    [...tenths(one.reads, one.readService, ...extremes(disk.reads)), 0, 0],
    [...tenths(one.writes, one.writeService, ...extremes(disk.writes)), 0, 0],
    tenths(one.wait, ...extremes(disk.waits), (transfers * one.wait) / 1000, (transfers * one.service) / 1000, 0),
  ];
}

const spaced = (cells: (string | number)[], widths: number[]): string =>
  cells.map((cell, index) => ` ${right(cell, widths[index] - 1)}`).join('');

function detailLines(disks: DiskActivity[], long: boolean, time: string): string[] {
  if (long) {
    const [titles, rule, ...names] = LONG_HEADINGS;
    const rows = disks.map((one) => fill(LONG, one.disk.name, ...details(one).flat()) + time);
    return ['', time ? `${left(titles, rule.length)}  time` : titles, rule + (time && ' ---------'), ...names, ...rows];
  }
  const rows = disks.flatMap((one) =>
    Object.entries(GROUPS).flatMap(([title, names], index) => [
      (index ? right(`${title}:`, 20) : `${left(one.disk.name, 15)} ${title}:`) +
        spaced(names, DETAIL_WIDTHS[index][0]),
      spaced(details(one)[index], DETAIL_WIDTHS[index][1]) + (index ? '' : time),
    ]),
  );
  return ['', ...rows, '-'.repeat(80)];
}

export async function iostat(context: Context): Promise<void> {
  const flags = parseFlags(context, 'dtDlRTVsam', 'AbfFOpPqQSWXz@');
  const { m } = context;
  const names = flags.operands.filter((word) => /^[a-z]/.test(word));
  const forDisks = flags.has('d') || flags.has('D');
  if (names.length > 0 && flags.has('t') && !forDisks && !flags.has('a'))
    throw misuse(context, 'The -t flag shows no disks.');
  if (flags.has('l') && !flags.has('D')) throw notSimulated('-l without -D');
  if (flags.has('m') && flags.has('D')) throw notSimulated('-m with -D');
  if (flags.has('R') && !flags.has('D')) throw misuse(context, 'The -R flag needs -D.');
  const named = names.map((name) => findDisk(m, name));
  const sampling = parseSampling(
    context,
    flags.operands.filter((word) => !names.includes(word)),
  );
  const drives = namedDisksOf(m).length;
  await context.out(
    `\nSystem configuration: lcpu=${m.spec.cpus} drives=${drives}${entitlementWord(m.spec)} paths=${drives} vdisks=0\n`,
  );
  const resetExtremes = (): void => {
    for (const { reads, writes, waits } of named.length > 0 ? named : m.disks)
      for (const timing of [reads, writes, waits]) Object.assign(timing, { least: Number.POSITIVE_INFINITY, most: 0 });
  };
  if (flags.has('R') && sampling.interval) resetExtremes();
  const report = (earlier: Snapshot | undefined, later: Snapshot): string => {
    const interval = intervalBetween(m, earlier, later);
    const time = flags.has('T') ? `  ${clockTime(dateOf(context))}` : '';
    const disks = interval.disks.filter(
      ({ disk, transfers }) => (named.length === 0 || named.includes(disk)) && (transfers > 0 || !flags.has('V')),
    );
    const diskPart = flags.has('D')
      ? detailLines(disks, flags.has('l'), time)
      : flags.has('m')
        ? disks.flatMap((one) => pathLines(one, time))
        : diskLines(disks, time);
    if (flags.has('R')) resetExtremes();
    return lines([
      ...(forDisks && !flags.has('t') ? [] : cpuLines(m, interval, time)),
      ...(flags.has('s') ? totalLines(`System: ${hostnameOf(m.spec)}`, 'Physical', interval.disks) : []),
      ...(flags.has('a') ? totalLines('Adapter:', 'vscsi0', interval.disks) : []),
      ...(flags.has('t') && !forDisks && !flags.has('a') ? [] : diskPart),
    ]);
  };
  await sample(context, sampling, () => snapshot(m), report);
}
