// Paths with slashes, as the simulated machine has them.

const partsOf = (path: string): string[] => path.split('/').filter(Boolean);

/** The absolute path that `path` names from within `folder`. */
export function resolvePath(folder: string, path: string): string {
  const parts = path.startsWith('/') ? [] : partsOf(folder);
  for (const part of partsOf(path)) {
    if (part === '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return `/${parts.join('/')}`;
}

export const baseName = (path: string): string => partsOf(path).at(-1) ?? path.slice(0, 1);

export function folderName(path: string): string {
  const folder = path.slice(0, path.lastIndexOf(baseName(path)));
  let end = folder.length;
  while (folder[end - 1] === '/') end--;
  return folder.slice(0, end) || (path.startsWith('/') ? '/' : '.');
}

export const pathWithin = (folder: string, name: string): string =>
  folder.endsWith('/') ? folder + name : `${folder}/${name}`;

/** The name of a host's file, without its folders or its ending. */
export const stemOf = (path: string): string => baseName(path.replaceAll('\\', '/')).replace(/(?<=.)\.[^.]*$/, '');
