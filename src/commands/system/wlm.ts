// Enough of the Workload Manager to cap a class's memory.

import { UserError } from '../../base/errors.ts';
import { percent, sum } from '../../base/numbers.ts';
import { parseNumber } from '../../base/sizes.ts';
import { lines, right, splitAssignment } from '../../base/text.ts';
import { capacityOf } from '../../machine/devices/cores.ts';
import { addClass } from '../../machine/reconfigure.ts';
import { retune } from '../../machine/tuning.ts';
import { type Command, type Context, ROOT_TOOL } from '../command.ts';
import { misuse, notSimulated, parseCall } from '../flags.ts';
import { parseSampling, sample } from '../reports/intervals.ts';

const storedLimit = (context: Context, name: string): number =>
  context.partition.installation.spec.classes?.find((one) => one.name === name)?.limit ?? 100;

async function defineClass(context: Context, isNew: boolean): Promise<void> {
  const flags = parseCall(context, 'm:', 'abcdSvACBTPLV', 1);
  const [name] = flags.operands;
  if (!/^\w{1,16}$/.test(name))
    throw new UserError(`${name}: a class name has up to 16 letters, digits or underscores`);
  if (['System', 'Default'].includes(name) && !isNew) throw notSimulated(`a limit on ${name}`);
  if (context.m.classes.some((one) => one.name === name) === isNew) {
    throw new UserError(`Class ${name} ${isNew ? 'already exists' : 'does not exist'}.`);
  }
  let limit = storedLimit(context, name);
  for (const [key, value = ''] of flags.values('m').map(splitAssignment)) {
    if (key !== 'hardmax') throw notSimulated(`-m ${key}`);
    limit = parseNumber(value, key, 1, 100);
  }
  if (isNew) addClass(context.m, name, limit);
  await context.partition.commit(({ spec }) => {
    spec.classes = [...(spec.classes ?? []).filter((one) => one.name !== name), { name, limit }];
  });
  context.shell.hint(`the limit applies after ${context.m.wlmActive ? 'wlmcntrl -u' : 'wlmcntrl'}`);
}

export const mkclass: Command = {
  ...ROOT_TOOL,
  name: 'mkclass',
  synopsis: ['[-m hardmax=Percent] Name'],
  summary: 'create a WLM class with a memory limit',
  manual:
    'hardmax is a share of lruable memory. `sim start ... class=Name` puts a workload in the class, and wlmcntrl starts the limits.',
  run: (context) => defineClass(context, true),
};

export const chclass: Command = {
  ...ROOT_TOOL,
  name: 'chclass',
  synopsis: ['-m hardmax=Percent Name'],
  summary: "change a WLM class's memory limit",
  run: (context) => defineClass(context, false),
};

export const lsclass: Command = {
  name: 'lsclass',
  folder: '/usr/sbin',
  synopsis: ['[-f]'],
  summary: 'list the WLM classes',
  async run(context) {
    const full = parseCall(context, 'f', 'CDdrS').has('f');
    const names = context.m.classes.map(({ name }) => name);
    await context.out(
      lines(
        full ? names.flatMap((name) => [`${name}:`, `\tmemoryhardmax = ${storedLimit(context, name)}`, '']) : names,
      ),
    );
  },
};

export const wlmcntrl: Command = {
  ...ROOT_TOOL,
  name: 'wlmcntrl',
  synopsis: ['[-a | -u | -o | -q]'],
  summary: 'start WLM, update it (-u), stop it (-o) or ask about it (-q)',
  async run(context) {
    const flags = parseCall(context, 'auoq', 'cdgpST');
    const { m } = context;
    if (flags.tokens.length > 1) throw misuse(context, 'Give at most one flag.');
    if (flags.has('q')) {
      await context.out(`WLM is ${m.wlmActive ? 'running' : 'stopped'}\n`);
      return m.wlmActive ? 0 : 1;
    }
    if (flags.has('u') && !m.wlmActive) throw new UserError('WLM is not running');
    m.wlmActive = !flags.has('o');
    for (const wlmClass of m.classes) wlmClass.limit = storedLimit(context, wlmClass.name);
    retune(m);
    return 0;
  },
};

export const wlmstat: Command = {
  name: 'wlmstat',
  folder: '/usr/sbin',
  synopsis: ['[Interval [Count]]'],
  summary: "show each WLM class's share of the CPUs and of memory",
  manual: 'CPU and MEM are percentages. Disk use by class is not measured, and shows as a dash.',
  async run(context) {
    const sampling = parseSampling(context, parseCall(context, '', 'bBcilmMqsStTvw@', 0, 2).operands);
    const { m } = context;
    if (!m.wlmActive) throw new UserError('WLM is not running; wlmcntrl starts it');
    const read = () => ({ time: m.time, cpu: new Map(m.processes.map((process) => [process, process.cpuTime])) });
    const row = (name: string, cpu: string | number, memory: string | number, disk = '-'): string =>
      `${right(name, 16)} ${right(cpu, 3)} ${right(memory, 3)} ${right(disk, 4)}`;
    await sample(context, sampling, read, (earlier, later) => {
      const shares = m.classes.map((wlmClass) => {
        const own = [...later.cpu].filter(([process]) => process.wlmClass === wlmClass);
        const time = sum(own.map(([process, cpuTime]) => cpuTime - (earlier?.cpu.get(process) ?? 0)));
        return [
          percent(time, (later.time - (earlier?.time ?? 0)) * capacityOf(m.spec)),
          percent(wlmClass.cap.count, m.small.frames.flags.length),
        ];
      });
      const [cpu, memory] = [0, 1].map((column) => Math.round(sum(shares.map((share) => share[column]))));
      const rows = shares.map((share, index) => row(m.classes[index].name, Math.round(share[0]), Math.round(share[1])));
      return lines([row('CLASS', 'CPU', 'MEM', 'DKIO'), ...rows, row('TOTAL', cpu, memory), '']);
    });
  },
};
