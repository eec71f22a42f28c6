// Commands that say what the machine is.
import { UserError } from '../../base/errors.ts';
import { percent } from '../../base/numbers.ts';
import { PAGE, PAGES_PER_MB } from '../../base/sizes.ts';
import { left, lines, twoDigits } from '../../base/text.ts';
import { memoryFigures } from '../../machine/figures.ts';
import type { MachineSpec } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import { MAXPOUT } from '../../machine/workloads/file-io.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Command } from '../command.ts';
import { misuse, notSimulated, parseCall } from '../flags.ts';
import { virtualCpus } from '../reports/intervals.ts';
import { formatDate } from './dates.ts';

const MODEL = 'IBM,aixsim';
const MACHINE_ID = '00F000004C00';

export const hostnameOf = (spec: MachineSpec): string => spec.hostname ?? 'aixsim';

export const oslevel: Command = {
  name: 'oslevel',
  folder: '/usr/bin',
  synopsis: ['[-r|-s]'],
  summary: 'show the AIX level',
  async run(context) {
    const flags = parseCall(context, 'rs', 'fglq');
    const { name, servicePack } = LEVELS[context.m.spec.level];
    await context.out(`${flags.has('s') ? servicePack : flags.has('r') ? servicePack.slice(0, 7) : `${name}.0.0`}\n`);
  },
};

export const uname: Command = {
  name: 'uname',
  folder: '/usr/bin',
  synopsis: ['[-a] [-s] [-n] [-r] [-v] [-m] [-p] [-M] [-L]'],
  summary: 'show the name and version of the system',
  async run(context) {
    const flags = parseCall(context, 'asnrvmpML', 'fFlSTuVWx');
    const { spec } = context.m;
    const [version, release] = spec.level.split('.');
    const host = hostnameOf(spec);
    const fields = { s: 'AIX', n: host, r: release, v: version, m: MACHINE_ID, p: 'powerpc', M: MODEL, L: `1 ${host}` };
    const chosen = Object.entries(fields).filter(
      ([flag]) => flags.has(flag) || (flags.has('a') && 'snrvm'.includes(flag)),
    );
    await context.out(`${chosen.map(([, value]) => value).join(' ') || 'AIX'}\n`);
  },
};

/** A command without flags that prints one line. */
function oneLine(
  name: string,
  summary: string,
  lacking: string,
  line: (m: Machine, user: string) => string | number,
): Command {
  return {
    name,
    folder: '/usr/bin',
    synopsis: [''],
    summary,
    async run(context) {
      parseCall(context, '', lacking);
      await context.out(`${line(context.m, context.user)}\n`);
    },
  };
}

export const hostname = oneLine('hostname', "show the machine's name", 's', (m) => hostnameOf(m.spec));
export const whoami = oneLine('whoami', 'show the current user', '', (_, user) => user);
export const pagesize = oneLine('pagesize', 'show the size of a page', 'af', () => PAGE);

export const uptime: Command = {
  name: 'uptime',
  folder: '/usr/bin',
  synopsis: [''],
  summary: 'show the time since boot, and the load averages',
  async run(context) {
    parseCall(context, '');
    const minutes = Math.floor(context.m.time / SECOND / 60);
    const days = Math.floor(minutes / 1440);
    const hours = Math.floor(minutes / 60) % 24;
    const rest = hours
      ? `${String(hours).padStart(3)}:${twoDigits(minutes % 60)}`
      : `${minutes % 60} min${minutes % 60 === 1 ? '' : 's'}`;
    const up = `${days ? `${days} day${days > 1 ? 's' : ''}, ` : ''}${rest}`;
    const load = context.m.loadAverage.map((average) => average.toFixed(2)).join(', ');
    await context.out(
      `  ${formatDate(context.partition.date(), '%I:%M%p')}   up ${up},  1 user,  load average: ${load}\n`,
    );
  },
};

const FILESETS = {
  'bos.mp64': 'Base Operating System 64-bit',
  'bos.perf.tools': 'Base Performance Tools',
  'bos.perf.tune': 'Performance Tuning Support',
  'bos.rte': 'Base Operating System Runtime',
};

export const lslpp: Command = {
  name: 'lslpp',
  folder: '/usr/bin',
  synopsis: ['-l[I] [Fileset...]'],
  summary: 'show the installed filesets',
  async run(context) {
    const flags = parseCall(context, 'lIa', 'bcdeEfhiJLOpqSvw', 0, 100);
    if (!flags.has('l')) throw misuse(context, 'The -l flag is required.');
    const missing = flags.operands.find((name) => name !== 'all' && !Object.hasOwn(FILESETS, name));
    if (missing) throw new UserError(`Fileset ${missing} not installed.`);
    const wanted = Object.entries(FILESETS).filter(
      ([name]) => flags.operands.every((word) => word === 'all') || flags.operands.includes(name),
    );
    const row = (name: string, level: string, state: string, text: string): string =>
      `  ${left(name, 24)}${level.padStart(10)}  ${left(state, 11)}${text}`;
    const rows = wanted.map(([name, text]) => row(name, LEVELS[context.m.spec.level].fileset, 'COMMITTED', text));
    const heading = [row('Fileset', 'Level', 'State', 'Description'), `  ${'-'.repeat(76)}`];
    await context.out(lines([...heading, 'Path: /usr/lib/objrepos', ...rows, '', 'Path: /etc/objrepos', ...rows]));
  },
};

