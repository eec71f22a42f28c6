// df, lsfs and chfs.

import { UserError } from '../../base/errors.ts';
import { percent } from '../../base/numbers.ts';
import { fill } from '../../base/picture.ts';
import { GB, KB, MB, PAGE } from '../../base/sizes.ts';
import { lines, right, splitAssignment } from '../../base/text.ts';
import { fileSystemSpaces, type MountedSpace } from '../../partition/file-system-spaces.ts';
import { notFound } from '../../partition/files.ts';
import { changeSpec } from '../change-spec.ts';
import type { Context } from '../command.ts';
import { exclusive, misuse, notSimulated, parseCall } from '../flags.ts';
import { checkedOptions, namedFileSystem } from './mount.ts';

const UNITS = { g: [GB, 'GB blocks'], m: [MB, 'MB blocks'], k: [KB, '1024-blocks'], '': [512, '512-blocks'] } as const;
const USUAL = '<<<<<<<<<<<<<< >>>>>>>>>> >>>>>>>>>> >>>>> >>>>>>>> >>>>>> <';
const WITH_USED = '<<<<<<<<<<<<<< >>>>>>>>>> >>>>>>>>>> >>>>>>>>>> >>>>>>>> <';
const LISTED = '<<<<<<<<<<<<<<< <<<<<<<<<< <<<<<<<<<<<<<<<<<<<<<< <<<<< <<<<<<< <<<<<<<<<< <<<< <';

export function usageOfSpace({ bytes, used, inodes }: MountedSpace) {
  // JFS2 makes inodes as it needs them, out of free space.
  return { space: percent(used, bytes), inodes: percent(inodes, inodes + (bytes - used) / PAGE) };
}

export function df(context: Context): Promise<void> {
  const flags = parseCall(context, 'kmgiIPtT:', 'cMsv', 0, 100);
  exclusive(context, flags, 'k', 'm', 'g');
  const { files } = context;
  const [unit, title] = UNITS[(['g', 'm', 'k'] as const).find(flags.has) ?? ''];
  const amount = (bytes: number): string => (unit >= MB ? (bytes / unit).toFixed(2) : String(Math.floor(bytes / unit)));
  const withUsed = [...'IPt'].some(flags.has);
  const row = (space: MountedSpace): string => {
    const { device, bytes, used, mountPoint } = space;
    const [full, inodes] = Object.values(usageOfSpace(space)).map((share) => `${Math.ceil(share)}%`);
    if (withUsed) return fill(WITH_USED, device, amount(bytes), amount(used), amount(bytes - used), full, mountPoint);
    return fill(USUAL, device, amount(bytes), amount(bytes - used), full, space.inodes, inodes, mountPoint);
  };
  const mounted = fileSystemSpaces(context).filter(({ data }) => data?.mounted ?? true);
  const holding = (name: string): MountedSpace => {
    const path = `${files.resolve(name)}/`;
    const own = mounted.find(({ device, mountPoint }) => device === name || path === `${mountPoint}/`);
    if (!own && !files.find(name)) throw notFound(name);
    return own ?? mounted.findLast(({ mountPoint }) => path.startsWith(`${mountPoint}/`)) ?? mounted[0];
  };
  const ofType = ({ vfs }: MountedSpace): boolean =>
    [vfs, vfs === 'nfs' ? 'remote' : 'local'].includes(flags.value('T') ?? vfs);
  const shown = (flags.operands.length ? flags.operands.map(holding) : mounted).filter(ofType);
  const rest = !withUsed
    ? '      Free %Used    Iused %Iused'
    : flags.has('P')
      ? '      Used  Available Capacity'
      : '      Used       Free    %Used';
  return context.out(lines([`Filesystem ${right(title, 14)} ${rest} Mounted on`, ...shown.map(row)]));
}

export function lsfs(context: Context): Promise<void> {
  const flags = parseCall(context, 'aclv:', 'qu', 0, 100);
  const all = fileSystemSpaces(context);
  const named = flags.operands.map((name) => {
    const found = all.find(({ mountPoint, device }) => name === mountPoint || name === device);
    if (!found) throw new UserError(`0506-915 No record matching '${name}' was found in /etc/filesystems.`);
    return found;
  });
  const rows = (named.length ? named : all)
    .filter(({ vfs }) => vfs === (flags.value('v') ?? vfs))
    .map((space) => {
      const { mountPoint, vfs } = space;
      const [device, node = ''] = space.device.split(':').reverse();
      const size = node ? '' : space.bytes / 512;
      const options = space.data ? (context.m.spec.mountOptions?.[mountPoint] ?? []).join(',') || 'rw' : '';
      if (flags.has('c')) return [mountPoint, device, vfs, node, '', size, options, 'yes', 'no'].join(':');
      return fill(LISTED, device, node || '--', mountPoint, vfs, size || '--', options || '--', 'yes', 'no');
    });
  const heading = flags.has('c')
    ? '#MountPoint:Device:Vfs:Nodename:Type:Size:Options:AutoMount:Acct'
    : fill(LISTED, 'Name', 'Nodename', 'Mount Pt', 'VFS', 'Size', 'Options', 'Auto', 'Accounting');
  return context.out(lines([heading, ...rows]));
}

export async function chfs(context: Context): Promise<void> {
  const flags = parseCall(context, 'a:d:', 'Amnptu', 1);
  const fileSystem = namedFileSystem(context, flags.operands[0]);
  const changes = [...flags.values('a').map(splitAssignment), ...flags.values('d').map((name) => [name, ''])];
  if (changes.length === 0) throw misuse(context, 'One of -a and -d is required.');
  const other = changes.find(([name]) => name !== 'options');
  if (other) throw notSimulated(`the attribute ${other[0]}`);
  const options = checkedOptions(fileSystem, (changes.at(-1)?.[1] ?? '').split(',').filter(Boolean));
  const { mountPoint } = fileSystem;
  await changeSpec(context, (spec) =>
    Object.assign(spec, { mountOptions: { ...spec.mountOptions, [mountPoint]: options } }),
  );
  context.shell.hint(`that applies from the next mount: umount ${mountPoint}; mount ${mountPoint}`);
}
