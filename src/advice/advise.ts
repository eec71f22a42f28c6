// `aixsim advise`: the findings for a user's own machine.
import { printable, wrap } from '../base/text.ts';
import type { Capture } from '../captures/capture.ts';
import { diagnose } from '../diagnosis/diagnose.ts';
import type { Finding } from '../diagnosis/evidence.ts';
import { isPaging } from '../diagnosis/paging-rules.ts';
import { evidenceFrom, gapsIn, headline } from './interpret.ts';

export interface Advice {
  machine: string;
  recognised: string[];
  assumed: string[];
  findings: Finding[];
  collect: string[];
}

export function advise(capture: Capture): Advice {
  const assumed: string[] = [];
  const evidence = evidenceFrom(capture, assumed);
  const collect = gapsIn(capture, evidence);
  if (isPaging(evidence) && evidence.memory === undefined)
    collect.unshift('the size of memory: the machine is paging, and without that the cause is open');
  return {
    machine: headline(capture, evidence),
    recognised: [...capture.recognised].sort(),
    assumed,
    findings: diagnose(evidence),
    collect,
  };
}

const bullets = (heading: string, items: string[]): string[] =>
  items.length
    ? [
        '',
        heading,
        ...items.flatMap((item) => wrap(item, '    ').map((row, index) => (index ? row : `  - ${row.trimStart()}`))),
      ]
    : [];

export function sourceLines({
  machine,
  recognised,
  assumed,
}: Pick<Advice, 'machine' | 'recognised' | 'assumed'>): string[] {
  return [printable(machine), ...wrap(`Recognised: ${recognised.join(', ')}.`), ...bullets('Assumed:', assumed)];
}

function findingLines({ id, severity, evidence, advice, commands, undo }: Finding): string[] {
  const listed = (label: string, items: string[]): string[] =>
    items.map((item, index) => `  ${(index ? '' : label).padEnd(6)}${item}`);
  return [
    '',
    `${severity.toUpperCase()}  ${id}`,
    ...wrap(evidence, '  '),
    ...wrap(advice, '  '),
    ...listed('Run:', commands),
    ...listed('Undo:', undo),
  ];
}

export function adviceLines(advice: Advice): string[] {
  const findings = advice.findings.length
    ? advice.findings.flatMap(findingLines)
    : ['', 'There is too little here to judge by.'];
  return [...sourceLines(advice), ...findings, ...bullets('To see more, collect:', advice.collect)];
}
