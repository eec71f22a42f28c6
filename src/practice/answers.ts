// The diagnoses that `drill answer` offers. Any other finding is taken too, but none is a drill's only cause.
import { table } from '../base/text.ts';
import type { FindingId } from '../diagnosis/evidence.ts';

export const MEANINGS: Partial<Record<FindingId, string>> = {
  healthy: 'nothing is wrong with its memory',
  overcommitted: 'programs need more memory than there is',
  'cache-pages-out-computational': 'programs are paged out for the file cache',
  'legacy-tuning': "AIX 5's settings on a later level",
  'cache-capped': 'a strict limit holds the cache back',
  'free-list-starved': 'threads wait for free frames',
  'free-list-oversized': 'too much memory is kept free',
  'readahead-gap': 'read-ahead is too large for the free list',
  'readahead-off': 'read-ahead is off',
  'scan-heavy': 'lrud scans far more than it frees',
  'buffers-blocked': 'I/O waits for buffers',
  leak: 'memory is taken and never given back',
  'paging-space-low': 'paging space is running out',
  'pinned-high': 'too much is pinned, or the wrong thing',
  'kernel-caches-high': "JFS2's inode caches hold the memory",
  'paging-with-free-memory': 'a limit, such as a WLM class has',
  'page-size-short': 'one page size is short, and another free',
  'pool-short': 'one pool is short, and another free',
  'expansion-deficit': 'pages compress too little',
  'data-limit': 'a program is at its own limit',
  'bosboot-pending': 'a change still waits for bosboot',
};

export const answerList = (): string[] => table(Object.entries(MEANINGS), 2).map((row) => `  ${row}`);
