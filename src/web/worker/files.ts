// The files that were dropped on the page.

import { UserError } from '../../base/errors.ts';
import type { HostFiles } from '../../base/host.ts';
import { isGzip, sniff } from '../../base/sniff.ts';
import { gunzipped } from './gzip.ts';

const CHUNK = 2 ** 20;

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
