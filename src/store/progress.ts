// Which drills the user has passed, and how, and which examples they have done.
import * as z from 'zod/mini';
import type { Host } from '../base/host.ts';
import { readDocument, updateDocument } from './documents.ts';

const distinctionsSchema = z.object({ atPar: z.boolean(), diagnosed: z.boolean(), unaided: z.boolean() });
const schema = z.object({
  passed: z.array(z.string()),
  distinctions: z.optional(z.record(z.string(), distinctionsSchema)),
  examples: z.optional(z.array(z.string())),
});
const format = { schema, migrations: [] };

/** With no more changes than par; with the right diagnosis; and without hints, the solution, sim why or sim tune. */
export type Distinctions = z.infer<typeof distinctionsSchema>;
export type Progress = z.infer<typeof schema>;

export const progressOf = ({ documents }: Host): Progress =>
  readDocument(documents, 'progress', format) ?? { passed: [] };

const adding = (names: string[] | undefined, name: string): string[] => [...new Set([...(names ?? []), name])];

export async function recordExample({ documents }: Host, name: string): Promise<void> {
  await updateDocument(documents, 'progress', format, (stored) => ({
    passed: [],
    ...stored,
    examples: adding(stored?.examples, name),
  }));
}

/** A distinction that an earlier pass earned stays. */
export async function recordPass({ documents }: Host, name: string, now: Distinctions): Promise<void> {
  await updateDocument(documents, 'progress', format, (stored) => {
    const before = stored?.distinctions?.[name];
    const best = {
      atPar: now.atPar || before?.atPar === true,
      diagnosed: now.diagnosed || before?.diagnosed === true,
      unaided: now.unaided || before?.unaided === true,
    };
    return { ...stored, passed: adding(stored?.passed, name), distinctions: { ...stored?.distinctions, [name]: best } };
  });
}
