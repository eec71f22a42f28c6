// exec, serve, attach and shims.

import { once } from 'node:events';
import { UsageError, UserError } from '../src/base/errors.ts';
import { extraCommands } from '../src/link/extra-commands.ts';
import { startOptions } from '../src/link/start-options.ts';
import { nodeHost } from '../src/node/host.ts';
import { call } from '../src/node/remote/call.ts';
import { exec } from '../src/node/remote/exec.ts';
import { serve } from '../src/node/remote/server.ts';
import { SHIM_NAMES, writeShims } from '../src/node/remote/shims.ts';
import { socketLink } from '../src/node/remote/socket-link.ts';
import { isServed, profileSocket, SOCKET_VARIABLE } from '../src/node/remote/sockets.ts';
import { refuseOnWindows } from '../src/node/windows.ts';
import { openPartition } from '../src/partition/open.ts';
import { describeMachine } from '../src/store/machines.ts';
import { DEFAULT_PROFILE } from '../src/store/profiles.ts';
import { runScreen } from './interactive.ts';
import { hostSignal, print, warn } from './process.ts';
import { batchSource, copiesOf, withCopies } from './shell.ts';
import type { Given } from './subcommand.ts';

export async function runExec({ words, rest, text, has, all }: Given): Promise<number> {
  refuseOnWindows('exec');
  const command = [...words, ...rest];
  if (!command[0]) throw new UsageError('usage: aixsim [OPTIONS] exec -- PROGRAM [ARG...]');
  const options = startOptions(text);
  const copies = copiesOf(all('copy'));
  if (has('sandbox')) {
    const { checkBubblewrap, execInSandbox, writableFolders } = await import('../src/node/sandbox/sandbox.ts');
    const writable = writableFolders(all('write'));
    checkBubblewrap();
    const partition = await withCopies(await openPartition(nodeHost, options), copies);
    partition.clock.runInRealTime(options.speed);
    return execInSandbox(partition, command, writable);
  }
  if (all('write').length > 0) throw new UsageError('--write needs --sandbox');
  const partition = await withCopies(await openPartition(nodeHost, options), copies);
  if (process.getuid?.() === 0 && process.stderr.isTTY) {
    warn("you are root, and without --sandbox a full path such as /usr/sbin/reboot is this computer's own");
  }
  partition.clock.runInRealTime(options.speed);
  return exec(partition, command, extraCommands());
}

export async function runServe({ text, all }: Given): Promise<void> {
  refuseOnWindows('serve');
  const options = startOptions(text);
  const copies = copiesOf(all('copy'));
  const partition = await withCopies(await openPartition(nodeHost, options), copies);
  const signal = hostSignal();
  const { profile, installation } = partition;
  const server = await serve(partition, profileSocket(profile), extraCommands());
  if (!server)
    throw new UserError(
      `${profile ? `the profile "${profile}"` : 'a temporary machine'} is running already; aixsim attach joins it`,
    );
  partition.clock.runInRealTime(options.speed);
  print(`Serving ${profile ?? 'a temporary machine'}: ${describeMachine(installation.spec)}. Ctrl-C stops.\n`);
  if (!signal.aborted) await once(signal, 'abort');
  await server.close();
}

/** Without a profile: the default profile's machine, or else a temporary one. */
const socketsFor = (profile: string | undefined): string[] =>
  (profile === undefined ? [DEFAULT_PROFILE, undefined] : [profile]).map(profileSocket);

/** Under `exec`, its own machine comes first. */
async function runningSocket(profile: string | undefined): Promise<string> {
  const inherited = profile === undefined ? process.env[SOCKET_VARIABLE] : undefined;
  for (const path of inherited ? [inherited] : socketsFor(profile)) {
    if (await isServed(path)) return path;
  }
  throw new UserError(
    `the profile "${profile ?? DEFAULT_PROFILE}" is not running; start it with aixsim serve, or in a shell`,
  );
}

export async function runAttach({ text }: Given): Promise<number> {
  refuseOnWindows('attach');
  const path = await runningSocket(text.profile);
  const source = await batchSource({ commands: text.c });
  if (source !== undefined) return call(path, { type: 'line', text: source }, 'aixsim', 'the machine has stopped');
  return runScreen(socketLink(path), ['Attached. Ctrl-D leaves, and the machine goes on running.', '']);
}

export function runShims({ words: [folder], text }: Given): number {
  refuseOnWindows('shims');
  const skipped = writeShims(folder, socketsFor(text.profile));
  print(`Wrote ${SHIM_NAMES.length - skipped.length} commands into ${folder}.\n`);
  if (skipped.length > 0) warn(`left alone, since aixsim did not write them: ${skipped.join(', ')}`);
  return skipped.length > 0 ? 1 : 0;
}
