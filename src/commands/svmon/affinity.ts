// -O affinity: the SRADs in which some segments' pages lie.
import { right } from '../../base/text.ts';
import { isPromoted, promotedFrame } from '../../machine/memory/frames.ts';
import { poolOf } from '../../machine/memory/pools.ts';
import { inUnit } from './options.ts';
import type { Mapping, Survey } from './survey.ts';

export function affinityLines({ m, options }: Survey, mappings: Mapping[]): string[] {
  const pages = new Map<number, number>();
  const add = (srad: number, count: number) => pages.set(srad, (pages.get(srad) ?? 0) + count);
  for (const { segment, from, to, inuse } of mappings.flatMap(({ parts }) => parts)) {
    const each = m.scale << segment.psize.shift;
    let left = inuse;
    for (const entry of segment.table.subarray(from / each, Math.min(segment.size, to / each))) {
      if (!isPromoted(entry) && entry <= 0) continue;
      const pool = isPromoted(entry) ? poolOf(m.medium, promotedFrame(entry)) : poolOf(segment.psize, entry - 1);
      add(pool.srad, Math.min(each, left));
      left -= Math.min(each, left);
    }
    // Large pages, and what the kernel took before there were pools, count as the first SRAD's.
    if (left > 0) add(0, left);
  }
  const row = (domain: string | number, count: string): string => right(domain, 34) + right(count, 12);
  const rows = [...pages].sort(([a], [b]) => a - b).map(([srad, count]) => row(srad, inUnit(count, options)));
  return rows.length > 0 ? [row('Domain affinity', 'Npages'), ...rows] : [];
}
