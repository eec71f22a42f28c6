import type { Limits } from '../limits.ts';
import type { Repages } from '../state.ts';

export interface MemoryUse {
  filePages: number;
  clientPages: number;
}

export type StealTarget = 'any' | 'file' | 'client';

export type PermLimits = Pick<Limits, 'minperm' | 'maxperm' | 'maxclient' | 'lruFileRepage'>;

/** Which pages lrud may steal to fill a free list. Between the limits, the side that repages less gives way. */
export function stealTarget(use: MemoryUse, limits: PermLimits, repages: Repages): StealTarget {
  if (use.clientPages > limits.maxclient) return 'client';
  if (use.filePages > limits.maxperm) return 'file';
  if (use.filePages < Math.max(1, limits.minperm)) return 'any';
  if (!limits.lruFileRepage) return 'file';
  return repages.file > repages.computational ? 'any' : 'file';
}
