// What ps, topas and nmon know about each process.

import { UserError } from '../../base/errors.ts';
import { percent } from '../../base/numbers.ts';
import { twoDigits } from '../../base/text.ts';
import { loginShell } from '../../machine/boot.ts';
import { capacityOf, virtualCpus } from '../../machine/devices/cores.ts';
import { TALLIES, TALLY } from '../../machine/devices/cpu.ts';
import { visibleFrames } from '../../machine/memory/compression.ts';
import { processSizes } from '../../machine/memory/extents.ts';
import { NONE } from '../../machine/memory/frames.ts';
import type { SegmentUse } from '../../machine/memory/types.ts';
import type { Process } from '../../machine/processes/process.ts';
import type { Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import { groupOf, ownerOf } from '../../partition/users.ts';
import type { Context } from '../command.ts';
import { dateOf, formatDate } from '../system/dates.ts';

export const visibleProcesses = (m: Machine): Process[] => m.processes.filter((process) => process.role !== 'reserve');

export function findProcesses(m: Machine, pids: string[]): Process[] {
  return pids.map((pid) => {
    const process = visibleProcesses(m).find((candidate) => String(candidate.pid) === pid);
    if (!process) throw new UserError(`${pid}: The process does not exist.`);
    return process;
  });
}

export type ProcessRow = Record<string, string | number>;

const DAY = 86_400;
export const minutes = (seconds: number): string => `${Math.floor(seconds / 60)}:${twoDigits(seconds % 60)}`;
const hours = (seconds: number): string =>
  `${seconds >= DAY ? `${Math.floor(seconds / DAY)}-` : ''}${twoDigits(Math.floor(seconds / 3600) % 24)}:${minutes(seconds % 3600).padStart(5, '0')}`;

const isJob = ({ role, workload }: Process): boolean => role === 'workload' && !workload?.daemon;

export function parentOf(m: Machine, process: Process): number {
  const { pid, ppid, role } = process;
  if (pid <= 1 || role === 'kernel') return 0;
  return ppid || (isJob(process) ? (loginShell(m)?.pid ?? 1) : 1);
}

/** A mixed segment counts as 4K. Without a segment of that use, it is the size that one would get. */
function pageSizeOf({ segments }: Process, use: SegmentUse, chosen = '4K'): string {
  const segment = segments.find((one) => one.use === use);
  return !segment ? chosen : segment.largePages > 0 ? '16M' : segment.psize.shift ? '64K' : '4K';
}

function rowOf(context: Context, process: Process, user: string, parent: number, onTerminal: boolean): ProcessRow {
  const { m } = context;
  const work = process.role === 'kernel' && process.name === 'lrud' ? m.counters.lrudTime : process.cpuTime;
  // A core's threads share its seconds between them.
  const cpuSeconds = Math.floor((work * virtualCpus(m.spec)) / capacityOf(m.spec) / SECOND);
  const age = m.time - process.startedAt;
  const { size, residentData, text, residentText } = processSizes(m, process);
  const rss = residentData + residentText;
  const recent = Math.min(120, Math.floor(percent(work, age)));
  return {
    role: process.role,
    flags: process.role === 'kernel' ? 303 : 200001,
    user,
    uid: process.uid,
    group: groupOf(process),
    pid: process.pid,
    ppid: parent,
    c: recent,
    pri: 60 + (recent >> 1),
    nice: 20,
    addr: (0x8000_0590 + (process.pid % 0xfff) * 0x1000).toString(16),
    wchan: '',
    stime: formatDate(dateOf(context, process.startedAt), age < DAY * SECOND ? '%T' : '%b %d'),
    tty: onTerminal ? 'pts/0' : '-',
    stat: process.suspended ? 'W' : 'A',
    minutes: minutes(cpuSeconds),
    time: hours(cpuSeconds),
    etime: hours(Math.floor(age / SECOND)),
    pcpu: Math.min(100, percent(work, age * capacityOf(m.spec))).toFixed(1),
    pmem: Math.round(percent(rss, visibleFrames(m) * 4)).toFixed(1),
    vsz: size,
    rss,
    pgin: process.pageIns * m.scale,
    thcount: process.threads.length,
    class: m.wlmActive ? process.wlmClass.name : '-',
    comm: process.name,
    args: process.command,
    lim: process.pid === 1 || process === loginShell(m) ? 32768 : 'xx',
    tsiz: text,
    trs: residentText,
    scount: Math.max(1, process.threads.length),
    bits: process.space.bits,
    leader: Number(parent <= 1 || process === loginShell(m)),
    variables: Object.entries(process.space.login.variables)
      .map((pair) => pair.join('='))
      .join(' '),
    dpgsz: pageSizeOf(process, 'heap', process.space.psizes.data),
    spgsz: pageSizeOf(process, 'private'),
    tpgsz: pageSizeOf(process, 'code'),
    shmpgsz: pageSizeOf(process, 'shared', process.space.psizes.shm),
  };
}

/** A thread with nothing to do sleeps, as does one that waits for a page. They share their process's CPU time. */
export function threadRows(m: Machine, row: ProcessRow): ProcessRow[] {
  const process = m.processes.find(({ pid }) => pid === row.pid);
  const awake = process?.threads.map((thread) => !process.parked.includes(thread) && thread.page === NONE) ?? [];
  const count = Math.max(1, awake.length);
  const c = Math.floor(Number(row.c) / count);
  return Array.from({ length: count }, (_, index) => ({
    // A thread's ID is odd, and a process's even.
    tid: 2 * Number(row.pid) + 1 + 2 * index,
    stat: process?.suspended ? 'W' : awake[index] ? 'R' : 'S',
    c,
    pri: count > 1 ? 60 + (c >> 1) : row.pri,
    scount: 1,
    flags: row.role === 'kernel' ? 1000 : 10400,
    minutes: minutes(Math.floor((process?.cpuTime ?? 0) / SECOND / count)),
  }));
}

/** Each logical CPU has a wait process, which gets its idle time, unless the CPU is shared and gives that away. */
function waitRows(context: Context, wait: Process): ProcessRow[] {
  const { m } = context;
  const { tallies, weight } = m.processors;
  return Array.from({ length: m.spec.cpus }, (_, cpu) => {
    const idle = Math.max(0, m.time - wait.startedAt - tallies[cpu * TALLIES + TALLY.busy]);
    // Other processes' IDs begin at 100000.
    const pid = cpu === 0 ? wait.pid : 8196 + 58 * cpu;
    const own = { ...wait, pid, cpuTime: m.spec.entitlement ? 0 : idle / weight };
    return { ...rowOf(context, own, 'root', 0, false), c: 0, pri: 255 };
  });
}

/** The machine's processes, and the shell's background jobs, which share the shell's pages as forks do. */
export function processRows(context: Context): ProcessRow[] {
  const { m } = context;
  const shell = loginShell(m);
  const rows = visibleProcesses(m).flatMap((process) =>
    process.role === 'kernel' && process.name === 'wait'
      ? waitRows(context, process)
      : [rowOf(context, process, ownerOf(process), parentOf(m, process), isJob(process) || process === shell)],
  );
  for (const { pid, ppid, text, name = text.split(' ')[0], user, startedAt } of context.shell.backgroundJobs()) {
    if (!shell || rows.some((row) => row.pid === pid)) continue;
    rows.push(rowOf(context, { ...shell, pid, command: text, name, startedAt }, user, ppid ?? shell.pid, true));
  }
  return rows;
}
