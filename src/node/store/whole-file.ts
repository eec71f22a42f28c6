// Replacing a host file, so that it is either the old one or the whole new one.

import { closeSync, fsyncSync, openSync, realpathSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { whenNotBusy } from '../windows.ts';

/** A symbolic link stays a link: the file behind it is the one to replace. */
export function behindLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

function sync(path: string, mode: string): void {
  const descriptor = openSync(path, mode);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Moves a finished draft into place, with both it and its new name on disk. */
export function publish(draft: string, path: string): void {
  sync(draft, 'r+');
  whenNotBusy(() => renameSync(draft, path));
  try {
    sync(dirname(path), 'r');
  } catch {
    // Windows and some network file systems cannot sync a folder. The rename has happened all the same.
  }
}
