// What `ulimit -v` leaves of the address space, where the system tells: on Linux.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { MB } from '../base/sizes.ts';

/** For Node's own heap, which must be able to grow. */
const MARGIN = 96 * MB;
/** Mostly the range that V8 reserves for a thread's code. */
const THREAD_BYTES = 900 * MB;

function figureIn(file: string, pattern: RegExp): number | undefined {
  try {
    return Number(pattern.exec(readFileSync(`/proc/self/${file}`, 'latin1'))?.[1]) || undefined;
  } catch {
    return undefined;
  }
}

function spareBytes(): number {
  const limit = figureIn('limits', /^Max address space\s+(\d+)/m);
  return limit ? limit - 1024 * (figureIn('status', /^VmSize:\s+(\d+)/m) ?? 0) : Number.POSITIVE_INFINITY;
}

/** Twice, since the arrays that one pass finds are only sure to be freed by the next. */
function collectGarbage(): void {
  const require = createRequire(import.meta.url);
  require('node:v8').setFlagsFromString('--expose-gc');
  require('node:vm').runInNewContext('gc(); gc()');
}

export function hasRoom(bytes: number, threads = 0): boolean {
  const fits = (): boolean => bytes + threads * THREAD_BYTES + Math.min(MARGIN, bytes) <= spareBytes();
  if (fits()) return true;
  collectGarbage();
  return fits();
}
