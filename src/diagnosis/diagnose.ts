// Figures in, findings out. `sim why`, the drills and `advise` all use these rules.
import { describePages } from '../base/sizes.ts';
import type { Evidence, Finding } from './evidence.ts';
import {
  buffersBlocked,
  cacheCapped,
  freeListStarved,
  legacyTuning,
  pagingSpaceLow,
  pinnedHigh,
  readaheadGap,
} from './limit-rules.ts';
import { cachePagesOutComputational, isPaging, overcommitted, pagingWithFreeMemory } from './paging-rules.ts';

/** Within one severity, causes come before their symptoms. */
const RULES = [
  overcommitted,
  pagingWithFreeMemory,
  cachePagesOutComputational,
  pagingSpaceLow,
  pinnedHigh,
  cacheCapped,
  legacyTuning,
  readaheadGap,
  freeListStarved,
  buffersBlocked,
];
const SEVERITIES = ['critical', 'warning', 'info'];

function healthy(e: Evidence): Finding | undefined {
  if (isPaging(e) || (e.free === undefined && !e.activity)) return undefined;
  const figures = [
    e.activity ? 'Next to nothing is paged out' : 'There are no paging rates here, but the counts show no shortage',
    e.free === undefined ? '' : `${describePages(e.free)} is free`,
    e.file === undefined ? '' : `${describePages(e.file)} is file cache`,
  ];
  return {
    id: 'healthy',
    severity: 'info',
    evidence: `${figures.filter(Boolean).join('; ')}.`,
    advice: 'Change nothing. A full cache and a short free list are normal on AIX.',
    commands: [],
    undo: [],
    tunables: [],
  };
}

export function diagnose(e: Evidence): Finding[] {
  const findings = RULES.flatMap((rule) => rule(e) ?? []);
  findings.sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  const verdict = findings.every((finding) => finding.severity === 'info') ? healthy(e) : undefined;
  return verdict ? [...findings, verdict] : findings;
}
