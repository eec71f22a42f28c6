import { left, lines, lookup, right, splitAssignment } from '../../base/text.ts';
import type { Command, Context } from '../command.ts';
import { misuse, notSimulated, parseCall } from '../flags.ts';
import { type ProcessRow, processRows, threadRows } from './process-rows.ts';

/** Key, heading and width; a negative width is flush left. */
type Column = [string, string, number];

const FIELDS: Record<string, Column> = {
  user: ['user', 'USER', 8],
  ruser: ['user', 'RUSER', 8],
  uid: ['uid', 'UID', 5],
  pid: ['pid', 'PID', 8],
  ppid: ['ppid', 'PPID', 8],
  pcpu: ['pcpu', '%CPU', 5],
  pmem: ['pmem', '%MEM', 5],
  vsz: ['vsz', 'VSZ', 5],
  vszsize: ['vsz', 'VSZ', 5],
  rssize: ['rss', 'RSS', 5],
  rss: ['rss', 'RSS', 5],
  trs: ['trs', 'TRS', 5],
  tsiz: ['tsiz', 'TSIZ', 5],
  pagein: ['pgin', 'PAGEIN', 6],
  thcount: ['thcount', 'THCNT', 5],
  class: ['class', 'CLASS', -12],
  group: ['group', 'GROUP', 8],
  cpu: ['c', 'CP', 3],
  pri: ['pri', 'PRI', 3],
  nice: ['nice', 'NI', 2],
  start: ['stime', 'STARTED', 8],
  state: ['stat', 'S', 1],
  command: ['args', 'COMMAND', -8],
  tty: ['tty', 'TT', 6],
  stat: ['stat', 'S', 1],
  time: ['time', 'TIME', 11],
  etime: ['etime', 'ELAPSED', 11],
  comm: ['comm', 'COMMAND', -8],
  args: ['args', 'COMMAND', -8],
  tid: ['tid', 'TID', 10],
  st: ['stat', 'ST', -2],
  scount: ['scount', 'SC', 2],
  wchan: ['waitsOn', 'WCHAN', 8],
  flag: ['flags', 'F', 8],
  bnd: ['bnd', 'BND', 3],
  dpgsz: ['dpgsz', 'DPGSZ', 5],
  spgsz: ['spgsz', 'SPGSZ', 5],
  tpgsz: ['tpgsz', 'TPGSZ', 5],
  shmpgsz: ['shmpgsz', 'SHMPGSZ', 7],
};

/** The field that each % letter stands for. */
const DESCRIPTORS: Record<string, string> = {
  ...{ '%a': 'args', '%c': 'comm', '%t': 'etime', '%G': 'group', '%n': 'nice', '%C': 'pcpu', '%p': 'pid' },
  ...{ '%P': 'ppid', '%u': 'ruser', '%x': 'time', '%y': 'tty', '%U': 'user', '%z': 'vsz' },
};
const THREAD = 'user pid ppid tid st cpu pri scount wchan flag tty bnd args'.split(' ');
const PAGE_SIZES = [FIELDS.dpgsz, FIELDS.spgsz, FIELDS.tpgsz, FIELDS.shmpgsz];

function columnsOf(text: string): Column[] {
  return text.split(' ').map((column) => {
    const [key, heading, width] = column.split(':');
    return [key, heading, Number(width)];
  });
}

