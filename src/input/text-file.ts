// Small text files from the host, as people save them.
import { closeSync, openSync, readSync } from 'node:fs';
import { decodeText } from '../base/encoding.ts';
import { causeOf, UserError } from '../base/errors.ts';
import { formatSize, MB } from '../base/sizes.ts';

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
