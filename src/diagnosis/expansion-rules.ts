// Active Memory Expansion that promises more than its pages compress to.
import { describePages, PAGES_PER_MB } from '../base/sizes.ts';
import { type Evidence, NO_CHANGE, type Verdict } from './evidence.ts';
import { isPaging, pagingWords } from './paging-rules.ts';
import { WORTH_TELLING } from './thresholds.ts';

/** Memory is added in blocks of this many pages. */
const BLOCK = 256 * PAGES_PER_MB;

export function expansionDeficit(e: Evidence): Verdict | undefined {
  const { deficit = 0, memory = 0, trueMemory } = e;
  if (deficit <= WORTH_TELLING * memory) return undefined;
  const factor = trueMemory
    ? ` (${describePages(trueMemory)} of true memory, times ${(memory / trueMemory).toFixed(2)})`
    : '';
  // The deficit as true memory always covers it, however little compresses.
  const more = Math.ceil(deficit / BLOCK) * BLOCK;
  const lower = trueMemory
    ? `: about ${describePages(trueMemory + more)}, at a factor of ${Math.max(1, Math.ceil((100 * memory) / (trueMemory + more)) / 100).toFixed(2)}`
    : '';
  return {
    id: 'expansion-deficit',
    severity: isPaging(e) ? 'critical' : 'warning',
    evidence: `Its pages do not compress well enough: ${describePages(deficit)} of the expanded ${describePages(memory)}${factor} is not there.${isPaging(e) ? ` ${pagingWords(e)}.` : ''}`,
    advice: `No tunable makes that up. Give it more true memory and a lower factor${lower}.`,
    ...NO_CHANGE,
  };
}
