// `aixsim advise`: the findings for a user's own machine.

import { describePages } from '../../base/sizes.ts';
import { printable, wrap } from '../../base/text.ts';
import { doubted, doubtedFor } from '../../diagnosis/certainty.ts';
import { diagnose } from '../../diagnosis/diagnose.ts';
import type { Evidence, Finding } from '../../diagnosis/evidence.ts';
import { isPaging } from '../../diagnosis/paging-rules.ts';
import { evidenceOf } from '../facts/evidence.ts';
import { isKnown } from '../facts/fact.ts';
import type { Facts } from '../facts/facts.ts';
import { describeGrowth, type Growth } from '../facts/growth.ts';
import { describeChange } from '../facts/tunables.ts';

export interface Advice {
  machine: string;
  recognised: string[];
  assumed: string[];
  findings: Finding[];
  /** Screens that disagree, and what was left out. */
  problems: string[];
  growth: Growth[];
  collect: string[];
}

/** All that the rules can use, in two minutes. It only reads, and waits for a moment at which forks work. */
export const COLLECT =
  '{ n=0; until oslevel -s || [ $((n+=1)) = 99 ]; do sleep 1; done; errpt -a -J PGSP_KILL; lsps -a; lsvg rootvg; lparstat -i; lssrad -av 2>/dev/null; lparstat -c 1 1; cat /proc/sys/fs/jfs2/memory_usage; for c in vmo ioo; do $c -Fx || $c -x; done; wlmcntrl -q; lsclass -f; wlmstat; ipcs -ma; ulimit -a; lsuser -a data data_hard ALL; lsattr -El sys0 -a maxuproc; ps -eo user,pid; ps geww | sed -n "s/^ *\\([0-9]*\\) .* \\(LDR_CNTRL=[^ ]*\\).*/\\1 \\2/p"; svmon -P -t 10; svmon -G; for i in 1 2 3 4; do date; ps gv; vmstat -vs; vmstat -I 5 5; done; vmstat -P all 5 2; } > memory.txt 2>&1';
export const AT_ONCE = 'all of it at once, while it is slow: ';

/** What to collect, where the files are too thin to judge by. */
function gapsIn(facts: Facts, evidence: Evidence): string[] {
  return [
    (!evidence.activity || evidence.activity.lone) &&
      'vmstat -I 5 60, or an nmon recording, taken while the machine is slow: there are no rates over an interval here',
    (evidence.memory === undefined || evidence.file === undefined) && 'vmstat -v, to see how memory is divided',
    [...facts.tunables.values()].filter(isKnown).length < 10 && 'vmo -a and ioo -a (with -F from AIX 6.1)',
    evidence.pagingSpace === undefined && 'lsps -a',
    facts.expanded &&
      evidence.deficit === undefined &&
      'lparstat -c 5 3, for what the expansion costs and whether it falls short',
    facts.blockedOnce &&
      'vmstat -v again, some minutes later: its "blocked" counters run from boot, so only their growth means anything',
  ].filter((gap) => typeof gap === 'string');
}

const EXPANDED = 'Memory is expanded (Active Memory Expansion), so its size here is not true memory.';

/** Figures that contradict each other or were lost, or a recording that could not be read, are no evidence of health. */
function earned(healthy: Finding, { conflicts, isRecorded, day }: Facts): Finding[] {
  if (isRecorded && day.count === 0) return [];
  const isWhole = day.impossible + day.incomplete <= 1 + day.count / 20 && !day.overflowed.has('po');
  if (conflicts.length === 0 && isWhole) return [healthy];
  const why = 'That holds for what could be read. The rest may show otherwise, so get a clean copy.';
  return [doubted(healthy, why, healthy.seenWith)];
}

/** A lone row may be the mean since boot, which hides any paging. Health must then follow from the rest. */
function findingsIn(evidence: Evidence): Finding[] {
  const findings = diagnose(evidence);
  if (!evidence.activity?.lone || findings[0]?.id !== 'healthy') return findings;
  const without = diagnose({ ...evidence, activity: undefined });
  if (without.some(({ id }) => id === 'healthy' || id === 'has-paged')) return without;
  return [doubtedFor(findings[0], 'rates'), ...findings.slice(1)];
}

