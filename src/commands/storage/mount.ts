// mount, umount and sync.
import { UserError } from '../../base/errors.ts';
import { left, lines } from '../../base/text.ts';
import { dropPages, filesOn, isOpen, mount as mountFileSystem } from '../../machine/devices/file-systems.ts';
import type { FileSystem } from '../../machine/devices/types.ts';
import { ROOT_VOLUMES } from '../../partition/file-system-spaces.ts';
import { type Command, type Context, requireRoot } from '../command.ts';
import { notSimulated, parseCall } from '../flags.ts';
import { runProcess } from '../run-process.ts';
import { dateOf, formatDate } from '../system/dates.ts';

const MOUNT_OPTIONS = ['rw', 'rbr', 'rbw', 'rbrw', 'cio', 'dio', 'noatime'];

const complete: Command['complete'] = (words, partition) =>
  words.at(-1) === '-o' ? MOUNT_OPTIONS : partition.machine.fileSystems.map((one) => one.mountPoint);

export function namedFileSystem(context: Context, name: string): FileSystem {
  const path = context.files.resolve(name);
  const found = context.m.fileSystems.find(({ mountPoint, device }) => path === mountPoint || name === device);
  if (!found)
    throw new UserError(`${name} is not one of ${context.m.fileSystems.map((one) => one.mountPoint).join(', ')}`);
  return found;
}

export function checkedOptions(fileSystem: FileSystem, words: string[]): string[] {
  const options = words.filter((option) => option !== 'remount' && option !== 'rw');
  const unknown = options.find((option) => !MOUNT_OPTIONS.includes(option));
  if (unknown !== undefined) throw notSimulated(`the option ${unknown}`);
  if (options.includes('cio') && !['jfs2', 'nfs'].includes(fileSystem.type))
    throw new UserError('JFS has no cio; use dio');
  return options;
}

function mountTable(context: Context): string[] {
  const when = formatDate(dateOf(context, 0), '%b %d %H:%M');
  const row = (device: string, over: string, type: string, options: string[]): string => {
    const [path, node = ''] = device.split(':').reverse();
    return `${left(node, 8)} ${left(path, 16)} ${left(over, 16)} ${left(type, 6)} ${when} ${['rw', ...options].join(',')}`;
  };
  const types = { jfs2: 'jfs2', jfs: 'jfs', nfs: 'nfs3', compressed: 'jfs' };
  return [
    '  node       mounted        mounted over    vfs       date        options',
    '-------- ---------------  ---------------  ------ ------------ ---------------',
    ...ROOT_VOLUMES.flatMap(([name, type, , over]) => (over ? row(`/dev/${name}`, over, type, ['log=/dev/hd8']) : [])),
    ...context.m.fileSystems.flatMap((one) =>
      one.mounted ? row(one.device, one.mountPoint, types[one.type], one.options) : [],
    ),
  ];
}

export const mount: Command = {
  name: 'mount',
  folder: '/usr/sbin',
  synopsis: ['', '[-o Options] [Device] Folder'],
  summary: 'list or mount file systems',
  manual:
    'rbr frees pages once they are read in sequence, rbw once they are written, and rbrw does both. cio and dio keep no pages at all. Unmount first, or add remount: mount -o remount,rbr /data. Options last until the next boot; chfs stores them.',
  complete,
  async run(context) {
    const flags = parseCall(context, 'o:', 'afnprtvV', 0, 2);
    if (flags.tokens.length === 0) return context.out(lines(mountTable(context)));
    requireRoot(context);
    const fileSystem = namedFileSystem(context, flags.operands.at(-1) ?? '');
    if (flags.operands.length > 1 && flags.operands[0] !== fileSystem.device)
      throw new UserError(
        `${flags.operands[0]} is not the device of ${fileSystem.mountPoint}, which is ${fileSystem.device}`,
      );
    const words = flags.values('o').flatMap((list) => list.split(','));
    const stored = context.m.spec.mountOptions?.[fileSystem.mountPoint] ?? [];
    const options = flags.has('o') ? checkedOptions(fileSystem, words) : stored;
    if (fileSystem.mounted && !words.includes('remount')) {
      context.shell.hint(`try: umount ${fileSystem.mountPoint} first, or add remount to the options`);
      throw new UserError(
        `Cannot mount ${fileSystem.device} on ${fileSystem.mountPoint}: The requested resource is busy.`,
      );
    }
    if (fileSystem.mounted && options.some((option) => option.endsWith('io')) !== fileSystem.direct) {
      throw new UserError('cio and dio cannot change in a remount; umount first');
    }
    return mountFileSystem(context.m, fileSystem, options);
  },
};

export const umount: Command = {
  name: 'umount',
  aliases: ['unmount'],
  folder: '/usr/sbin',
  rootOnly: true,
  synopsis: ['Folder'],
  summary: 'unmount a file system, which frees its cached pages',
  complete,
  async run(context) {
    const { m } = context;
    const fileSystem = namedFileSystem(context, parseCall(context, '', 'afnt', 1).operands[0]);
    const checkIdle = (): void => {
      if (!fileSystem.mounted) throw new UserError(`${fileSystem.mountPoint} is not mounted`);
      if (filesOn(m, fileSystem).some((file) => isOpen(file))) {
        throw new UserError(`Cannot unmount ${fileSystem.device}: The requested resource is busy.`);
      }
    };
    checkIdle();
    while (filesOn(m, fileSystem).some(({ segment }) => segment && segment.modified + segment.writing > 0)) {
      await runProcess(context, { kind: 'sync' });
      checkIdle();
    }
    for (const file of filesOn(m, fileSystem)) dropPages(m, file);
    fileSystem.mounted = false;
  },
};

export const sync: Command = {
  name: 'sync',
  folder: '/usr/sbin',
  synopsis: [''],
  summary: 'write all modified file pages to disk',
  async run(context) {
    parseCall(context, '');
    await runProcess(context, { kind: 'sync' });
  },
};
