// nmon's interactive screen: panels that each key shows or hides.

import { percent } from '../../base/numbers.ts';
import { fill } from '../../base/picture.ts';
import { PAGES_PER_MB } from '../../base/sizes.ts';
import { left, lookup } from '../../base/text.ts';
import { visibleFrames } from '../../machine/memory/compression.ts';
import type { Machine } from '../../machine/state.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { numberOf } from '../../tunables/values.ts';
import type { Context } from '../command.ts';
import type { Interval } from '../reports/activity.ts';
import type { CpuUse } from '../reports/intervals.ts';
import { tenths } from '../reports/iostat.ts';
import { type Monitor, monitor } from '../screens/monitor.ts';
import { clockTime, dateOf } from '../system/dates.ts';
import { hostnameOf } from '../system/identity.ts';
import { memoryUse, pageSizeValues } from './sections.ts';

type Panel = (m: Machine, interval: Interval, topOrder: string) => string[];

const KEYS = [
  'm = Memory & Paging       M = Page sizes           t = Top processes',
  'c = CPU by processor      d = Disks                k = Kernel counts',
  '3, 4, 5 = order the processes by CPU, size or I/O',
  '+ = slower refresh        - = faster refresh       h = this help     q = quit',
];

const MEMORY = [
  '          Physical  PageSpace |        pages/sec  In     Out | FileSystemCache',
  '% Used     >>>>>>%    >>>>>>% | to Paging Space >>>>> >>>>>> | (numperm) >>>>>%',
  '% Free     >>>>>>%    >>>>>>% | to File System >>>>>> >>>>>> | Process   >>>>>%',
  'MB Used >>>>>>>>MB >>>>>>>>MB | Page Scans    >>>>>>>        | System    >>>>>%',
  'MB Free >>>>>>>>MB >>>>>>>>MB | Page Cycles   >>>>>>>        | Free      >>>>>%',
  'Total(MB)>>>>>>>MB >>>>>>>>MB | Page Steals   >>>>>>>        |           ------',
  '                              | Page Faults   >>>>>>>        | Total     100.0%',
  '------------------------------------------------------------ | numclient >>>>>%',
  'Min/Maxperm >>>>>>MB(>>>%) >>>>>>>MB(>>>%)  % of RAM         | maxclient >>>>>%',
  'Min/Maxfree >>>>>> >>>>>>   Total Virtual >>>>>>>GB          | User      >>>>>%',
  'Min/Maxpgahead >>> >>>>>>   Accessed Virtual >>>>GB >>>>>%   | Pinned    >>>>>%',
].map((row) => row.replace(' | ', '| ').replace(/^(.{60}) \| /, '$1| '));

const memory: Panel = (m, { rates }) => {
  const { memory: all, free, pagingSpace, pagingUsed, file, process, system, client, pinned, avm } = memoryUse(m);
  const share = (pages: number, of = all): number => percent(pages, of);
  const megabytes = (...pages: number[]): number[] => pages.map((count) => count / PAGES_PER_MB);
  const tunable = (name: string): number => numberOf(tuningOf(m), name);
  const perm = (name: string): number[] => [Math.round(tunable(name) / PAGES_PER_MB), Math.round(share(tunable(name)))];
  const [spare, virtual] = [pagingSpace - pagingUsed, all + pagingSpace];
  const cells = [
    [],
    tenths(share(all - free), share(pagingUsed, pagingSpace), rates.pagingIns, rates.pagingOuts, share(file)),
    tenths(share(free), share(spare, pagingSpace), rates.fileIns, rates.fileOuts, share(process)),
    tenths(...megabytes(all - free, pagingUsed), rates.scanned, share(system)),
    tenths(...megabytes(free, spare), rates.scanned / m.poolFrames, share(free)),
    tenths(...megabytes(all, pagingSpace), rates.stolen),
    tenths(rates.faults),
    tenths(share(client)),
    [...perm('minperm'), ...perm('maxperm'), ...tenths(share(m.limits.maxclient * m.scale))],
    [tunable('minfree'), tunable('maxfree'), ...tenths(virtual / 2 ** 18, share(process + file))],
    [tunable('minpgahead'), tunable('maxpgahead'), ...tenths(avm / 2 ** 18, share(avm, virtual), share(pinned))],
  ];
  return MEMORY.map((picture, row) => fill(picture, ...cells[row]));
};

const pageSizes: Panel = (m, { rates }) => {
  const sizes = [m.small, m.medium].map((psize) => pageSizeValues(m, psize, rates));
  const names =
    'numframes numfrb numperm numvpages numwsegpin numpgsp_pgs pfpinavail pgspgins pgspgouts scans pgsteals'.split(' ');
  const row = '<<<<<<<<<<<< >>>>>>>>>>>> >>>>>>>>>>>>';
  return [
    fill(row, 'Page size', '4KB', '64KB'),
    ...names.map((name) => fill(row, name, ...sizes.map((values) => Math.round(values[name] ?? 0)))),
  ];
};

