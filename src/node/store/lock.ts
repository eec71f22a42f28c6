// One writer at a time. The lock makes writers take turns, but it is taken over from a holder that has stalled, and
// that one may still wake up. So a writer also has a claim: a folder from which it renames its work into place. Each
// writer removes the others' claims before it reads, so the rename of one that was overtaken fails, and it starts again.

import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { causeOf, codeOf, UserError } from '../../base/errors.ts';
import { whenNotBusy } from '../windows.ts';

/** A lock whose holder was killed, or has stalled, is taken over after this long. */
const STALE_LOCK_MS = 5000;
const PATIENCE_MS = 30_000;
const MOST_RESTARTS = 5;

export interface Claim {
  folder: string;
  /** Throws if another writer has taken over. Making the folder again does not hide that. */
  check(): void;
}

class Overtaken extends Error {}

function claimed<R>(path: string, action: (claim: Claim) => R): R {
  const prefix = `${basename(path)}.saving-`;
  const folder = mkdtempSync(join(dirname(path), prefix));
  const marker = join(folder, 'claim');
  const check = (): void => {
    if (!existsSync(marker)) throw new Overtaken();
  };
  try {
    writeFileSync(marker, '');
    const others = readdirSync(dirname(path)).filter((name) => name.startsWith(prefix) && name !== basename(folder));
    for (const name of others) rmSync(join(dirname(path), name), { recursive: true, force: true });
    return action({ folder, check });
  } catch (error) {
    if (codeOf(error) === 'ENOTEMPTY') throw new Overtaken();
    if (codeOf(error) === 'ENOENT') check();
    throw error;
  } finally {
    whenNotBusy(() => rmSync(folder, { recursive: true, force: true }));
  }
}

async function takeLock(path: string): Promise<() => void> {
  const { default: lockfile } = await import('proper-lockfile');
  for (const deadline = Date.now() + PATIENCE_MS; ; await new Promise((wake) => setTimeout(wake, 20))) {
    try {
      return lockfile.lockSync(path, { realpath: false, stale: STALE_LOCK_MS });
    } catch (error) {
      if (codeOf(error) !== 'ELOCKED' || Date.now() > deadline) throw error;
    }
  }
}

/** `action` may run more than once, and must change `path` only by a rename from or into its claim's folder. */
export async function exclusively<R>(path: string, action: (claim: Claim) => R): Promise<R> {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    for (let restarts = 0; restarts <= MOST_RESTARTS; restarts++) {
      const unlock = await takeLock(path);
      try {
        return claimed(path, action);
      } catch (error) {
        if (!(error instanceof Overtaken)) throw error;
      } finally {
        unlock();
      }
    }
  } catch (error) {
    throw codeOf(error) ? new UserError(`cannot save ${path}: ${causeOf(error)}`) : error;
  }
  throw new UserError(`cannot save ${path}: other writers keep taking its lock over`);
}
