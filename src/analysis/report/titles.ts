// Each finding in plain words, and the chart that is its evidence.
import type { Finding, FindingId } from '../../diagnosis/evidence.ts';
import type { ChartName } from './measures.ts';

/** A title goes on from "It may be that", and holds for every form of its finding. */
const KINDS: Record<FindingId, [title: string, ...evidence: ChartName[]]> = {
  healthy: ['memory is healthy: the programs fit', 'shares'],
  'cache-pages-out-computational': ['programs are paged out to make room for the file cache', 'cache', 'paging'],
  overcommitted: ['the programs needed more memory than the machine had', 'shares', 'paging'],
  'free-list-starved': ['programs have to wait for free memory', 'free'],
  'free-list-oversized': ['a setting keeps too much memory idle', 'free'],
  'cache-capped': ['a limit holds the file cache back while memory is free', 'cache'],
  'pinned-high': ['pinned memory needs attention', 'shares'],
  'paging-space-low': ['paging space is running short', 'space'],
  'paging-with-free-memory': ['the machine pages although it has memory free', 'free', 'paging'],
  'readahead-gap': ['reading ahead takes more memory than is kept free for it', 'free'],
  'buffers-blocked': ['disk I/O has to wait for buffers', 'files'],
  'legacy-tuning': ['settings meant for AIX 5 are still in force', 'cache'],
  'process-killed': ['a program was killed because paging space ran out', 'space'],
  leak: ['memory use keeps growing, as it does in a leak', 'shares', 'programs'],
  'computational-high': ['programs have filled nearly all of memory', 'shares'],
  'has-paged': ['the machine has paged in the past', 'space'],
  paging: ['the machine is paging, and these figures do not say why', 'paging'],
  'page-size-short': ['memory of one page size runs short while another is free', 'free', 'paging'],
  'pool-short': ['one part of memory runs short while another is free', 'free'],
  'readahead-off': ['reading ahead is switched off', 'files'],
  'scan-heavy': ['the machine searches hard for memory to free', 'scanning'],
  'bosboot-pending': ['settings meant for the next boot are not in force'],
  'data-limit': ['a program has run into its own limit on memory', 'programs'],
  'process-limit': ['a user has reached the limit on processes'],
  'fork-failed': ['programs cannot start for lack of paging space', 'space'],
  'own-heap': ['a program has used up a memory pool of its own'],
  'expansion-deficit': ['memory compresses too little to give its expanded size', 'paging'],
  'kernel-caches-high': ["the kernel's file-system caches hold a large share of memory", 'memory'],
  'memory-changed': ['the size of memory changed during the recording', 'memory'],
};

/** For paging that stopped before the recording ended, where the usual title is in the present. */
const PAST: Partial<Record<FindingId, string>> = {
  'cache-pages-out-computational': 'programs were paged out to make room for the file cache',
  'paging-with-free-memory': 'the machine paged although it had memory free',
  'computational-high': 'programs filled nearly all of memory',
  paging: 'the machine paged, and these figures do not say why',
  'page-size-short': 'memory of one page size ran short while another was free',
  'pool-short': 'one part of memory ran short while another was free',
};

export const evidenceFor = (id: FindingId): string[] => KINDS[id].slice(1);

/** What is not certain does not read as if it were. */
export function headlineOf(finding: Finding | undefined): string {
  if (!finding) return 'There is too little here to call it healthy or sick';
  if (finding.headline) return finding.headline;
  const { id, certain, hasStopped } = finding;
  const title = hasStopped
    ? `${PAST[id] ?? KINDS[id][0]}; the paging stopped before the recording ended`
    : KINDS[id][0];
  return certain ? title.replace(/^./, (first) => first.toUpperCase()) : `It may be that ${title}`;
}
