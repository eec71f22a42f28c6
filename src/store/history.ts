// The command history, shared by all profiles.

import * as z from 'zod/mini';
import { messageOf } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { readDocument, updateDocument } from './documents.ts';

const MOST_LINES = 1000;
const LONGEST_LINE = 4096;
const format = { schema: z.object({ lines: z.array(z.string()) }), migrations: [] };

export const readHistory = ({ documents }: Host): string[] => readDocument(documents, 'history', format)?.lines ?? [];

async function addToHistory({ documents }: Host, line: string): Promise<void> {
  if (line.length > LONGEST_LINE) return;
  await updateDocument(documents, 'history', format, (stored) => ({
    lines: [...(stored?.lines ?? []), line].slice(-MOST_LINES),
  }));
}

/** A shell works without its history, so a failure to read or to keep it is told once, and no more. */
export function openHistory(host: Host, warn: (problem: string) => void) {
  let history: string[] = [];
  let saving = Promise.resolve();
  let complained = false;
  try {
    history = readHistory(host);
  } catch (error) {
    warn(messageOf(error));
  }
  function remember(line: string, complain: (problem: string) => void): void {
    const save = (): Promise<void> =>
      addToHistory(host, line).catch((error) => {
        if (!complained) complain(`the history is not being kept: ${messageOf(error)}`);
        complained = true;
      });
    saving = saving.then(save);
  }
  return { history, remember, saved: () => saving };
}