const bar = (...parts: [string, number][]): string =>
  `|${left(parts.map(([letter, share]) => letter.repeat(Math.floor(share / 2.5))).join(''), 40)}|`;

const cpus: Panel = (_, interval) => {
  const row = (name: string | number, { user, system, wait, idle }: Omit<CpuUse, 'physical' | 'entitled'>): string =>
    fill('>>> >>>>> >>>>> >>>>> >>>>>', name, ...tenths(user, system, wait, idle)) +
    bar(['U', user], ['s', system], ['W', wait]);
  return [
    'CPU User%  Sys% Wait% Idle%|0        |25       |50       |75     100|',
    ...interval
      .cpus()
      .slice(0, 16)
      .map((one, cpu) => row(cpu, one)),
    row('All', interval.rates),
  ];
};

const disks: Panel = (_, interval) => [
  'Name    Busy   ReadKB  WriteKB|0        |25       |50       |75     100|',
  ...interval.disks.map(({ disk, busy, read, written }) => {
    const reading = read > 0 ? (busy * read) / (read + written) : 0;
    return (
      fill('<<<<<<< >>>% >>>>>>>> >>>>>>>>', disk.name, ...[busy, read, written].map(Math.round)) +
      bar(['R', reading], ['W', busy - reading])
    );
  }),
];

const kernel: Panel = (m, { rates }) => [
  fill(
    'RunQueue= >>>>>>  swapIn= >>>>>>  pswitch= >>>>>>>>  syscall= >>>>>>>>',
    ...tenths(rates.runnable, rates.blocked, rates.switches, rates.syscalls),
  ),
  fill(
    'fork=     >>>>>>  Load Average: >>>>>> >>>>>> >>>>>>',
    ...tenths(rates.forks),
    ...m.loadAverage.map((load) => load.toFixed(2)),
  ),
];

const ORDERS: Record<string, 'cpu' | 'size' | 'bytes'> = { 1: 'cpu', 2: 'cpu', 3: 'cpu', 4: 'size', 5: 'bytes' };
const TOP = '>>>>>>>> >>>>> >>>>>>>> >>>>>>>> >>>>>> >>>>>>>> >>> >>>> >>>>> <<<<<<<<<<<<';

const top: Panel = (m, interval, order) => {
  const key = ORDERS[order];
  const rows = interval
    .processes()
    .sort((a, b) => b[key] - a[key])
    .slice(0, 100)
    .map((one) => {
      const resident = one.residentText + one.residentData;
      const use = `${Math.round(percent(resident, visibleFrames(m) * 4))}%`;
      const faults = [one.pageIns, Math.max(0, one.faults - one.pageIns)].map(Math.round);
      return fill(
        TOP,
        one.process.pid,
        one.cpu.toFixed(1),
        one.size,
        resident,
        one.residentText,
        one.residentData,
        use,
        ...faults,
        one.process.name,
      );
    });
  return [
    fill(TOP, 'PID', '%CPU', 'Size', 'Res', 'Res', 'Res', 'RAM', 'Pag', 'ing', 'Command').replace(
      'Pag   ing',
      '   Paging',
    ),
    fill(TOP, '', 'Used', 'KB', 'Set', 'Text', 'Data', 'Use', 'io', 'other'),
    ...rows,
  ];
};

/** In the order in which they are stacked. */
const PANELS: Record<string, [title: string, Panel]> = {
  h: ['HELP', () => KEYS],
  c: ['CPU-Utilisation', cpus],
  m: ['Memory', memory],
  M: ['Multiple-Page-Sizes', pageSizes],
  k: ['Kernel', kernel],
  d: ['Disk-KBytes/second', disks],
  t: ['Top-Processes', top],
};

export function watch(context: Context, seconds: number): Promise<void> {
  const shown = new Set<string>();
  let order = '3';
  const view: Monitor = {
    seconds,
    press(key) {
      if (lookup(PANELS, key) && !shown.delete(key)) shown.add(key);
      if (lookup(ORDERS, key)) order = key;
      if (key === '+') view.seconds *= 2;
      if (key === '-') view.seconds = Math.max(1, view.seconds >> 1);
    },
    draw(interval, { rows, columns }) {
      const { m } = context;
      const inner = columns - 2;
      const rule = (text: string): string => text.padEnd(inner, '─').slice(0, inner);
      const framed = (row: string): string => `│${left(row, inner).slice(0, inner)}│`;
      const panels = Object.entries(PANELS).filter(([key]) => shown.has(key) || (shown.size === 0 && key === 'h'));
      const body = panels.flatMap(([, [title, panel]]) => [
        `│${rule(` ${title} `)}│`,
        ...panel(m, interval, order).map(framed),
      ]);
      const title = `─topas_nmon──h=Help──Host=${hostnameOf(m.spec)}──Refresh=${view.seconds} secs───${clockTime(dateOf(context))}`;
      return { rows: [`┌${rule(title)}┐`, ...body.slice(0, Math.max(0, rows - 2)), `└${rule('')}┘`] };
    },
  };
  return monitor(context, view);
}
