// Blocking reads and writes on this process's own descriptors.
import { writeSync } from 'node:fs';
import { codeOf } from '../base/errors.ts';

/** Repeats a system call on a descriptor that someone else has made non-blocking. */
export function patiently(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** Goes on after a short write, so that a disk that has filled is an error. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += patiently(() => writeSync(descriptor, bytes, done));
}
