import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Packaged } from '../base/host.ts';

/** A path within the package, whether this code runs from src/ or from dist/. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...parts);
}

export const packagedFiles: Packaged = {
  list: (folder) => readdirSync(packagePath(folder)).sort(),
  read: (path) => readFileSync(packagePath(path), 'utf8'),
};
