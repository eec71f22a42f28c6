// What an AIX command runs inside the sandbox: shim.cjs COMMAND [ARGUMENT…]. Files are carried in and out here, on the
// inside, so that no link which a script makes can lead aixsim to a file of the host.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { causeOf } from '../../base/errors.ts';
import { MB } from '../../base/sizes.ts';
import type { FileChanges } from '../../link/protocol.ts';
import { call } from '../remote/call.ts';
import { EDITABLE_FILES, EDITABLE_FOLDERS, SOCKET } from './layout.ts';

const LARGEST_CARRIED = MB;
const TAKES_FILES = /^(tun\w+|(topas_)?nmon|sim|rmss|su)$/;
const INHERITED = ['LDR_CNTRL', 'PSALLOC', 'EXTSHM', 'MALLOCOPTIONS', 'MEMORY_AFFINITY', 'TZ'];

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

function filesFor([name, ...args]: string[]): FileChanges {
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
function deliver(name: string, files: FileChanges): boolean {
  const failures = Object.entries(files).filter(([path, text]) => {
    try {
      if (text === null) rmSync(path, { force: true });
      else {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(`${path}.${process.pid}`, text);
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

/** Only a program's start needs the shell's variables, and the limits that its ulimit has been given. */
function inherited(words: string[]): string[] {
  const variables = INHERITED.flatMap((name) =>
    process.env[name] === undefined ? [] : `${name}=${process.env[name]}`,
  );
  const { AIXSIM_ULIMIT: limits = '' } = process.env;
  if (words[0] === 'ulimit' || (words[0] === 'sim' && limits))
    return ['env', ...variables, 'ksh', '-c', `${limits}"$@"`, 'ksh', ...words];
  return variables.length > 0 && /^(sim|date|su)$/.test(words[0]) ? ['env', ...variables, ...words] : words;
}

const words = process.argv.slice(2);
let isDelivered = true;
const request = { type: 'words', words: inherited(words), folder: process.cwd(), files: filesFor(words) } as const;
void call(SOCKET, request, words[0], 'the simulated machine has stopped', (files) => {
  isDelivered = deliver(words[0], files);
}).then((status) => process.exit(status || Number(!isDelivered)));
