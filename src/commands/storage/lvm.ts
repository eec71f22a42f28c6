// lsvg, lspv, lslv and lvmo.

import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { fill } from '../../base/picture.ts';
import { parseCount } from '../../base/sizes.ts';
import { lines, lookup, splitAssignment, twoDigits } from '../../base/text.ts';
import { findDisk, namedDisksOf, volumeGroupOf } from '../../machine/devices/disk.ts';
import type { Disk } from '../../machine/devices/types.ts';
import type { Machine } from '../../machine/state.ts';
import { changeSpec } from '../change-spec.ts';
import type { Context } from '../command.ts';
import { exclusive, type Flags, misuse, parseCall, required } from '../flags.ts';
import { rawLines } from '../text/input.ts';
import { type LogicalVolume, usedOn, type VolumeGroup, volumeGroups } from './volumes.ts';

const GROUP_FIELDS = '<<<<<<<<<<<<<<<<<<< <<<<<<<<<<<<<<<<<<<<<<<< <<<<<<<<<<<<<<< <';
const DISK_FIELDS = '<<<<<<<<<<<<<<<<<<< <<<<<<<<<<<<<<<<<<<<<<<< <<<<<<<<<<<<<<<<< <';
const VOLUME_FIELDS = '<<<<<<<<<<<<<<<<<<< <<<<<<<<<<<<<<<<<<<<<< <<<<<<<<<<<<<<< <';
const VOLUME_ROW = '<<<<<<<<<<<<<<<<<<< <<<<<<<<<< <<<<<<< <<<<<<< <<<< <<<<<<<<<<<<< <';
const DISK_ROW = '<<<<<<<<<<<<<<<<< <<<<<<<<<<<<<<<<< <<<<<<<<<<< <<<<<<<<<<< <';
const ON_DISK_ROW = '<<<<<<<<<<<<<<<<<<<<< <<<<<<< <<<<<<< <<<<<<<<<<<<<<<<<<<<< <';

type Fields = (string | number)[][];

const withSize = (group: VolumeGroup, partitions: number): string =>
  `${partitions} (${partitions * group.megabytes} megabytes)`;
const stateOf = ({ open }: LogicalVolume): string => `${open ? 'open' : 'closed'}/syncd`;
export const pvidOf = ({ name }: Disk): string => `00f00000c0de${name.replace(/\D/g, '').padStart(4, '0')}`;

/** A disk has five regions. Volumes fill them in order, so the free partitions are the last ones. */
function distribution({ partitions }: VolumeGroup, first: number, count: number): string {
  const edge = (region: number): number => Math.round((partitions * region) / 5);
  const inRegion = (region: number): number =>
    Math.min(first + count, edge(region + 1)) - Math.max(first, edge(region));
  return [0, 1, 2, 3, 4].map((region) => twoDigits(Math.max(0, inRegion(region)))).join('..');
}

function groupNamed(m: Machine, name: string): VolumeGroup {
  const group = volumeGroups(m).find((candidate) => candidate.name === name);
  if (!group) throw new UserError(`0516-306 Unable to find volume group ${name} in the Device Configuration Database.`);
  return group;
}

function groupFields(group: VolumeGroup): Fields {
  const { disks, volumes } = group;
  const [total, used] = [disks.length * group.partitions, sum(volumes.map(({ partitions }) => partitions))];
  const descriptors = disks.length < 3 ? disks.length + 1 : disks.length;
  const perDisk = 1016 * 2 ** Math.ceil(Math.log2(group.partitions / 1016));
  return [
    ['VOLUME GROUP:', group.name, 'VG IDENTIFIER:', group.id],
    ['VG STATE:', 'active', 'PP SIZE:', `${group.megabytes} megabyte(s)`],
    ['VG PERMISSION:', 'read/write', 'TOTAL PPs:', withSize(group, total)],
    ['MAX LVs:', 256, 'FREE PPs:', withSize(group, total - used)],
    ['LVs:', volumes.length, 'USED PPs:', withSize(group, used)],
    ['OPEN LVs:', volumes.filter(({ open }) => open).length, 'QUORUM:', `${(descriptors >> 1) + 1} (Enabled)`],
    ['TOTAL PVs:', disks.length, 'VG DESCRIPTORS:', descriptors],
    ['STALE PVs:', 0, 'STALE PPs:', 0],
    ['ACTIVE PVs:', disks.length, 'AUTO ON:', 'yes'],
    ['MAX PPs per VG:', 16 * perDisk],
    ['MAX PPs per PV:', perDisk, 'MAX PVs:', 16],
    ['LTG size (Dynamic):', '256 kilobyte(s)', 'AUTO SYNC:', 'no'],
    ['HOT SPARE:', 'no', 'BB POLICY:', 'relocatable'],
  ];
}

