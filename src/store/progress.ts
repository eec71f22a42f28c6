// Which drills the user has passed.
import * as z from 'zod/mini';
import { readDocument, storePath, updateDocument } from './documents.ts';

const schema = z.object({ passed: z.array(z.string()) });

export const passedDrills = (): string[] => readDocument(storePath('progress.json'), schema)?.passed ?? [];

export async function recordPass(name: string): Promise<void> {
  await updateDocument(storePath('progress.json'), schema, (stored) => ({
    passed: [...new Set([...(stored?.passed ?? []), name])],
  }));
}
