// The command history, shared by all profiles.
import * as z from 'zod/mini';
import type { Host } from '../base/host.ts';
import { readDocument, updateDocument } from './documents.ts';

const MOST_LINES = 1000;
const LONGEST_LINE = 4096;
const schema = z.object({ lines: z.array(z.string()) });

export const readHistory = ({ documents }: Host): string[] => readDocument(documents, 'history', schema)?.lines ?? [];

export async function addToHistory({ documents }: Host, line: string): Promise<void> {
  if (line.length > LONGEST_LINE) return;
  await updateDocument(documents, 'history', schema, (stored) => ({
    lines: [...(stored?.lines ?? []), line].slice(-MOST_LINES),
  }));
}
