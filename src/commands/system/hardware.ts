// Commands that describe the hardware.

import { UserError } from '../../base/errors.ts';
import { baseName } from '../../base/paths.ts';
import { LARGE_PAGE_BYTES, PAGE, PAGES_PER_MB } from '../../base/sizes.ts';
import { left, lines, lookup } from '../../base/text.ts';
import { smtOf, virtualCpus } from '../../machine/devices/cores.ts';
import { findDisk, volumeGroupOf } from '../../machine/devices/disk.ts';
import { memoryFigures } from '../../machine/figures.ts';
import { resizeSegment } from '../../machine/memory/segments.ts';
import { attributeOf } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import type { Context } from '../command.ts';
import { exclusive, misuse, parseCall } from '../flags.ts';
import { diskLines } from '../storage/lvm.ts';
import { usedPercent } from '../storage/paging-spaces.ts';
import { volumeGroups } from '../storage/volumes.ts';
import { dateOf, formatDate } from './dates.ts';
import { CLOCK_MHZ, devicesOf, FIRMWARE, generationOf, processorType } from './devices.ts';
import { hostnameOf, MACHINE_ID, MODEL } from './identity.ts';

const megabytesOf = ({ memoryFrames }: Machine): number => Math.floor(memoryFrames / PAGES_PER_MB);

function diskMegabytes(m: Machine, name: string): number {
  const group = volumeGroups(m)[Number(volumeGroupOf(m, findDisk(m, baseName(name))) !== 'rootvg')];
  return (group.partitions + 1) * group.megabytes;
}

export function bootinfo(context: Context): Promise<void> {
  const flags = parseCall(context, 'rKybps:', 'aBdemoTvz');
  if (flags.tokens.length !== 1) throw misuse(context, 'One flag is required.');
  const { m } = context;
  const [{ flag, value = '' }] = flags.tokens;
  const facts: Record<string, string | number> = {
    r: m.memoryFrames * 4,
    K: 64,
    y: 64,
    b: m.pagingSpaces[0].disk.name,
    p: 'chrp',
  };
  return context.out(`${facts[flag] ?? diskMegabytes(m, value)}\n`);
}

export function getconf(context: Context): Promise<void> {
  const flags = parseCall(context, 'a', 'v', 0, 2);
  const { m } = context;
  const variables: Record<string, string | number> = {
    BOOT_DEVICE: m.pagingSpaces[0].disk.name,
    CHILD_MAX: attributeOf(m.spec, 'maxuproc'),
    HARDWARE_BITMODE: 64,
    KERNEL_BITMODE: 64,
    LARGE_PAGESIZE: LARGE_PAGE_BYTES,
    MACHINE_ARCHITECTURE: 'chrp',
    NPROCESSORS_CONF: m.spec.cpus,
    NPROCESSORS_ONLN: m.spec.cpus,
    PAGESIZE: PAGE,
    PAGE_SIZE: PAGE,
    REAL_MEMORY: m.memoryFrames * 4,
  };
  exclusive(context, flags, 'a', '');
  if (flags.has('a'))
    return context.out(lines(Object.entries(variables).map(([name, value]) => left(`${name}:`, 40) + value)));
  const [name, path] = flags.operands;
  if (name === undefined || (name === 'DISK_SIZE') !== (path !== undefined))
    throw misuse(context, 'Give a variable, or DISK_SIZE and a disk.');
  const value = path === undefined ? lookup(variables, name.replace(/^_/, '')) : diskMegabytes(m, path);
  if (value === undefined) throw new UserError(`0508-150 Specified variable ${name} is not valid on this system.`, 2);
  return context.out(`${value}\n`);
}

