// The store's JSON files: read without a lock, and changed under one with an atomic write.

import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type Conf from 'conf';
import envPaths from 'env-paths';
import { decodeText } from '../../base/encoding.ts';
import { causeOf, codeOf, UserError } from '../../base/errors.ts';
import type { Documents } from '../../base/host.ts';
import { isDeviceName, whenNotBusy } from '../windows.ts';
import { exclusively } from './lock.ts';
import { behindLinks, publish } from './whole-file.ts';

export function storePath(...parts: string[]): string {
  return join(resolve(process.env.AIXSIM_HOME || envPaths('aixsim', { suffix: '' }).config), ...parts);
}

const locate = (name: string): string => storePath(`${name}.json`);

/** On the usual disks of Windows and macOS, saving PROD would replace prod. */
function checkCase(path: string): void {
  const [wanted, names] = [basename(path), readdirSync(dirname(path))];
  const other = !names.includes(wanted) && names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  if (other) throw new Error(`this disk takes it for ${other}, which differs only by case`);
}

function read(name: string): string | undefined {
  const path = locate(name);
  try {
    if (isDeviceName(basename(path))) throw new Error('Windows keeps that name for a device');
    const text = decodeText(readFileSync(path));
    checkCase(path);
    return text;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw new UserError(`cannot read ${path}: ${causeOf(error)}`);
  }
}

function list(folder: string): string[] {
  const files = existsSync(storePath(folder)) ? readdirSync(storePath(folder)) : [];
  return files.flatMap((file) => (file.endsWith('.json') ? file.slice(0, -'.json'.length) : [])).sort();
}

/** conf ignores a short write, and is not atomic under Snap. So it writes a draft, which is then read back. */
function writeDraft(Store: typeof Conf, folder: string, text: string): string {
  const draft = new Store({ cwd: folder, configFileMode: 0o600, serialize: () => text });
  draft.store = {};
  if (readFileSync(draft.path, 'utf8') !== text) throw Object.assign(new Error('a short write'), { code: 'ENOSPC' });
  return draft.path;
}

async function update(name: string, change: (stored: string | undefined) => string): Promise<void> {
  const { default: Store } = await import('conf');
  const file = behindLinks(locate(name));
  await exclusively(file, (claim) => {
    const draft = writeDraft(Store, claim.folder, change(read(name)));
    claim.check();
    publish(draft, file);
  });
}

function keepAside(name: string): string {
  let aside = `${locate(name)}.damaged`;
  for (let number = 2; existsSync(aside); number++) aside = `${locate(name)}.damaged-${number}`;
  renameSync(locate(name), aside);
  return aside;
}

const remove = (name: string): Promise<void> =>
  exclusively(locate(name), (claim) => whenNotBusy(() => renameSync(locate(name), join(claim.folder, 'deleted'))));

export const storedDocuments: Documents = { locate, read, list, update, remove, keepAside };
