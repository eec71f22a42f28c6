// `aixsim advise`: the findings for a user's own machine.

import { describePages } from '../../base/sizes.ts';
import { printable, wrap } from '../../base/text.ts';
import { diagnose } from '../../diagnosis/diagnose.ts';
import type { Evidence, Finding } from '../../diagnosis/evidence.ts';
import { isPaging } from '../../diagnosis/paging-rules.ts';
import { describeGrowth, type Growth } from '../facts/consumers.ts';
import { evidenceOf } from '../facts/evidence.ts';
import type { Facts } from '../facts/facts.ts';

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

const COLLECT = '(oslevel -s; svmon -G; lsps -s; vmstat -v; vmo -a; vmstat -I 5 60; vmstat -v) > memory.txt';

/** What to collect, where the files are too thin to judge by. */
function gapsIn(facts: Facts, evidence: Evidence): string[] {
  return [
    (!evidence.activity || evidence.activity.lone) &&
      'vmstat -I 5 60, or an nmon recording, taken while the machine is slow: there are no rates over an interval here',
    (evidence.memory === undefined || evidence.file === undefined) && 'vmstat -v, to see how memory is divided',
    facts.tunablesSeen < 10 && 'vmo -a and ioo -a (with -F from AIX 6.1)',
    evidence.pagingSpace === undefined && 'lsps -s',
    facts.blockedOnce &&
      'vmstat -v again, some minutes later: its "blocked" counters run from boot, so only their growth means anything',
  ].filter((gap) => typeof gap === 'string');
}

export function advise(facts: Facts): Advice {
  const evidence = evidenceOf(facts);
  const assumed = [...facts.assumed];
  if (!['vmo -a', 'vmo -L', 'vmo -x', 'tunables file'].some((form) => facts.recognised.includes(form)))
    assumed.push('default values for the tunables that are not shown');
  const collect = gapsIn(facts, evidence);
  if (isPaging(evidence) && evidence.memory === undefined)
    collect.unshift('the size of memory: the machine is paging, and without that the cause is open');
  const problems = [...facts.conflicts, ...facts.losses];
  // Figures that contradict each other, or a recording that could not be read, are no evidence of health.
  const isDoubtful = facts.conflicts.length > 0 || (facts.recording.begun > 0 && !evidence.activity);
  const findings = diagnose(evidence).filter(({ id }) => id !== 'healthy' || !isDoubtful);
  if (collect.length > 0 && findings[0]?.id !== 'healthy') collect.push(`or all of it at once: ${COLLECT}`);
  return {
    machine: [facts.host, `AIX ${evidence.level}`, evidence.memory && describePages(evidence.memory)]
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

function findingLines({ id, severity, evidence, advice, seenWith, commands, undo }: Finding): string[] {
  const listed = (label: string, items: string[]): string[] =>
    items.map((item, index) => `  ${(index ? '' : label).padEnd(6)}${item}`);
  return [
    '',
    `${severity.toUpperCase()}  ${id}`,
    ...wrap(printable(evidence), '  '),
    ...wrap(advice, '  '),
    ...listed('See:', [seenWith]),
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
    ...bullets('To see more, collect:', advice.collect),
  ];
}
