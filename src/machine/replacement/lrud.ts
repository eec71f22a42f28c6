// The page stealer, one to a pool. It works in slices, so that threads run between them.
import { SCAN_COST, STEAL_COST, spend } from '../devices/cpu.ts';
import { excess } from '../memory/caps.ts';
import { CLIENT, COMPRESSED, PERSISTENT, WORKING } from '../memory/frames.ts';
import type { Pool } from '../memory/types.ts';
import { wakeFrameWaiters } from '../processes/waits.ts';
import type { Machine } from '../state.ts';
import { setTimer, TICK } from '../timers.ts';
import { allows, EVERY_CLASS, type Order, scanFrameTable, scanLists } from './scan.ts';
import { type StealTarget, stealTarget } from './steal-target.ts';

const SLICE = 512;

/** A count that has all but gone is dropped, or a repage of long ago would outweigh none for ever. */
const decayed = (repages: number): number => (repages < 0.1 ? 0 : repages * 0.9);

const CLIENT_KINDS = (1 << CLIENT) | (1 << COMPRESSED);
const FILE_KINDS = CLIENT_KINDS | (1 << PERSISTENT);
const ALL_KINDS = FILE_KINDS | (1 << WORKING);

const kindsOf = (target: StealTarget): number =>
  target === 'file' ? FILE_KINDS : target === 'any' ? ALL_KINDS : CLIENT_KINDS;

/** Reused between slices; it carries nothing from one to the next. */
const order: Order = { kinds: 0, wlmClass: EVERY_CLASS, wanted: 0, scansLeft: 0 };

function give(kinds: number, wlmClass: number, wanted: number): boolean {
  order.kinds = kinds;
  order.wlmClass = wlmClass;
  order.wanted = wanted;
  return wanted > 0;
}

export const currentTarget = (m: Machine): StealTarget =>
  stealTarget({ filePages: m.fileCap.count, clientPages: m.clientCap.count }, m.limits, m.repages);

/** Stealing starts below minfree and ends at maxfree. Frames that are being written count as on their way. */
function orderForFreeList(m: Machine, pool: Pool): boolean {
  const coming = pool.free + pool.leaving;
  if (coming >= (pool.stealing ? m.limits.maxfree : m.limits.minfree)) return false;
  return give(kindsOf(currentTarget(m)), EVERY_CLASS, m.limits.maxfree - coming);
}

function orderForCaps(m: Machine, pool: Pool): boolean {
  if (give(CLIENT_KINDS, EVERY_CLASS, excess(m.clientCap, pool.stealing))) return true;
  if (give(FILE_KINDS, EVERY_CLASS, excess(m.fileCap, pool.stealing))) return true;
  for (const { index, cap } of m.classes) if (give(ALL_KINDS, index, excess(cap, pool.stealing))) return true;
  return false;
}

function allowedFrames(pool: Pool): number {
  let allowed = 0;
  for (const list of pool.lists) if (allows(order, list)) allowed += list.size;
  return allowed;
}

export function runLrud(m: Machine, pool: Pool): void {
  const forCap = orderForCaps(m, pool);
  // A limit that this pool cannot help with must not keep it from its own free list.
  const stuckOnCap = forCap && allowedFrames(pool) === 0;
  if ((!forCap || stuckOnCap) && !orderForFreeList(m, pool)) {
    pool.stealing = false;
    return;
  }
  if (!pool.stealing) {
    pool.stealing = true;
    m.repages.file = decayed(m.repages.file);
    m.repages.computational = decayed(m.repages.computational);
  }

  const allowed = allowedFrames(pool);
  const { wanted } = order;
  order.scansLeft = SLICE;
  if (allowed > 0 && m.limits.lists) scanLists(m, pool, order, allowed);
  else if (allowed > 0) scanFrameTable(m, pool, order);
  const scanned = SLICE - order.scansLeft;
  const stolen = wanted - order.wanted;
  m.counters.scanned += scanned;
  m.counters.stolen += stolen;
  if (forCap && !stuckOnCap) m.counters.stolenForCaps += stolen;
  m.kernelCost += (scanned * SCAN_COST + stolen * STEAL_COST) * m.scale;
  let next = spend(m, 0);

  // With nothing to take after two full turns, everything is in transit or has nowhere to go: rest.
  pool.fruitless = stolen > 0 ? 0 : pool.fruitless + scanned;
  if (allowed === 0 || pool.fruitless > 2 * (m.limits.lists ? allowed : pool.frames) + SLICE) {
    next += m.freeBlocks > 0 ? TICK : 100 * TICK;
    pool.fruitless = 0;
  }
  if (stolen > 0) wakeFrameWaiters(m);
  setTimer(m.timers, pool.lrud, next);
}
