// Small text files from the host, as people save them.
import { closeSync, openSync, readSync } from 'node:fs';
import { causeOf, UserError } from '../base/errors.ts';
import { formatSize, MB } from '../base/sizes.ts';

/** Tells UTF-16 from UTF-8 by its byte-order mark, or else by where the zero bytes fall. */
export function encodingOf(start: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  if (start[0] === 0xfe && start[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  const length = Math.min(start.length, 512);
  for (let index = 0; index < length; index++) if (start[index] === 0) zeros[index % 2]++;
  if (zeros[1] > length / 4 && zeros[0] < length / 16) return 'utf-16le';
  return zeros[0] > length / 4 && zeros[1] < length / 16 ? 'utf-16be' : 'utf-8';
}

export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}

export function readHostText(path: string, limit = MB): string {
  const buffer = Buffer.allocUnsafe(limit + 1);
  let length = 0;
  try {
    const descriptor = openSync(path, 'r');
    try {
      for (let count = 1; count > 0 && length <= limit; length += count) {
        count = readSync(descriptor, buffer, length, buffer.length - length, null);
      }
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw new UserError(`cannot read ${path}: ${causeOf(error)}`);
  }
  if (length > limit) throw new UserError(`${path} is larger than the limit of ${formatSize(limit)}`);
  return decodeText(buffer.subarray(0, length));
}