const LONG = 'pid:PID:8 ppid:PPID:8 c:C:3 pri:PRI:3 nice:NI:2 addr:ADDR:8 vsz:SZ:5 wchan:WCHAN:8';
const LAYOUTS = {
  plain: columnsOf('pid:PID:9 tty:TTY:6 minutes:TIME:5 comm:CMD:-3'),
  full: columnsOf('user:UID:8 pid:PID:8 ppid:PPID:8 c:C:3 stime:STIME:8 tty:TTY:6 minutes:TIME:5 args:CMD:-3'),
  long: columnsOf(`flags:F:8 stat:S:1 uid:UID:5 ${LONG} tty:TTY:6 minutes:TIME:5 comm:CMD:-3`),
  fullLong: columnsOf(`flags:F:8 stat:S:1 user:UID:8 ${LONG} stime:STIME:8 tty:TTY:6 minutes:TIME:5 args:CMD:-3`),
  berkeley: columnsOf('pid:PID:9 tty:TTY:6 stat:STAT:-4 minutes:TIME:5 args:COMMAND:-7'),
  user: columnsOf(
    'user:USER:-8 pid:PID:8 pcpu:%CPU:4 pmem:%MEM:4 vsz:SZ:4 rss:RSS:4 tty:TTY:6 stat:STAT:-4 stime:STIME:8 minutes:TIME:5 args:COMMAND:-7',
  ),
  virtual: columnsOf(
    'pid:PID:9 tty:TTY:6 stat:STAT:-4 minutes:TIME:5 pgin:PGIN:4 vsz:SIZE:5 rss:RSS:5 lim:LIM:5 tsiz:TSIZ:5 trs:TRS:5 pcpu:%CPU:4 pmem:%MEM:4 args:COMMAND:-7',
  ),
};

function chosenColumns(lists: string[]): Column[] {
  return lists
    .flatMap((list) => list.split(/[ ,]+/))
    .flatMap((word) => (word === 'THREAD' ? THREAD : word))
    .map((word) => {
      const [name, heading] = splitAssignment(word);
      const field = lookup(FIELDS, lookup(DESCRIPTORS, name) ?? name);
      if (!field) throw notSimulated(`the field ${name}`);
      return [field[0], heading ?? field[1], field[2]];
    });
}

interface Selection {
  columns: Column[];
  wanted(row: ProcessRow): boolean;
  /** Where a row is cut. */
  width?: number;
  busiestFirst?: boolean;
  threads?: boolean;
  environment?: boolean;
  /** Processes to list with all their descendants, and whether to draw them as a tree. */
  family?: { roots: string[]; drawn: boolean };
}

const onTerminal = (row: ProcessRow): boolean => row.tty !== '-';

/** The form without a dash. Its rows are cut to the screen, unless `w` widens them. */
function berkeley(context: Context, [letters, ...pids]: string[]): Selection {
  const unknown = /[^auxvgwelc]/.exec(letters);
  if (unknown) throw notSimulated(`the option ${unknown[0]}`);
  const stray = pids.find((pid) => !/^\d+$/.test(pid));
  if (stray !== undefined) throw misuse(context, `Unexpected parameter: ${stray}`);
  const has = (letter: string): boolean => letters.includes(letter);
  const layout = LAYOUTS[has('u') ? 'user' : has('v') ? 'virtual' : has('l') ? 'long' : 'berkeley'];
  return {
    columns: has('c') ? [...layout.slice(0, -1), FIELDS.comm] : layout,
    wanted: (row) => (pids.length ? pids.includes(String(row.pid)) : has('x') || has('g') || onTerminal(row)),
    busiestFirst: has('u'),
    environment: has('e'),
    width: [80, 132][letters.split('w').length - 1],
  };
}

function standard(context: Context): Selection {
  const flags = parseCall(context, 'eAadklfmMNZo:F:p:u:U:T:L:t:c:G:', 'Xgn@');
  const listed = (letters: string, value: unknown): boolean =>
    [...letters].flatMap(flags.values).some((list) => list.split(/[ ,]/).includes(String(value)));
  const fields = [...flags.values('o'), ...flags.values('F')];
  const layout = flags.has('l') ? (flags.has('f') ? 'fullLong' : 'long') : flags.has('f') ? 'full' : 'plain';
  const named = (row: ProcessRow): boolean =>
    Object.entries({ pid: 'p', user: 'uU', uid: 'uU', tty: 't', class: 'c', group: 'G' }).some(([key, letters]) =>
      listed(letters, row[key]),
    );
  const roots = [...flags.values('T'), ...flags.values('L')].flatMap((list) => list.split(/[ ,]/));
  const usual = (row: ProcessRow): boolean => {
    if (row.role === 'kernel') return flags.has('k') || flags.has('A');
    if (flags.has('e') || flags.has('A') || (flags.has('M') && ![...'puUTLtcG'].some(flags.has))) return true;
    if (flags.has('d') || flags.has('a')) return !row.leader && (flags.has('d') || onTerminal(row));
    return ![...'puUTLtcGk'].some(flags.has) && onTerminal(row);
  };
  const columns = fields.length ? chosenColumns(fields) : LAYOUTS[layout];
  const sizes = flags.has('Z') ? PAGE_SIZES.slice(0, context.m.spec.level.startsWith('5') ? 3 : 4) : [];
  return {
    columns: fields.length ? [...columns, ...sizes] : columns.toSpliced(-1, 0, ...sizes),
    wanted: (row) => (named(row) || usual(row)) && (!flags.has('M') || row.bits === 64),
    threads: flags.has('m') && !flags.has('N'),
    family: { roots, drawn: flags.has('T') },
  };
}

