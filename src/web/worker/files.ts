// The files that were dropped on the page.

import { Gunzip } from 'fflate';
import { UserError } from '../../base/errors.ts';
import type { HostFiles } from '../../base/host.ts';
import { isGzip, sniff } from '../../base/sniff.ts';

const CHUNK = 2 ** 20;
/** Small, since each piece is unpacked whole before its size can be checked. */
const PACKED_PIECE = 2 ** 14;

/** Never told that the data has ended, so that a file that was cut off keeps what came before. */
async function* gunzipped(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const unpacked: Uint8Array[] = [];
  const gunzip = new Gunzip((piece) => unpacked.push(piece));
  for await (const chunk of bytes) {
    for (let start = 0; start < chunk.length; start += PACKED_PIECE) {
      try {
        gunzip.push(chunk.subarray(start, start + PACKED_PIECE));
      } catch {
        throw new UserError('its gzip data is damaged');
      }
      yield* unpacked.splice(0);
    }
  }
}

export function droppedFiles(files: Map<string, Blob>, others: HostFiles): HostFiles {
  async function* stream(path: string, progress: (read: number, size: number) => void): AsyncGenerator<Uint8Array> {
    const file = files.get(path) ?? new Blob();
    async function* raw(): AsyncGenerator<Uint8Array> {
      for (let start = 0; start < file.size; start += CHUNK) {
        progress(Math.min(file.size, start + CHUNK), file.size);
        const bytes = await file
          .slice(start, start + CHUNK)
          .arrayBuffer()
          .catch(() => {
            throw new UserError('cannot be read: it may be a folder, or have changed');
          });
        yield new Uint8Array(bytes);
      }
    }
    const [first, bytes] = await sniff(raw());
    yield* isGzip(first) ? gunzipped(bytes) : bytes;
  }
  return { ...others, stream };
}