function groupLines(group: VolumeGroup, flags: Flags): string[] {
  if (flags.has('l')) {
    const rows = group.volumes.map((volume) => {
      const { name, type, partitions, mountPoint } = volume;
      return fill(VOLUME_ROW, name, type, partitions, partitions, 1, stateOf(volume), mountPoint || 'N/A');
    });
    return [
      `${group.name}:`,
      fill(VOLUME_ROW, 'LV NAME', 'TYPE', 'LPs', 'PPs', 'PVs', 'LV STATE', 'MOUNT POINT'),
      ...rows,
    ];
  }
  if (!flags.has('p')) return groupFields(group).map((cells) => fill(GROUP_FIELDS, ...cells));
  return diskLines(group);
}

export function diskLines(group: VolumeGroup): string[] {
  const rows = group.disks.map((disk) => {
    const used = usedOn(group, disk);
    const free = group.partitions - used;
    return fill(DISK_ROW, disk.name, 'active', group.partitions, free, distribution(group, used, free));
  });
  return [
    `${group.name}:`,
    fill(DISK_ROW, 'PV_NAME', 'PV STATE', 'TOTAL PPs', 'FREE PPs', 'FREE DISTRIBUTION'),
    ...rows,
  ];
}

export async function lsvg(context: Context): Promise<void> {
  const flags = parseCall(context, 'loLpi', 'MnP', 0, 16);
  exclusive(context, flags, 'l', 'p');
  const { m } = context;
  const names = [...flags.operands];
  if (flags.has('i')) for await (const line of rawLines(context, [])) names.push(line.trim());
  if (names.length === 0 && (flags.has('l') || flags.has('p'))) throw misuse(context, 'A volume group is required.');
  const all = volumeGroups(m).map(({ name }) => name);
  await context.out(lines(names.length ? names.flatMap((name) => groupLines(groupNamed(m, name), flags)) : all));
}

function volumesOn(group: VolumeGroup, disk: Disk): [LogicalVolume, string][] {
  let first = 0;
  return group.volumes
    .filter((volume) => volume.disk === disk)
    .map((volume) => {
      first += volume.partitions;
      return [volume, distribution(group, first - volume.partitions, volume.partitions)];
    });
}

export function lspv(context: Context): Promise<void> {
  const flags = parseCall(context, 'lL', 'MnpPuv', 0, 1);
  const { m } = context;
  const [name] = flags.operands;
  if (name === undefined && flags.has('l')) throw misuse(context, 'A physical volume is required.');
  if (name === undefined) {
    const row = '<<<<<<<<<<<<<<< <<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<< <<<<<<<<<<<<<<< <';
    return context.out(
      lines(namedDisksOf(m).map((one) => fill(row, one.name, pvidOf(one), volumeGroupOf(m, one), 'active'))),
    );
  }
  const disk = findDisk(m, name);
  const group = groupNamed(m, volumeGroupOf(m, disk));
  const volumes = volumesOn(group, disk);
  if (flags.has('l')) {
    const rows = volumes.map(([one, where]) =>
      fill(ON_DISK_ROW, one.name, one.partitions, one.partitions, where, one.mountPoint || 'N/A'),
    );
    return context.out(
      lines([`${name}:`, fill(ON_DISK_ROW, 'LV NAME', 'LPs', 'PPs', 'DISTRIBUTION', 'MOUNT POINT'), ...rows]),
    );
  }
  const used = usedOn(group, disk);
  const free = group.partitions - used;
  const fields: Fields = [
    ['PHYSICAL VOLUME:', name, 'VOLUME GROUP:', group.name],
    ['PV IDENTIFIER:', pvidOf(disk), 'VG IDENTIFIER', group.id],
    ['PV STATE:', 'active'],
    ['STALE PARTITIONS:', 0, 'ALLOCATABLE:', 'yes'],
    ['PP SIZE:', `${group.megabytes} megabyte(s)`, 'LOGICAL VOLUMES:', volumes.length],
    [
      'TOTAL PPs:',
      withSize(group, group.partitions),
      'VG DESCRIPTORS:',
      group.disks.length < 3 && disk === group.disks[0] ? 2 : 1,
    ],
    ['FREE PPs:', withSize(group, free), 'HOT SPARE:', 'no'],
    ['USED PPs:', withSize(group, used), 'MAX REQUEST:', '256 kilobytes'],
    ['FREE DISTRIBUTION:', distribution(group, used, free)],
    ['USED DISTRIBUTION:', distribution(group, 0, used)],
  ];
  return context.out(lines(fields.map((cells) => fill(DISK_FIELDS, ...cells))));
}

