// Figures in, findings out. `sim why`, the drills and `advise` all use these rules.

import { percent } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import { bosbootPending, memoryChanged } from './boot-rules.ts';
import { doubtedFor, findingOf } from './certainty.ts';
import { dataLimit } from './data-limit.ts';
import { type Evidence, type Finding, NO_CHANGE, type Verdict } from './evidence.ts';
import { expansionDeficit } from './expansion-rules.ts';
import { forkFailed, processLimit } from './fork-rules.ts';
import { freeListOversized, hasOversizedList, isListToBlame, isSqueezedByList } from './free-list-rules.ts';
import { areCachesToBlame, kernelCachesHigh } from './kernel-cache-rules.ts';
import {
  buffersBlocked,
  cacheCapped,
  freeListStarved,
  hasIdleLargePages,
  isShort,
  isStarvedFirst,
  legacyTuning,
  pagingSpaceLow,
  pinnedHigh,
  readaheadGap,
  readaheadOff,
  scanHeavy,
} from './limit-rules.ts';
import { fromMessages } from './message-rules.ts';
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
  SIZE_UNSEEN,
  share,
  workingPages,
} from './paging-rules.ts';
import { poolMayBeShort, poolShort } from './pool-rules.ts';
import { freeingUnattached, leak, processKilled } from './process-rules.ts';
import {
  mayNotBePinned,
  notPinned,
  refusedByNproc,
  refusedPagingSpace,
  refusedPinning,
  refusedProcesses,
} from './start-rules.ts';
import { ifStopped } from './stopped.ts';
import { TOKEN_PAGING_SPACE } from './thresholds.ts';

type Rule = (e: Evidence) => Verdict | undefined;

const when =
  (holds: (e: Evidence) => boolean, rule: Rule): Rule =>
  (e) =>
    holds(e) ? rule(e) : undefined;

const unless = (holds: (e: Evidence) => boolean, rule: Rule): Rule => when((e) => !holds(e), rule);

const awaitsBoot = ({ pending = [] }: Evidence): boolean => pending.some(({ needsBoot }) => needsBoot);

/** Causes come before their consequences. A rule that can be either is here twice, and its first finding counts. */
const RULES: Rule[] = [
  dataLimit,
  refusedProcesses,
  refusedByNproc,
  refusedPagingSpace,
  refusedPinning,
  leak,
  when((e) => isShort(e) && hasIdleLargePages(e), pinnedHigh),
  when(isListToBlame, freeListOversized),
  processKilled,
  expansionDeficit,
  processLimit,
  pageSizeShort,
  poolShort,
  when((e) => e.mediumFree !== undefined && !isSqueezedByList(e), poolMayBeShort),
  unless((e) => isSqueezedByList(e) || poolShort(e) !== undefined, pagingWithFreeMemory),
  unless(isSqueezedByList, poolMayBeShort),
  when(areCachesToBlame, kernelCachesHigh),
  when(isPaging, notPinned),
  overcommitted,
  when(isPaging, legacyTuning),
  when(isStarvedFirst, readaheadGap),
  when(isStarvedFirst, freeListStarved),
  unless(isSqueezedByList, cachePagesOutComputational),
  paging,
  pagingSpaceLow,
  forkFailed,
  notPinned,
  pagedJustNow,
  cacheCapped,
  readaheadOff,
  when(awaitsBoot, bosbootPending),
  freeListOversized,
  unless(hasOversizedList, readaheadGap),
  pinnedHigh,
  mayNotBePinned,
  legacyTuning,
  computationalHigh,
  hasPaged,
  scanHeavy,
  unless(hasOversizedList, freeListStarved),
  buffersBlocked,
  bosbootPending,
  memoryChanged,
  kernelCachesHigh,
];

function quietWords({ activity, sinceBoot, pagingUsed, pagingSpace = 0, memory = 0 }: Evidence): string | undefined {
  if (activity) return 'Next to nothing is paged out';
  if (sinceBoot?.pagingOuts === 0) return 'It has paged nothing out since its boot';
  if (pagingUsed === undefined) return undefined;
  // What a boot puts there can be several percent of a small paging space.
  const isToken = percent(pagingUsed, pagingSpace) <= TOKEN_PAGING_SPACE || percent(pagingUsed, memory) <= 0.5;
  return isToken && (pagingSpace || memory) ? 'Paging space is all but unused' : undefined;
}

