// The volume groups, as lsvg, lspv, lslv, lsfs, df and the paging-space commands all see them.

import { sum } from '../../base/numbers.ts';
import { baseName } from '../../base/paths.ts';
import { MB, PAGES_PER_MB } from '../../base/sizes.ts';
import { namedDisksOf, volumeGroupOf } from '../../machine/devices/disk.ts';
import type { Disk } from '../../machine/devices/types.ts';
import type { PagingSpace } from '../../machine/memory/types.ts';
import type { Machine } from '../../machine/state.ts';
import { PARTITION, ROOT_VOLUMES, vfsOf } from '../../partition/file-system-spaces.ts';
import { MACHINE_ID } from '../system/identity.ts';

const USUAL_PARTITIONS = 1599;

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

export const usedOn = ({ volumes }: VolumeGroup, disk: Disk): number =>
  sum(volumes.map((volume) => (volume.disk === disk ? volume.partitions : 0)));
