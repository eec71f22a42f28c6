// What ps, topas and nmon know about each process.

import { UserError } from '../../base/errors.ts';
import { percent } from '../../base/numbers.ts';
import { twoDigits } from '../../base/text.ts';
import { loginShell } from '../../machine/boot.ts';
import { capacityOf } from '../../machine/devices/cores.ts';
import { TALLIES, TALLY } from '../../machine/devices/cpu.ts';
import { processSizes } from '../../machine/memory/extents.ts';
import type { Process } from '../../machine/processes/process.ts';
import type { Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import { groupName, userName } from '../../partition/users.ts';
import type { Context } from '../command.ts';
import { formatDate } from '../system/dates.ts';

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

function rowOf(context: Context, process: Process, user: string, parent: number, onTerminal: boolean): ProcessRow {
  const { m } = context;
  const cpuSeconds = Math.floor(process.cpuTime / SECOND);
  const age = m.time - process.startedAt;
  const { size, residentData, text, residentText } = processSizes(m, process);
  const rss = residentData + residentText;
  const recent = Math.min(120, Math.floor(percent(process.cpuTime, age)));
  return {
    role: process.role,
    flags: process.role === 'kernel' ? 303 : 200001,
    user,
    uid: process.uid,
    group: groupName(process.uid),
    pid: process.pid,
    ppid: parent,
    c: recent,
    pri: 60 + (recent >> 1),
    nice: 20,
    addr: (0x8000_0590 + (process.pid % 0xfff) * 0x1000).toString(16),
    wchan: '',
    stime: formatDate(context.partition.date(process.startedAt), age < DAY * SECOND ? '%T' : '%b %d'),
    tty: onTerminal ? 'pts/0' : '-',
    stat: process.suspended ? 'W' : 'A',
    minutes: minutes(cpuSeconds),
    time: hours(cpuSeconds),
    etime: hours(Math.floor(age / SECOND)),
    pcpu: Math.min(100, percent(process.cpuTime, age * capacityOf(m.spec))).toFixed(1),
    pmem: Math.round(percent(rss, m.memoryFrames * 4)).toFixed(1),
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
  };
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
      : [rowOf(context, process, userName(process.uid), parentOf(m, process), isJob(process) || process === shell)],
  );
  for (const { pid, text, user, startedAt } of context.shell.backgroundJobs()) {
    if (!shell || rows.some((row) => row.pid === pid)) continue;
    rows.push(
      rowOf(context, { ...shell, pid, command: text, name: text.split(' ')[0], startedAt }, user, shell.pid, true),
    );
  }
  return rows;
}
