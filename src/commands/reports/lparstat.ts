import { percent } from '../../base/numbers.ts';
import { MB, PAGES_PER_MB, parseSize } from '../../base/sizes.ts';
import { left, lines, right } from '../../base/text.ts';
import { smtOf, virtualCpus } from '../../machine/devices/cores.ts';
import { atBoot, memoryFigures, ratesBetween, reading } from '../../machine/figures.ts';
import { visibleFrames } from '../../machine/memory/compression.ts';
import type { Checkpoint, Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Command, Context } from '../command.ts';
import { exclusive, misuse, parseFlags } from '../flags.ts';
import { clockTime, dateOf } from '../system/dates.ts';
import { hostnameOf, MACHINE_ID, MODEL } from '../system/identity.ts';
import { cpuUse, entitlementWord, parseSampling, requireExpansion, sample, trueMemoryWord } from './intervals.ts';
import { speedReport } from './lparstat-speed.ts';

/** The frame around the partition is not simulated: it is given room for the partition twice over. */
export const physicalCpus = (m: Machine): number => 2 * virtualCpus(m.spec);

const SHARED_MEMORY_FIELDS = [
  'Total I/O Memory Entitlement',
  'Variable Memory Capacity Weight',
  'Memory Pool ID',
  'Physical Memory in the Pool',
  'Hypervisor Page Size',
  'Unallocated Variable Memory Capacity Weight',
  'Unallocated I/O Memory entitlement',
  'Memory Group ID of LPAR',
];

function partitionLines(m: Machine, withSystem: boolean): string[] {
  const { spec } = m;
  const cpus = virtualCpus(spec);
  const shared = spec.entitlement !== undefined;
  const ifShared = (value: string | number): string | number => (shared ? value : '-');
  const capacity = (spec.entitlement ?? cpus).toFixed(2);
  const megabytes = Math.floor(m.memoryFrames / PAGES_PER_MB);
  const stated = (size?: string) => (size === undefined ? size : Math.floor(parseSize(size, 'memory') / MB));
  const fields: [string, string | number][] = [
    ['Node Name', hostnameOf(spec)],
    ['Partition Name', hostnameOf(spec)],
    ['Partition Number', 1],
    [
      'Type',
      `${shared ? 'Shared' : 'Dedicated'}${smtOf(spec) > 1 ? '-SMT' : ''}${smtOf(spec) > 2 ? `-${smtOf(spec)}` : ''}`,
    ],
    ['Mode', shared ? 'Uncapped' : 'Capped'],
    ['Entitled Capacity', capacity],
    ['Partition Group-ID', 32769],
    ['Shared Pool ID', ifShared(0)],
    ['Online Virtual CPUs', cpus],
    ['Maximum Virtual CPUs', cpus],
    ['Minimum Virtual CPUs', 1],
    ['Online Memory', `${megabytes} MB`],
    ['Maximum Memory', `${stated(spec.maxMemory) ?? 2 * megabytes} MB`],
    ['Minimum Memory', `${stated(spec.minMemory) ?? Math.min(256, megabytes)} MB`],
    ['Variable Capacity Weight', ifShared(128)],
    ['Minimum Capacity', shared ? '0.05' : '1.00'],
    ['Maximum Capacity', cpus.toFixed(2)],
    ['Capacity Increment', shared ? '0.01' : '1.00'],
    ['Maximum Physical CPUs in system', physicalCpus(m)],
    ['Active Physical CPUs in system', physicalCpus(m)],
    ['Active CPUs in Pool', ifShared(physicalCpus(m))],
    ['Shared Physical CPUs in system', shared ? physicalCpus(m) : 0],
    ['Maximum Capacity of Pool', shared ? 100 * physicalCpus(m) : 0],
    ['Entitled Capacity of Pool', Math.round(100 * (spec.entitlement ?? 0))],
    ['Unallocated Capacity', ifShared('0.00')],
    ['Physical CPU Percentage', `${((100 * Number(capacity)) / cpus).toFixed(2)}%`],
    ['Unallocated Weight', ifShared(0)],
    ['Memory Mode', m.expansion ? 'Dedicated-Expanded' : 'Dedicated'],
    ...SHARED_MEMORY_FIELDS.map((label): [string, string] => [label, '-']),
    ['Desired Virtual CPUs', cpus],
    ['Desired Memory', `${megabytes} MB`],
    ['Desired Variable Capacity Weight', ifShared(128)],
    ['Desired Capacity', capacity],
    ['Target Memory Expansion Factor', spec.expansion?.toFixed(2) ?? '-'],
    ['Target Memory Expansion Size', m.expansion ? `${Math.floor(visibleFrames(m) / PAGES_PER_MB)} MB` : '-'],
    ['Power Saving Mode', 'Disabled'],
  ];
  if (spec.level.startsWith('7')) fields.push(['Sub Processor Mode', '-']);
  if (withSystem) fields.push(['Machine Type Model', MODEL], ['Machine Serial Number', MACHINE_ID.slice(1, 8)]);
  return fields.map(([label, value]) => `${left(label, 43)}: ${value}`);
}

const HEADINGS = ['%user', ' %sys', ' %wait', ' %idle', 'physc', '%entc', ' lbusy', ' vcsw', 'phint'];
const SHORT_RULES: Record<string, string> = { '  app': '  ---', ' %utcyc': ' ------' };

