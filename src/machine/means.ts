// Sums of free memory and cache over time, from which any period's means follow.
import type { Counters } from './counters.ts';
import { expansionFigures } from './memory/compression.ts';
import { freeIn, MEDIUM_SHIFT } from './memory/pools.ts';
import type { Machine } from './state.ts';
import { SECOND } from './timers.ts';

/** Microseconds between samples, while anything happens. */
export const SAMPLE_EVERY = 50_000;

/** Adds the time since the last sample to these counters. */
export function addUnsampled(m: Machine, counters: Counters): Counters {
  const seconds = (m.time - m.sampledAt) / SECOND;
  const free = m.expansion
    ? expansionFigures(m, m.expansion).free / m.scale
    : freeIn(m.small) + (freeIn(m.medium) << MEDIUM_SHIFT);
  counters.freeSeconds += seconds * free;
  counters.fileSeconds += seconds * m.fileCap.count;
  counters.clientSeconds += seconds * m.clientCap.count;
  return counters;
}

export function sample(m: Machine): void {
  addUnsampled(m, m.counters);
  m.sampledAt = m.time;
}
