// What lrud has been doing in the last few seconds, and by which rule.
import { largest, percent, sum } from '../base/numbers.ts';
import type { Counters } from '../machine/counters.ts';
import type { Pool } from '../machine/memory/types.ts';
import { cacheSeenBy } from '../machine/replacement/lrud.ts';
import { type StealRule, stealRule } from '../machine/replacement/steal-target.ts';
import { editionOf } from '../machine/spec.ts';
import type { Checkpoint, Machine } from '../machine/state.ts';
import { SECOND } from '../machine/timers.ts';
import { LEVELS } from '../tunables/levels.ts';

export type Reason = StealRule | 'clientCap' | 'fileCap' | 'classCap' | 'medium';

export interface Stealer {
  busy: boolean;
  /** While it is idle, the rule that it would follow. */
  reason: Reason;
  /** The rule has held for much of the last few seconds, though not at this instant. */
  lately: boolean;
  numperm: number;
  numclient: number;
  /** With numperm_global at 0, the pool that those two are of. */
  ownPool?: number;
  /** Whether this level has a use for lru_file_repage, and whether that is on. */
  obeysRepages: boolean;
  heedsRepages: boolean;
}

/** The rules that cost most come first, and the first that has had a fair share of the steals is named. */
const COUNTED: [Reason, keyof Counters][] = [
  ['fileRepagesLead', 'stolenForRepages'],
  ['belowMinperm', 'stolenBelowMinperm'],
  ['medium', 'stolenMedium'],
  ['classCap', 'stolenForClass'],
  ['clientCap', 'stolenForClientCap'],
  ['fileCap', 'stolenForFileCap'],
  ['aboveMaxclient', 'stolenAboveMaxclient'],
];
const FAIR_SHARE = 0.05;

/** The first of the 4 KB pools that are scanned hardest, so that equal pools do not take turns. */
export function busiestPool({ small: { pools } }: Machine): Pool {
  const most = largest(pools.map(({ turnover }) => turnover));
  return pools.find(({ turnover }) => turnover >= most / 2) ?? pools[0];
}

/** A second or more ago, but not from before the limits last changed. */
function windowStart({ checkpoints, retuned, time }: Machine): Checkpoint {
  const earlier = checkpoints.findLast((one) => time - one.time >= SECOND) ?? checkpoints[0];
  return retuned && retuned.time >= earlier.time ? retuned : earlier;
}

export function stealerOf(m: Machine, lruable: number): Stealer {
  const pool = busiestPool(m);
  const cache = cacheSeenBy(m, pool);
  const present = stealRule(cache, m.limits, m.repages);
  const { counters } = windowStart(m);
  const grown = (name: keyof Counters): number => m.counters[name] - counters[name];
  const stolen = sum(COUNTED.map(([, name]) => grown(name))) + grown('stolenFileOnly');
  const reason = COUNTED.find(([, name]) => grown(name) > FAIR_SHARE * stolen)?.[0] ?? present;
  return {
    busy: grown('scanned') > 0 || m.pools.some(({ stealing }) => stealing),
    reason,
    lately: reason !== present && !(reason === 'fileRepagesLead' && present === 'computationalRepagesLead'),
    numperm: percent(cache.filePages * m.scale, lruable),
    numclient: percent(cache.clientPages * m.scale, lruable),
    ownPool: m.limits.numpermGlobal ? undefined : pool.index,
    obeysRepages: LEVELS[editionOf(m.spec)].obeysLruFileRepage,
    heedsRepages: m.limits.lruFileRepage,
  };
}
