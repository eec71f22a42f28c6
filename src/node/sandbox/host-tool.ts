// Runs one of the host's tools from the shim.
import { spawnSync } from 'node:child_process';
import { constants } from 'node:os';
import { writeAll } from '../descriptors.ts';
import { PLAIN } from './layout.ts';

/** Returns its status. With `revise`, its output goes through that first, a character to a byte. */
export function runHostTool(name: string, args: string[], revise?: (text: string) => string): number {
  const { status, signal, stdout } = spawnSync(`${PLAIN}/${name}`, args, {
    argv0: name,
    stdio: ['inherit', revise ? 'pipe' : 'inherit', 'inherit'],
    maxBuffer: Infinity,
  });
  try {
    if (revise) writeAll(1, Buffer.from(revise(stdout.toString('latin1')), 'latin1'));
  } catch {
    return 128 + constants.signals.SIGPIPE;
  }
  return status ?? 128 + (signal ? constants.signals[signal] : 0);
}
