import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path within the package, whether this code runs from src/ or from dist/. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...parts);
}

/** The data files in a folder of profiles/, by name. */
export function builtIn(folder: 'machines' | 'examples' | 'drills'): Map<string, string> {
  const path = packagePath('profiles', folder);
  const files = readdirSync(path).sort();
  return new Map(files.map((file) => [parse(file).name.replace(/^\d+-/, ''), join(path, file)]));
}
