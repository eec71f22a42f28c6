// The command history, shared by all profiles.
import * as z from 'zod/mini';
import { readDocument, storePath, updateDocument } from './documents.ts';

const MOST_LINES = 1000;
const LONGEST_LINE = 4096;
const schema = z.object({ lines: z.array(z.string()) });

export const readHistory = (): string[] => readDocument(storePath('history.json'), schema)?.lines ?? [];

export async function addToHistory(line: string): Promise<void> {
  if (line.length > LONGEST_LINE) return;
  await updateDocument(storePath('history.json'), schema, (stored) => ({
    lines: [...(stored?.lines ?? []), line].slice(-MOST_LINES),
  }));
}
