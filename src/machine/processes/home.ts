// A process's home SRAD.
import type { Segment } from '../memory/types.ts';
import type { Machine } from '../state.ts';
import type { Process, Role } from './process.ts';

/** A child stays with its parent. Any other goes where its kind has the fewest processes to a CPU. */
export function homeFor(m: Machine, role: Role, ppid: number | undefined): number {
  const { srads } = m.spec;
  if (!srads || role === 'reserve') return -1;
  const parent = ppid ? m.processes.find(({ pid }) => pid === ppid) : undefined;
  if (parent) return parent.srad;
  const counts = srads.map(() => 0);
  for (const process of m.processes) if (process.role === role) counts[process.srad]++;
  const loads = srads.map(({ cpus }, srad) => (cpus > 0 ? counts[srad] / cpus : Number.POSITIVE_INFINITY));
  return loads.indexOf(Math.min(...loads));
}

/** A segment is placed for the first process that has it. */
export function placeSegments({ srad, space: { affinity } }: Process, segments: Segment[]): void {
  for (const segment of segments) {
    if (segment.attached > 1) continue;
    segment.srad = srad;
    segment.mcm = segment.use !== 'file' && (segment.use === 'shared' ? affinity.shared : affinity.own);
  }
}
