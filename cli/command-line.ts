// From the arguments to an exit status.
import { parseArgs } from 'node:util';
import { codeOf, messageOf, UserError } from '../src/base/errors.ts';
import { explained } from '../src/base/host-memory.ts';
import { Interrupted } from '../src/base/interrupt.ts';
import { SIGPIPE } from '../src/base/signals.ts';
import { MACHINE_OPTIONS } from './options.ts';
import { type StandardStreams, showProgress, useStreams, warn } from './process.ts';

/** Starting a machine is the common case, and loading yargs would double its time. Anything else goes to yargs. */
function plainStart(args: string[]) {
  try {
    const options = { ...MACHINE_OPTIONS, c: { type: 'string', short: 'c' } } as const;
    const { values, tokens } = parseArgs({ args, options, tokens: true });
    return tokens.length === Object.keys(values).length ? values : undefined;
  } catch {
    return undefined;
  }
}

async function dispatch(args: string[]): Promise<number> {
  const words = plainStart(args);
  if (!words) return (await import('./dispatch.ts')).runSubcommand(args);
  return (await import('./shell.ts')).startMachine(words, { commands: words.c });
}

export function failed(thrown: unknown): number {
  const error = explained(thrown);
  showProgress('', undefined);
  if (error instanceof Interrupted) return error.status;
  if (codeOf(error) === 'EPIPE') return new Interrupted(SIGPIPE).status;
  warn(error instanceof UserError ? error.message : `internal error: ${messageOf(error)}`);
  return error instanceof UserError ? error.status : 1;
}

export function runCommandLine(args: string[], streams: StandardStreams): Promise<number> {
  useStreams(streams);
  return dispatch(args).catch(failed);
}
