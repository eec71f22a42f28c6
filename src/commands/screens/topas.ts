// topas: its main screen, and the list of processes.

import { percent } from '../../base/numbers.ts';
import { fill } from '../../base/picture.ts';
import { KB, MB, PAGE, PAGES_PER_MB, parseCount } from '../../base/sizes.ts';
import { left, right } from '../../base/text.ts';
import { capacityOf } from '../../machine/devices/cores.ts';
import { memoryFigures } from '../../machine/figures.ts';
import type { Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import { ownerOf } from '../../partition/users.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Context, ScreenFrame } from '../command.ts';
import { misuse, parseCall } from '../flags.ts';
import { type Interval, type ProcessActivity, packetsIn } from '../reports/activity.ts';
import { tenths } from '../reports/iostat.ts';
import { minutes, parentOf } from '../reports/process-rows.ts';
import { usedPercent } from '../storage/paging-spaces.ts';
import { dateOf, formatDate } from '../system/dates.ts';
import { hostnameOf } from '../system/identity.ts';
import { type Monitor, monitor } from './monitor.ts';

const LEFT_WIDTH = 48;
const NETWORK = '<<<<<<< >>>>> >>>>>>>> >>>>>>> >>>>>>> >>>>>>>';
const DISK = '<<<<<<< >>>>> >>>>>>>> >>>>>>> >>>>>>> >>>>>>>';
const CPU = '<<< >>>>>> >>>>>> >>>>>> >>>>>> >>>>>> >>>>>>';
const HOT = '^^^^^^^^^^ >>>>>>>> >>>>> >>>>> <<<<<<<<';
const PROCESS = '^^^^^^ >>>>>>>> >>>>>>> >>> >> >>>>> >>>>> >>>>> >>>>>>> >>>> >>>> >>>> <<<<<<<';

const COUNTS = `EVENTS/QUEUES    FILE/TTY
Cswitch >>>>>>>  Readch >>>>>>>>
Syscall >>>>>>>  Writech >>>>>>>
Reads   >>>>>>>  Rawin         0
Writes  >>>>>>>  Ttyout        0
Forks   >>>>>>>  Igets         0
Execs   >>>>>>>  Namei         0
Runqueue >>>>>>  Dirblk        0
Waitqueue >>>>>
                 MEMORY
PAGING           Real,MB >>>>>>>
Faults  >>>>>>>  % Comp    >>>>
Steals  >>>>>>>  % Noncomp >>>>
PgspIn  >>>>>>>  % Client  >>>>
PgspOut >>>>>>>
PageIn  >>>>>>>  PAGING SPACE
PageOut >>>>>>>  Size,MB >>>>>>>
Sios    >>>>>>>  % Used    >>>>
                 % Free    >>>>
NFS (calls/sec)
SerV2         0  WPAR Activ    0
CliV2         0  WPAR Total    0
SerV3         0  Press: "h"-help
CliV3   >>>>>>>         "q"-quit`;

const HELP = [
  'Keys:',
  '  P        the list of processes, or back to the main screen',
  '  a        the main screen',
  '  Left, Right, Tab   choose the column that processes are sorted by',
  '  d, p     hide or show the disks, or the processes',
  '  h, ?     this help',
  '  q        quit',
  '',
  'Press any other key to go back.',
];

/** A figure that fits its field: in K, M or G once it has too many digits. */
function fitted(value: number, width: number, decimals = 0): string {
  const candidates = ['', 'K', 'M', 'G', 'T'].flatMap((unit, power) =>
    [power ? 1 : decimals, 0].map((places) => (value / 1024 ** power).toFixed(places) + unit),
  );
  return candidates.find((text) => text.length <= width) ?? String(value);
}

interface Column {
  heading: string;
  sortBy(one: ProcessActivity, m: Machine): number | string;
  text?(value: number): string;
}

const pages = (heading: string, key: 'residentData' | 'residentText' | 'size'): Column => ({
  heading,
  sortBy: (one) => one[key] / 4,
  text: (count) => (count < 100_000 ? String(count) : fitted(count * PAGE, 5)),
});
const USER: Column = { heading: 'USER', sortBy: ({ process }) => ownerOf(process) };
const PID: Column = { heading: 'PID', sortBy: ({ process }) => process.pid };
const NAME: Column = { heading: 'COMMAND', sortBy: ({ process }) => process.name };
const SHARE: Column = {
  heading: 'CPU%',
  sortBy: ({ cpu }, m) => cpu / capacityOf(m.spec),
  text: (share) => fitted(share, 4, 1),
};

const HOT_COLUMNS: Column[] = [
  { ...NAME, heading: 'Name' },
  PID,
  SHARE,
  {
    heading: 'PgSp',
    sortBy: ({ size }) => size / KB,
    text: (megabytes) => (megabytes < 1000 ? megabytes.toFixed(1) : fitted(megabytes * MB, 5)),
  },
  { ...USER, heading: 'Owner' },
];
const PROCESS_COLUMNS: Column[] = [
  USER,
  PID,
  { heading: 'PPID', sortBy: ({ process }, m) => parentOf(m, process) },
  { heading: 'PRI', sortBy: ({ cpu }) => 60 + (Math.min(120, cpu) >> 1) },
  { heading: 'NI', sortBy: () => 20 },
  pages('RES', 'residentData'),
  pages('RES', 'residentText'),
  pages('SPACE', 'size'),
  { heading: 'TIME', sortBy: ({ process }) => Math.floor(process.cpuTime / SECOND), text: minutes },
  SHARE,
  { heading: 'I/O', sortBy: ({ pageIns }) => pageIns, text: (rate) => fitted(rate, 4) },
  { heading: 'OTH', sortBy: ({ faults, pageIns }) => Math.max(0, faults - pageIns), text: (rate) => fitted(rate, 4) },
  NAME,
];

/** A table of processes. Its heading for the sorted column is marked. */
class ProcessTable {
  private sorted: number;

  constructor(
    private readonly picture: string,
    private readonly columns: Column[],
  ) {
    this.sorted = columns.indexOf(SHARE);
  }

  move(by: number): void {
    this.sorted = (this.sorted + by + this.columns.length) % this.columns.length;
  }

  mark(row: number): ScreenFrame['marked'] {
    const field = [...this.picture.matchAll(/>+|<+|\^+/g)][this.sorted];
    return { row, column: field.index, length: field[0].length };
  }

  rows(m: Machine, interval: Interval, most: number): string[] {
    const cells = interval.processes().map((one) => this.columns.map(({ sortBy }) => sortBy(one, m)));
    const before = (a: number | string, b: number | string): number =>
      typeof a === 'number' ? Number(b) - a : a.localeCompare(String(b));
    const shown = cells.sort((a, b) => before(a[this.sorted], b[this.sorted])).slice(0, Math.max(0, most));
    const texts = shown.map((row) => row.map((value, column) => this.columns[column].text?.(Number(value)) ?? value));
    return [this.columns.map(({ heading }) => heading), ...texts].map((row) => fill(this.picture, ...row));
  }
}

function counts(m: Machine, { rates, calls, network }: Interval): string[] {
  const { memory, free, file, client, pagingSpace, pagingUsed } = memoryFigures(m);
  const [pageIns, pageOuts] = [rates.fileIns + rates.pagingIns, rates.fileOuts + rates.pagingOuts];
  const rate = (...values: number[]): string[] => values.map((value) => fitted(value, 6));
  const share = (part: number): number => Math.floor(percent(part, memory));
  const used = usedPercent(pagingUsed, pagingSpace);
  return fill(
    COUNTS,
    ...rate(rates.switches, rates.pagesRead * PAGE, rates.syscalls, rates.pagesWritten * PAGE),
    ...rate(calls.reads, calls.writes, rates.forks, rates.forks),
    ...tenths(rates.runnable, rates.blocked),
    Math.floor(memory / PAGES_PER_MB),
    ...[...rate(rates.faults), share(memory - free - file), ...rate(rates.stolen), share(file)],
    ...[...rate(rates.pagingIns), share(client), ...rate(rates.pagingOuts, pageIns, pageOuts)],
    ...[Math.floor(pagingSpace / PAGES_PER_MB), ...rate(pageIns + pageOuts), used, 100 - used],
    ...rate(network.transfers),
  ).split('\n');
}

function cpuRows({ spec }: Machine, { cpu }: Interval): string[] {
  const { user, system, wait, idle, physical, entitled } = cpu;
  if (LEVELS[spec.level].restrictedTunables) {
    const [heading, value] = spec.entitlement ? ['Entc', entitled.toFixed(1)] : [];
    return [
      fill(CPU, 'CPU', 'User%', 'Kern%', 'Wait%', 'Idle%', 'Physc', heading),
      fill(CPU, 'ALL', ...tenths(user, system, wait, idle), physical.toFixed(2), value),
    ];
  }
  return Object.entries({ Kernel: system, User: user, Wait: wait, Idle: idle }).map(([name, share]) =>
    fill(
      '<<<<<<< >>>>>   |<<<<<<<<<<<<<<<<<<<<<<<<<<<<|',
      name,
      share.toFixed(1),
      '#'.repeat(Math.ceil(Number(share.toFixed(1)) * 0.28)),
    ),
  );
}

const NETWORK_ROWS = 3;

function deviceRows({ network, disks, rates, calls }: Interval, mostDisks: number): string[] {
  const figures = (...values: number[]): string[] => values.map((value, index) => fitted(value, index ? 7 : 5, 1));
  const { read, written } = network;
  const busiest = disks.toSorted((a, b) => b.busy - a.busy).slice(0, mostDisks);
  const rows = busiest.map((one) =>
    fill(DISK, one.disk.name, ...figures(one.busy, one.read + one.written, one.transfers, one.read, one.written)),
  );
  const [fileRead, fileWritten] = [rates.pagesRead * 4, rates.pagesWritten * 4];
  return [
    fill(NETWORK, 'Network', 'KBPS', 'I-Pack', 'O-Pack', 'KB-In', 'KB-Out'),
    fill(NETWORK, 'Total', ...figures(read + written, packetsIn(read), packetsIn(written), read, written)),
    '',
    ...(rows.length ? [fill(DISK, 'Disk', 'Busy%', 'KBPS', 'TPS', 'KB-Read', 'KB-Writ'), ...rows, ''] : []),
    'FileSystem        KBPS     TPS KB-Read KB-Writ',
    fill(
      DISK,
      'Total',
      '',
      ...figures(0, fileRead + fileWritten, calls.reads + calls.writes, fileRead, fileWritten).slice(1),
    ),
    '',
  ];
}

export function topas(context: Context): Promise<void> {
  const flags = parseCall(context, 'Pi:p:d:n:U:', 'cCDEfFLmMRtTVwW@');
  const user = flags.value('U');
  if (user !== undefined && !flags.has('P')) throw misuse(context, 'The -U flag needs -P.');
  const number = (flag: string, usual: number, least: number): number =>
    parseCount(flags.value(flag) ?? String(usual), `-${flag}`, least, 86_400);
  const most = { p: number('p', 1000, 0), d: number('d', 2, 0), n: number('n', 2, 0) };
  const hidden = new Set<string>();
  const [hot, all] = [new ProcessTable(HOT, HOT_COLUMNS), new ProcessTable(PROCESS, PROCESS_COLUMNS)];
  const seconds = number('i', 2, 1);
  let listing = flags.has('P');
  let helping = false;
  const press = (key: string): void => {
    if (key === 'resize') return;
    helping = !helping && ['h', 'H', '?'].includes(key);
    if (key === 'P' || key === 'a') listing = key === 'P' && !listing;
    if (['left', 'right', 'tab'].includes(key)) (listing ? all : hot).move(key === 'left' ? -1 : 1);
    if ((key === 'd' || key === 'p') && !hidden.delete(key)) hidden.add(key);
  };
  const draw: Monitor['draw'] = (interval, size) => {
    const { m } = context;
    const title = `Topas Monitor for host:    ${hostnameOf(m.spec)}`;
    const date = formatDate(dateOf(context), '%a %b %e %T %Y');
    if (helping) return { rows: HELP };
    if (listing) {
      const processes = () =>
        interval.processes().filter(({ process }) => (user ?? ownerOf(process)) === ownerOf(process));
      const above = [
        `${left(title, 38)} Interval: ${right(seconds, 3)}  ${date}`,
        '',
        `${' '.repeat(32)}DATA  TEXT  PAGE               PGFAULTS`,
      ];
      return {
        rows: [...above, ...all.rows(m, { ...interval, processes }, Math.min(most.p, size.rows - 4))],
        marked: all.mark(above.length),
      };
    }
    const disks = hidden.has('d') ? 0 : flags.has('d') || size.rows < 30 ? most.d : 6;
    const above = [
      title,
      `${date}   Interval: ${right(seconds, 2)}`,
      '',
      ...cpuRows(m, interval),
      '',
      ...deviceRows(interval, disks).slice(most.n > 0 ? 0 : NETWORK_ROWS),
    ];
    const leftSide = [
      ...above,
      ...(hidden.has('p') ? [] : hot.rows(m, interval, Math.min(most.p, size.rows - above.length - 1))),
    ];
    const rightSide = counts(m, interval);
    const rows = Array.from(
      { length: size.rows },
      (_, row) => left(leftSide[row] ?? '', LEFT_WIDTH).slice(0, LEFT_WIDTH) + (rightSide[row] ?? ''),
    );
    return { rows, marked: hidden.has('p') ? undefined : hot.mark(above.length) };
  };
  return monitor(context, { seconds, press, draw });
}
