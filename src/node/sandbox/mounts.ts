// What of the host the sandbox shows, as bubblewrap's arguments.
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DATA_FOLDERS, HOST_BIN, isWithin } from './layout.ts';
import { HOST_BINS } from './tree.ts';

/** The sandbox has its own of these. The host's hold its sockets, its devices and what describes it. */
const REPLACED = [
  '/bin',
  '/dev',
  '/etc',
  '/proc',
  '/run',
  '/sbin',
  '/sys',
  '/tmp',
  '/var',
  '/usr/bin',
  '/usr/sbin',
  ...DATA_FOLDERS,
];
/** Scripts keep their logs and settings in these. What the host has there is read-only, and what is new is private. */
const OPEN = ['/home', '/opt', '/opt/freeware', '/opt/freeware/bin', '/root', '/usr/local', '/usr/local/bin'];
const MOST_IN_OPEN = 300;
/** What the host's interpreters need of its /etc. */
const FROM_ETC = /^(ld\.so\..*|alternatives|localtime|perl|python.*|ansible|terminfo|locale.*|magic.*)$/;

export const isReplaced = (path: string): boolean => REPLACED.some((folder) => isWithin(path, folder));
/** A folder that cannot be shown at its own path, since the sandbox's own is there or below it. */
export const isTaken = (path: string): boolean =>
  [...REPLACED, '/var/tmp'].some((folder) => isWithin(folder, path)) ||
  ['/dev', '/proc', '/sys', '/etc', '/run'].some((folder) => isWithin(path, folder));

function shown(path: string): string[] {
  const status = (OPEN.includes(path) ? statSync : lstatSync)(path, { throwIfNoEntry: false });
  if (status?.isSymbolicLink() && !path.startsWith('/etc/')) return ['--symlink', readlinkSync(path), path];
  const within = status?.isDirectory() && OPEN.includes(path) ? readable(path) : undefined;
  if (within && within.length <= MOST_IN_OPEN) return ['--dir', path, ...within.flatMap(shown)];
  const isKept = status?.isFile() && OPEN.includes(dirname(path));
  return status?.isDirectory() || isKept || path.startsWith('/etc/') ? ['--ro-bind-try', path, path] : [];
}

const entries = (folder: string): string[] => readdirSync(folder).map((name) => join(folder, name));

function readable(folder: string): string[] {
  try {
    return entries(folder);
  } catch {
    return [];
  }
}

export function hostMounts(): string[] {
  const folders = [...entries('/').filter((path) => path !== '/usr'), ...entries('/usr')].filter(
    (path) => !isReplaced(path),
  );
  const bins = HOST_BINS.flatMap((path, index) =>
    lstatSync(path, { throwIfNoEntry: false })?.isDirectory() ? ['--ro-bind', path, `${HOST_BIN}${index || ''}`] : [],
  );
  return [
    ...folders.flatMap(shown),
    ...entries('/etc')
      .filter((path) => FROM_ETC.test(path.slice(5)))
      .flatMap(shown),
    ...bins,
  ];
}

/** A read-only mount does not stop a program from connecting to a socket, so each that the host listens on is covered. */
export function coveredSockets(placeOf: (path: string) => string | undefined): string[] {
  const table = existsSync('/proc/net/unix') ? readFileSync('/proc/net/unix', 'utf8') : '';
  const paths = new Set([...table.matchAll(/^\S+(?: +\S+){6} ([^@\n].*)$/gm)].map(([, path]) => path));
  return [...paths].flatMap((path) => {
    try {
      const place = statSync(path).isSocket() ? placeOf(path) : undefined;
      return place ? ['--ro-bind', '/dev/null', place] : [];
    } catch {
      // It has gone, or lies where this user cannot look.
      return [];
    }
  });
}
