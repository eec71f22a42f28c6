// Turning Active Memory Expansion on, and changing its factor.
import { UserError } from '../base/errors.ts';
import { describePages } from '../base/sizes.ts';
import { expansionFigures } from './memory/compression.ts';
import { createSegment, resizeSegment } from './memory/segments.ts';
import { checkExpansion, expandedFramesOf } from './spec.ts';
import type { Machine } from './state.ts';
import { retune } from './tuning.ts';

/** Makes the compressed pool, empty, or gives it room to grow after memory was added. */
export function providePool(m: Machine): void {
  const size = m.small.frames.flags.length;
  if (m.expansion) resizeSegment(m, m.expansion.pool, Math.max(size, m.expansion.pool.size));
  else if (m.spec.expansion !== undefined) {
    const pool = createSegment(m, { use: 'compressed pool', size, pinned: true, locked: true, wlmClass: m.classes[0] });
    m.expansion = { pool, pages: 0, used: 0 };
  }
}

export function setExpansion(m: Machine, factor: number): void {
  const spec = { ...m.spec, expansion: factor };
  checkExpansion(spec, 'expansion');
  const size = expandedFramesOf(m.memoryFrames, factor);
  const now = m.expansion && expansionFigures(m, m.expansion);
  const programs = now ? now.size - now.free - now.deficit - (m.fileCap.count - m.limits.minperm) * m.scale : 0;
  if (now && size < now.size && now.compressed > 0 && programs > size)
    throw new UserError(
      `expansion: ${describePages(programs)} is in use, and a factor of ${factor} gives ${describePages(size)}; add memory first`,
    );
  m.spec = spec;
  providePool(m);
  retune(m);
}
