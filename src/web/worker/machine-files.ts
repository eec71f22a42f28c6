// The machine's text files, as the page adds and lists them.

import { UserError } from '../../base/errors.ts';
import { baseName, pathWithin } from '../../base/paths.ts';
import { type Copy, copyIn, textOf } from '../../partition/copy-in.ts';
import { Files, LARGEST_TEXT_FILE } from '../../partition/files.ts';
import type { Partition } from '../../partition/partition.ts';

/** Resolves to where they went. If one cannot be read, none is copied. */
export async function copyDropped(partition: Partition, dropped: [name: string, content: Blob][]): Promise<string[]> {
  const copies: Copy[] = [];
  for (const [name, content] of dropped) {
    const start = content.slice(0, LARGEST_TEXT_FILE + 1);
    const bytes = await start
      .arrayBuffer()
      .catch(() => Promise.reject(new UserError(`${name} cannot be read: it may be a folder`)));
    const text = textOf(name, new Uint8Array(bytes));
    if (text === undefined) throw new UserError(`${name} is not text`);
    copies.push({ path: `/tmp/${baseName(name)}`, text });
  }
  await copyIn(partition, copies);
  return copies.map(({ path }) => path);
}

/** The newest first. */
export function textFilesOf(partition: Partition): string[] {
  const files = new Files(partition, '/', 'root');
  const below = (path: string): string[] => {
    const kind = files.find(path)?.kind;
    if (kind === 'folder') return files.list(path).flatMap((name) => below(pathWithin(path, name)));
    return kind === 'text' ? [path] : [];
  };
  return below('/').sort((a, b) => files.status(b).modified - files.status(a).modified);
}
