// A rule's verdict becomes a finding here, and only one that rests on what was seen keeps its commands.
import { LEVELS } from '../tunables/levels.ts';
import { type Basis, type Evidence, type Finding, type FindingId, isSeen, type Verdict } from './evidence.ts';

/** For each finding: the AIX command that shows it, and what it needs to be true of the machine. */
const KINDS: Record<FindingId, [seenWith: string, ...needs: Basis[]]> = {
  healthy: ['vmstat -I 5 3; lsps -s', 'memory', 'use'],
  'cache-pages-out-computational': ['vmstat -I 5 3; vmstat -v', 'memory', 'use', 'rates'],
  overcommitted: ['svmon -G', 'memory', 'use'],
  'free-list-starved': ["vmstat 1 10; vmstat -s | grep 'free frame waits'", 'work'],
  'free-list-oversized': ['vmo -o minfree -o maxfree; vmstat -v', 'memory'],
  'cache-capped': ['vmstat -v', 'memory', 'use'],
  'pinned-high': ['svmon -G', 'memory', 'pinned'],
  'paging-space-low': ['lsps -s', 'pagingSpace'],
  'paging-with-free-memory': ['vmstat 5 3; wlmcntrl -q', 'memory', 'use', 'rates'],
  'readahead-gap': ['vmo -o minfree -o maxfree; ioo -o j2_maxPageReadAhead'],
  'buffers-blocked': ['vmstat -v | grep blocked', 'work'],
  'legacy-tuning': ['vmo -L minperm% -L maxperm% -L maxclient%'],
  'process-killed': ['errpt -a -J PGSP_KILL'],
  leak: ['svmon -P -t 5 -O summary=basic -i 30 3'],
  'computational-high': ['svmon -G', 'memory', 'use'],
  'has-paged': ['svmon -P -t 5 -O sortentity=pgsp'],
  paging: ['vmstat -I 5 3', 'rates'],
  'page-size-short': ['vmstat -P all 5 3', 'rates', 'pageSizes'],
  'pool-short': ['svmon -G -O affinity=on', 'rates'],
  'readahead-off': ['iostat -d 5 1; ioo -a | grep -i ahead'],
  'scan-heavy': ['vmstat 5 3', 'work'],
  'bosboot-pending': ['cat /etc/tunables/nextboot /etc/tunables/lastboot.log'],
  'data-limit': ['ps gv; ulimit -a'],
  'process-limit': ['lsattr -El sys0 -a maxuproc; ps -eo user,pid'],
  'fork-failed': ['lsps -s', 'pagingSpace'],
  'own-heap': ['svmon -G'],
  'expansion-deficit': ['lparstat -c 5 3', 'memory'],
  'kernel-caches-high': ['cat /proc/sys/fs/jfs2/memory_usage', 'memory'],
  'memory-changed': ['lparstat -i | grep -i memory'],
};

export const FINDING_IDS = Object.keys(KINDS) as FindingId[];

/** The words for each thing that may be a guess, and the command that would show it. */
const GUESSES: Record<Basis, [what: string, decidedBy: string]> = {
  level: ['the level of AIX', 'oslevel -s'],
  memory: ['the size of memory', 'svmon -G'],
  use: ['how memory is used', 'svmon -G'],
  pinned: ['how much is pinned', 'svmon -G'],
  pagingSpace: ['the size of paging space', 'lsps -s'],
  pageSizes: ['the page sizes', 'vmstat -P all 5 3'],
  rates: ['how much it pages now', 'vmstat -I 5 60'],
  work: ['what the programs do', 'vmstat -I 5 60; vmstat -v'],
};

function listingOf(e: Evidence): string {
  if (e.guessed?.has('level')) return 'oslevel -s; for c in vmo ioo; do $c -Fa || $c -a; done';
  return LEVELS[e.level].restrictedTunables ? 'vmo -F -a; ioo -F -a' : 'vmo -a; ioo -a';
}

export const doubted = (finding: Finding, why: string, decidedBy: string): Finding => ({
  ...finding,
  certain: false,
  headline: undefined,
  advice: `${why} ${finding.id === 'healthy' ? '' : `If it holds: ${finding.advice}`}`.trim(),
  seenWith: decidedBy,
  commands: [],
  undo: [],
});

export const doubtedFor = (finding: Finding, basis: Basis): Finding =>
  doubted(finding, `This rests on a guess at ${GUESSES[basis][0]}.`, GUESSES[basis][1]);

export function findingOf(e: Evidence, { restsOn = [], open, ...verdict }: Verdict): Finding {
  const [seenWith, ...needs] = KINDS[verdict.id];
  const finding = { ...verdict, seenWith: verdict.seenWith ?? seenWith, certain: true };
  const guess = needs.find((basis) => e.guessed?.has(basis));
  const unseen = restsOn.filter((name) => !isSeen(e, name));
  if (open)
    return { ...doubted(finding, '', open.decidedBy ?? listingOf(e)), advice: open.causes, headline: verdict.headline };
  if (guess) return doubtedFor(finding, guess);
  return unseen.length > 0 ? doubted(finding, `This rests on a guess at ${unseen.join(', ')}.`, listingOf(e)) : finding;
}
