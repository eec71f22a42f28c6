// The file systems, with their sizes and use.
import { sum } from '../base/numbers.ts';
import { MB, PAGE, PAGES_PER_MB } from '../base/sizes.ts';
import { filesOn } from '../machine/devices/file-systems.ts';
import type { FileSystem, FileSystemType } from '../machine/devices/types.ts';
import type { Machine } from '../machine/state.ts';
import type { Partition } from './partition.ts';

/** A physical partition of rootvg, in 4 KB blocks. */
export const PARTITION = 64 * PAGES_PER_MB;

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

export const vfsOf = (type: FileSystemType): string => (type === 'compressed' ? 'jfs' : type);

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
export function fileSystemSpaces({ m, partition }: { m: Machine; partition: Partition }): MountedSpace[] {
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
