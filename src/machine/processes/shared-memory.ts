// System V shared memory, which outlives the processes that use it unless one of them removes it.
import { detach, resizeSegment } from '../memory/segments.ts';
import type { Segment } from '../memory/types.ts';
import type { Machine } from '../state.ts';
import type { Process, SharedMemory } from './process.ts';

export const sharedMemoryId = ({ id }: Segment): number => 1_048_576 + id;

export function noteAttached(m: Machine, { pid, uid, name, space, segments, workload }: Process): void {
  for (const segment of segments) {
    if (segment.use !== 'shared') continue;
    const first = { creator: { pid, uid, name, space }, workload: workload?.name, createdAt: m.time, removed: false };
    const known = m.sharedMemory.get(segment) ?? { ...first, detachedAt: undefined };
    m.sharedMemory.set(segment, { ...known, lastPid: pid, attachedAt: m.time });
  }
}

/** `cleansUp` is false for a process that had no chance to remove its shared memory. */
export function detachAll(m: Machine, { pid, segments }: Process, cleansUp: boolean): void {
  for (const segment of segments) {
    const shared = segment.use === 'shared' ? m.sharedMemory.get(segment) : undefined;
    if (shared) Object.assign(shared, { lastPid: pid, detachedAt: m.time });
    if (shared && !cleansUp && !shared.removed) segment.attached--;
    else {
      detach(m, segment);
      if (shared && segment.attached === 0) m.sharedMemory.delete(segment);
    }
  }
}

export function removeSharedMemory(m: Machine, segment: Segment, shared: SharedMemory): void {
  shared.removed = true;
  if (segment.attached > 0) return;
  m.sharedMemory.delete(segment);
  segment.largePages = 0;
  resizeSegment(m, segment, 0);
}

export const isAnyLeftBehind = (m: Machine): boolean => [...m.sharedMemory.keys()].some(({ attached }) => !attached);
