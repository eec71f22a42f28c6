// The user's own files, for reading.
import { closeSync, createReadStream, existsSync, openSync, readSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { codeOf, UserError } from '../base/errors.ts';
import type { HostFiles } from '../base/host.ts';
import { isGzip, sniff } from '../base/sniff.ts';

function start(path: string, most: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(most);
  const descriptor = openSync(path, 'r');
  let length = 0;
  try {
    for (let count = 1; count > 0 && length < most; length += count)
      count = readSync(descriptor, buffer, length, most - length, null);
  } finally {
    closeSync(descriptor);
  }
  return buffer.subarray(0, length);
}

async function* gunzipped(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const [{ pipeline, Readable }, { createGunzip, constants }] = await Promise.all([
    import('node:stream'),
    import('node:zlib'),
  ]);
  try {
    // The flush setting keeps what came before the end of a file that was cut off.
    yield* pipeline(Readable.from(bytes), createGunzip({ finishFlush: constants.Z_SYNC_FLUSH }), () => {});
  } catch (error) {
    throw codeOf(error)?.startsWith('Z_') ? new UserError('its gzip data is damaged') : error;
  }
}

async function* stream(path: string, progress: (read: number, size: number) => void): AsyncGenerator<Uint8Array> {
  async function* raw(): AsyncGenerator<Uint8Array> {
    const size = path === '-' ? 0 : statSync(path).size;
    let read = 0;
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      read += chunk.length;
      progress(read, size);
      yield chunk;
    }
  }
  const [first, bytes] = await sniff(raw());
  yield* isGzip(first) ? gunzipped(bytes) : bytes;
}

export const hostFiles: HostFiles = { find: (path) => (existsSync(path) ? resolve(path) : undefined), start, stream };
