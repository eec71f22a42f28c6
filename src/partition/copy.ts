// Copying a machine. structuredClone passes every byte through a buffer, so the large tables go around it.
import { type FrameTable, newFrameTable } from '../machine/memory/frames.ts';
import { frameAt, STRIPE } from '../machine/memory/pools.ts';
import type { PageSize, Pool } from '../machine/memory/types.ts';
import type { Machine } from '../machine/state.ts';

/** An unequal pool's rows that have been used, in runs of neighbouring stripes. */
function usedRuns(pool: Pool): number[][] {
  const runs: number[][] = [];
  for (let position = 0; position < pool.unused; position += STRIPE) {
    const [first, last] = [frameAt(pool, position), runs.at(-1)];
    if (last?.[1] === first) last[1] += STRIPE;
    else runs.push([first, first + STRIPE]);
  }
  return runs;
}

/** Rows that no pool has used yet are blank. Left alone, they cost the host neither time nor memory. */
function copyFrames({ frames, pools, stripeOwners }: PageSize): FrameTable {
  const used = Math.ceil(Math.max(...pools.map(({ unused }) => unused)) / STRIPE) * STRIPE * pools.length;
  const copy = newFrameTable(frames.flags.length);
  for (const [first, end] of stripeOwners ? pools.flatMap(usedRuns) : [[0, used]])
    for (const column of Object.keys(copy) as (keyof FrameTable)[])
      copy[column].set(frames[column].subarray(first, end), first);
  return copy;
}

const tablesOf = ({ small, medium, segments }: Machine) => ({
  small: small.frames,
  medium: medium.frames,
  pages: segments.map(({ table }) => table),
});

function install(m: Machine, { small, medium, pages }: ReturnType<typeof tablesOf>): void {
  m.small.frames = small;
  m.medium.frames = medium;
  for (const [index, segment] of m.segments.entries()) segment.table = pages[index];
}

/** The same as `structuredClone(holder)`. */
export function copyWithMachine<Holder extends { machine: Machine }>(holder: Holder): Holder {
  const m = holder.machine;
  const own = tablesOf(m);
  const [noFrames, noPages] = [newFrameTable(0), new Int32Array(0)];
  let copy: Holder;
  try {
    install(m, { small: noFrames, medium: noFrames, pages: own.pages.map(() => noPages) });
    copy = structuredClone(holder);
  } finally {
    install(m, own);
  }
  const pages = own.pages.map((table) => table.slice());
  install(copy.machine, { small: copyFrames(m.small), medium: copyFrames(m.medium), pages });
  return copy;
}