/** Dedicated memory is all backed, and the hypervisor never pages it. */
async function memoryReport(context: Context, operands: string[]) {
  const { m } = context;
  const { spec } = m;
  const sampling = parseSampling(context, operands);
  const headings = ['physb', '  hpi', ' hpit', ' pmem', ' iomin', '  iomu', '  iomf', ' iohwm', 'iomaf'];
  if (spec.entitlement) headings.push('%entc', ' vcsw');
  const size = `lcpu=${spec.cpus} mem=${Math.floor(visibleFrames(m) / PAGES_PER_MB)}MB${entitlementWord(spec)}`;
  const rules = headings.map((heading) => '-'.repeat(heading.length));
  await context.out(lines(['', `System configuration: ${size}`, '', headings.join(' '), rules.join(' ')]));
  const row = (earlier: Checkpoint | undefined, later: Checkpoint): string => {
    const rates = ratesBetween(earlier ?? atBoot(m), later, spec.cpus);
    const { user, system, entitled } = cpuUse(rates, spec);
    const backed = (m.memoryFrames / PAGES_PER_MB / 1024).toFixed(2);
    const values = [
      (user + system).toFixed(2),
      0,
      0,
      backed,
      ...'-----',
      entitled.toFixed(1),
      Math.round(rates.switches),
    ];
    return `${headings.map((heading, index) => right(values[index], heading.length)).join(' ')}\n`;
  };
  return sample(context, sampling, () => reading(m), row);
}

export const lparstat: Command = {
  name: 'lparstat',
  folder: '/usr/bin',
  synopsis: ['[-c] [-h] [-t] [Interval [Count]]', '{-m | -E [-w]} [Interval [Count]]', '-i [-s]'],
  summary: "report on the partition's processors, or describe the partition",
  async run(context) {
    const flags = parseFlags(context, 'chimstEw', 'deHlNopPruWxX');
    if (flags.has('w') && !flags.has('E')) throw misuse(context, 'The -w flag needs -E.');
    for (const other of 'chimt') exclusive(context, flags, 'E', other);
    if (flags.has('s') && !flags.has('i')) throw misuse(context, 'The -s flag needs -i.');
    exclusive(context, flags, 'i', 't');
    exclusive(context, flags, 'i', 'c', 'm');
    exclusive(context, flags, 'i', 'h', 'm');
    exclusive(context, flags, 'm', 't');
    exclusive(context, flags, 'i', '');
    const { m } = context;
    const { spec } = m;
    if (flags.has('i')) return context.out(lines(partitionLines(m, flags.has('s'))));
    if (flags.has('h') || flags.has('m'))
      await context.err("lparstat: the hypervisor's own counters are not simulated, and show as -\n");
    if (flags.has('m')) return memoryReport(context, flags.operands);
    const sampling = parseSampling(context, flags.operands);
    const headings = HEADINGS.slice(0, spec.entitlement ? undefined : 4);
    const expanded = flags.has('c');
    const withPool = spec.entitlement !== undefined && LEVELS[spec.level].screens72 && !expanded;
    if (withPool) headings.splice(7, 2, '  app', ' vcsw', 'phint', ' %nsp', ' %utcyc');
    if (expanded) requireExpansion(m);
    if (expanded) headings.push(' %xcpu', 'xphysc', '   dxm');
    if (flags.has('h')) headings.push(' %hypv', 'hcalls');
    if (flags.has('t')) headings.push('    Time');
    const kind = spec.entitlement ? 'type=Shared mode=Uncapped' : 'type=Dedicated mode=Capped';
    const size = `smt=${smtOf(spec) > 1 ? smtOf(spec) : 'Off'} lcpu=${spec.cpus} mem=${Math.floor(visibleFrames(m) / PAGES_PER_MB)}MB${expanded ? trueMemoryWord(m) : ''}`;
    const pool = spec.entitlement ? ` psize=${physicalCpus(m)}${entitlementWord(spec)}` : '';
    if (flags.has('E')) {
      await context.out(lines(['', `System configuration: ${kind} ${size}${entitlementWord(spec)} Power=Disabled`]));
      return speedReport(context, sampling, flags.has('w'));
    }
    const rules = headings.map((heading) => SHORT_RULES[heading] ?? '-'.repeat(heading.length));
    await context.out(
      lines([
        '',
        `System configuration: ${kind}${expanded ? ' mmode=Ded-E' : ''} ${size}${pool} `,
        '',
        headings.join(' '),
        rules.join(' '),
      ]),
    );
    const row = (earlier: Checkpoint | undefined, later: Checkpoint): string => {
      const rates = ratesBetween(earlier ?? atBoot(m), later, spec.cpus);
      const cpu = cpuUse(rates, spec);
      const shares = [cpu.user, cpu.system, cpu.wait, cpu.idle].map((share) => share.toFixed(1));
      const busy = Math.min(100, percent(rates.logicalTime, SECOND * spec.cpus)).toFixed(1);
      const values = [...shares, cpu.physical.toFixed(2), cpu.entitled.toFixed(1), busy, Math.round(rates.switches), 0];
      values.length = HEADINGS.slice(0, spec.entitlement ? undefined : 4).length;
      // The partition is alone in its pool, and its processors keep their nominal speed.
      if (withPool) values.splice(7, 2, (physicalCpus(m) - cpu.physical).toFixed(2), values[7], 0, 100, '0.00 ');
      const compressing = Math.min(cpu.physical, rates.expansionTime / SECOND);
      const deficit = Math.floor(memoryFigures(m).deficit / PAGES_PER_MB);
      if (expanded) values.push(percent(compressing, cpu.physical).toFixed(1), compressing.toFixed(4), deficit);
      if (flags.has('h')) values.push('-', '-');
      if (flags.has('t')) values[headings.length - 1] = clockTime(dateOf(context));
      return `${headings.map((heading, index) => right(values[index], heading.length)).join(' ')}\n`;
    };
    return sample(context, sampling, () => reading(m), row);
  },
};
