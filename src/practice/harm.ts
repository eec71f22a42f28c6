// What a fix has made worse: another workload, or the machine.
import { describeMilliseconds } from '../base/durations.ts';
import type { Finding, FindingId } from '../diagnosis/evidence.ts';
import { PAGING } from '../diagnosis/thresholds.ts';
import type { Drill } from './drill-file.ts';
import type { Assessment } from './grading.ts';

/** A cured workload takes CPU and disk time from the others, so a little loss is no harm. */
const LEAST_RATE = 0.85;
const MOST_SLOWING = 2;
/** Milliseconds that nobody feels. */
const UNFELT = 5;

/** They tell of the past. */
const AFTERMATH: FindingId[] = ['healthy', 'has-paged', 'memory-changed', 'process-killed'];
/** These are wrong settings, even while nothing suffers from them yet. */
const TRAPS: FindingId[] = ['readahead-off', 'free-list-oversized'];

export interface Harm {
  /** A workload's name, or a finding's ID. */
  name: string;
  words: string;
}

const isFault = ({ id, severity }: Finding): boolean =>
  !AFTERMATH.includes(id) && (severity !== 'info' || TRAPS.includes(id));

function workloadHarm(name: string, before: Assessment, after: Assessment): string | undefined {
  const [had, has] = [before, after].map(({ measurement }) => measurement.work.get(name));
  if (has === undefined) return `${name} no longer runs`;
  const [was, is] = [before, after].map(({ measurement }) => measurement.figures.response[name]);
  // A workload that was catching up, or filling its heap, did more than it asks for.
  const due = Math.min(had ?? 0, after.asked.get(name) ?? 0);
  if (has < LEAST_RATE * due) return `${name} gets ${Math.round(100 - (100 * has) / due)}% less done`;
  return was && is && !after.streams.includes(name) && is.mean > MOST_SLOWING * was.mean + UNFELT
    ? `${name} takes ${describeMilliseconds(is.mean)}, and took ${describeMilliseconds(was.mean)}`
    : undefined;
}

/** A drill whose budget has no number of changes is graded by its goals alone. */
export function harmsOf({ budget, check, cause }: Drill, before: Assessment, after: Assessment): Harm[] {
  if (budget?.changes === undefined) return [];
  const excused = [...budget.stop, ...check.tolerates];
  const workloads = [...before.measurement.work.keys()].flatMap((name) => {
    // Where the ticket says how long it may take, that is the measure.
    const words =
      excused.includes(name) || check.goals.some(({ of }) => of === name)
        ? undefined
        : workloadHarm(name, before, after);
    return words ? { name, words } : [];
  });
  // A machine that paged may well be full once it is cured.
  const [paged, pages] = [before, after].map(({ measurement }) => measurement.figures.po > PAGING);
  const lesser = paged ? ['computational-high', ...(pages ? [] : ['overcommitted'])] : [];
  const known = [...excused, ...lesser, ...(cause ?? []), ...before.findings.filter(isFault).map(({ id }) => id)];
  const faults = after.findings.filter((finding) => isFault(finding) && !known.includes(finding.id));
  return [
    ...workloads,
    ...faults.map(({ id, evidence }) => ({ name: id, words: `it has a new fault. ${evidence.replace(/\.$/, '')}` })),
  ];
}
