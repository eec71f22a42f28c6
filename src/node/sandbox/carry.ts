// Files are carried in and out here, on the
// inside, so that no link which a script makes can lead aixsim to a file of the host.
import {
  chmodSync,
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { causeOf } from '../../base/errors.ts';
import { MB } from '../../base/sizes.ts';
import type { FileChanges } from '../../link/protocol.ts';
import { DATA_FOLDERS, EDITABLE_FILES, EDITABLE_FOLDERS, isData, OWN } from './layout.ts';

const LARGEST_CARRIED = MB;
const TAKES_FILES = /^(tun\w+|(topas_)?nmon|sim|rmss|su)$/;

export function statusOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function filesIn(path: string): string[] {
  try {
    return readdirSync(path, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? filesIn(`${path}/${entry.name}`) : entry.isFile() ? `${path}/${entry.name}` : [],
    );
  } catch {
    return [path];
  }
}

/** A stand-in is all zeros, as no text is. */
function startsWithZero(path: string): boolean {
  try {
    const [descriptor, first] = [openSync(path, 'r'), Buffer.of(1)];
    readSync(descriptor, first);
    closeSync(descriptor);
    return first[0] === 0;
  } catch {
    return true;
  }
}

/** The files at or below a path that may be the machine's large ones, with their sizes. */
export function largeFiles(name: string): [path: string, bytes: number][] {
  return (isData(resolve(name)) ? filesIn(resolve(name)) : []).flatMap((path): [string, number][] => {
    const status = statusOf(path);
    return status?.isFile() && (status.size > LARGEST_CARRIED || startsWithZero(path)) ? [[path, status.size]] : [];
  });
}

function carry(files: FileChanges, path: string): void {
  const status = statusOf(path);
  if (!status) files[path] = null;
  else if (status.isFile() && status.size <= LARGEST_CARRIED && largeFiles(path).length === 0)
    files[path] = readFileSync(path, 'utf8');
  carryFolders(files, path);
}

function carryFolders(files: FileChanges, path: string): void {
  let folder = statusOf(path)?.isDirectory() ? path : dirname(path);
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
  if (name === 'dd' || name === 'cp')
    for (const word of args) carryFolders(files, resolve(word.replace(/^[io]f=/, '')));
  return { ...files, ...Object.fromEntries(DATA_FOLDERS.flatMap(largeFiles)) };
}

export function writeContent(path: string, content: string | number, mode?: number): void {
  writeFileSync(path, typeof content === 'string' ? content : '', { mode });
  if (typeof content === 'number') truncateSync(path, content);
}

/** Returns whether all could be written. Each appears whole, since another command may be reading it. */
export function deliver(name: string, files: FileChanges): boolean {
  const failures = Object.entries(files).filter(([path, text]) => {
    try {
      if (text === null) rmSync(path, { force: true });
      else {
        mkdirSync(dirname(path), { recursive: true });
        // A draft in a data folder would be taken for a file of the machine.
        const draft = `${typeof text === 'number' ? `${OWN}/draft` : path}.${process.pid}`;
        writeContent(draft, text);
        const before = statusOf(path);
        if (before) chmodSync(draft, before.mode);
        renameSync(draft, path);
      }
      return false;
    } catch (error) {
      process.stderr.write(`${name}: cannot write ${path}: ${causeOf(error)}; see --write\n`);
      return true;
    }
  });
  return failures.length === 0;
}
