// SRADs: the chips that a partition's memory and CPUs lie on. Memory pools follow them.
import { UserError } from '../base/errors.ts';
import { sum } from '../base/numbers.ts';
import { describePages, formatSize, MB, PAGE, parseSize } from '../base/sizes.ts';

export interface Srad {
  memory: string;
  /** Logical CPUs. It may have none. */
  cpus: number;
}

export const MOST_SRADS = 64;
/** The fewest frames that leave a pool room for its free list. */
export const LEAST_POOL_FRAMES = 8192;

const framesOf = ({ memory }: Srad): number => parseSize(memory, 'srads: memory') / PAGE;

/** The number of pools at boot, as real machines have it. */
export const poolsFor = (srads: Srad[], cpusPerPool: number): number =>
  sum(
    srads.map((srad) =>
      Math.max(1, Math.min(Math.ceil(srad.cpus / cpusPerPool), Math.floor(framesOf(srad) / LEAST_POOL_FRAMES))),
    ),
  );

/** Each pool's SRAD and share of memory. Every SRAD has one, and each further one goes where a pool has most CPUs. */
export function poolsAmong(srads: Srad[], pools: number): { srad: number; share: number }[] {
  const frames = srads.map(framesOf);
  const counts = srads.map(() => 1);
  for (let left = pools - srads.length; left > 0; left--) {
    const claims = srads.map(({ cpus }, srad) =>
      frames[srad] / (counts[srad] + 1) >= LEAST_POOL_FRAMES ? cpus / counts[srad] : -counts[srad] / frames[srad],
    );
    counts[claims.indexOf(Math.max(...claims))]++;
  }
  return counts.flatMap((count, srad) =>
    Array.from({ length: count }, () => ({ srad, share: frames[srad] / sum(frames) / count })),
  );
}

/** Whole numbers in the same proportions, that add up to the total. */
export function apportion(parts: number[], total: number): number[] {
  const upTo = (count: number): number => Math.round(total * (sum(parts.slice(0, count)) / sum(parts)));
  return parts.map((_, index) => upTo(index + 1) - upTo(index));
}

/** The same SRADs on a machine of another size. */
export function resizedSrads(srads: Srad[] | undefined, bytes: number, cpus: number): Srad[] | undefined {
  if (!srads) return undefined;
  const frames = apportion(srads.map(framesOf), Math.floor(bytes / PAGE));
  const counts = apportion(
    srads.map((srad) => srad.cpus),
    cpus,
  );
  return frames.map((own, srad) => ({ memory: formatSize(own * PAGE), cpus: counts[srad] }));
}

export function checkSrads(srads: Srad[], memoryFrames: number, cpus: number, scale: number): void {
  const [frames, given] = [srads.map(framesOf), sum(srads.map((srad) => srad.cpus))];
  if (Math.abs(sum(frames) - memoryFrames) * PAGE > srads.length * MB) {
    const [stated, whole] = [sum(frames), memoryFrames].map((pages) => `${Math.round((pages * PAGE) / MB)}M`);
    throw new UserError(`srads: their memory adds up to ${stated}, and the machine has ${whole}`);
  }
  if (given !== cpus) throw new UserError(`srads: their cpus add up to ${given}, and the machine has ${cpus}`);
  // A sampled pool still needs a few stripes of frames.
  const least = Math.max(LEAST_POOL_FRAMES, 256 * scale);
  const small = frames.findIndex((own) => own < least);
  if (small >= 0)
    throw new UserError(`srads: SRAD ${small} has ${srads[small].memory}, and a pool needs ${describePages(least)}`);
}
