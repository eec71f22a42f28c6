// Which drills the user has passed.
import * as z from 'zod/mini';
import type { Host } from '../base/host.ts';
import { readDocument, updateDocument } from './documents.ts';

const format = { schema: z.object({ passed: z.array(z.string()) }), migrations: [] };

export const passedDrills = ({ documents }: Host): string[] =>
  readDocument(documents, 'progress', format)?.passed ?? [];

export async function recordPass({ documents }: Host, name: string): Promise<void> {
  await updateDocument(documents, 'progress', format, (stored) => ({
    passed: [...new Set([...(stored?.passed ?? []), name])],
  }));
}
