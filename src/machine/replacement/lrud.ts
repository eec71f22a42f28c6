// The page stealer, one to a pool. It works in slices, so that threads run between them.

import { SCAN_COST, STEAL_COST, spend } from '../devices/cpu.ts';
import { excess } from '../memory/caps.ts';
import { CLIENT, COMPRESSED, PERSISTENT, TEXT, WORKING } from '../memory/frames.ts';
import { freeIn, MEDIUM_SHIFT } from '../memory/pools.ts';
import { lacksReserve, takeFromTwin, takeSpare } from '../memory/psmd.ts';
import type { Pool } from '../memory/types.ts';
import { wakeFrameWaiters } from '../processes/waits.ts';
import type { Machine } from '../state.ts';
import { SECOND, setTimer, TICK } from '../timers.ts';
import { scanPromoted } from './demotion.ts';
import { allows, EVERY_CLASS, type Order, scanFrameTable, scanLists } from './scan.ts';
import { type MemoryUse, type StealTarget, stealTarget } from './steal-target.ts';

const SLICE = 512;
/** Microseconds that psmd takes over one move. */
const PSMD_PAUSE = 100;

/** A count that has all but gone is dropped, or a repage of long ago would outweigh none for ever. */
const decayed = (repages: number): number => (repages < 0.1 ? 0 : repages * 0.9);

const CLIENT_KINDS = (1 << CLIENT) | (1 << COMPRESSED);
const FILE_KINDS = CLIENT_KINDS | (1 << PERSISTENT);
const ALL_KINDS = FILE_KINDS | (1 << WORKING) | (1 << TEXT);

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

function pagesIn(pool: Pool, kinds: number): number {
  let pages = 0;
  for (const list of pool.lists) if ((kinds >> list.kind) & 1) pages += list.size;
  return pages;
}

/** With numperm_global at 0, a pool judges its own cache against its own 4 KB frames. */
export function cacheSeenBy(m: Machine, pool: Pool): MemoryUse {
  if (m.limits.numpermGlobal) return { filePages: m.fileCap.count, clientPages: m.clientCap.count };
  const small = m.small.pools[pool.index];
  const asIfAll = (kinds: number): number => (pagesIn(small, kinds) * m.small.frames.flags.length) / small.frames;
  return { filePages: asIfAll(FILE_KINDS), clientPages: asIfAll(CLIENT_KINDS) };
}

const currentTarget = (m: Machine, pool = m.pools[0]): StealTarget =>
  stealTarget(cacheSeenBy(m, pool), m.limits, m.repages);

/** Stealing starts below minfree and ends at maxfree. Frames that are being written count as on their way. */
const shortfall = ({ free, leaving, stealing, psize }: Pool): number =>
  free + leaving >= (stealing ? psize.maxfree : psize.minfree) ? 0 : psize.maxfree - free - leaving;

/** No file page is a 64 KB page. */
const orderForFreeList = (m: Machine, pool: Pool): boolean =>
  shortfall(pool) > 0 &&
  give(pool.psize === m.small ? kindsOf(currentTarget(m, pool)) : ALL_KINDS, EVERY_CLASS, shortfall(pool));

function orderForCaps(m: Machine, pool: Pool): boolean {
  const { shift } = pool.psize;
  if (shift === 0 && give(CLIENT_KINDS, EVERY_CLASS, excess(m.clientCap, pool.stealing))) return true;
  if (shift === 0 && give(FILE_KINDS, EVERY_CLASS, excess(m.fileCap, pool.stealing))) return true;
  for (const { index, cap } of m.classes) if (give(ALL_KINDS, index, excess(cap, pool.stealing) >> shift)) return true;
  return false;
}