function volumeNamed(context: Context, word: string) {
  const name = word.replace(/^\/dev\//, '');
  const group = volumeGroups(context.m).find(({ volumes }) => volumes.some((volume) => volume.name === name));
  const volume = group?.volumes.find((candidate) => candidate.name === name);
  if (!group || !volume) throw new UserError(`0516-306 Unable to find ${name} in the Device Configuration Database.`);
  return { group, volume };
}

export async function chlv(context: Context): Promise<void> {
  const flags = parseCall(context, 'x:', 'abdeLmnoOprRstTuUvw', 1, 256);
  const most = parseCount(required(context, flags, 'x'), '-x', 1, 2 ** 31 - 1);
  for (const { name, partitions } of flags.operands.map((word) => volumeNamed(context, word).volume)) {
    if (most < partitions) throw new UserError(`${name} has ${partitions} partitions, which is more than ${most}.`);
    await changeSpec(context, (spec) =>
      Object.assign(spec, { maxPartitions: { ...spec.maxPartitions, [name]: most } }),
    );
  }
}

export function lslv(context: Context): Promise<void> {
  const flags = parseCall(context, 'lL', 'mnp', 1);
  const { group, volume } = volumeNamed(context, flags.operands[0]);
  const { name, partitions, type, disk, mountPoint } = volume;
  if (flags.has('l')) {
    const row = '<<<<<<<<<<<<<<<<< <<<<<<<<<<<<< <<<<<<<<<<<<< <';
    const where = volumesOn(group, disk).find(([one]) => one === volume)?.[1];
    const copies = `${String(partitions).padStart(3, '0')}:000:000`;
    const rows = [fill(row, 'PV', 'COPIES', 'IN BAND', 'DISTRIBUTION'), fill(row, disk.name, copies, '100%', where)];
    return context.out(lines([`${name}:${mountPoint || 'N/A'}`, ...rows]));
  }
  const paging = type === 'paging';
  const fields: Fields = [
    ['LOGICAL VOLUME:', name, 'VOLUME GROUP:', group.name],
    ['LV IDENTIFIER:', `${group.id}.${group.volumes.indexOf(volume) + 1}`, 'PERMISSION:', 'read/write'],
    ['VG STATE:', 'active/complete', 'LV STATE:', volume.open ? 'opened/syncd' : 'closed/syncd'],
    ['TYPE:', type, 'WRITE VERIFY:', 'off'],
    [
      'MAX LPs:',
      context.m.spec.maxPartitions?.[name] ?? group.partitions,
      'PP SIZE:',
      `${group.megabytes} megabyte(s)`,
    ],
    ['COPIES:', 1, 'SCHED POLICY:', 'parallel'],
    ['LPs:', partitions, 'PPs:', partitions],
    ['STALE PPs:', 0, 'BB POLICY:', paging ? 'non-relocatable' : 'relocatable'],
    ['INTER-POLICY:', 'minimum', 'RELOCATABLE:', 'yes'],
    ['INTRA-POLICY:', 'middle', 'UPPER BOUND:', 16],
    ['MOUNT POINT:', mountPoint || 'N/A', 'LABEL:', mountPoint || 'None'],
    [`MIRROR WRITE CONSISTENCY: ${paging ? 'off' : 'on/ACTIVE'}`],
    ['EACH LP COPY ON A SEPARATE PV ?: yes'],
    ['Serialize IO ?:', 'NO'],
  ];
  return context.out(lines(fields.map((cells) => fill(VOLUME_FIELDS, ...cells))));
}

const USUAL_PBUFS = 512;

export async function lvmo(context: Context): Promise<void> {
  const flags = parseCall(context, 'av:o:', 'L');
  if (!flags.has('a') && !flags.has('o')) throw misuse(context, 'One of -a and -o is required.');
  const { m } = context;
  const { name, disks } = groupNamed(m, flags.value('v') ?? 'rootvg');
  const values = (): Record<string, string | number> => {
    const own = m.spec.pbufs?.[name] ?? Math.min(USUAL_PBUFS, m.limits.pbufs);
    const total = disks.length * Math.max(own, m.limits.pbufs);
    return {
      vgname: name,
      pv_pbuf_count: own,
      total_vg_pbufs: total,
      max_vg_pbufs: Math.max(16_384, total),
      pervg_blocked_io_count: sum(disks.map(({ noPbuf }) => noPbuf)),
      pv_min_pbuf: m.limits.pbufs,
      max_vg_pbuf_count: 0,
      global_blocked_io_count: m.counters.noPbuf,
    };
  };
  const shown = flags.has('a') ? Object.keys(values()) : [];
  for (const [tunable, value] of flags.values('o').map(splitAssignment)) {
    if (lookup(values(), tunable) === undefined) throw misuse(context, `Invalid tunable name ${tunable}`);
    if (value === undefined) shown.push(tunable);
    else if (tunable !== 'pv_pbuf_count') throw new UserError(`Only pv_pbuf_count can be set; ioo sets pv_min_pbuf.`);
    else {
      const count = parseCount(value, tunable, 1, 65_536);
      await changeSpec(context, (spec) => Object.assign(spec, { pbufs: { ...spec.pbufs, [name]: count } }));
    }
  }
  await context.out(lines(shown.map((tunable) => `${tunable} = ${values()[tunable]}`)));
}
