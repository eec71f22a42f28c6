// dd and cp: large files move through the cache, a page at a time.
import { UserError } from '../../base/errors.ts';
import { baseName, pathWithin } from '../../base/paths.ts';
import { formatSize } from '../../base/sizes.ts';
import { lines, splitAssignment } from '../../base/text.ts';
import { checkRoomForFile, ensureFile, fileSystemOf } from '../../machine/devices/file-systems.ts';
import type { DataFile } from '../../machine/memory/types.ts';
import { notFound } from '../../partition/files.ts';
import type { Partition } from '../../partition/partition.ts';
import type { Command, Context } from '../command.ts';
import { misuse, notSimulated, parseCall } from '../flags.ts';
import { runProcess } from '../run-process.ts';

/** Keeps a large file for the next boot, in place of `former`. */
export const recordFile = (partition: Partition, path: string, size: number, former = path): Promise<unknown> =>
  partition.commit(({ spec }) => {
    spec.files = [
      ...(spec.files ?? []).filter((file) => ![path, former].includes(file.path)),
      { path, size: formatSize(size) },
    ];
  });

/** Copies from a large file, or from /dev/zero without one, to a path or to /dev/null. */
export async function copyData(
  context: Context,
  source: DataFile | undefined,
  to: string,
  size: number,
): Promise<void> {
  const { files, m } = context;
  const target = files.resolve(to) === '/dev/null' ? undefined : files.writable(to);
  if (target !== undefined) {
    if (target === source?.path) throw new UserError(`${source.path} and ${to} are identical`);
    if (!fileSystemOf(m, target))
      throw new UserError(`${to}: There is not enough space in the file system; use /data, /jfs or /nfs.`);
    if (files.find(target)?.kind === 'folder') throw new UserError(`${to}: Is a directory`);
    // Checked first, so that a copy that cannot fit leaves the old file.
    checkRoomForFile(m, target, size);
    if (files.find(target)) await files.remove(target);
    ensureFile(m, target, size);
    await files.setStatus(target, { modified: context.partition.date().getTime() });
    await recordFile(context.partition, target, size);
  }
  if (size > 0 && (source || target)) await runProcess(context, { kind: 'copy', file: source?.path, target, size });
}

const MULTIPLIERS: Record<string, number> = { '': 1, b: 512, k: 1024, m: 1024 ** 2, g: 1024 ** 3 };

function parseAmount(text: string, name: string, least: number): number {
  const match = /^(\d{1,15})([bkmg]?)$/i.exec(text);
  const amount = match ? Number(match[1]) * MULTIPLIERS[match[2].toLowerCase()] : -1;
  if (amount < least) throw new UserError(`${name}=${text} is not a valid number`);
  return amount;
}

export const dd: Command = {
  name: 'dd',
  folder: '/usr/bin',
  synopsis: ['if=File of=File [bs=Size] [count=Blocks]'],
  summary: 'read or write a large file through the cache',
  manual:
    'if= is a large file or /dev/zero; of= is /dev/null or a path under /data, /jfs, /nfs or /cjfs. Example: dd if=/data/big of=/dev/null bs=1m &',
  async run(context) {
    const operands = new Map(context.args.map(splitAssignment));
    for (const [name, value] of operands) {
      if (value === undefined) throw misuse(context, `Expected Name=Value: ${name}`);
      if (!['if', 'of', 'bs', 'count'].includes(name)) throw notSimulated(`${name}=`);
    }
    const [from, to, count] = ['if', 'of', 'count'].map((name) => operands.get(name));
    if (!from || !to) throw notSimulated('dd without both if= and of=');
    const entry = context.files.find(from);
    if (!entry) throw notFound(from);
    const source = entry.kind === 'data' ? entry.file : undefined;
    if (!source && context.files.resolve(from) !== '/dev/zero')
      throw notSimulated('dd on anything but large files and /dev/zero');
    const block = parseAmount(operands.get('bs') ?? '512', 'bs', 1);
    const asked = count === undefined ? Number.POSITIVE_INFINITY : block * parseAmount(count, 'count', 0);
    const size = Math.min(asked, source?.bytes ?? asked);
    if (!Number.isFinite(size)) throw new UserError('/dev/zero never ends; give count=');
    await copyData(context, source, to, size);
    const records = `${Math.floor(size / block)}+${size % block ? 1 : 0} records`;
    await context.err(lines([`${records} in`, `${records} out`]));
  },
};

export const cp: Command = {
  name: 'cp',
  folder: '/usr/bin',
  synopsis: ['[-f] [-p] Source... Target'],
  summary: 'copy files',
  async run(context) {
    const { files } = context;
    const flags = parseCall(context, 'fp', 'dEehHiILPrRSU', 2, 2000);
    const sources = flags.operands;
    const target = sources.pop() ?? '';
    const intoFolder = files.find(target)?.kind === 'folder';
    if (sources.length > 1 && !intoFolder) throw new UserError(`${target} is not a directory`);
    for (const source of sources) {
      const to = intoFolder ? pathWithin(target, baseName(source)) : target;
      const entry = files.find(source);
      const isNew = !files.find(to);
      if (entry?.kind === 'data') await copyData(context, entry.file, to, entry.file.bytes);
      else if (entry && files.resolve(source) === files.resolve(to))
        throw new UserError(`${source} and ${to} are identical`);
      else await files.write(to, files.read(source));
      const status = files.status(source);
      if (flags.has('p')) await files.setStatus(to, status);
      else if (isNew && status.mode !== files.status(to).mode) await files.setStatus(to, { mode: status.mode & 0o755 });
    }
  },
};