/** Returns whether the other page size is making room, so that this one need not steal. */
function leaveToPsmd(m: Machine, pool: Pool): boolean {
  if (shortfall(pool) === 0 && !lacksReserve(m, pool)) return false;
  const before = pool.free;
  takeSpare(m, pool);
  const stillShort = pool.free === before;
  const helped = !stillShort || takeFromTwin(m, pool, currentTarget(m, pool) !== 'any');
  if (pool.free > before) wakeFrameWaiters(m);
  if (helped) setTimer(m.timers, pool.lrud, m.time + PSMD_PAUSE);
  else if (lacksReserve(m, pool) && shortfall(pool) === 0) setTimer(m.timers, pool.lrud, m.time + SECOND);
  return helped;
}

function allowedFrames(pool: Pool): number {
  let allowed = 0;
  for (const list of pool.lists) if (allows(order, list)) allowed += list.size;
  return allowed;
}

/** Notes which rule gave the present order, for `sim why`. */
function countByRule(
  { counters, limits }: Machine,
  pool: Pool,
  forCap: boolean,
  belowMinperm: boolean,
  pages: number,
): void {
  if (forCap) {
    if (order.kinds === CLIENT_KINDS) counters.stolenForClientCap += pages;
    else if (order.kinds === FILE_KINDS) counters.stolenForFileCap += pages;
    else counters.stolenForClass += pages;
  } else if (pool.psize.shift > 0) counters.stolenMedium += pages;
  else if (order.kinds === CLIENT_KINDS) counters.stolenAboveMaxclient += pages;
  else if (order.kinds === FILE_KINDS) counters.stolenFileOnly += pages;
  else if (belowMinperm || !limits.lruFileRepage) counters.stolenBelowMinperm += pages;
  else counters.stolenForRepages += pages;
}

export function runLrud(m: Machine, pool: Pool): void {
  if (m.mediumInUse && leaveToPsmd(m, pool)) return;
  const forCap = orderForCaps(m, pool);
  // A limit that this pool cannot help with must not keep it from its own free list.
  const stuckOnCap = forCap && allowedFrames(pool) === 0 && scanPromoted(m, pool, order, 1) === 0;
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
  const { pagingOuts } = m.counters;
  const wasBelowMinperm = m.fileCap.count < Math.max(1, m.limits.minperm);
  order.scansLeft = SLICE;
  if (allowed > 0 && m.limits.lists) scanLists(m, pool, order, allowed);
  else if (allowed > 0) scanFrameTable(m, pool, order);
  if (m.counters.pagingOuts > pagingOuts) m.freeAtPageOut = freeIn(m.small) + (freeIn(m.medium) << MEDIUM_SHIFT);
  const scanned = SLICE - order.scansLeft;
  const stolen = wanted - order.wanted;
  const { shift } = pool.psize;
  m.counters.scanned += scanned << shift;
  m.counters.stolen += stolen << shift;
  countByRule(m, pool, forCap && !stuckOnCap, wasBelowMinperm, stolen << shift);
  if (shift > 0) {
    m.counters.mediumScanned += scanned;
    m.counters.mediumStolen += stolen;
  }
  // A pool with nothing to take is as hard pressed as one can be.
  pool.turnover += allowed > 0 ? scanned / allowed : 1;
  // Promoted pages are gone over as often as the others.
  const share = allowed > 0 ? scanned / (m.limits.lists ? allowed : pool.unused) : 1;
  const promoted = m.limits.mixedSegments ? scanPromoted(m, pool, order, share) : 0;
  m.kernelCost += ((scanned + promoted) * SCAN_COST + stolen * STEAL_COST) * m.scale;
  m.counters.lrudTime += m.kernelCost * m.limits.microsecondsPerCost;
  let next = spend(m, 0);

  // With nothing to take after two full turns, everything is in transit or has nowhere to go: rest.
  pool.fruitless = stolen > 0 ? 0 : pool.fruitless + scanned;
  if (allowed + promoted === 0 || pool.fruitless > 2 * (m.limits.lists ? allowed : pool.frames) + SLICE) {
    next += m.freeBlocks > 0 ? TICK : 100 * TICK;
    pool.fruitless = 0;
  }
  if (stolen > 0) wakeFrameWaiters(m);
  setTimer(m.timers, pool.lrud, next);
}
