// The volume groups, as lsvg, lspv, lslv, lsfs, df and the paging-space commands all see them.

import { sum } from '../../base/numbers.ts';
import { baseName } from '../../base/paths.ts';
import { MB, PAGE, PAGES_PER_MB } from '../../base/sizes.ts';
import { namedDisksOf, volumeGroupOf } from '../../machine/devices/disk.ts';
import { filesOn } from '../../machine/devices/file-systems.ts';
import type { Disk, FileSystem, FileSystemType } from '../../machine/devices/types.ts';
import type { PagingSpace } from '../../machine/memory/types.ts';
import type { Machine } from '../../machine/state.ts';
import type { Context } from '../command.ts';
import { MACHINE_ID } from '../system/identity.ts';

/** A physical partition of rootvg, in 4 KB blocks. */
export const PARTITION = 64 * PAGES_PER_MB;
const USUAL_PARTITIONS = 1599;

/** rootvg's own logical volumes: name, type, partitions, mount point, and the megabytes and inodes that AIX fills. */
export const ROOT_VOLUMES = [
  ['hd5', 'boot', 1, '', 0, 0],
  ['hd8', 'jfs2log', 1, '', 0, 0],
  ['hd4', 'jfs2', 16, '/', 310, 11_000],
  ['hd2', 'jfs2', 64, '/usr', 2250, 42_000],
  ['hd9var', 'jfs2', 16, '/var', 290, 6200],
  ['hd3', 'jfs2', 16, '/tmp', 2, 30],
  ['hd1', 'jfs2', 4, '/home', 1, 10],
  ['hd10opt', 'jfs2', 8, '/opt', 180, 7000],
  ['lg_dumplv', 'sysdump', 16, '', 0, 0],
] as const;

export interface LogicalVolume {
  name: string;
  type: string;
  partitions: number;
  disk: Disk;
  mountPoint: string;
  open: boolean;
}

export interface VolumeGroup {
  name: string;
  id: string;
  /** A partition's size, and how many each disk has. */
  megabytes: number;
  partitions: number;
  disks: Disk[];
  volumes: LogicalVolume[];
}

export const partitionsOf = (space: PagingSpace): number => Math.ceil(space.size / PARTITION);

/** Until a change fixes their size, rootvg's disks have room for its paging space and twice the memory. */
function partitionsOnRootDisk(m: Machine): number {
  const needed = sum([...ROOT_VOLUMES.map(([, , partitions]) => partitions), ...m.pagingSpaces.map(partitionsOf)]);
  return m.spec.partitions ?? Math.max(USUAL_PARTITIONS, needed + Math.ceil((2 * m.memoryFrames) / PARTITION));
}

export function volumeGroups(m: Machine): [root: VolumeGroup, data: VolumeGroup] {
  const group = (name: string, number: number, megabytes: number, partitions: number, volumes: LogicalVolume[]) => {
    const disks = namedDisksOf(m).filter((disk) => volumeGroupOf(m, disk) === name);
    return {
      name,
      id: `${MACHINE_ID.toLowerCase().replace('4c00', '0000')}4c00000001500000000${number}`,
      megabytes,
      partitions,
      disks,
      volumes,
    };
  };
  const [boot, ...system] = ROOT_VOLUMES.map(([name, type, partitions, mountPoint]) => {
    return { name, type, partitions, mountPoint, disk: m.pagingSpaces[0].disk, open: type !== 'boot' };
  });
  const [primary, ...paging] = m.pagingSpaces
    .filter(({ size }) => size > 0)
    .map((space) => {
      return {
        name: space.name,
        type: 'paging',
        partitions: partitionsOf(space),
        disk: space.disk,
        mountPoint: '',
        open: space.active,
      };
    });
  const dataMegabytes = 1024 * m.scale;
  const data = m.fileSystems
    .filter(({ disk }) => disk.name)
    .map(({ device, type, bytes, disk, mountPoint, mounted }) => {
      return {
        name: baseName(device),
        type: vfsOf(type),
        partitions: bytes / MB / dataMegabytes,
        disk,
        mountPoint,
        open: mounted,
      };
    });
  return [
    group('rootvg', 1, PARTITION / PAGES_PER_MB, partitionsOnRootDisk(m), [boot, primary, ...system, ...paging]),
    group('datavg', 2, dataMegabytes, 1279, data),
  ];
}

const vfsOf = (type: FileSystemType): string => (type === 'compressed' ? 'jfs' : type);

export const usedOn = ({ volumes }: VolumeGroup, disk: Disk): number =>
  sum(volumes.map((volume) => (volume.disk === disk ? volume.partitions : 0)));

export interface MountedSpace {
  device: string;
  mountPoint: string;
  vfs: string;
  bytes: number;
  used: number;
  inodes: number;
  /** Undefined for rootvg's. */
  data: FileSystem | undefined;
}

/** Every file system, mounted or not. Text files count against the one that holds them. */
export function fileSystemSpaces({ m, partition }: Pick<Context, 'm' | 'partition'>): MountedSpace[] {
  const roots = ROOT_VOLUMES.filter(([, type]) => type === 'jfs2');
  const holder = (path: string): string => roots.findLast(([, , , point]) => path.startsWith(`${point}/`))?.[3] ?? '/';
  const texts = Object.entries(partition.installation.files);
  const system = roots.map(([name, vfs, partitions, mountPoint, megabytes, inodes]) => {
    const sizes = texts.flatMap(([path, text]) => (holder(path) === mountPoint ? text.length : []));
    const use = { used: megabytes * MB + sum(sizes), inodes: inodes + sizes.length };
    return { device: `/dev/${name}`, mountPoint, vfs, bytes: partitions * PARTITION * PAGE, ...use, data: undefined };
  });
  const data = m.fileSystems.map((one) => {
    const sizes = filesOn(m, one).map((file) => file.bytes);
    const { device, mountPoint, bytes } = one;
    return { device, mountPoint, vfs: vfsOf(one.type), bytes, used: sum(sizes), inodes: sizes.length, data: one };
  });
  return [...system, ...data];
}
