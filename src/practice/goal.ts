// What a drill's check measures.
import * as z from 'zod/mini';

const GOAL_FIGURES = [
  'pi',
  'po',
  'fr',
  'sr',
  'fre',
  'fi',
  'fo',
  'waits',
  'numperm',
  'sr/fr',
  'blocked',
  'growth',
  'kills',
  'memory',
  'mean',
  'p95',
] as const;

export const goalSchema = z.strictObject({
  figure: z.enum(GOAL_FIGURES),
  /** The workload whose response time `mean` or `p95` is, in milliseconds. */
  of: z.optional(z.string()),
  atMost: z.optional(z.number()),
  atLeast: z.optional(z.number()),
});

export type Goal = z.infer<typeof goalSchema>;
