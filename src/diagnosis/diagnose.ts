// Figures in, findings out. `sim why`, the drills and `advise` all use these rules.

import { percent } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import { type Evidence, type Finding, type FindingId, NO_CHANGE, type Verdict } from './evidence.ts';
import {
  bosbootPending,
  buffersBlocked,
  cacheCapped,
  freeListStarved,
  hasIdleLargePages,
  isStarvedFirst,
  legacyTuning,
  pagingSpaceLow,
  pinnedHigh,
  readaheadGap,
  readaheadOff,
  scanHeavy,
} from './limit-rules.ts';
import {
  cachePagesOutComputational,
  computationalHigh,
  hasFreeMemory,
  hasPaged,
  isPaging,
  overcommitted,
  pagedJustNow,
  pageSizeShort,
  paging,
  pagingWithFreeMemory,
  share,
  workingPages,
} from './paging-rules.ts';
import { leak, processKilled } from './process-rules.ts';
import { TOKEN_PAGING_SPACE } from './thresholds.ts';

type Rule = (e: Evidence) => Verdict | undefined;

const when =
  (holds: (e: Evidence) => boolean, rule: Rule): Rule =>
  (e) =>
    holds(e) ? rule(e) : undefined;

/** Causes come before their consequences. A rule that can be either is here twice, and its first finding counts. */
const RULES: Rule[] = [
  leak,
  processKilled,
  when((e) => isPaging(e) && hasIdleLargePages(e), pinnedHigh),
  pageSizeShort,
  pagingWithFreeMemory,
  overcommitted,
  when(isPaging, legacyTuning),
  when(isStarvedFirst, readaheadGap),
  when(isStarvedFirst, freeListStarved),
  cachePagesOutComputational,
  paging,
  pagingSpaceLow,
  pagedJustNow,
  cacheCapped,
  readaheadOff,
  bosbootPending,
  readaheadGap,
  pinnedHigh,
  legacyTuning,
  computationalHigh,
  hasPaged,
  scanHeavy,
  freeListStarved,
  buffersBlocked,
];

const SEEN_WITH: Record<FindingId, string> = {
  healthy: 'vmstat -I 5 3; lsps -s',
  'cache-pages-out-computational': 'vmstat -I 5 3; vmstat -v',
  overcommitted: 'svmon -G',
  'free-list-starved': "vmstat 1 10; vmstat -s | grep 'free frame waits'",
  'cache-capped': 'vmstat -v',
  'pinned-high': 'svmon -G',
  'paging-space-low': 'lsps -s',
  'paging-with-free-memory': 'vmstat 5 3; wlmcntrl -q',
  'readahead-gap': 'vmo -o minfree -o maxfree; ioo -o j2_maxPageReadAhead',
  'buffers-blocked': 'vmstat -v | grep blocked',
  'legacy-tuning': 'vmo -L minperm% -L maxperm% -L maxclient%',
  'process-killed': 'errpt -a -J PGSP_KILL',
  leak: 'svmon -P -t 5 -O summary=basic -i 30 3',
  'computational-high': 'svmon -G',
  'has-paged': 'svmon -P -t 5 -O sortentity=pgsp',
  paging: 'vmstat -I 5 3',
  'page-size-short': 'vmstat -P all 5 3',
  'readahead-off': 'iostat -d 5 1; ioo -a | grep -i ahead',
  'scan-heavy': 'vmstat 5 3',
  'bosboot-pending': 'cat /etc/tunables/nextboot /etc/tunables/lastboot.log',
};

/** It takes both: room in memory, and either quiet rates or a paging space that was never needed. */
function healthy(e: Evidence): Verdict | undefined {
  const working = workingPages(e);
  const unused = e.pagingUsed !== undefined && percent(e.pagingUsed, e.pagingSpace ?? 0) <= TOKEN_PAGING_SPACE;
  const hasRoom = e.memory ? working !== undefined || hasFreeMemory(e) : (e.activity?.fr ?? 1) === 0;
  if (!hasRoom || (e.activity ? isPaging(e) : !unused)) return undefined;
  const signs = [
    e.activity ? 'Next to nothing is paged out' : 'Paging space is all but unused, so it has not paged since its boot',
    working !== undefined && e.memory && `programs and the kernel use ${share(percent(working, e.memory))} of memory`,
    e.free !== undefined && `${describePages(e.free)} is free`,
    e.file !== undefined && `${describePages(e.file)} is file cache`,
  ];
  return {
    id: 'healthy',
    severity: 'info',
    evidence: `${signs.filter(Boolean).join('; ')}.`,
    advice: 'Change nothing. A full cache and a short free list are normal on AIX.',
    ...NO_CHANGE,
  };
}

/** There may be none: that means that the figures cannot decide. */
export function diagnose(e: Evidence): Finding[] {
  const all = RULES.flatMap((rule) => rule(e) ?? []);
  const distinct = all.filter(({ id }, index) => all.findIndex((other) => other.id === id) === index);
  const troubles = distinct.filter(({ severity }) => severity !== 'info');
  const notes = distinct.filter(({ severity }) => severity === 'info');
  const verdict = troubles.length > 0 ? troubles : [healthy(e) ?? []].flat();
  return [...verdict, ...notes].map((finding) => ({ ...finding, seenWith: SEEN_WITH[finding.id] }));
}
