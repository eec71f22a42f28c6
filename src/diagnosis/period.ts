// The one stretch of time that `sim why` describes.

import { inRealPages } from '../machine/counters.ts';
import { memoryFigures, type Rates, ratesSince } from '../machine/figures.ts';
import { addUnsampled } from '../machine/means.ts';
import type { Machine } from '../machine/state.ts';
import { SECOND } from '../machine/timers.ts';
import { IDLE_SHARE } from './thresholds.ts';

export interface Period {
  rates: Rates;
  /** In real 4 KB pages. */
  means: { free: number; file: number; client: number };
  /** The means are still how memory stands. If not, it has filled or emptied meanwhile. */
  isSteady: boolean;
  /** lrud's limits changed at its start, or so near its end that the rates are of the old ones. */
  retuned?: 'at start' | 'at end';
}

/** The last ten to fifteen seconds, or less if the limits have changed since. */
export function recentPeriod(m: Machine): Period {
  const [oldest] = m.checkpoints;
  const change = m.retuned && m.retuned.time > oldest.time ? m.retuned : undefined;
  const from = change && m.time - change.time >= SECOND ? change : oldest;
  const start = inRealPages(from.counters, m.scale);
  const end = inRealPages(addUnsampled(m, { ...m.counters }), m.scale);
  const rates = ratesSince(m, { time: from.time, counters: start });
  const now = memoryFigures(m);
  const mean = (name: 'freeSeconds' | 'fileSeconds' | 'clientSeconds', present: number): number =>
    m.time > from.time ? Math.round((end[name] - start[name]) / rates.seconds) : present;
  const means = {
    free: mean('freeSeconds', now.free),
    file: mean('fileSeconds', now.file),
    client: mean('clientSeconds', now.client + now.compressed),
  };
  const moved = Math.max(Math.abs(now.free - means.free), Math.abs(now.file - means.file));
  const isSteady = moved <= IDLE_SHARE * (now.memory - now.stolen);
  return { rates, means, isSteady, retuned: change && (from === change ? 'at start' : 'at end') };
}