export const bootinfo: Command = {
  name: 'bootinfo',
  folder: '/usr/sbin',
  rootOnly: true,
  synopsis: ['-r | -K | -y'],
  summary: 'show real memory in kilobytes (-r), or the word size',
  async run(context) {
    const flags = parseCall(context, 'rKy', 'abBdemopsTvz');
    if (flags.tokens.length !== 1) throw misuse(context, 'One flag is required.');
    await context.out(`${flags.has('r') ? context.m.memoryFrames * 4 : 64}\n`);
  },
};

export const lsattr: Command = {
  name: 'lsattr',
  folder: '/usr/sbin',
  synopsis: ['-E -l sys0 [-a Attribute]... [-F value]'],
  summary: "show the system's attributes",
  async run(context) {
    const flags = parseCall(context, 'El:a:F:', 'cDfhHOPRstZ');
    const { spec, memoryFrames } = context.m;
    if (!flags.has('E') || !flags.has('l')) throw misuse(context, 'The -E and -l flags are required.');
    if (flags.value('l') !== 'sys0') throw notSimulated(`the device ${flags.value('l')}`);
    if ((flags.value('F') ?? 'value') !== 'value') throw notSimulated(`-F ${flags.value('F')}`);
    const attributes = [
      ['capped', !spec.entitlement, 'Partition is capped', 'False'],
      ['dedicated', !spec.entitlement, 'Partition is dedicated', 'False'],
      ['ent_capacity', (spec.entitlement ?? virtualCpus(spec)).toFixed(2), 'Entitled processor capacity', 'False'],
      ['maxpout', MAXPOUT, 'HIGH water mark for pending write I/Os per file', 'True'],
      ['modelname', MODEL, 'Machine name', 'False'],
      ['realmem', memoryFrames * 4, 'Amount of usable physical memory in Kbytes', 'False'],
    ].map((row) => row.map(String));
    const named = flags.values('a').map((name) => {
      const row = attributes.find(([attribute]) => attribute === name);
      if (!row) throw notSimulated(`the attribute ${name}`);
      return row;
    });
    const rows = named.length ? named : attributes;
    const pad = (cell: string, column: number): string =>
      left(cell, Math.max(...rows.map((row) => row[column].length)));
    await context.out(lines(rows.map((row) => (flags.has('F') ? row[1] : row.map(pad).join(' ').trimEnd()))));
  },
};

export const prtconf: Command = {
  name: 'prtconf',
  aliases: ['lsconf'],
  folder: '/usr/sbin',
  synopsis: ['[-c] [-k] [-m] [-L]'],
  summary: 'describe the hardware and the paging space',
  async run(context) {
    const flags = parseCall(context, 'ckmL', 'sv');
    const { spec } = context.m;
    const { memory, pagingSpace, pagingUsed } = memoryFigures(context.m);
    const megabytes = Math.floor(memory / PAGES_PER_MB);
    const byFlag = {
      c: 'CPU Type: 64-bit',
      k: 'Kernel Type: 64-bit',
      L: `LPAR Info: 1 ${hostnameOf(spec)}`,
      m: `Memory Size: ${megabytes} MB`,
    };
    const chosen = Object.entries(byFlag).flatMap(([flag, line]) => (flags.has(flag) ? line : []));
    const all = [
      `System Model: ${MODEL}`,
      'Processor Type: PowerPC',
      `Number Of Processors: ${virtualCpus(spec)}`,
      ...Object.values(byFlag),
      `Good Memory Size: ${megabytes} MB`,
      '',
      'Paging Space Information',
      `\tTotal Paging Space: ${Math.floor(pagingSpace / PAGES_PER_MB)}MB`,
      `\tPercent Used: ${usedPercent(pagingUsed, pagingSpace)}%`,
    ];
    await context.out(lines(chosen.length ? chosen : all));
  },
};

/** AIX rounds paging-space use up, and never shows less than 1%. */
export const usedPercent = (used: number, size: number): number => Math.max(1, Math.ceil(percent(used, size)));

export const date: Command = {
  name: 'date',
  folder: '/usr/bin',
  synopsis: ['[+Format]'],
  summary: "show the machine's date and time",
  async run(context) {
    const [format = '+%a %b %e %T %Z %Y'] = parseCall(context, '', 'anu', 0, 1).operands;
    if (!format.startsWith('+')) throw notSimulated('setting the date');
    await context.out(`${formatDate(context.partition.date(), format.slice(1))}\n`);
  },
};
