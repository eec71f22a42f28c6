// aixsim with no subcommand: the interactive shell, or batch mode.

import { UsageError } from '../src/base/errors.ts';
import { baseName, folderName } from '../src/base/paths.ts';
import { readHostText } from '../src/input/text-file.ts';
import { extraCommands } from '../src/link/extra-commands.ts';
import type { MachineWords } from '../src/link/start-options.ts';
import { asUsage, startOptions } from '../src/link/start-options.ts';
import { nodeHost } from '../src/node/host.ts';
import { hostInput, hostOutput } from '../src/node/streams.ts';
import { type Copy, copyHint, copyIn, readCopies } from '../src/partition/copy-in.ts';
import { openPartition } from '../src/partition/open.ts';
import type { Partition } from '../src/partition/partition.ts';
import { Input, type Output } from '../src/partition/streams.ts';
import { Session } from '../src/shell/session.ts';
import { LONGEST_SCRIPT, withoutPrompt } from '../src/shell/syntax.ts';
import { hostSignal, readStandardInput, streams, warn } from './process.ts';
import type { ShellRequest } from './shell-request.ts';

export const isInteractive = (): boolean => Boolean(streams.stdin().isTTY && streams.stdout.isTTY);

/** The commands for batch mode, or undefined when there is a person to type them. */
export async function batchSource({ commands, script }: ShellRequest): Promise<string | undefined> {
  if (commands !== undefined && script?.length) throw new UsageError('give either -c or a script, not both');
  if (script?.length && script[0] !== '-') return asUsage(() => readHostText(nodeHost, script[0], LONGEST_SCRIPT));
  return commands ?? (isInteractive() && !script?.length ? undefined : readStandardInput(LONGEST_SCRIPT));
}

export const copiesOf = (paths: string[]): Copy[] => asUsage(() => readCopies(nodeHost.files, paths, warn));

export async function withCopies(partition: Partition, copies: Copy[] = []): Promise<Partition> {
  await copyIn(partition, copies);
  return partition;
}

/** A script is run from its own copy, and in that folder, so that it finds its neighbours. */
async function startAmong({ partition, state }: Session, copies: Copy[], text: string): Promise<void> {
  const origin = nodeHost.files.find(state.positional[0]);
  const own = copies.find((copy) => copy.origin === origin);
  const path = own?.path ?? `/tmp/${baseName(state.positional[0].replaceAll('\\', '/'))}`;
  if (!copies.some((copy) => copy.path.replace(/\/$/, '') === path)) await copyIn(partition, [{ path, text }]);
  state.positional = state.positional.with(0, path);
  state.folder = folderName(path);
  state.variables.set('PWD', state.folder);
}

async function runBatch(
  partition: Partition,
  source: string,
  { drill, script, commands, copies }: ShellRequest,
): Promise<number> {
  const session = new Session(partition, { extra: extraCommands(drill) });
  const hold = partition.clock.hold.bind(partition.clock);
  if (script?.length) session.state.positional = script;
  const fromStandardInput = commands === undefined && (script?.[0] ?? '-') === '-';
  if (copies?.length && commands === undefined && !fromStandardInput) await startAmong(session, copies, source);
  const errors = hostOutput(streams.stderr, hold);
  let hint: string | undefined;
  const write: Output['write'] = (text, signal) => {
    hint ??= copyHint(nodeHost.files, text);
    return errors.write(text, signal);
  };
  const oneLine = commands !== undefined && !commands.includes('\n');
  const status = await session.execute(oneLine ? withoutPrompt(source, (name) => session.commands.has(name)) : source, {
    stdin: fromStandardInput ? Input.of('') : hostInput(streams.stdin, hold),
    stdout: hostOutput(streams.stdout, hold),
    stderr: { kind: errors.kind, write },
    signal: hostSignal(),
  });
  await session.close();
  if (hint) warn(hint);
  return status;
}

export async function runShell(open: () => Promise<Partition> | Partition, request: ShellRequest): Promise<number> {
  const source = await batchSource(request);
  if (source !== undefined) return runBatch(await open(), source, request);
  const { runInteractive } = await import('./interactive.ts');
  return runInteractive(await open(), request);
}

export function startMachine(words: MachineWords, request: ShellRequest): Promise<number> {
  const options = startOptions(words);
  return runShell(async () => withCopies(await openPartition(nodeHost, options), request.copies), {
    ...request,
    speed: options.speed,
  });
}
