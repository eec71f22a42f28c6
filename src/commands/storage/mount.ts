// df, mount, umount and sync.
import { UserError } from '../../base/errors.ts';
import { percent, sum } from '../../base/numbers.ts';
import { GB, KB, MB } from '../../base/sizes.ts';
import { left, lines, right } from '../../base/text.ts';
import {
  dropPages,
  fileSystemOf,
  filesOn,
  isOpen,
  mount as mountFileSystem,
} from '../../machine/devices/file-systems.ts';
import type { FileSystem } from '../../machine/devices/types.ts';
import { ALL_TEXT_FILES, notFound } from '../../partition/files.ts';
import { type Command, type Context, requireRoot } from '../command.ts';
import { exclusive, notSimulated, parseCall } from '../flags.ts';
import { runProcess } from '../run-process.ts';
import { formatDate } from '../system/dates.ts';

const MOUNT_OPTIONS = ['rw', 'rbr', 'rbw', 'rbrw', 'cio', 'dio'];
const INODES = 2000;

const complete: Command['complete'] = (words, partition) =>
  words.at(-1) === '-o' ? MOUNT_OPTIONS : partition.machine.fileSystems.map((one) => one.mountPoint);

function named(context: Context, name: string): FileSystem {
  const path = context.files.resolve(name);
  const found = context.m.fileSystems.find(({ mountPoint, device }) => path === mountPoint || name === device);
  if (!found)
    throw new UserError(`${name} is not one of ${context.m.fileSystems.map((one) => one.mountPoint).join(', ')}`);
  return found;
}

export const df: Command = {
  name: 'df',
  folder: '/usr/bin',
  synopsis: ['[-k|-m|-g] [File...]'],
  summary: 'show the space in the file systems',
  async run(context) {
    const flags = parseCall(context, 'kmg', 'ciIMPstTv', 0, 100);
    exclusive(context, flags, 'k', 'm', 'g');
    const { m, files } = context;
    const [unit, title] = flags.has('g')
      ? [GB, 'GB blocks']
      : flags.has('m')
        ? [MB, 'MB blocks']
        : flags.has('k')
          ? [KB, '1024-blocks']
          : [512, '512-blocks'];
    const amount = (bytes: number): string =>
      unit >= MB ? (bytes / unit).toFixed(2) : String(Math.floor(bytes / unit));
    const row = (fileSystem: FileSystem | undefined): string => {
      const texts = Object.values(context.partition.installation.files).map((text) => text.length);
      const sizes = fileSystem ? filesOn(m, fileSystem).map((file) => file.bytes) : texts;
      const { device = '/dev/hd4', mountPoint = '/', bytes = ALL_TEXT_FILES } = fileSystem ?? {};
      const [used, inodes] = [percent(sum(sizes), bytes), percent(sizes.length, INODES)].map(
        (share) => `${Math.ceil(share)}%`,
      );
      return `${left(device, 14)} ${right(amount(bytes), 10)} ${right(amount(bytes - sum(sizes)), 10)} ${right(used, 5)} ${right(sizes.length, 8)} ${right(inodes, 6)} ${mountPoint}`;
    };
    const holding = (name: string): FileSystem | undefined => {
      if (!files.find(name)) throw notFound(name);
      const fileSystem = fileSystemOf(m, files.resolve(name));
      return fileSystem?.mounted ? fileSystem : undefined;
    };
    const shown = flags.operands.length
      ? flags.operands.map(holding)
      : [undefined, ...m.fileSystems.filter((one) => one.mounted)];
    await context.out(
      lines([`Filesystem ${right(title, 14)}       Free %Used    Iused %Iused Mounted on`, ...shown.map(row)]),
    );
  },
};

function mountTable(context: Context): string[] {
  const when = formatDate(context.partition.date(0), '%b %d %H:%M');
  const row = (device: string, over: string, type: string, options: string[]): string => {
    const [path, node = ''] = device.split(':').reverse();
    return `${left(node, 8)} ${left(path, 16)} ${left(over, 16)} ${left(type, 6)} ${when} ${['rw', ...options].join(',')}`;
  };
  const types = { jfs2: 'jfs2', jfs: 'jfs', nfs: 'nfs3', compressed: 'jfs' };
  return [
    '  node       mounted        mounted over    vfs       date        options',
    '-------- ---------------  ---------------  ------ ------------ ---------------',
    row('/dev/hd4', '/', 'jfs2', []),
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
    'rbr frees pages once they are read in sequence, rbw once they are written, and rbrw does both. cio and dio keep no pages at all. Unmount first, or add remount: mount -o remount,rbr /data. Options last until the next boot.',
  complete,
  async run(context) {
    const flags = parseCall(context, 'o:', 'afnprtvV', 0, 2);
    if (flags.tokens.length === 0) return context.out(lines(mountTable(context)));
    requireRoot(context);
    const fileSystem = named(context, flags.operands.at(-1) ?? '');
    if (flags.operands.length > 1 && flags.operands[0] !== fileSystem.device)
      throw new UserError(
        `${flags.operands[0]} is not the device of ${fileSystem.mountPoint}, which is ${fileSystem.device}`,
      );
    const words = flags.values('o').flatMap((list) => list.split(','));
    const options = words.filter((option) => option !== 'remount' && option !== 'rw');
    const unknown = options.find((option) => !MOUNT_OPTIONS.includes(option));
    if (unknown !== undefined) throw notSimulated(`the option ${unknown}`);
    if (options.includes('cio') && !['jfs2', 'nfs'].includes(fileSystem.type))
      throw new UserError('JFS has no cio; use dio');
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
    const fileSystem = named(context, parseCall(context, '', 'afnt', 1).operands[0]);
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