export async function prtconf(context: Context): Promise<void> {
  const flags = parseCall(context, 'ckmLs', 'v');
  const { m } = context;
  const { spec } = m;
  const { pagingSpace, pagingUsed } = memoryFigures(m);
  const byFlag = {
    s: `Processor Clock Speed: ${CLOCK_MHZ} MHz`,
    c: 'CPU Type: 64-bit',
    k: 'Kernel Type: 64-bit',
    L: `LPAR Info: 1 ${hostnameOf(spec)}`,
    m: `Memory Size: ${megabytesOf(m)} MB`,
  };
  const chosen = Object.entries(byFlag).flatMap(([flag, line]) => (flags.has(flag) ? line : []));
  const rule = '='.repeat(78);
  const all = [
    `System Model: ${MODEL}`,
    `Machine Serial Number: ${MACHINE_ID.slice(1, 8)}`,
    `Processor Type: ${processorType(spec)}`,
    `Processor Implementation Mode: POWER ${generationOf(spec)}`,
    `Processor Version: PV_${generationOf(spec)}_Compat`,
    `Number Of Processors: ${virtualCpus(spec)}`,
    ...Object.values(byFlag),
    `Good Memory Size: ${megabytesOf(m)} MB`,
    `Platform Firmware level: ${FIRMWARE.slice(4)}`,
    `Firmware Version: ${FIRMWARE}`,
    ...['Console Login: enable', 'Auto Restart: true', `Full Core: ${spec.attributes?.fullcore ?? false}`],
    ...['', 'Network Information', `\tHost Name: ${hostnameOf(spec)}`, '\tIP Address: 192.0.2.10'],
    ...['\tSub Netmask: 255.255.255.0', '\tGateway: 192.0.2.1', '\tName Server: ', '\tDomain Name: '],
    ...['', 'Paging Space Information', `\tTotal Paging Space: ${Math.floor(pagingSpace / PAGES_PER_MB)}MB`],
    `\tPercent Used: ${usedPercent(pagingUsed, pagingSpace)}%`,
    ...['', 'Volume Groups Information', rule, 'Active VGs', rule],
    ...volumeGroups(m).flatMap((group) => [...diskLines(group), rule]),
    ...[
      '',
      'INSTALLED RESOURCE LIST',
      '',
      '  Model Architecture: chrp',
      '  Model Implementation: Multiple Processor, PCI bus',
      '',
    ],
    ...devicesOf(m).map(({ name, description }) => `+ ${left(name, 48)}${description}`),
  ];
  await context.out(lines(chosen.length ? chosen : all));
}

const logicalCpus = ({ spec }: Machine): number[] => Array.from({ length: spec.cpus }, (_, index) => index);

export function bindprocessor(context: Context): Promise<void> {
  if (!parseCall(context, 'q', 'bsu').has('q')) throw misuse(context, 'The -q flag is required.');
  return context.out(`The available processors are:  ${logicalCpus(context.m).join(' ')}\n`);
}

export function smtctl(context: Context): Promise<void> {
  parseCall(context, '', 'mtw');
  const threads = smtOf(context.m.spec);
  const bindings = logicalCpus(context.m).flatMap((cpu) => {
    const processor = `proc${cpu - (cpu % threads)}`;
    return [
      ...(cpu % threads ? [] : ['', `${processor} has ${threads} SMT threads.`]),
      `Bind processor ${cpu} is bound with ${processor}`,
    ];
  });
  const state = ['', 'This system is SMT capable.', `SMT is currently ${threads > 1 ? 'enabled' : 'disabled'}.`];
  return context.out(lines([...state, ...bindings]));
}

export function who(context: Context): Promise<void> {
  const flags = parseCall(context, 'bmr', 'aAdHilpqstTuwX', 0, 2);
  if (!/^(am i)?$/i.test(flags.operands.join(' '))) throw misuse(context, `Unexpected parameter: ${flags.operands[0]}`);
  const [booted, login] = [context.m.upSince, 0].map((time) => formatDate(dateOf(context, time), '%b %d %H:%M'));
  const rows = [
    ...(flags.has('b') ? [`   .        system boot ${booted}`] : []),
    ...(flags.has('r') ? [`   .        run-level 2 ${booted}       2    0    S`] : []),
  ];
  return context.out(lines(rows.length ? rows : [`root        pts/0       ${login}`]));
}

/** Drops the text of programs that no process is running. */
export function slibclean(context: Context): void {
  parseCall(context, '');
  const { m } = context;
  for (const segment of m.segments.filter(({ use, attached }) => use === 'code' && attached === 0)) {
    segment.name = '';
    resizeSegment(m, segment, 0);
  }
}
