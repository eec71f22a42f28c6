// How hard a recorded day pages at other sizes. The search stops each replay at its first page-out, so it cannot say.
import { UserError } from '../../base/errors.ts';
import { largest } from '../../base/numbers.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import type { Facts } from '../facts/facts.ts';
import { prepare } from '../replay/replay.ts';
import { simulate } from '../replay/simulate.ts';
import { inMegabytes, type Sizing } from './size.ts';

/** Shares of the least size. Further below it a replay thrashes, takes long, and tells nothing new. */
const BELOW = [0.85, 0.9, 0.95];

export interface Trial {
  bytes: number;
  /** The most page-outs a second, and how many intervals paged. Undefined where the day does not fit in that size. */
  paging?: { peak: number; intervals: number };
}

/** Smallest first. */
export function trialsAround(facts: Facts, { current, least, recommended }: Sizing): Trial[] {
  const { spec, load } = prepare(facts, {});
  const sizes = new Set([...BELOW.map((share) => inMegabytes(share * least)), least, recommended, current]);
  return [...sizes]
    .sort((a, b) => a - b)
    .map((bytes) => {
      try {
        const rates = simulate(spec, load, { set: [], memory: bytes })[0].map(({ po }) => po);
        return { bytes, paging: { peak: largest(rates), intervals: rates.filter((po) => po >= PAGING).length } };
      } catch (error) {
        if (error instanceof UserError) return { bytes };
        throw error;
      }
    });
}
