// /etc/filesystems, from what lsfs shows.
import { lines } from '../../base/text.ts';
import { fileSystemSpaces } from '../../partition/file-system-spaces.ts';
import type { Partition } from '../../partition/partition.ts';

export const FILE_SYSTEMS = '/etc/filesystems';

export function fileSystemsText(partition: Partition): string {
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