const [BUSY_CPUS, MUCH_WAITING] = [90, 50];

function elsewhere({ activity }: Evidence): string | undefined {
  const { busy = 0, wait = 0 } = activity ?? {};
  if (busy >= BUSY_CPUS) return `Memory is not what holds it up: the CPUs are ${Math.round(busy)}% busy.`;
  return wait >= MUCH_WAITING
    ? `Paging is not what holds it up: it waits for files (wa ${Math.round(wait)}%). See iostat -d, and whether they could fit in the cache.`
    : undefined;
}

/** It takes both: room in memory, and either quiet rates or a paging space that was never needed. */
function healthy(e: Evidence): Verdict | undefined {
  const working = workingPages(e);
  const neverScanned = e.sinceBoot?.scanned === 0;
  const hasRoom = e.memory ? working !== undefined || hasFreeMemory(e) : (e.activity?.fr ?? 1) === 0;
  const quiet = quietWords(e);
  if (!(hasRoom || neverScanned) || !quiet || isPaging(e)) return undefined;
  const signs = [
    quiet,
    neverScanned && (e.activity ? 'lrud had not had to scan when vmstat -s was run' : 'lrud has never had to scan'),
    working !== undefined &&
      e.memory &&
      `programs and the kernel use ${describePages(working)}, ${share(percent(working, e.memory))} of memory`,
    e.free !== undefined && `${describePages(e.free)} is free`,
    e.file !== undefined && `${describePages(e.file)} is file cache`,
  ];
  const isSized = e.memory || neverScanned || (e.free ?? 0) > (e.avm ?? Number.POSITIVE_INFINITY) / 4;
  const expanded = {
    causes:
      'But its memory is expanded, so these sizes are not true memory. It may be well, or be spending CPU time on compression, or have a deficit.',
    decidedBy: 'lparstat -c 5 3',
  };
  return {
    id: 'healthy',
    severity: 'info',
    evidence: `${signs.filter(Boolean).join('; ')}.`,
    advice: hasOversizedList(e)
      ? 'Nothing is short of memory now.'
      : (elsewhere(e) ?? 'Change nothing. A full cache and a short free list are normal on AIX.'),
    ...NO_CHANGE,
    open: e.expanded && e.deficit === undefined ? expanded : isSized ? undefined : SIZE_UNSEEN,
  };
}

function diagnoseAtLevel(e: Evidence): Finding[] {
  const all = [...RULES.flatMap((rule) => rule(e) ?? []), ...fromMessages(e)];
  const distinct = freeingUnattached(
    e,
    all.filter(({ id }, index) => all.findIndex((other) => other.id === id) === index),
  );
  const troubles = distinct.filter(({ severity }) => severity !== 'info');
  const notes = distinct.filter(({ severity }) => severity === 'info');
  const verdicts = troubles.length > 0 ? troubles : [healthy(e) ?? []].flat();
  return [...verdicts, ...notes].map((verdict) => findingOf(e, ifStopped(e, verdict)));
}

/** There may be none: that means that the figures cannot decide. Only what holds on every level that fits is certain. */
export function diagnose(e: Evidence): Finding[] {
  const onOthers = (e.otherLevels ?? []).map((level) => diagnoseAtLevel({ ...e, level }));
  return diagnoseAtLevel(e).map((finding) => {
    const others = onOthers.map((findings) => findings.find(({ id }) => id === finding.id));
    if (!finding.certain || finding.id === 'healthy') return finding;
    if (others.some((other) => !other?.certain)) return doubtedFor(finding, 'level');
    const isSame = others.every((other) => other?.commands.join() === finding.commands.join());
    const advice = `${finding.advice} The command depends on the level, which oslevel -s gives.`;
    return isSame ? finding : { ...finding, advice, commands: [], undo: [] };
  });
}
