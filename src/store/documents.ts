// A stored document's format: JSON with a version, checked whenever it is read.
import type { ZodMiniType } from 'zod/mini';
import { causeOf, UserError } from '../base/errors.ts';
import type { Documents } from '../base/host.ts';

const STORE_VERSION = 1;

export function damaged(documents: Documents, name: string, reason: string): UserError {
  const problem = `${documents.locate(name)} is damaged (${reason})`;
  try {
    return new UserError(`${problem}. It is kept as ${documents.keepAside(name)}; run again to start afresh`);
  } catch (error) {
    return new UserError(`${problem}, and cannot be moved aside: ${causeOf(error)}`);
  }
}

function parseDocument<T>(documents: Documents, name: string, schema: ZodMiniType<T>, text: string): T {
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch {
    throw damaged(documents, name, 'it is not JSON');
  }
  const version = typeof content === 'object' && content && 'version' in content ? content.version : undefined;
  if (typeof version === 'number' && version > STORE_VERSION)
    throw new UserError(
      `${documents.locate(name)} was written by a newer aixsim (format ${version}); upgrade to open it`,
    );
  if (version !== STORE_VERSION) throw damaged(documents, name, 'it has no format version');
  const result = schema.safeParse(content);
  if (!result.success) throw damaged(documents, name, `its field ${result.error.issues[0].path.join('.')} is wrong`);
  return result.data;
}

export function readDocument<T>(documents: Documents, name: string, schema: ZodMiniType<T>): T | undefined {
  const text = documents.read(name);
  return text === undefined ? undefined : parseDocument(documents, name, schema, text);
}

/** `change` may run again; nothing is written if it throws. */
export function updateDocument<T extends object>(
  documents: Documents,
  name: string,
  schema: ZodMiniType<T>,
  change: (stored: T | undefined) => T,
): Promise<void> {
  return documents.update(name, (text) => {
    const stored = text === undefined ? undefined : parseDocument(documents, name, schema, text);
    return JSON.stringify({ version: STORE_VERSION, ...change(stored) }, undefined, '\t');
  });
}
