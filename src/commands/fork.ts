import { canFork, checkBlocksForFork, FORK_RETRIES } from '../machine/processes/fork.ts';
import { SECOND, TICK } from '../machine/timers.ts';
import type { Context } from './command.ts';

/** Waits as a fork does for paging space, and fails as one. */
export async function awaitBlocksForFork(context: Context): Promise<void> {
  for (let retries = 0; retries < FORK_RETRIES && !canFork(context.m); retries++)
    await context.sleep((context.m.limits.pacefork * TICK) / SECOND);
  checkBlocksForFork(context.m);
}
