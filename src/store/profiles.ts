// Profiles: one stored installation each.
import { existsSync, readdirSync } from 'node:fs';
import * as z from 'zod/mini';
import { messageOf, UsageError, UserError } from '../base/errors.ts';
import { checkSpec } from '../machine/spec.ts';
import { deleteDocument, keepAside, readDocument, storePath, updateDocument } from './documents.ts';
import type { Installation } from './installation.ts';
import { machineSchema } from './machine-schema.ts';

export const DEFAULT_PROFILE = 'default';

const NAME = /^[A-Za-z0-9][\w.-]{0,63}$/;

const schema: z.ZodMiniType<Installation> = z.object({
  spec: machineSchema,
  bootImage: z.record(z.string(), z.string().check(z.regex(/^-?\d+$/))),
  files: z.record(z.string(), z.string()),
});

export function profilePath(name: string): string {
  if (NAME.test(name)) return storePath('profiles', `${name}.json`);
  throw new UsageError(`"${name}" cannot name a profile: use up to 64 letters, digits, dots or dashes`);
}

export function profileNames(): string[] {
  const folder = storePath('profiles');
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => file.endsWith('.json')) : [];
  return files
    .map((file) => file.slice(0, -'.json'.length))
    .filter((name) => NAME.test(name))
    .sort();
}

export function findProfile(name: string): Installation | undefined {
  const installation = readDocument(profilePath(name), schema);
  try {
    if (installation) checkSpec(installation.spec);
  } catch (error) {
    throw keepAside(profilePath(name), messageOf(error));
  }
  return installation;
}

const missing = (name: string): UserError => new UserError(`there is no profile "${name}"`);

export function readProfile(name: string): Installation {
  const installation = findProfile(name);
  if (!installation) throw missing(name);
  return installation;
}

export const writeProfile = (name: string, change: (stored?: Installation) => Installation): Promise<Installation> =>
  updateDocument(profilePath(name), schema, change);

/** Stores a new profile. One of that name is replaced only when `force` says so. */
export async function createProfile(name: string, installation: Installation, force = false): Promise<void> {
  await writeProfile(name, (stored) => {
    if (stored && !force) throw new UserError(`the profile "${name}" exists; delete it first, or add --force`);
    return installation;
  });
}

export async function deleteProfile(name: string): Promise<void> {
  if (!existsSync(profilePath(name))) throw missing(name);
  await deleteDocument(profilePath(name));
}
