import type { Host } from '../base/host.ts';
import { stemOf } from '../base/paths.ts';

/** The paths of the data files in a folder of profiles/, by name. A number before a name only sets their order. */
export function builtIn(
  { packaged }: Host,
  folder: 'machines' | 'examples' | 'drills' | 'applications',
): Map<string, string> {
  const order = (file: string): number => Number.parseInt(file, 10) || 0;
  const files = packaged.list(`profiles/${folder}`).toSorted((a, b) => order(a) - order(b));
  return new Map(files.map((file) => [stemOf(file).replace(/^\d+-/, ''), `profiles/${folder}/${file}`]));
}
