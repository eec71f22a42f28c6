// A profile as a file, in the command line's format.

import { decodeText } from '../../base/encoding.ts';
import { UserError } from '../../base/errors.ts';
import type { Host } from '../../base/host.ts';
import { stemOf } from '../../base/paths.ts';
import { formatSize, MB } from '../../base/sizes.ts';
import { createProfile, parseProfile, profileNames } from '../../store/profiles.ts';

const LARGEST_PROFILE = 16 * MB;

/** Stores it under its file's name, or a free one like it: loading never replaces a profile. */
export async function loadProfile(host: Host, file: File): Promise<string> {
  if (file.size > LARGEST_PROFILE)
    throw new UserError(`${file.name} is larger than the limit of ${formatSize(LARGEST_PROFILE)}`);
  const installation = parseProfile(decodeText(new Uint8Array(await file.arrayBuffer())), file.name);
  const stem =
    stemOf(file.name)
      .replace(/[^\w.-]+/g, '-')
      .replace(/^[^A-Za-z0-9]+|-+$/g, '')
      .slice(0, 56) || 'loaded';
  const taken = profileNames(host);
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem}-${number}`;
  await createProfile(host, name, installation);
  return name;
}
