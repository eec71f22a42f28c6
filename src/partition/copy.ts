// Copying a machine. structuredClone passes every byte through a buffer, so the large tables go around it.
import { type FrameTable, newFrameTable } from '../machine/memory/frames.ts';
import { STRIPE } from '../machine/memory/pools.ts';
import type { PageSize } from '../machine/memory/types.ts';
import type { Machine } from '../machine/state.ts';

/** Rows that no pool has used yet are blank. Left alone, they cost the host neither time nor memory. */
function copyFrames({ frames, pools }: PageSize): FrameTable {
  const used = Math.ceil(Math.max(...pools.map(({ unused }) => unused)) / STRIPE) * STRIPE * pools.length;
  const copy = newFrameTable(frames.flags.length);
  for (const column of Object.keys(copy) as (keyof FrameTable)[]) copy[column].set(frames[column].subarray(0, used));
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
