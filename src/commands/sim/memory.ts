// sim memory: adding memory to the running machine and taking it away, as dynamic LPAR operations do.
import { UserError } from '../../base/errors.ts';
import { withRoom } from '../../base/host-memory.ts';
import { formatSize, GB, MB, PAGE, parseSize } from '../../base/sizes.ts';
import {
  adoptSize,
  checkGrowth,
  growMemory,
  holdFramesBeyond,
  sizeFields,
  withMemory,
} from '../../machine/reconfigure.ts';
import { obstacleTo } from '../../machine/removal.ts';
import { checkMemoryLimits, checkSpec, LEAST_MEMORY, type MachineSpec, MOST_MEMORY } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { reservedFrames } from '../../machine/tuning.ts';
import { FRAME_BYTES } from '../../partition/partition.ts';
import type { Context } from '../command.ts';
import { awaitFrames } from '../system/take-frames.ts';

/** Assumed: what emptying blocks takes, before any paging. */
const SECONDS_PER_GB = 1;
/** A large removal takes several blocks at a time. */
const MOST_STEPS = 64;
const LABEL = 'removing memory';

const shrinking = new WeakSet<Machine>();

const bytesOf = (m: Machine): number => m.memoryFrames * PAGE;

const keepSize = ({ partition, m }: Context): Promise<void> =>
  partition.commit(({ spec }) => Object.assign(spec, sizeFields(m.spec)));

function whyUnbootable(spec: MachineSpec): string | undefined {
  try {
    checkSpec(spec);
    return undefined;
  } catch (error) {
    if (error instanceof UserError) return `the machine could not boot with less (${error.message})`;
    throw error;
  }
}

/** Resolves to the reason, if it stops short. */
async function removeBlocks(context: Context, target: number): Promise<string | undefined> {
  const { m } = context;
  const [original, from] = [m.spec, bytesOf(m)];
  const block = from < 2 * GB ? 16 * MB : 256 * MB;
  let blocks = Math.ceil((from - target) / block / MOST_STEPS);
  while (bytesOf(m) > target) {
    context.shell.progress(LABEL, (from - bytesOf(m)) / (from - target));
    const bytes = Math.max(target, bytesOf(m) - blocks * block);
    await context.sleep((SECONDS_PER_GB * (bytesOf(m) - bytes)) / GB);
    const smaller = withMemory(original, bytes);
    const obstacle = obstacleTo(m, smaller) ?? whyUnbootable(smaller);
    if (obstacle && blocks === 1) return obstacle;
    if (obstacle) blocks >>= 1;
    else {
      holdFramesBeyond(m, smaller);
      const failure = await awaitFrames(context);
      if (failure) return failure;
      adoptSize(m, smaller);
    }
  }
  return undefined;
}

async function removeMemory(context: Context, target: number): Promise<void> {
  const { m } = context;
  if (reservedFrames(m, 'rmss') > 0) throw new UserError('memory: rmss holds some of it; run rmss -r first');
  const from = bytesOf(m);
  shrinking.add(m);
  try {
    const obstacle = await removeBlocks(context, target);
    const removed = from === bytesOf(m) ? 'none' : formatSize(from - bytesOf(m));
    if (obstacle)
      throw new UserError(
        `memory: removed ${removed} of ${formatSize(from - target)}, leaving ${m.spec.memory}: ${obstacle}`,
      );
  } finally {
    shrinking.delete(m);
    context.shell.progress(LABEL, undefined);
    // A block that was only partly emptied goes back.
    holdFramesBeyond(m, m.spec);
    if (context.m === m && bytesOf(m) < from) await keepSize(context);
  }
}

export async function changeMemory(context: Context, size: string): Promise<void> {
  const { m } = context;
  const amount = parseSize(size.replace(/^[+-]/, ''), 'memory');
  const asked = size.startsWith('+') ? bytesOf(m) + amount : size.startsWith('-') ? bytesOf(m) - amount : amount;
  const bytes = Math.floor(asked / PAGE) * PAGE;
  if (bytes > MOST_MEMORY) throw new UserError('memory: the limit is 16T');
  checkMemoryLimits(m.spec, bytes, 'memory');
  if (bytes < LEAST_MEMORY)
    throw new UserError(`memory: the machine has ${m.spec.memory}, and must keep at least ${formatSize(LEAST_MEMORY)}`);
  if (shrinking.has(m)) throw new UserError('memory: a removal is still going on');
  if (bytes < bytesOf(m) && (bytesOf(m) - bytes) % MB !== 0 && bytes % MB !== 0)
    throw new UserError(`memory: "${size}" is not a whole number of megabytes; write a size such as -512M`);
  if (bytes < bytesOf(m)) return removeMemory(context, bytes);
  checkGrowth(m, bytes);
  const needed = (FRAME_BYTES * bytes) / PAGE / m.scale;
  withRoom(context.partition.host, needed, `a machine of ${formatSize(bytes)}`, () => growMemory(m, bytes));
  await keepSize(context);
}
