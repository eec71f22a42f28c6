import { UserError } from '../../base/errors.ts';
import { percent, sum } from '../../base/numbers.ts';
import { left, lines, lookup, right, splitAssignment, twoDigits } from '../../base/text.ts';
import { loginShell } from '../../machine/boot.ts';
import { ownSegments, type Process } from '../../machine/processes/process.ts';
import type { Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import { userName } from '../../partition/users.ts';
import type { Command, Context } from '../command.ts';
import { misuse, notSimulated, parseCall } from '../flags.ts';
import { clockTime } from '../system/dates.ts';

export const visibleProcesses = (m: Machine): Process[] => m.processes.filter((process) => process.role !== 'reserve');

export function findProcesses(m: Machine, pids: string[]): Process[] {
  return pids.map((pid) => {
    const process = visibleProcesses(m).find((candidate) => String(candidate.pid) === pid);
    if (!process) throw new UserError(`${pid}: The process does not exist.`);
    return process;
  });
}

type Row = Record<string, string | number>;

const minutes = (seconds: number): string => `${Math.floor(seconds / 60)}:${twoDigits(seconds % 60)}`;
const hours = (seconds: number): string =>
  `${twoDigits(Math.floor(seconds / 3600))}:${minutes(seconds % 3600).padStart(5, '0')}`;

function rowOf(context: Context, process: Process, user: string, parent: number, onTerminal: boolean): Row {
  const { m } = context;
  const kilobytes = (frames = 0): number => frames * m.scale * 4;
  const cpuSeconds = Math.floor(process.cpuTime / SECOND);
  const age = m.time - process.startedAt;
  const own = ownSegments(process);
  const rss = kilobytes(sum(own.map(({ resident }) => resident)));
  return {
    user,
    uid: process.uid,
    pid: process.pid,
    ppid: parent,
    c: Math.min(120, Math.floor(percent(process.cpuTime, age))),
    stime: clockTime(context.partition.date(process.startedAt)),
    tty: onTerminal ? 'pts/0' : '-',
    stat: process.suspended ? 'W' : 'A',
    minutes: minutes(cpuSeconds),
    time: hours(cpuSeconds),
    etime: hours(Math.floor(age / SECOND)),
    pcpu: Math.min(100, percent(process.cpuTime, age * m.spec.cpus)).toFixed(1),
    pmem: Math.round(percent(rss, m.memoryFrames * 4)).toFixed(1),
    vsz: kilobytes(sum(own.map(({ virtual }) => virtual))),
    rss,
    pgin: process.pageIns * m.scale,
    thcount: process.threads.length,
    class: m.wlmActive ? process.wlmClass.name : '-',
    comm: process.name,
    args: process.command,
    lim: 'xx',
    text: 0,
  };
}

/** The machine's processes, and the shell's background jobs, which share the shell's pages as forks do. */
function allRows(context: Context): Row[] {
  const processes = visibleProcesses(context.m);
  const shell = loginShell(context.m);
  const rows = processes.map((process) => {
    const fromShell = process.role === 'workload';
    const parent = process.pid <= 1 ? 0 : fromShell ? (shell?.pid ?? 1) : 1;
    return rowOf(context, process, userName(process.uid), parent, fromShell || process === shell);
  });
  for (const { pid, text, user, startedAt } of context.shell.backgroundJobs()) {
    if (!shell || rows.some((row) => row.pid === pid)) continue;
    rows.push(
      rowOf(context, { ...shell, pid, command: text, name: text.split(' ')[0], startedAt }, user, shell.pid, true),
    );
  }
  return rows;
}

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
  rssize: ['rss', 'RSS', 5],
  rss: ['rss', 'RSS', 5],
  pagein: ['pgin', 'PAGEIN', 6],
  thcount: ['thcount', 'THCNT', 5],
  class: ['class', 'CLASS', -12],
  tty: ['tty', 'TT', 6],
  stat: ['stat', 'S', 1],
  time: ['time', 'TIME', 11],
  etime: ['etime', 'ELAPSED', 11],
  comm: ['comm', 'COMMAND', -8],
  args: ['args', 'COMMAND', -8],
};

