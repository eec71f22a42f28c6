// A simulated machine's SRADs, and what keeps pages on each.
import { sradFigures } from '../machine/figures.ts';
import { isLocal, memplaceOf } from '../machine/memory/placement.ts';
import type { Segment } from '../machine/memory/types.ts';
import type { Machine } from '../machine/state.ts';
import type { Evidence } from './evidence.ts';

export function sradsOf(m: Machine): Evidence['srads'] {
  if (!m.spec.srads) return undefined;
  return sradFigures(m).map((figures, srad) => {
    const isKept = (segment: Segment): boolean => segment.srad === srad && segment.resident > 0 && isLocal(m, segment);
    const tunables = m.segments.filter(isKept).flatMap((segment) => memplaceOf(segment) ?? []);
    const holders = m.processes.filter(({ segments }) => segments.some((one) => one.mcm && isKept(one)));
    return {
      ...figures,
      tunables: [...new Set(tunables)].filter((name) => m.limits.firstTouch[name]),
      workloads: [...new Set(holders.flatMap(({ workload }) => workload?.name ?? []))],
    };
  });
}
