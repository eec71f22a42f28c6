// Where things are inside the sandbox.

/** Holds what is aixsim's own. */
export const OWN = '/.aixsim';
export const SOCKET = `${OWN}/run/socket`;
/** The machine's time, in seconds since 1970. */
export const CLOCK = `${OWN}/run/clock`;
/** How far the machine's time has been ahead of the host's. It is empty while they agree. */
export const DRIFT = `${OWN}/run/drift`;
/** The sandbox's own processes. /proc has only `self`, so that no script finds the host's memory there. */
export const PROC = `${OWN}/proc`;
/** The host's /usr/bin, at the same depth, so that an interpreter finds its libraries. */
export const HOST_BIN = '/usr/.bin';
/** The host's tools under their own names, for the scripts that stand in front of them. */
export const PLAIN = `${OWN}/bin`;

/** Runs a command through the shim. */
export const SHIM = `${OWN}/bin/shim`;

/** Ends a script in the host's tool. Found by PATH, it has its bare name in its messages. */
export const become = (name: string): string => `PATH=${PLAIN} exec ${name}`;

/** The machine's files that a script may edit. */
export const EDITABLE_FOLDERS = ['/etc/tunables', '/etc/security'];
export const EDITABLE_FILES = ['/etc/passwd', '/etc/group', '/etc/swapspaces', '/etc/environment'];

/** The machine's data file systems, where each of its large files has an empty stand-in of the same size. */
export const DATA_FOLDERS = ['/data', '/jfs', '/nfs', '/cjfs'];

export const isEditable = (path: string): boolean =>
  EDITABLE_FILES.includes(path) || EDITABLE_FOLDERS.some((folder) => path.startsWith(`${folder}/`));

export const isWithin = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);

export const isData = (path: string): boolean => DATA_FOLDERS.some((folder) => isWithin(path, folder));
