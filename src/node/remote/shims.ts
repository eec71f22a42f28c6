// The command files that stand in for AIX's commands on the host.
import { chmodSync, lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, UserError } from '../../base/errors.ts';
import { shellQuote } from '../../base/text.ts';
import { MACHINE_COMMANDS } from '../../commands/machine-commands.ts';
import { packagePath } from '../package-files.ts';
import { SOCKET_VARIABLE } from './sockets.ts';

const SIGNATURE = '#!/bin/sh\n# Written by aixsim.\n';

/** Hosts have these too, and scripts and their interpreters rely on the host's. `profile` belongs to the shell. */
const HOST_TOOLS = [
  'cp',
  'date',
  'dd',
  'df',
  'getconf',
  'hostname',
  'id',
  'mount',
  'profile',
  'ps',
  'sync',
  'umount',
  'uname',
  'who',
  'whoami',
];

export const SHIM_NAMES = Object.values(MACHINE_COMMANDS)
  .flat()
  .flatMap((command) => [command.name, ...(command.aliases ?? [])])
  .filter((name) => !HOST_TOOLS.includes(name));

function isForeign(path: string): boolean {
  const status = lstatSync(path, { throwIfNoEntry: false });
  return (
    status !== undefined && !(status.isFile() && status.size < 8192 && readFileSync(path, 'utf8').startsWith(SIGNATURE))
  );
}

/** Writes files that call the first of the sockets to exist. Returns the names that it left alone because something else is there. */
export function writeShims(folder: string, sockets: string[], withAixsim = false): string[] {
  const run = (file: string): string => `exec ${shellQuote(process.execPath)} ${shellQuote(packagePath('dist', file))}`;
  const choice = `for socket in ${sockets.map(shellQuote).join(' ')}; do [ -S "$socket" ] && break; done\n`;
  const scripts = SHIM_NAMES.map((name) => [
    name,
    `${choice}${run('shim.cjs')} "\${${SOCKET_VARIABLE}:-$socket}" ${name} "$@"`,
  ]);
  if (withAixsim) scripts.push(['aixsim', `${run('aixsim.js')} "$@"`]);
  try {
    mkdirSync(folder, { recursive: true });
    const foreign = scripts.flatMap(([name]) => (isForeign(join(folder, name)) ? name : []));
    for (const [name, script] of scripts.filter(([name]) => !foreign.includes(name))) {
      writeFileSync(join(folder, name), `${SIGNATURE}${script}\n`);
      chmodSync(join(folder, name), 0o755);
    }
    return foreign;
  } catch (error) {
    throw new UserError(`cannot write to ${folder}: ${causeOf(error)}`);
  }
}
