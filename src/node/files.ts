// The user's own files, for reading.
import { closeSync, createReadStream, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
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

type Progress = (read: number, size: number) => void;

/** `size` is 0 where it is not known. */
export async function* unpacked(
  source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  size: number,
  progress: Progress,
): AsyncGenerator<Uint8Array> {
  async function* raw(): AsyncGenerator<Uint8Array> {
    let read = 0;
    for await (const chunk of source) {
      read += chunk.length;
      progress(read, size);
      yield chunk;
    }
  }
  const counted = raw();
  try {
    const [first, bytes] = await sniff(counted);
    yield* isGzip(first) ? gunzipped(bytes) : bytes;
  } finally {
    // Closes the file, when only its start was wanted.
    if (size > 0) await counted.return(undefined);
  }
}

async function* stream(path: string, progress: Progress): AsyncGenerator<Uint8Array> {
  if (path === '-') return yield* unpacked(process.stdin, 0, progress);
  const status = statSync(path);
  yield* unpacked(createReadStream(path), status.isFile() ? status.size : 0, progress);
}

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** Hidden files are passed over, and links to folders are not followed. */
function within(top: string, most: number): string[] | undefined {
  if (top === '-' || !isFolder(top)) return undefined;
  const found: string[] = [];
  for (const folders = [top]; folders.length > 0 && found.length < most; ) {
    const folder = folders.pop() ?? top;
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'))) {
        const path = join(folder, entry.name);
        if (entry.isDirectory()) folders.push(path);
        else if (entry.isFile() || (entry.isSymbolicLink() && !isFolder(path))) found.push(path);
      }
    } catch {
      // Reading it as a file then names it and the cause.
      found.push(folder);
    }
  }
  return found.sort().slice(0, most);
}

export const hostFiles: HostFiles = {
  find: (path) => (existsSync(path) ? resolve(path) : undefined),
  within,
  mode: (path) => (process.platform === 'win32' ? undefined : statSync(path).mode & 0o777),
  start,
  stream,
};
