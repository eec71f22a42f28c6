// aixsim with no subcommand: the interactive shell, or batch mode.

import { UsageError } from '../src/base/errors.ts';
import { readHostText } from '../src/input/text-file.ts';
import { extraCommands } from '../src/link/extra-commands.ts';
import type { MachineWords } from '../src/link/start-options.ts';
import { asUsage, startOptions } from '../src/link/start-options.ts';
import { nodeHost } from '../src/node/host.ts';
import { hostInput, hostOutput } from '../src/node/streams.ts';
import { openPartition } from '../src/partition/open.ts';
import type { Partition } from '../src/partition/partition.ts';
import { Input } from '../src/partition/streams.ts';
import { Session } from '../src/shell/session.ts';
import { LONGEST_SCRIPT, withoutPrompt } from '../src/shell/syntax.ts';
import { hostSignal, readStandardInput, streams } from './process.ts';
import type { ShellRequest } from './shell-request.ts';

export const isInteractive = (): boolean => Boolean(streams.stdin().isTTY && streams.stdout.isTTY);

/** The commands for batch mode, or undefined when there is a person to type them. */
export async function batchSource({ commands, script }: ShellRequest): Promise<string | undefined> {
  if (commands !== undefined && script?.length) throw new UsageError('give either -c or a script, not both');
  if (script?.length && script[0] !== '-') return asUsage(() => readHostText(nodeHost, script[0], LONGEST_SCRIPT));
  return commands ?? (isInteractive() && !script?.length ? undefined : readStandardInput(LONGEST_SCRIPT));
}

async function runBatch(
  partition: Partition,
  source: string,
  { drill, script, commands }: ShellRequest,
): Promise<number> {
  const session = new Session(partition, { extra: extraCommands(drill) });
  const hold = partition.clock.hold.bind(partition.clock);
  if (script?.length) session.state.positional = script;
  const fromStandardInput = commands === undefined && (script?.[0] ?? '-') === '-';
  const oneLine = commands !== undefined && !commands.includes('\n');
  const status = await session.execute(oneLine ? withoutPrompt(source, (name) => session.commands.has(name)) : source, {
    stdin: fromStandardInput ? Input.of('') : hostInput(streams.stdin, hold),
    stdout: hostOutput(streams.stdout, hold),
    stderr: hostOutput(streams.stderr, hold),
    signal: hostSignal(),
  });
  await session.close();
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
  return runShell(() => openPartition(nodeHost, options), { ...request, speed: options.speed });
}
