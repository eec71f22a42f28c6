import type { Limits } from '../limits.ts';
import type { Repages } from '../state.ts';

export interface MemoryUse {
  filePages: number;
  clientPages: number;
}

export type StealTarget = 'any' | 'file' | 'client';

export type PermLimits = Pick<Limits, 'minperm' | 'maxperm' | 'maxclient' | 'lruFileRepage'>;

const TARGETS = {
  aboveMaxclient: 'client',
  aboveMaxperm: 'file',
  belowMinperm: 'any',
  repagesIgnored: 'file',
  fileRepagesLead: 'any',
  computationalRepagesLead: 'file',
} as const;

export type StealRule = keyof typeof TARGETS;

/** Between the limits, the side that repages less gives way. */
export function stealRule(use: MemoryUse, limits: PermLimits, repages: Repages): StealRule {
  if (use.clientPages > limits.maxclient) return 'aboveMaxclient';
  if (use.filePages > limits.maxperm) return 'aboveMaxperm';
  if (use.filePages < Math.max(1, limits.minperm)) return 'belowMinperm';
  if (!limits.lruFileRepage) return 'repagesIgnored';
  return repages.file > repages.computational ? 'fileRepagesLead' : 'computationalRepagesLead';
}

/** Which pages lrud may steal to fill a free list. */
export const stealTarget = (use: MemoryUse, limits: PermLimits, repages: Repages): StealTarget =>
  TARGETS[stealRule(use, limits, repages)];
