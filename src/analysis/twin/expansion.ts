// A twin is laid out in the memory that programs see. This gives one of an expanded machine its true memory.
import { PAGE } from '../../base/sizes.ts';
import {
  EXPANSION_STEP,
  expandedFramesOf,
  type MachineSpec,
  MOST_EXPANSION,
  memoryFramesOf,
} from '../../machine/spec.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Facts } from '../facts/facts.ts';
import { clamp, sizeOfPages } from './hardware.ts';

/** The share of true memory that stays uncompressed, besides what is pinned. */
const UNCOMPRESSED = 0.1;

export function expandedAs({ expanded, figures }: Facts, spec: MachineSpec, assumed: string[]): MachineSpec {
  if (!expanded || !spec.kernel || !LEVELS[spec.level].expandsMemory) return spec;
  const seen = memoryFramesOf(spec);
  const frames = figures.trueMemory?.value ?? 0;
  const expansion = Math.ceil((100 * seen) / frames - 1e-6) / 100;
  const lruable = spec.kernel.lruable - (seen - frames);
  const pinned = figures.pinned?.value ?? 0;
  const most = (1 - UNCOMPRESSED) * frames - pinned;
  const isPossible = expansion >= 1 && expansion <= MOST_EXPANSION && most > 0;
  if (
    !isPossible ||
    lruable <= spec.kernel.pinned + spec.kernel.pageable ||
    Math.abs(expandedFramesOf(frames, expansion) - seen) > Math.max(EXPANSION_STEP / PAGE, seen / 100)
  ) {
    assumed.push('that all of the expanded memory is true memory, since no true size fits (lparstat -i would say)');
    return spec;
  }
  const deficit = figures.deficit?.value ?? 0;
  // A deficit means that the pool is full, which tells how well its pages compress.
  const ratio = clamp(1 + (seen - deficit - frames) / most, 1, 20).toFixed(2);
  assumed.push(deficit ? `pages that compress ${ratio} to 1, to give its deficit` : 'pages that compress as is usual');
  return {
    ...spec,
    memory: sizeOfPages(frames),
    expansion,
    kernel: { ...spec.kernel, lruable },
    workloads: spec.workloads?.map((line) =>
      deficit && line.startsWith('heap ') ? `${line} compress=${ratio}` : line,
    ),
  };
}
