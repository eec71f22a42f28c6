// Waiting while lrud frees the frames that rmss or a removal has asked for.
import { framesAwaited, PAGING_SPACE_SHORT } from '../../machine/removal.ts';
import type { Context } from '../command.ts';

const POLL_SECONDS = 0.05;
const PATIENCE_SECONDS = 60;

/** Resolves to the reason, if they cannot all be had. */
export async function awaitFrames(context: Context): Promise<string | undefined> {
  const { m } = context;
  const leastBlocks = Math.min(m.limits.npswarn, m.freeBlocks);
  for (let left = framesAwaited(m), stalled = 0; left > 0; ) {
    await context.sleep(POLL_SECONDS);
    stalled = framesAwaited(m) < left ? 0 : stalled + POLL_SECONDS;
    left = framesAwaited(m);
    if (left > 0 && m.freeBlocks < leastBlocks) return PAGING_SPACE_SHORT;
    if (stalled > PATIENCE_SECONDS) return 'lrud cannot free enough frames';
  }
  return undefined;
}
