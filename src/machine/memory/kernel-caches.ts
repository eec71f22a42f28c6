// JFS2's inode and metadata caches: pinned kernel storage that grows as files are visited, and stays.
import type { Machine } from '../state.ts';
import { createSegment, resizeSegment } from './segments.ts';
import type { Segment } from './types.ts';

export const CACHES = ['metadata', 'inode'] as const;
export type Cache = (typeof CACHES)[number];

/** An inode takes 1 KB in memory, and 512 bytes as it is on disk. */
export const FILES_A_PAGE = { inode: 4, metadata: 8 };
const GROWTH = 256;

/** In real 4 KB pages. */
export const cachePages = (m: Machine, cache: Cache): number => (m.kernelCaches[cache]?.resident ?? 0) * m.scale;

export const isCached = (m: Machine, cache: Cache, page: number): boolean =>
  (m.kernelCaches[cache]?.table[page] ?? 0) > 0;

/** The cache's segment, long enough for this page, unless its ceiling or maxpin forbids that. */
export function cacheWithRoom(m: Machine, cache: Cache, page: number): Segment | undefined {
  const ceiling = m.limits.cacheCeilings[cache];
  const pinned = m.memoryFrames - m.poolFrames + (m.pinned + 1) * m.scale;
  if (page >= ceiling || pinned > m.limits.maxpinShare * m.memoryFrames) return undefined;
  m.kernelCaches[cache] ??= createSegment(m, { use: 'kernel heap', size: 1, pinned: true, wlmClass: m.classes[0] });
  const segment = m.kernelCaches[cache];
  if (page >= segment.size) resizeSegment(m, segment, Math.min(ceiling, page + GROWTH));
  return segment;
}

/** Gives back what is above the ceilings. */
export function trimCaches(m: Machine): void {
  for (const cache of CACHES) {
    const [segment, ceiling] = [m.kernelCaches[cache], m.limits.cacheCeilings[cache]];
    if (segment && segment.size > ceiling) resizeSegment(m, segment, ceiling);
  }
}
