// The interactive shell, on a machine in this process or on one that is already running.

import { messageOf } from '../src/base/errors.ts';
import { lines, printable, wrap } from '../src/base/text.ts';
import { lostAtBoot } from '../src/commands/system/restart.ts';
import { extraCommands } from '../src/link/extra-commands.ts';
import { greetingOf } from '../src/link/greeting.ts';
import { localLink, type OpenLink } from '../src/link/link.ts';
import { nodeHost } from '../src/node/host.ts';
import { type Server, serve } from '../src/node/remote/server.ts';
import { profileSocket } from '../src/node/remote/sockets.ts';
import { openTty } from '../src/node/tty.ts';
import { isWindows } from '../src/node/windows.ts';
import type { Partition } from '../src/partition/partition.ts';
import { openHistory } from '../src/store/history.ts';
import { hostSignal, print, warn } from './process.ts';
import type { ShellRequest } from './shell-request.ts';

export async function runScreen(
  openLink: OpenLink,
  greeting: string[],
  keepsHistory = true,
  first?: string,
): Promise<number> {
  const { history, remember, saved } = openHistory(nodeHost, warn);
  // Ink draws only its last frame where these are set, and this is a terminal whatever they say.
  delete process.env.CI;
  delete process.env.CONTINUOUS_INTEGRATION;
  const { runTerminal } = await import('../src/ui/terminal.ts');
  const { status, reason } = await runTerminal(openLink, {
    tty: openTty(),
    time: nodeHost.time,
    greeting: greeting.map(printable),
    first,
    history,
    signal: hostSignal(),
    remember: keepsHistory ? remember : () => {},
  });
  await saved();
  if (reason) warn(reason);
  return status;
}

/** Lets `aixsim attach` reach this machine. The shell works without that, so a failure is only mentioned. */
async function share(partition: Partition, request: ShellRequest, notes: string[]): Promise<Server | undefined> {
  const { profile } = partition;
  try {
    const server = await serve(partition, profileSocket(profile), extraCommands(request.drill));
    if (!server && profile)
      notes.push(`Another aixsim is running ${profile}; this is a separate boot. aixsim attach joins that one.`);
    return server;
  } catch (error) {
    notes.push(`aixsim attach cannot reach this shell: ${messageOf(error)}`);
    return undefined;
  }
}

export async function runInteractive(partition: Partition, request: ShellRequest): Promise<number> {
  const notes: string[] = [];
  const server = isWindows() ? undefined : await share(partition, request, notes);
  partition.clock.runInRealTime(request.speed ?? 1);
  const link = localLink(partition, extraCommands(request.drill));
  const status = await runScreen(
    link,
    greetingOf(partition, notes, request.greeting),
    partition.profile !== undefined,
    request.first,
  );
  await server?.close();
  const lost = lostAtBoot(partition);
  if (lost.length > 0) print(lines(wrap(`Set without -p, so the next boot will lose: ${lost.join(' ')}`)));
  return status;
}
