// Files from outside the machine, put into its /tmp.
import { decodeText } from '../base/encoding.ts';
import { causeOf, UserError } from '../base/errors.ts';
import type { HostFiles } from '../base/host.ts';
import { baseName, folderName } from '../base/paths.ts';
import { formatSize } from '../base/sizes.ts';
import { ALL_TEXT_FILES, Files, LARGEST_TEXT_FILE, MOST_FILES } from './files.ts';
import type { Partition } from './partition.ts';

export interface Copy {
  /** Where it goes on the machine. */
  path: string;
  text: string;
  mode?: number;
  /** Its full path on the host. */
  origin?: string;
}

/** Undefined for a file that is not text. */
export function textOf(name: string, bytes: Uint8Array): string | undefined {
  const text = decodeText(bytes);
  if (text.includes('\0')) return undefined;
  if (bytes.length > LARGEST_TEXT_FILE)
    throw new UserError(`${name} is larger than the limit of ${formatSize(LARGEST_TEXT_FILE)}`);
  return text;
}

const slashed = (path: string): string => path.replaceAll('\\', '/');

function readCopy(files: HostFiles, name: string, path: string): Copy | undefined {
  try {
    const text = textOf(name, files.start(name, LARGEST_TEXT_FILE + 1));
    return text === undefined ? undefined : { path, text, mode: files.mode?.(name), origin: files.find(name) };
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`cannot read ${name}: ${causeOf(error)}`);
  }
}

/** Reads what --copy names. A folder's files that are not text are left out, and `warn` is told. */
export function readCopies(files: HostFiles, names: string[], warn: (text: string) => void): Copy[] {
  const copies = new Map<string, Copy>();
  let length = 0;
  const add = (copy: Copy): void => {
    const earlier = copies.get(copy.path);
    if (earlier && earlier.origin !== copy.origin)
      throw new UserError(`${earlier.origin} and ${copy.origin} would both be ${copy.path}`);
    length += earlier ? 0 : copy.text.length;
    if (length > ALL_TEXT_FILES) throw new UserError(`the limit for --copy is ${formatSize(ALL_TEXT_FILES)} in all`);
    copies.set(copy.path, copy);
  };
  for (const name of names) {
    const top = files.find(name) ?? name;
    const target = `/tmp/${baseName(slashed(top))}`;
    const inside = files.within(top, MOST_FILES);
    if (inside?.length === MOST_FILES) throw new UserError(`${name} is past the limit of ${MOST_FILES} files`);
    if (inside) add({ path: `${target}/`, text: '', origin: top });
    for (const file of inside ?? [name]) {
      const copy = readCopy(files, file, inside ? target + slashed(file.slice(top.length)) : target);
      if (copy) add(copy);
      else if (inside) warn(`${file} is not text, and was not copied`);
      else throw new UserError(`${name} is not text; --copy takes text files, and folders of them`);
    }
  }
  return [...copies.values()];
}

/** A path that ends in / is a folder. Where no mode is known, a script that names its interpreter can be run. */
export async function copyIn(partition: Partition, copies: Copy[]): Promise<void> {
  const files = new Files(partition, '/', 'root');
  for (const { path, text, mode = text.startsWith('#!') ? 0o755 : undefined } of copies) {
    await files.makeFolders(path.endsWith('/') ? files.resolve(path) : folderName(path));
    if (path.endsWith('/')) continue;
    await files.write(path, text);
    await files.setStatus(path, { mode });
  }
}

const MISSING = /([^\s:]+): +(?:No such file|not found|cannot open)/g;
/** The host has these too, but its files there are not what a script for AIX wants. */
const SYSTEM_PATH = /^\/(s?bin|dev|etc|lib|proc|sys|usr|var(?!\/(tmp|folders)\/))(\/|$)/;

/** Advice, if an error message is about a path that the host has. */
export function copyHint(files: HostFiles, message: string): string | undefined {
  const paths = [...message.slice(0, 2000).matchAll(MISSING)].map(([, path]) => path);
  const path = paths.find((one) => !SYSTEM_PATH.test(one) && files.find(one));
  return path && `${path} is on this computer, not on the machine; aixsim --copy ${path} puts it into /tmp there`;
}