/** The evidence may be of another machine, or of settings that no longer hold. */
function ifStillSo(finding: Finding, { mayBeMixed, changes }: Facts): Finding {
  if (mayBeMixed && finding.id !== 'healthy')
    return doubted(finding, 'The screens may be of different machines: collect again on one.', finding.seenWith);
  const own = changes.filter(({ name }) => finding.id === 'healthy' || finding.tunables.includes(name));
  if (own.length === 0) return finding;
  const isExplained = finding.certain && finding.id !== 'healthy';
  const advice = [
    ...own.map(describeChange),
    isExplained ? 'The old value explains them.' : 'They are of the old value.',
    own.every(({ wasMeasured }) => wasMeasured)
      ? 'The rows since then do not page. Measure again under the same load.'
      : 'Measure again before you change anything else.',
  ].join(' ');
  return { ...doubted(finding, '', 'vmstat -I 5 60'), advice };
}

export function advise(facts: Facts): Advice {
  const evidence = evidenceOf(facts);
  const memory = facts.figures.memory?.value;
  const assumed = [...facts.assumed];
  if (!['vmo -a', 'vmo -L', 'vmo -x', 'tunables file'].some((form) => facts.recognised.includes(form)))
    assumed.push('default values for the tunables that are not shown');
  const collect = gapsIn(facts, evidence);
  if (isPaging(evidence) && evidence.memory === undefined)
    collect.unshift('the size of memory: the machine is paging, and without that the cause is open');
  const problems = [
    ...facts.conflicts,
    ...facts.losses,
    ...facts.changes.map(describeChange),
    ...(facts.expanded ? [EXPANDED] : []),
  ];
  const findings = findingsIn(evidence)
    .flatMap((finding) => (finding.id === 'healthy' ? earned(finding, facts) : finding))
    .map((finding) => ifStillSo(finding, facts));
  const isSettled = findings.length > 0 && findings.every(({ certain }) => certain);
  if (!isSettled || (collect.length > 0 && findings[0].id !== 'healthy')) collect.push(AT_ONCE + COLLECT);
  return {
    machine: [
      facts.host ?? facts.promptHost,
      `AIX ${evidence.level}${isKnown(facts.level) ? '' : ' (assumed)'}`,
      memory && describePages(memory),
    ]
      .filter(Boolean)
      .join(', '),
    recognised: facts.recognised,
    assumed: [...assumed, ...problems],
    findings,
    problems,
    growth: facts.growth,
    collect,
  };
}

const bullets = (heading: string, items: string[]): string[] =>
  items.length
    ? [
        '',
        heading,
        ...items.flatMap((item) =>
          wrap(printable(item), '    ').map((row, index) => (index ? row : `  - ${row.trimStart()}`)),
        ),
      ]
    : [];

export function sourceLines({ machine, recognised, assumed, problems }: Advice): string[] {
  const guesses = assumed.filter((item) => !problems.includes(item));
  return [
    printable(machine),
    ...wrap(`Recognised: ${recognised.join(', ')}.`),
    ...bullets('Take care:', problems),
    ...bullets('Assumed:', guesses),
  ];
}

function findingLines({ id, severity, certain, evidence, advice, seenWith, commands, undo }: Finding): string[] {
  const listed = (label: string, items: string[]): string[] =>
    items.map((item, index) => `  ${(index ? '' : label).padEnd(6)}${item}`);
  return [
    '',
    `${severity.toUpperCase()}  ${id}${certain ? '' : '  (not certain)'}`,
    ...wrap(printable(evidence), '  '),
    ...wrap(advice, '  '),
    ...listed(certain ? 'See:' : 'Ask:', [seenWith]),
    ...listed('Run:', commands),
    ...listed('Undo:', undo),
  ];
}

export function adviceLines(advice: Advice): string[] {
  const findings = advice.findings.length
    ? advice.findings.flatMap(findingLines)
    : ['', 'There is too little here to judge by: it cannot be called healthy or sick.'];
  return [
    ...sourceLines(advice),
    ...findings,
    ...bullets('What grew:', advice.growth.map(describeGrowth)),
    ...bullets(
      'To see more, collect:',
      advice.collect.map((item) => (item.startsWith(AT_ONCE) ? AT_ONCE : item)),
    ),
    // On one line, so that it can be pasted.
    ...(advice.collect.includes(AT_ONCE + COLLECT) ? [`    ${COLLECT}`] : []),
  ];
}
