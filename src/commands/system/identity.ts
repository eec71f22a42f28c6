// Commands that say what the machine is.
import { UserError } from '../../base/errors.ts';
import { formatSize, GB, KB, MB, PAGE } from '../../base/sizes.ts';
import { left, lines } from '../../base/text.ts';
import type { MachineSpec } from '../../machine/spec.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Command } from '../command.ts';
import { exclusive, misuse, parseCall } from '../flags.ts';

export const MODEL = 'IBM,aixsim';
export const MACHINE_ID = '00F000004C00';

export const hostnameOf = (spec: MachineSpec): string => spec.hostname ?? 'aixsim';

export const oslevel: Command = {
  name: 'oslevel',
  folder: '/usr/bin',
  synopsis: ['[-r|-s] [-q]'],
  summary: 'show the AIX level',
  async run(context) {
    const flags = parseCall(context, 'rsq', 'fgl');
    exclusive(context, flags, 'r', 's');
    // With -q it lists the levels that are known, and this machine has had only one.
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

export const hostname: Command = {
  name: 'hostname',
  folder: '/usr/bin',
  synopsis: ['[-s]'],
  summary: "show the machine's name, or with -s its first part",
  async run(context) {
    const name = hostnameOf(context.m.spec);
    await context.out(`${parseCall(context, 's').has('s') ? name.split('.')[0] : name}\n`);
  },
};

export const whoami: Command = {
  name: 'whoami',
  folder: '/usr/bin',
  synopsis: [''],
  summary: 'show the current user',
  async run(context) {
    parseCall(context, '');
    await context.out(`${context.user}\n`);
  },
};

export const pagesize: Command = {
  name: 'pagesize',
  folder: '/usr/bin',
  synopsis: ['[-a] [-f]'],
  summary: 'show the size of a page, or all the sizes (-a)',
  async run(context) {
    const flags = parseCall(context, 'af');
    const { limits, spec } = context.m;
    const all = limits.mediumPages ? [PAGE, 64 * KB, 16 * MB, 16 * GB] : [PAGE, 16 * MB];
    const sizes = flags.has('a') && spec.level !== '5.2' ? all : [PAGE];
    await context.out(lines(sizes.map((bytes) => (flags.has('f') ? formatSize(bytes) : String(bytes)))));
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
  synopsis: ['{-l[I] | -L} [Fileset...]'],
  summary: 'show the installed filesets',
  async run(context) {
    const flags = parseCall(context, 'lLIa', 'bcdeEfhiJOpqSvw', 0, 100);
    if (flags.has('l') === flags.has('L')) throw misuse(context, 'One of -l and -L is required.');
    const missing = flags.operands.find((name) => name !== 'all' && !Object.hasOwn(FILESETS, name));
    if (missing) throw new UserError(`Fileset ${missing} not installed.`);
    const wanted = Object.entries(FILESETS).filter(
      ([name]) => flags.operands.length === 0 || flags.operands.includes('all') || flags.operands.includes(name),
    );
    const row = (name: string, level: string, state: string, text: string): string =>
      `  ${left(name, 24)}${level.padStart(10)}  ${left(state, 11)}${text}`;
    const [state, title] = flags.has('L') ? ['  C     F    ', 'State  Type  '] : ['COMMITTED', 'State'];
    const rows = wanted.map(([name, text]) => row(name, LEVELS[context.m.spec.level].fileset, state, text));
    const heading = [row('Fileset', 'Level', title, 'Description'), `  ${'-'.repeat(76)}`];
    if (flags.has('L')) return context.out(lines([...heading, ...rows]));
    await context.out(lines([...heading, 'Path: /usr/lib/objrepos', ...rows, '', 'Path: /etc/objrepos', ...rows]));
  },
};
