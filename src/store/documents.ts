// A stored document's format: JSON with a version, checked whenever it is read.
import type { ZodMiniType } from 'zod/mini';
import { causeOf, UserError } from '../base/errors.ts';
import type { Documents } from '../base/host.ts';

/** Each migration takes a document from one version to the next, starting at 1. */
export interface Format<T> {
  schema: ZodMiniType<T>;
  migrations: ((content: Record<string, unknown>) => Record<string, unknown>)[];
}

const versionOf = ({ migrations }: Format<unknown>): number => migrations.length + 1;

export function damaged(documents: Documents, name: string, reason: string): UserError {
  const problem = `${documents.locate(name)} is damaged (${reason})`;
  try {
    return new UserError(`${problem}. It is kept as ${documents.keepAside(name)}; run again to start afresh`);
  } catch (error) {
    return new UserError(`${problem}, and cannot be moved aside: ${causeOf(error)}`);
  }
}

/** `where` names the text in messages, and `broken` makes the error for one that is damaged. */
export function parseText<T>(format: Format<T>, text: string, where: string, broken: (reason: string) => UserError): T {
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch {
    throw broken('it is not JSON');
  }
  const version = typeof content === 'object' && content && 'version' in content ? content.version : undefined;
  if (typeof version === 'number' && version > versionOf(format))
    throw new UserError(`${where} was written by a newer aixsim (format ${version}); upgrade to open it`);
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1)
    throw broken('it has no format version');
  const migrated = format.migrations
    .slice(version - 1)
    .reduce((older, migrate) => migrate(older), content as Record<string, unknown>);
  const result = format.schema.safeParse(migrated);
  if (!result.success) throw broken(`its field ${result.error.issues[0].path.join('.')} is wrong`);
  return result.data;
}

export const textIn = <T extends object>(format: Format<T>, content: T): string =>
  JSON.stringify({ version: versionOf(format), ...content }, undefined, '\t');

const parseDocument = <T>(documents: Documents, name: string, format: Format<T>, text: string): T =>
  parseText(format, text, documents.locate(name), (reason) => damaged(documents, name, reason));

export function readDocument<T>(documents: Documents, name: string, format: Format<T>): T | undefined {
  const text = documents.read(name);
  return text === undefined ? undefined : parseDocument(documents, name, format, text);
}

/** `change` may run again; nothing is written if it throws. */
export function updateDocument<T extends object>(
  documents: Documents,
  name: string,
  format: Format<T>,
  change: (stored: T | undefined) => T,
): Promise<void> {
  return documents.update(name, (text) => {
    const stored = text === undefined ? undefined : parseDocument(documents, name, format, text);
    return textIn(format, change(stored));
  });
}
