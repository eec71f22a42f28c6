// The command history, shared by all profiles.
import * as z from 'zod/mini';
import type { Host } from '../base/host.ts';
import { readDocument, updateDocument } from './documents.ts';

const MOST_LINES = 1000;
const LONGEST_LINE = 4096;
const format = { schema: z.object({ lines: z.array(z.string()) }), migrations: [] };

export const readHistory = ({ documents }: Host): string[] => readDocument(documents, 'history', format)?.lines ?? [];

export async function addToHistory({ documents }: Host, line: string): Promise<void> {
  if (line.length > LONGEST_LINE) return;
  await updateDocument(documents, 'history', format, (stored) => ({
    lines: [...(stored?.lines ?? []), line].slice(-MOST_LINES),
  }));
}