/** A process and then its descendants, each with the branches that lead to it. */
function treeOf(all: ProcessRow[], row: ProcessRow, branch = '', indent = ''): [ProcessRow, string][] {
  const children = all.filter(({ pid, ppid }) => ppid === row.pid && pid !== row.pid);
  const below = children.flatMap((child, index) => {
    const isLast = index === children.length - 1;
    return treeOf(all, child, `${indent}   ${isLast ? ' ' : '|'}\\--`, `${indent}   ${isLast ? ' ' : '|'}`);
  });
  return [[row, branch], ...below];
}

function selected(all: ProcessRow[], { wanted, family }: Selection): ProcessRow[] {
  const roots = all.filter(({ pid }) => family?.roots.includes(String(pid)));
  const branches = new Map(roots.flatMap((root) => treeOf(all, root)));
  if (!family?.drawn) return all.filter((row) => wanted(row) || branches.has(row));
  const tree = [...branches].map(([row, branch]) => ({ ...row, comm: branch + row.comm, args: branch + row.args }));
  return [...tree, ...all.filter((row) => wanted(row) && !branches.has(row))];
}

export const ps: Command = {
  name: 'ps',
  folder: '/usr/bin',
  synopsis: [
    '[-AMNZadefklm] [-p Pids] [-u Users] [-G Groups] [-t Ttys]',
    ' [-c Classes] [-T Pid | -L Pids] [-o|-F Fields]',
    '[acegxw] [u|v|l] [Pid...]',
  ],
  summary: 'list processes',
  manual: `SIZE and SZ are the working storage that a process has touched, and RSS its resident data and text, in kilobytes. Shared memory is in neither. -k adds the kernel's processes, -m a row for each thread, and -Z the page sizes of data, stack, text and shared memory; -M keeps only 64-bit programs. -L lists descendants, and -T draws them as a tree. e adds the variables that a program obeys. Without a dash, rows are cut at the screen's edge; ww prints them whole. Fields for -o: THREAD, ${Object.keys(FIELDS).join(', ')}.`,
  async run(context) {
    const [first] = context.args;
    const selection = first && !first.startsWith('-') ? berkeley(context, context.args) : standard(context);
    const { columns, width, busiestFirst, threads, environment } = selection;
    const line = (cell: (column: Column) => string | number): string =>
      columns
        .map((column) => (column[2] < 0 ? left : right)(cell(column), Math.abs(column[2])))
        .join(' ')
        .trimEnd();
    const heading = line(([, title]) => title);
    const commandAt = heading.lastIndexOf(' ') + 1;
    const shown = (row: ProcessRow): ProcessRow => {
      const args = environment ? `${row.args} ${row.variables}` : String(row.args);
      return { ...row, args: args.slice(0, width && width - 1 - commandAt) };
    };
    const rows = selected(processRows(context), selection).map(shown);
    if (busiestFirst) rows.sort((a, b) => Number(b.pcpu) - Number(a.pcpu));
    const listed = threads ? rows.flatMap((row) => [row, ...threadRows(context.m, row)]) : rows;
    await context.out(lines([...(heading ? [heading] : []), ...listed.map((row) => line(([key]) => row[key] ?? '-'))]));
    return rows.length > 0 ? 0 : 1;
  },
};