function columnsOf(text: string): Column[] {
  return text.split(' ').map((column) => {
    const [key, heading, width] = column.split(':');
    return [key, heading, Number(width)];
  });
}

const LAYOUTS = {
  plain: columnsOf('pid:PID:9 tty:TTY:6 minutes:TIME:5 comm:CMD:-3'),
  full: columnsOf('user:UID:8 pid:PID:8 ppid:PPID:8 c:C:3 stime:STIME:8 tty:TTY:6 minutes:TIME:5 args:CMD:-3'),
  user: columnsOf(
    'user:USER:-8 pid:PID:8 pcpu:%CPU:4 pmem:%MEM:4 vsz:SZ:4 rss:RSS:4 tty:TTY:6 stat:STAT:-4 stime:STIME:8 minutes:TIME:5 args:COMMAND:-7',
  ),
  virtual: columnsOf(
    'pid:PID:9 tty:TTY:6 stat:STAT:-4 minutes:TIME:5 pgin:PGIN:4 vsz:SIZE:5 rss:RSS:5 lim:LIM:5 text:TSIZ:5 text:TRS:5 pcpu:%CPU:4 pmem:%MEM:4 args:COMMAND:-7',
  ),
};

function chosenColumns(lists: string[]): Column[] {
  return lists
    .flatMap((list) => list.split(/[ ,]+/))
    .map((word) => {
      const [name, heading] = splitAssignment(word);
      const field = lookup(FIELDS, name);
      if (!field) throw notSimulated(`the field ${name}`);
      return [field[0], heading ?? field[1], field[2]];
    });
}

function selection(context: Context): { columns: Column[]; wanted: (row: Row) => boolean } {
  const onTerminal = (row: Row): boolean => row.tty !== '-';
  const [letters, ...pids] = context.args;
  if (letters && !letters.startsWith('-')) {
    const unknown = /[^auxvgw]/.exec(letters);
    if (unknown) throw notSimulated(`the option ${unknown[0]}`);
    const stray = pids.find((pid) => !/^\d+$/.test(pid));
    if (stray !== undefined) throw misuse(context, `Unexpected parameter: ${stray}`);
    const columns = LAYOUTS[letters.includes('u') ? 'user' : letters.includes('v') ? 'virtual' : 'plain'];
    return {
      columns,
      wanted: (row) => (pids.length ? pids.includes(String(row.pid)) : /[xg]/.test(letters) || onTerminal(row)),
    };
  }
  const flags = parseCall(context, 'eAkfo:p:u:', 'adlmMNXZcFGgLnTtU@');
  const listed = (flag: string, value: unknown): boolean =>
    flags.values(flag).some((list) => list.split(/[ ,]/).includes(String(value)));
  const columns = flags.has('o') ? chosenColumns(flags.values('o')) : LAYOUTS[flags.has('f') ? 'full' : 'plain'];
  const chosen = flags.has('p') || flags.has('u');
  return {
    columns,
    wanted: (row) =>
      flags.has('e') || flags.has('A') || (chosen ? listed('p', row.pid) || listed('u', row.user) : onTerminal(row)),
  };
}

export const ps: Command = {
  name: 'ps',
  folder: '/usr/bin',
  synopsis: ['[-e] [-f] [-p Pids] [-u Users] [-o Fields]', 'aux | v[g] [Pid...]'],
  summary: 'list processes',
  manual: `SIZE and SZ are the working storage that a process has touched, and RSS the part in memory, in kilobytes. Fields for -o: ${Object.keys(FIELDS).join(', ')}.`,
  async run(context) {
    const { columns, wanted } = selection(context);
    const line = (cell: (column: Column) => string | number): string =>
      columns
        .map((column) => (column[2] < 0 ? left : right)(cell(column), Math.abs(column[2])))
        .join(' ')
        .trimEnd();
    const rows = allRows(context).filter(wanted);
    const heading = line(([, title]) => title);
    await context.out(lines([...(heading ? [heading] : []), ...rows.map((row) => line(([key]) => row[key]))]));
    return rows.length > 0 ? 0 : 1;
  },
};
