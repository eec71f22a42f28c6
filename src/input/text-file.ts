// Small text files from the host, as people save them.

import { decodeText } from '../base/encoding.ts';
import { causeOf, UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { formatSize, MB } from '../base/sizes.ts';

export function readHostText({ files }: Host, path: string, limit = MB): string {
  let bytes: Uint8Array;
  try {
    bytes = files.start(path, limit + 1);
  } catch (error) {
    throw new UserError(`cannot read ${path}: ${causeOf(error)}`);
  }
  if (bytes.length > limit) throw new UserError(`${path} is larger than the limit of ${formatSize(limit)}`);
  return decodeText(bytes);
}
