// JFS2's inode and metadata caches, which are pinned and never shrink by themselves.
import { percent } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import { changing, type Evidence, type Verdict, valueIn } from './evidence.ts';
import { hasFreeMemory, isPaging, pagingWords, severity, share, workingPages } from './paging-rules.ts';
import { NEARLY_FULL } from './thresholds.ts';

/** The percentage of memory that each may take, for each unit of its tunable. */
const CEILINGS = { j2_inodeCacheSize: 0.025, j2_metadataCacheSize: 0.01 };
const LOWERED = 50;
/** Percentages of memory: caches worth a note, and the most that programs and the kernel can use without paging. */
const [NOTABLE, FITS] = [5, 97];

const lowered = (e: Evidence, name: string): number => Math.min(LOWERED, valueIn(e, name) || LOWERED);

function regained(e: Evidence): number {
  const left = Object.entries(CEILINGS).reduce((all, [name, each]) => all + each * lowered(e, name), 0);
  return Math.max(0, (e.kernelCaches ?? 0) - (left / 100) * (e.memory ?? 0));
}

/** It pages for lack of memory, and would fit with smaller caches. */
export function areCachesToBlame(e: Evidence): boolean {
  const working = workingPages(e);
  if (!e.memory || working === undefined || !isPaging(e) || hasFreeMemory(e)) return false;
  const gain = percent(regained(e), e.memory);
  const used = percent(working, e.memory);
  return gain >= 2 && used > NEARLY_FULL && used - gain <= FITS;
}

export function kernelCachesHigh(e: Evidence): Verdict | undefined {
  const { kernelCaches = 0, memory } = e;
  const isCause = areCachesToBlame(e);
  if (!memory || kernelCaches > memory || (!isCause && percent(kernelCaches, memory) < NOTABLE)) return undefined;
  const gain = `Lower ceilings give back ${describePages(regained(e))}; work that visits many files then reads the disk more.`;
  return {
    id: 'kernel-caches-high',
    severity: isCause ? severity(e) : 'info',
    evidence: `JFS2's inode and metadata caches pin ${describePages(kernelCaches)}, ${share(percent(kernelCaches, memory))} of memory.${isCause ? ` ${pagingWords(e)}.` : ''}`,
    advice: `They grow as files are visited, and do not shrink by themselves. ${isCause ? 'With less in them, the programs would fit.' : 'That is normal, and matters only if the memory is needed.'} ${gain}`,
    ...changing(e, Object.fromEntries(Object.keys(CEILINGS).map((name) => [name, lowered(e, name)]))),
  };
}
