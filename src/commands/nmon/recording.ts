// nmon -f: writes a recording in the background.

import { percent } from '../../base/numbers.ts';
import { pathWithin } from '../../base/paths.ts';
import { PAGES_PER_MB, parseCount, parseNumber } from '../../base/sizes.ts';
import { lines } from '../../base/text.ts';
import { virtualCpus } from '../../machine/devices/cores.ts';
import { visibleFrames } from '../../machine/memory/compression.ts';
import type { Process } from '../../machine/processes/process.ts';
import type { Machine } from '../../machine/state.ts';
import { groupOf, ownerOf } from '../../partition/users.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Context } from '../command.ts';
import type { Flags } from '../flags.ts';
import { type Interval, intervalBetween, type ProcessActivity, snapshot } from '../reports/activity.ts';
import { parentOf } from '../reports/process-rows.ts';
import { volumeGroups } from '../storage/volumes.ts';
import { dateOf, formatDate } from '../system/dates.ts';
import { generationOf } from '../system/devices.ts';
import { hostnameOf, MODEL } from '../system/identity.ts';
import { sectionsOf } from './sections.ts';

const TOP_HEADINGS = [
  'TOP,%CPU Utilisation',
  'TOP,+PID,Time,%CPU,%Usr,%Sys,Threads,Size,ResText,ResData,CharIO,%RAM,Paging,Command,WLMclass',
];
const UARG_HEADING = 'UARG,+Time,PID,PPID,COMM,THCOUNT,USER,GROUP,FullCommand';
/** nmon lists the processes that used at least this percentage of a CPU. */
const LEAST_CPU = 0.1;

/** The output of AIX's commands, as BBBP lines. nmon writes the leading dash of a rule as n. */
async function quoted(context: Context, commands: string[]): Promise<string[]> {
  const shell = context.shell.subshell(context.partition);
  const rows: string[] = [];
  for (const command of commands) {
    const { stdout } = await shell.run(
      command.replace(/^lssrad/, 'lssrad -av').replace(/^oslevel/, 'oslevel -s'),
      context.signal,
    );
    const output = stdout
      .trimEnd()
      .split('\n')
      .map((row) => row.replace(/^-/, 'n').replaceAll('"', "'"));
    rows.push(command, ...output.map((row) => `${command},"${row}"`));
  }
  await shell.close();
  return rows;
}

const numbered = (name: string, rows: string[]): string[] =>
  rows.map((row, index) => `${name},${String(index).padStart(3, '0')},${row}`);

function facts(context: Context, interval: number, count: number): string[] {
  const { spec } = context.m;
  const host = hostnameOf(spec);
  const { fileset, servicePack } = LEVELS[spec.level];
  const now = dateOf(context);
  return Object.entries({
    progname: 'topas_nmon',
    command: ['/usr/bin/topas_nmon', ...context.args].join(' ').replace(/[,\n]/g, ' '),
    version: 'aixsim',
    build: 'AIX',
    disks_per_line: 150,
    host,
    user: context.user,
    AIX: fileset,
    TL: servicePack.slice(5, 7),
    runname: host,
    time: formatDate(now, '%T'),
    date: formatDate(now, '%d-%b-%Y').toUpperCase(),
    interval,
    snapshots: count,
    hardware: `Architecture PowerPC Implementation POWER${generationOf(spec)} 64 bit`,
    cpus: `${spec.cpus},${spec.cpus}`,
    LPARNumberName: `1,${host}`,
    MachineType: MODEL,
    NodeName: host,
    timestampsize: 4,
  }).map(([name, value]) => `AAA,${name},${value}`);
}

function hardwareLines(m: Machine): string[] {
  const disks = volumeGroups(m).flatMap((group) =>
    group.disks.map(({ name }) => `${name},${Math.round((group.partitions * group.megabytes) / 1024)},vscsi`),
  );
  const partition = [
    'lparno,1',
    `lparname,${hostnameOf(m.spec)}`,
    `Virtual CPU,${virtualCpus(m.spec)}`,
    `Logical CPU,${m.spec.cpus}`,
  ];
  return [
    ...numbered('BBBB', ['name,size(GB),disc attach type', ...disks]),
    ...numbered('BBBL', [...partition, `online Memory,${Math.floor(m.memoryFrames / PAGES_PER_MB)}`]),
  ];
}

