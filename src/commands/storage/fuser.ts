// fuser: who has a large file open. As on AIX, only the process IDs go to standard output.
import { right } from '../../base/text.ts';
import { fileSystemOf, filesOn } from '../../machine/devices/file-systems.ts';
import type { DataFile } from '../../machine/memory/types.ts';
import { notFound } from '../../partition/files.ts';
import { ownerOf } from '../../partition/users.ts';
import type { Context } from '../command.ts';
import { exclusive, notSimulated, parseCall } from '../flags.ts';

function filesNamed({ files, m }: Context, name: string, wholeFileSystem: boolean): DataFile[] {
  const device = m.fileSystems.find((one) => one.device === name);
  if (device) return filesOn(m, device);
  const entry = files.find(name);
  if (!entry) throw notFound(name);
  const fileSystem = fileSystemOf(m, files.resolve(name));
  if (!fileSystem) throw notSimulated('the use of files in rootvg');
  return wholeFileSystem ? filesOn(m, fileSystem) : entry.kind === 'data' ? [entry.file] : [];
}

export async function fuser(context: Context): Promise<void> {
  const flags = parseCall(context, 'cfux', 'CdkKV', 1, 2000);
  exclusive(context, flags, 'c', 'f');
  for (const name of flags.operands) {
    const open = new Set(filesNamed(context, name, flags.has('c')).map((file) => file.segment));
    await context.err(`${name}: `);
    for (const process of context.m.processes.filter(({ segments }) => segments.some((one) => open.has(one)))) {
      await context.out(` ${right(process.pid, 8)}`);
      if (flags.has('u')) await context.err(`(${ownerOf(process)})`);
    }
    await context.err('\n');
  }
}
