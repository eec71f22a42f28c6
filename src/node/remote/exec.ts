// Runs a host program with the shims first on its PATH.
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, join } from 'node:path';
import { causeOf, codeOf, UserError } from '../../base/errors.ts';
import type { Command } from '../../commands/command.ts';
import type { Partition } from '../../partition/partition.ts';
import { serve } from './server.ts';
import { writeShims } from './shims.ts';
import { SOCKET_VARIABLE, shortTemporaryFolder } from './sockets.ts';

/**
 * Waits for this process to end, even by SIGKILL, and then ends the program and whatever it started, found by the
 * variable that they all inherit. The shims go last: without them, a script's `reboot` would be the host's.
 */
const WATCHDOG = `
trap '' INT TERM HUP QUIT
read program; read ended
[ -z "$ended" ] && [ -n "$program" ] && kill -KILL "$program"
for round in 1 2 3; do
  if [ -d /proc/self ]; then left=$(grep -lszxF "$2" /proc/[0-9]*/environ | cut -d/ -f3)
  else left=$(ps -AEww -o pid= -o command= | awk -v mark="$2" '{ for (i = 2; i <= NF; i++) if ($i == mark && $2 != "/bin/sh" && $2 != "awk") print $1 }'); fi
  [ -n "$left" ] || break
  kill -KILL $left
done
rm -rf "$1"
`;

function startWatchdog(folder: string, marker: string) {
  const watchdog = spawn('/bin/sh', ['-c', WATCHDOG, 'aixsim-watchdog', folder, marker], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  const ended = new Promise((resolve) => watchdog.on('close', resolve).on('error', resolve));
  watchdog.stdin.on('error', () => {});
  return { stdin: watchdog.stdin, ended };
}

/** A shim that cannot be run would be passed over, and the next `reboot` on the PATH is the host's. */
export function checkRunnable(folder: string): void {
  writeFileSync(join(folder, 'probe'), '#!/bin/sh\n', { mode: 0o755 });
  const { error } = spawnSync(join(folder, 'probe'));
  if (error)
    throw new UserError(
      `programs in ${folder} cannot be run (${causeOf(error)}); set TMPDIR to a folder where they can`,
    );
}

export async function exec(
  partition: Partition,
  [program, ...args]: string[],
  extra: Record<string, Command[]>,
): Promise<number> {
  const folder = mkdtempSync(join(shortTemporaryFolder(), 'aixsim-'));
  const socket = join(folder, 'socket');
  const watchdog = startWatchdog(folder, `${SOCKET_VARIABLE}=${socket}`);
  const server = await serve(partition, socket, extra);
  try {
    writeShims(join(folder, 'bin'), [socket], true);
    checkRunnable(folder);
    const env = {
      ...process.env,
      [SOCKET_VARIABLE]: socket,
      PATH: join(folder, 'bin') + delimiter + (process.env.PATH ?? '/usr/bin:/bin'),
    };
    // Listening starts first, since the program may be seen running before spawn has returned.
    // A terminal sends Ctrl-C to the program itself; passing that on would deliver it twice.
    for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const) {
      process.on(name, () => (name === 'SIGINT' && process.stdin.isTTY) || child.kill(name));
    }
    const child = spawn(program, args, { stdio: 'inherit', env });
    watchdog.stdin.write(`${child.pid ?? ''}\n`);
    return await new Promise<number>((resolve, reject) => {
      child.on('error', (error) =>
        reject(new UserError(`cannot run ${program}: ${causeOf(error)}`, codeOf(error) === 'ENOENT' ? 127 : 126)),
      );
      child.on('exit', (status, signal) => resolve(status ?? 128 + (signal ? constants.signals[signal] : 0)));
    });
  } finally {
    watchdog.stdin.end('ended\n');
    await watchdog.ended;
    await server?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