function topRow(m: Machine, tag: string, one: ProcessActivity): string {
  const { process, cpu, user, size, residentText, residentData, bytes, faults } = one;
  const shares = [cpu, user, cpu - user].map((share) => share.toFixed(2));
  const counts = [bytes, percent(residentText + residentData, visibleFrames(m) * 4), faults].map(Math.round);
  const wlmClass = m.wlmActive ? process.wlmClass.name : 'Unclassified';
  const pid = String(process.pid).padStart(7, '0');
  return [
    'TOP',
    pid,
    tag,
    ...shares,
    process.threads.length,
    size,
    residentText,
    residentData,
    ...counts,
    process.name,
    wlmClass,
  ].join(',');
}

function argumentsRow(m: Machine, tag: string, process: Process): string {
  const { pid, name, threads, command } = process;
  return [
    'UARG',
    tag,
    pid,
    parentOf(m, process),
    name,
    threads.length,
    ownerOf(process),
    groupOf(process),
    command.replace(/[,\n]/g, ' '),
  ].join(',');
}

export async function record(context: Context, flags: Flags): Promise<void> {
  const interval = parseCount(flags.value('s') ?? '300', '-s', 1, 86_400);
  const count = parseCount(flags.value('c') ?? '288', '-c', 1, 10_000);
  const { m, partition } = context;
  const host = hostnameOf(m.spec);
  const name = flags.value('F') ?? `${host}_${formatDate(dateOf(context), '%y%m%d_%H%M')}.nmon`;
  const path = name.startsWith('/') ? name : pathWithin(flags.value('m') ?? '.', name);
  const sections = sectionsOf(context).filter(({ flag }) => !flag || flags.has(flag));
  const withTop = flags.has('t') || flags.has('T');
  const leastCpu = parseNumber(flags.value('I') ?? String(LEAST_CPU), '-I', 0, 100);
  const listings = ['vmo', 'ioo', 'schedo'].map(
    (command) => `${command} ${LEVELS[m.spec.level].restrictedTunables ? '-F ' : ''}-L`,
  );
  const commands = [
    'uptime',
    'lsconf',
    'lsps -a',
    'lparstat -i',
    'lssrad',
    ...listings,
    'lsattr -El sys0',
    'ipcs -a',
    'vmstat -v',
    'vmstat -s',
    'oslevel',
  ];
  const configuration = await quoted(context, commands);
  await context.files.write(
    path,
    lines([
      ...facts(context, interval, count),
      ...sections.map((one) => [one.name, one.title.replace('HOST', host), ...one.columns].join(',')),
      ...(withTop ? TOP_HEADINGS : []),
      ...(flags.has('T') ? [UARG_HEADING] : []),
      ...hardwareLines(m),
      ...numbered('BBBP', configuration),
    ]),
  );
  const file = context.files.open(path, true);
  const described = new Set<number>();
  const rowsFor = (tag: string, activity: Interval): string[] => {
    const busy = (withTop ? activity.processes() : [])
      .filter(({ cpu }) => cpu >= leastCpu)
      .sort((a, b) => b.cpu - a.cpu);
    const fresh = busy.map(({ process }) => process).filter(({ pid }) => flags.has('T') && !described.has(pid));
    for (const { pid } of fresh) described.add(pid);
    const cell = (value: number | string): string => (typeof value === 'number' ? value.toFixed(1) : value);
    return [
      `ZZZZ,${tag},${formatDate(dateOf(context), '%T,%d-%b-%Y').toUpperCase()}`,
      ...sections.map((one) => [one.name, tag, ...one.values(activity).map(cell)].join(',')),
      ...busy.map((one) => topRow(m, tag, one)),
      ...fresh.map((process) => argumentsRow(m, tag, process)),
    ];
  };
  let last = snapshot(m);
  context.shell.detach(['nmon', ...context.args].join(' '), async (signal) => {
    try {
      for (let number = 1; number <= count; number++) {
        await partition.clock.sleep(interval, signal);
        const now = snapshot(m);
        file.write(lines(rowsFor(`T${String(number).padStart(4, '0')}`, intervalBetween(m, last, now))));
        last = now;
      }
    } finally {
      await file.close();
    }
  });
}
