// The one moment that a twin copies. Figures of different times would not add up to any machine.
import { LASTING, NEARLY_FULL, PAGING } from '../../diagnosis/thresholds.ts';
import { type Interval, pagesOf, whenOf } from '../facts/day.ts';
import { atInterval, onScreens, type Sizes } from '../facts/evidence.ts';
import type { Facts } from '../facts/facts.ts';

/** Screens are of a recording's start if their cache is this near to its first interval's, as a share of memory. */
const SAME_TIME = 0.02;

export interface Moment {
  /** A sentence that says which it is. */
  words: string;
  sizes: Sizes;
  /** Pages a second: to and from paging space, and of files. Undefined where no rates were seen. */
  rates?: Record<'pi' | 'po' | 'reads' | 'writes', number>;
}

const ratesAt = ({ pi, po, pgin, pgout }: Interval): Moment['rates'] => ({
  pi,
  po,
  reads: pgin - pi,
  writes: pgout - po,
});
const given = (sizes: Sizes): Sizes =>
  Object.fromEntries(Object.entries(sizes).filter(([, value]) => value !== undefined));

/** The screens at a recording's start say more than its intervals, so they are taken unless the trouble came later. */
export function momentOf(facts: Facts): Moment {
  const { first, worst, paging, changes } = facts.day;
  const { rows } = facts;
  const screens = onScreens(facts);
  if (!first || !worst || (rows && rows.po > worst.po)) {
    const sizes = { ...screens, avm: rows?.avm ?? screens.avm, free: screens.free ?? rows?.free };
    const rates = rows && { pi: rows.pi, po: rows.po, reads: rows.fi || rows.fr || 0, writes: rows.fo ?? 0 };
    return { words: 'The twin copies the moment of the screens.', sizes, rates };
  }
  const isOfStart = Math.abs((screens.file ?? Number.NaN) - pagesOf(first, 'numperm')) < SAME_TIME * first.memory;
  const cameLater = (paging >= LASTING && first.po < PAGING) || (worst.comp >= NEARLY_FULL && first.comp < NEARLY_FULL);
  if (isOfStart && !cameLater && changes.length === 0) {
    const sizes = { ...atInterval(facts, first), ...given(screens) };
    return { words: `The twin copies the start of the recording, ${whenOf(first.at)}.`, sizes, rates: ratesAt(first) };
  }
  const which = paging > 0 ? 'paged most' : 'was fullest';
  return {
    words: `The twin copies the interval that ${which}, ${whenOf(worst.at)}.`,
    sizes: atInterval(facts, worst),
    rates: ratesAt(worst),
  };
}
