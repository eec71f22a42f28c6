// Profiles: one stored installation each.

import * as z from 'zod/mini';
import { messageOf, UsageError, UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { checkSpec } from '../machine/spec.ts';
import { damaged, type Format, parseText, readDocument, textIn, updateDocument } from './documents.ts';
import type { Installation } from './installation.ts';
import { machineSchema } from './machine-schema.ts';

export const DEFAULT_PROFILE = 'default';

const NAME = /^[A-Za-z0-9][\w.-]{0,63}$/;

const upTo = (most: number) => z.number().check(z.gte(0), z.lte(most));

const schema: z.ZodMiniType<Installation> = z.object({
  spec: machineSchema,
  bootImage: z.record(z.string(), z.string().check(z.regex(/^-?\d+$/))),
  files: z.record(z.string(), z.string()),
  statuses: z.optional(z.record(z.string(), z.partial(z.object({ modified: upTo(8e15), mode: upTo(0o777) })))),
});

const format: Format<Installation> = {
  schema,
  migrations: [
    // Format 1 knew only the bare system.
    (profile) => ({
      ...profile,
      spec: typeof profile.spec === 'object' ? { ...profile.spec, system: 'bare' } : profile.spec,
    }),
    // Format 3 only adds fields. Its number makes an older release refuse them, and not set the file aside as damaged.
    (profile) => profile,
  ],
};

/** The name of a profile's document. */
export function profileDocument(name: string): string {
  if (NAME.test(name)) return `profiles/${name}`;
  throw new UsageError(`"${name}" cannot name a profile: use up to 64 letters, digits, dots or dashes`);
}

export const profileNames = ({ documents }: Host): string[] =>
  documents.list('profiles').filter((name) => NAME.test(name));

export function findProfile({ documents }: Host, name: string): Installation | undefined {
  const installation = readDocument(documents, profileDocument(name), format);
  try {
    if (installation) checkSpec(installation.spec);
  } catch (error) {
    throw damaged(documents, profileDocument(name), messageOf(error));
  }
  return installation;
}

/** A profile as its file holds it. */
export const profileText = (installation: Installation): string => textIn(format, installation);

export function parseProfile(text: string, file: string): Installation {
  const broken = (reason: string): UserError => new UserError(`${file} is not a profile: ${reason}`);
  const installation = parseText(format, text, file, broken);
  try {
    checkSpec(installation.spec);
  } catch (error) {
    throw broken(messageOf(error));
  }
  return installation;
}

const missing = (name: string): UserError => new UserError(`there is no profile "${name}"`);

export function readProfile(host: Host, name: string): Installation {
  const installation = findProfile(host, name);
  if (!installation) throw missing(name);
  return installation;
}

export const writeProfile = (
  { documents }: Host,
  name: string,
  change: (stored?: Installation) => Installation,
): Promise<void> => updateDocument(documents, profileDocument(name), format, change);

/** Stores a new profile. One of that name is replaced only when `force` says so. */
export async function createProfile(
  host: Host,
  name: string,
  installation: Installation,
  force = false,
): Promise<void> {
  await writeProfile(host, name, (stored) => {
    if (stored && !force) throw new UserError(`the profile "${name}" exists; delete it first, or add --force`);
    return installation;
  });
}

export async function deleteProfile({ documents }: Host, name: string): Promise<void> {
  if (documents.read(profileDocument(name)) === undefined) throw missing(name);
  await documents.remove(profileDocument(name));
}
