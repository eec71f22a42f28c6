// How hard a recorded day pages at other sizes. The search stops each replay at its first page-out, so it cannot say.
import { UserError } from '../../base/errors.ts';
import { largest } from '../../base/numbers.ts';
import { PAGE } from '../../base/sizes.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import type { Facts } from '../facts/facts.ts';
import { prepare } from '../replay/replay.ts';
import type { Row } from '../replay/row.ts';
import { simulate } from '../replay/simulate.ts';
import { inMegabytes, type Sizing } from './size.ts';

/** Shares of the least size. Below one at which it mostly pages, a replay takes long and tells nothing new. */
const BELOW = [0.95, 0.9, 0.85];

export interface Trial {
  bytes: number;
  /** The most page-outs a second, and how many intervals paged. Undefined where the day does not fit in that size. */
  paging?: { peak: number; intervals: number };
}

function pagingIn(rows: Row[]): Trial['paging'] {
  const rates = rows.map(({ po }) => po);
  return { peak: largest(rates), intervals: rates.filter((po) => po >= PAGING).length };
}

/** Smallest first. */
export function trialsAround(facts: Facts, { current, least, recommended }: Sizing): Trial[] {
  const { spec, load, intervals, unchanged } = prepare(facts, {});
  const trials = new Map<number, Trial['paging']>();
  if (intervals.every(({ memory }) => memory * PAGE === current)) trials.set(current, pagingIn(unchanged));
  function run(bytes: number): Trial['paging'] {
    try {
      if (!trials.has(bytes)) trials.set(bytes, pagingIn(simulate(spec, load, { set: [], memory: bytes })[0]));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      trials.set(bytes, undefined);
    }
    return trials.get(bytes);
  }
  for (const bytes of [current, least, recommended]) run(bytes);
  for (const bytes of BELOW.map((share) => inMegabytes(share * least))) {
    const paging = run(bytes);
    if (!paging || paging.intervals > intervals.length / 2) break;
  }
  return [...trials].map(([bytes, paging]) => ({ bytes, paging })).sort((a, b) => a.bytes - b.bytes);
}
