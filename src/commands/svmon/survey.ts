// One report's view of the machine: which segments each process has, where, and which of them the filters pass.

import { type Extent, extentsOf, totalUsage } from '../../machine/memory/extents.ts';
import { isVacant } from '../../machine/memory/segments.ts';
import type { Segment } from '../../machine/memory/types.ts';
import type { Process } from '../../machine/processes/process.ts';
import type { Machine } from '../../machine/state.ts';
import { placesOf } from '../reports/address-map.ts';
import { visibleProcesses } from '../reports/process-rows.ts';
import type { Options } from './options.ts';

/** The VSIDs of EXTSHM's windows lie below those of other segments. */
const WINDOW_VSIDS = 0x7fffff;

export interface Mapping extends Extent {
  /** -1 for none. */
  esid: number;
  wide: boolean;
  /** What it holds. A 32-bit program's segment 2 can hold its heap as well as its stack. */
  parts: Extent[];
  /** With EXTSHM a window has no pages: they are in its sources, which have no address. */
  sources?: number[];
  isSource?: boolean;
}

const unplaced = (extent: Extent): Mapping => ({ ...extent, esid: -1, wide: false, parts: [extent] });

function joined(stack: Mapping, heap: Mapping): Mapping {
  const parts = [...heap.parts, ...stack.parts];
  return { ...stack, ...totalUsage(parts), psize: heap.psize === stack.psize ? heap.psize : 'sm', parts };
}

/** Each segment is counted once, however many processes have it. */
export class Survey {
  private readonly counted = new Map<Segment, Extent[]>();
  readonly processes: Process[];

  constructor(
    readonly m: Machine,
    readonly options: Options,
  ) {
    this.processes = visibleProcesses(m);
  }

  private extents(segment: Segment): Extent[] {
    const extents = this.counted.get(segment) ?? extentsOf(this.m, segment);
    this.counted.set(segment, extents);
    return extents;
  }

  mappings(process: Process): Mapping[] {
    const wide = process.space.bits === 64;
    const windows = new Map<number, Mapping>();
    const all = placesOf(this.m, process).flatMap(({ segment, esids, packedAt }) => {
      const own = this.extents(segment).map((extent): Mapping => ({ ...unplaced(extent), wide }));
      if (packedAt === undefined)
        return own
          .map((mapping, part) => ({ ...mapping, esid: esids[part] ?? -1 }))
          .filter(({ esid, virtual }, part) => esid >= 0 || part === 0 || virtual > 0);
      for (const esid of esids) {
        const vsid = 1 + ((segment.id * 16 + esid) % WINDOW_VSIDS);
        const window = windows.get(esid) ?? { ...own[0], ...totalUsage([]), vsid, esid, parts: [] };
        windows.set(esid, { ...window, sources: [...(window.sources ?? []), own[0].vsid] });
      }
      return own.map((mapping) => ({ ...mapping, isSource: true }));
    });
    const inSecond = (use: string) => all.find(({ esid, segment }) => esid === 2 && segment.use === use);
    const [stack, heap] = [inSecond('private'), inSecond('heap')];
    const placed =
      stack && heap ? all.filter((one) => one !== heap).map((one) => (one === stack ? joined(stack, heap) : one)) : all;
    return [...placed, ...windows.values()];
  }

  /** Every segment of the machine. One that several processes have is shown without an address. */
  everySegment(): Mapping[] {
    const { m } = this;
    const reserved = m.processes.filter(({ role }) => role === 'reserve').flatMap(({ segments }) => segments);
    const mapped = [
      ...new Map(this.processes.flatMap((one) => this.mappings(one)).map((one) => [one.vsid, one])).values(),
    ];
    const seen = new Set(mapped.flatMap(({ parts }) => parts));
    const others = m.segments
      .filter((segment) => !isVacant(segment) && segment !== m.expansion?.pool && !reserved.includes(segment))
      .flatMap((segment) => this.extents(segment))
      .filter((extent) => !seen.has(extent));
    return [...mapped.map((one) => (one.segment.attached === 1 ? one : { ...one, esid: -1 })), ...others.map(unplaced)];
  }

  usersOf(segment: Segment): Process[] {
    return this.processes.filter(({ segments }) => segments.includes(segment));
  }
}

export const typeOf = ({ fileSystem }: Segment) =>
  !fileSystem ? 'working' : fileSystem.type === 'jfs' ? 'persistent' : 'client';

export type Category = 'kernel' | 'exclusive' | 'shared' | 'unattached' | 'unused';

/** `holders` is how many of the entity's own processes have the segment. */
export function categoryOf({ use, attached }: Segment, holders = 1): Category {
  if (use === 'kernel' || use === 'kernel heap') return 'kernel';
  if (attached === 0) return use === 'shared' ? 'unattached' : 'unused';
  return use === 'shared' || use === 'library text' || attached > holders ? 'shared' : 'exclusive';
}

export function passesFilters(extent: Extent, category: Category, options: Options): boolean {
  const { segment } = extent;
  const { filtertype, filtercat, filterpgsz, filterprop = [] } = options;
  const properties: Record<string, boolean> = {
    notempty: extent.inuse + extent.virtual > 0,
    text: segment.use === 'code' || segment.use === 'library text',
    data: segment.use !== 'code' && segment.use !== 'library text',
  };
  const allows = (words: string[] | undefined, word: string): boolean => words?.includes(word) ?? true;
  return (
    allows(filtertype, typeOf(segment)) &&
    allows(filtercat, category) &&
    (allows(filterpgsz, extent.psize) || (extent.psize === 'sm' && allows(filterpgsz, 's'))) &&
    filterprop.every((property) => properties[property])
  );
}
