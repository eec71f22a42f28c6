// File name generation.
import type { Files } from '../partition/files.ts';
import { type Environment, filesOf, pace } from './environment.ts';
import { LimitError } from './errors.ts';
import { isPattern, matcher, unescapePattern } from './patterns.ts';

/** Names looked at for one pattern. Going up and down with /../ multiplies them. */
const MOST_LOOKED_AT = 50_000;

function lister(files: Files): (folder: string) => string[] {
  const listings = new Map<string, string[]>();
  return (folder) => {
    const path = files.resolve(folder);
    if (!listings.has(path)) listings.set(path, files.list(path));
    return listings.get(path) ?? [];
  };
}

export async function glob(env: Environment, pattern: string): Promise<string[]> {
  const files = filesOf(env);
  const list = lister(files);
  const parts = pattern.split('/');
  let lookedAt = 0;
  let paths = [''];
  for (const [index, part] of parts.entries()) {
    const slash = index < parts.length - 1 ? '/' : '';
    const matches = matcher(part);
    const found: string[] = [];
    for (const path of paths) {
      const names = isPattern(part) ? list(path || '.') : undefined;
      const work = 1 + (names?.length ?? 0);
      lookedAt += work;
      if (lookedAt > MOST_LOOKED_AT)
        throw new LimitError(`a pattern may look at no more than ${MOST_LOOKED_AT} file names`);
      await pace(env, (work * part.length) / 64);
      const wanted = (name: string): boolean => (!name.startsWith('.') || /^\\?\./.test(part)) && matches(name);
      for (const name of names?.filter(wanted) ?? [unescapePattern(part)]) found.push(path + name + slash);
    }
    paths = found.filter((path) => files.find(path));
  }
  return paths.sort();
}
