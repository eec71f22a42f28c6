// The store's JSON files: versioned, read without a lock, and changed under one with an atomic write.

import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type Conf from 'conf';
import envPaths from 'env-paths';
import type { ZodMiniType } from 'zod/mini';
import { decodeText } from '../base/encoding.ts';
import { causeOf, codeOf, UserError } from '../base/errors.ts';
import { exclusively } from '../node/store/lock.ts';
import { behindLinks, publish } from '../node/store/whole-file.ts';

const STORE_VERSION = 1;

export function storePath(...parts: string[]): string {
  return join(resolve(process.env.AIXSIM_HOME || envPaths('aixsim', { suffix: '' }).config), ...parts);
}

export function keepAside(path: string, reason: string): UserError {
  let aside = `${path}.damaged`;
  for (let number = 2; existsSync(aside); number++) aside = `${path}.damaged-${number}`;
  try {
    renameSync(path, aside);
  } catch (error) {
    return new UserError(`${path} is damaged (${reason}), and cannot be moved aside: ${causeOf(error)}`);
  }
  return new UserError(`${path} is damaged (${reason}). It is kept as ${aside}; run again to start afresh`);
}

export function readDocument<T>(path: string, schema: ZodMiniType<T>): T | undefined {
  let content: unknown;
  try {
    content = JSON.parse(decodeText(readFileSync(path)));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    if (error instanceof SyntaxError) throw keepAside(path, 'it is not JSON');
    throw new UserError(`cannot read ${path}: ${causeOf(error)}`);
  }
  const version = typeof content === 'object' && content && 'version' in content ? content.version : undefined;
  if (typeof version === 'number' && version > STORE_VERSION) {
    throw new UserError(`${path} was written by a newer aixsim (format ${version}); upgrade to open it`);
  }
  if (version !== STORE_VERSION) throw keepAside(path, 'it has no format version');
  const result = schema.safeParse(content);
  if (!result.success) throw keepAside(path, `its field ${result.error.issues[0].path.join('.')} is wrong`);
  return result.data;
}

/** conf ignores a short write, and is not atomic under Snap. So it writes a draft, which is then read back. */
function writeDraft(Store: typeof Conf, folder: string, content: Record<string, unknown>): string {
  const text = JSON.stringify(content, undefined, '\t');
  const draft = new Store({ cwd: folder, configFileMode: 0o600, serialize: () => text });
  draft.store = content;
  if (readFileSync(draft.path, 'utf8') !== text) throw Object.assign(new Error('a short write'), { code: 'ENOSPC' });
  return draft.path;
}

/** Reads, changes and writes a document as one step. `change` may run again; nothing is written if it throws. */
export async function updateDocument<T extends object>(
  path: string,
  schema: ZodMiniType<T>,
  change: (stored: T | undefined) => T,
): Promise<T> {
  const { default: Store } = await import('conf');
  const file = behindLinks(path);
  return exclusively(file, (claim) => {
    const value = change(readDocument(path, schema));
    const draft = writeDraft(Store, claim.folder, { version: STORE_VERSION, ...value });
    claim.check();
    publish(draft, file);
    return value;
  });
}

export const deleteDocument = (path: string): Promise<void> =>
  exclusively(path, (claim) => renameSync(path, join(claim.folder, 'deleted')));
