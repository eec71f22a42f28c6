// Files are carried in and out here, on the
// inside, so that no link which a script makes can lead aixsim to a file of the host.
import { chmodSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { causeOf } from '../../base/errors.ts';
import { MB } from '../../base/sizes.ts';
import type { FileChanges } from '../../link/protocol.ts';
import { EDITABLE_FILES, EDITABLE_FOLDERS } from './layout.ts';

const LARGEST_CARRIED = MB;
const TAKES_FILES = /^(tun\w+|(topas_)?nmon|sim|rmss|su)$/;

function statusOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function carry(files: FileChanges, path: string): void {
  const status = statusOf(path);
  if (!status) files[path] = null;
  else if (status.isFile() && status.size <= LARGEST_CARRIED) files[path] = readFileSync(path, 'utf8');
  let folder = status?.isDirectory() ? path : dirname(path);
  for (; folder !== '/' && statusOf(folder); folder = dirname(folder)) files[`${folder}/`] = '';
}

export function filesFor([name, ...args]: string[]): FileChanges {
  const files: FileChanges = {};
  const inFolders = EDITABLE_FOLDERS.flatMap((folder) =>
    statusOf(folder) ? readdirSync(folder).map((file) => `${folder}/${file}`) : [],
  );
  const named = TAKES_FILES.test(name) ? args.map((word) => word.replace(/^-[a-zA-Z]+(?=\.{0,2}\/)/, '')) : [];
  const paths = named.filter((word) => /^[^\s=]{1,900}$/.test(word) && (word.includes('/') || statusOf(word)));
  for (const path of [...EDITABLE_FILES, ...inFolders, '.', ...paths]) carry(files, resolve(path));
  return files;
}

/** Returns whether all could be written. Each appears whole, since another command may be reading it. */
export function deliver(name: string, files: FileChanges): boolean {
  const failures = Object.entries(files).filter(([path, text]) => {
    try {
      if (text === null) rmSync(path, { force: true });
      else {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(`${path}.${process.pid}`, text);
        const before = statusOf(path);
        if (before) chmodSync(`${path}.${process.pid}`, before.mode);
        renameSync(`${path}.${process.pid}`, path);
      }
      return false;
    } catch (error) {
      process.stderr.write(`${name}: cannot write ${path}: ${causeOf(error)}; see --write\n`);
      return true;
    }
  });
  return failures.length === 0;
}
