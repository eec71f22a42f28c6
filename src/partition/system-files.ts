// Files that every machine has without its profile holding them.
import { PAGE } from '../base/sizes.ts';
import { lines } from '../base/text.ts';
import { CACHES, cachePages } from '../machine/memory/kernel-caches.ts';
import { fileSystemSpaces } from './file-system-spaces.ts';
import type { Partition } from './partition.ts';
import { DEFAULT_ACCOUNT_FILES } from './users.ts';

interface SystemFile {
  /** What it holds until it is first written. */
  text(partition: Partition): string;
  /** It describes the running machine, and so cannot be written. */
  generated?: boolean;
  /** The levels that lack it. */
  notOn?: string[];
}

function cacheUsage({ machine }: Partition): string {
  const [metadata, inode] = CACHES.map((cache) => cachePages(machine, cache) * PAGE);
  return lines([`metadata cache: ${metadata}`, `inode cache: ${inode}`, `total: ${metadata + inode}`]);
}

function swapSpaces({ installation }: Partition): string {
  return lines(
    installation.spec.pagingSpaces.flatMap(({ name, auto = true, checksum }) => [
      `${name}:`,
      `\tdev = /dev/${name}`,
      `\tauto = ${auto ? 'yes' : 'no'}`,
      ...(checksum === undefined ? [] : [`\tchecksum_size = ${checksum}`]),
      '',
    ]),
  );
}

function fileSystems(partition: Partition): string {
  const { machine: m } = partition;
  return lines(
    fileSystemSpaces({ m, partition }).flatMap(({ device, mountPoint, vfs, data }) => {
      const [dev, nodename] = device.split(':').reverse();
      const options = data && (m.spec.mountOptions?.[mountPoint]?.join(',') || 'rw');
      const attributes = Object.entries({ dev, vfs, nodename, mount: 'true', options, account: 'false' });
      return [
        `${mountPoint}:`,
        ...attributes.flatMap(([name, value]) => (value ? `\t${name.padEnd(15)} = ${value}` : [])),
        '',
      ];
    }),
  );
}

export const SYSTEM_FILES: Readonly<Record<string, SystemFile>> = {
  ...Object.fromEntries(
    Object.entries(DEFAULT_ACCOUNT_FILES).map(([path, rows]) => [path, { text: () => lines(rows) }]),
  ),
  '/etc/environment': { text: () => lines(['# NAME=value, for every login.', 'PATH=/usr/bin:/usr/sbin']) },
  '/etc/filesystems': { text: fileSystems, generated: true },
  '/etc/swapspaces': { text: swapSpaces, generated: true },
  '/proc/sys/fs/jfs2/memory_usage': { text: cacheUsage, generated: true, notOn: ['5.2', '5.3'] },
};
