// `aixsim advise`: the findings for a user's own machine.
import { printable, wrap } from '../../base/text.ts';
import { diagnose } from '../../diagnosis/diagnose.ts';
import type { Finding } from '../../diagnosis/evidence.ts';
import { isPaging } from '../../diagnosis/paging-rules.ts';
import { describeGrowth, type Growth, growthIn } from '../facts/consumers.ts';
import { evidenceFrom, gapsIn, headline, lossesIn } from '../facts/facts.ts';
import type { Capture } from '../read/capture.ts';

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

export function advise(capture: Capture): Advice {
  const assumed: string[] = [];
  const evidence = evidenceFrom(capture, assumed);
  const collect = gapsIn(capture, evidence);
  if (isPaging(evidence) && evidence.memory === undefined)
    collect.unshift('the size of memory: the machine is paging, and without that the cause is open');
  const problems = [...capture.conflicts, ...lossesIn(capture)];
  // Figures that contradict each other, or a recording that could not be read, are no evidence of health.
  const isDoubtful = capture.conflicts.size > 0 || (capture.recording.begun > 0 && !evidence.activity);
  const findings = diagnose(evidence).filter(({ id }) => id !== 'healthy' || !isDoubtful);
  if (collect.length > 0 && findings[0]?.id !== 'healthy') collect.push(`or all of it at once: ${COLLECT}`);
  return {
    machine: headline(capture, evidence),
    recognised: [...capture.recognised].sort(),
    assumed: [...assumed, ...problems],
    findings,
    problems,
    growth: growthIn(capture),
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
