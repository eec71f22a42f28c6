// The two ways in which a fork fails.

import type { Machine } from '../state.ts';
import { Refusal } from './refusal.ts';

/** A fork that lacks paging space is tried so many more times, pacefork ticks apart. */
export const FORK_RETRIES = 5;

export class ForkFailure extends Refusal {}

export const canFork = (m: Machine): boolean => m.freeBlocks >= m.limits.npskill;

export function checkBlocksForFork(m: Machine): void {
  if (canFork(m)) return;
  m.counters.failedForks++;
  throw new ForkFailure('0403-031 The fork function failed. There is not enough memory available.', { by: 'npskill' });
}

/** root has no limit. */
export function checkMaxuproc({ processes, limits, counters }: Machine, uid: number, explains = true): void {
  if (uid === 0 || processes.length < limits.maxuproc) return;
  if (processes.filter((process) => process.uid === uid).length < limits.maxuproc) return;
  counters.failedForks++;
  counters.maxuprocForks++;
  const why = explains ? ` maxuproc is ${limits.maxuproc}.` : '';
  throw new ForkFailure(`0403-030 The fork function failed. Too many processes already exist.${why}`, {
    by: 'maxuproc',
    uid,
  });
}

/** A login's own limit on its user's processes. */
export function checkNproc({ processes, counters }: Machine, uid: number, nproc = Number.POSITIVE_INFINITY): void {
  if (processes.length < nproc || processes.filter((process) => process.uid === uid).length < nproc) return;
  counters.failedForks++;
  counters.maxuprocForks++;
  const message = `0403-030 The fork function failed. Too many processes already exist. ulimit -u is ${nproc}.`;
  throw new ForkFailure(message, { by: 'nproc', uid });
}
