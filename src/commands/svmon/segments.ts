// Segment rows: svmon -S, and the detail under a process, a command or a user.

import { UserError } from '../../base/errors.ts';
import { fill } from '../../base/picture.ts';
import { type Extent, extentsOf, PAGES_IN } from '../../machine/memory/extents.ts';
import { isVacant } from '../../machine/memory/segments.ts';
import type { Segment, SegmentUse } from '../../machine/memory/types.ts';
import type { Process } from '../../machine/processes/process.ts';
import { sharedMemoryId } from '../../machine/processes/shared-memory.ts';
import type { Machine } from '../../machine/state.ts';
import { visibleProcesses } from '../reports/process-rows.ts';
import { inUnit, type Options, SORT_KEYS } from './options.ts';

const HEADING = '    Vsid      Esid Type Description              PSize  Inuse   Pin Pgsp Virtual';
const SEGMENT = '>>>>>>>> >>>>>>>>> <<<< <<<<<<<<<<<<<<<<<<<<<<<<<<< >> >>>>>> >>>>> >>>> >>>>>>>';
const INDENT = ' '.repeat(19);

/** The first effective segment ID of each use, and its description: in a 32-bit process, and in a 64-bit one. */
const USES: Record<SegmentUse, [[number, string], [number, string]?]> = {
  kernel: [[0, 'kernel segment']],
  'kernel heap': [[-1, 'kernel heap']],
  file: [[-1, '']],
  code: [
    [1, 'code,'],
    [0x10, 'text data BSS heap,'],
  ],
  private: [
    [2, 'process private'],
    [0xf00000002, 'process private'],
  ],
  heap: [
    [3, 'working storage'],
    [0x11, 'text data BSS heap'],
  ],
  shared: [
    [3, 'shared memory segment'],
    [0x70000000, 'default shmat/mmap'],
  ],
  'library text': [
    [0xd, 'shared library text'],
    [0x90000000, 'shared library text'],
  ],
  'library data': [
    [0xf, 'shared library data'],
    [0x9001000a, 'shared library data'],
  ],
};
/** Segments 3 to c are all that a 32-bit process has for its heap and shared memory. */
const MOST_32_BIT = 10;

export interface Mapping extends Extent {
  esid: number;
  wide: boolean;
}

/** One report's view of the machine: each segment is counted once, however many processes have it. */
export class Survey {
  private readonly counted = new Map<Segment, Extent[]>();
  readonly processes: Process[];

  constructor(
    readonly m: Machine,
    readonly options: Options,
  ) {
    this.processes = visibleProcesses(m);
  }

  extents(segment: Segment): Extent[] {
    const extents = this.counted.get(segment) ?? extentsOf(this.m, segment);
    this.counted.set(segment, extents);
    return extents;
  }

  isWide({ segments }: Process): boolean {
    const data = segments.filter(({ use }) => use === 'heap' || use === 'shared');
    return !this.m.system || data.flatMap((segment) => this.extents(segment)).length > MOST_32_BIT;
  }

  mappings(process: Process): Mapping[] {
    const wide = this.isWide(process);
    const next = new Map<number, number>();
    return process.segments
      .flatMap((segment) => this.extents(segment))
      .map((extent) => {
        const [first] = layoutOf(extent.segment, wide);
        const esid = next.get(first) ?? first;
        if (first >= 0) next.set(first, esid + 1);
        return { ...extent, esid, wide };
      });
  }

  usersOf(segment: Segment): Process[] {
    return this.processes.filter(({ segments }) => segments.includes(segment));
  }
}

const layoutOf = ({ use }: Segment, wide: boolean): [number, string] => (wide && USES[use][1]) || USES[use][0];

const typeOf = ({ fileSystem }: Segment) =>
  !fileSystem ? 'working' : fileSystem.type === 'jfs' ? 'persistent' : 'client';
const TYPE_WORDS = { working: 'work', persistent: 'pers', client: 'clnt' };

export type Category = 'kernel' | 'exclusive' | 'shared' | 'unused';

/** `holders` is how many of the entity's own processes have the segment. */
export function categoryOf({ use, attached }: Segment, holders = 1): Category {
  if (use === 'kernel' || use === 'kernel heap') return 'kernel';
  if (attached === 0) return 'unused';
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
    allows(filterpgsz, extent.psize) &&
    filterprop.every((property) => properties[property])
  );
}

function notes(survey: Survey, { segment }: Mapping): string[] {
  const { m, options } = survey;
  const path = m.files.find((file) => file.segment === segment)?.path;
  const pids = options.pidlist && options.pidlist !== 'off' ? survey.usersOf(segment).map(({ pid }) => pid) : undefined;
  const owners =
    categoryOf(segment) === 'kernel'
      ? 'System segment'
      : segment.use === 'library text'
        ? 'Shared library text segment'
        : options.pidlist === 'number'
          ? `pid number: ${pids?.length}`
          : pids?.length
            ? `pid(s)=${pids.join(', ')}`
            : 'Unused segment';
  return [...(options.filename === 'on' && path ? [path] : []), ...(pids ? [owners] : [])].map((note) => INDENT + note);
}

function describe({ options }: Survey, { segment, wide }: Mapping): string {
  if (segment.use === 'shared' && options.shmid === 'on') return `shmat/mmap shmid:${sharedMemoryId(segment)}`;
  const [, words] = layoutOf(segment, wide);
  return segment.fileSystem ? `${words}${segment.fileSystem.device}:${4096 + segment.id}`.slice(0, 27) : words;
}

export function segmentRows(survey: Survey, mappings: Mapping[], top = mappings.length): string[] {
  const { options } = survey;
  const key = options.sortseg ?? 'inuse';
  const rows = mappings
    .toSorted((a, b) => b[key] - a[key])
    .slice(0, top)
    .flatMap((mapping) => {
      const { segment, vsid, esid, psize } = mapping;
      const [inuse, pin, pgsp, virtual] = SORT_KEYS.map((name) => inUnit(mapping[name], options, PAGES_IN[psize]));
      const names = [vsid.toString(16), esid < 0 ? '-' : esid.toString(16), TYPE_WORDS[typeOf(segment)]];
      const backing = segment.fileSystem ? ['-', '-'] : [pgsp, virtual];
      return [
        fill(SEGMENT, ...names, describe(survey, mapping), psize, inuse, pin, ...backing),
        ...notes(survey, mapping),
      ];
    });
  return [HEADING, ...rows];
}

export function segmentReport(survey: Survey, vsids: string[], top: number): string[] {
  const { m, options } = survey;
  const reserved = m.processes.filter(({ role }) => role === 'reserve').flatMap(({ segments }) => segments);
  const mapped = new Map(survey.processes.flatMap((process) => survey.mappings(process)).map((one) => [one.vsid, one]));
  const all = m.segments
    .filter((segment) => !isVacant(segment) && !reserved.includes(segment))
    .flatMap((segment) => survey.extents(segment))
    .map((extent): Mapping => {
      const mapping = mapped.get(extent.vsid);
      return {
        ...extent,
        wide: mapping?.wide ?? false,
        esid: mapping && extent.segment.attached === 1 ? mapping.esid : -1,
      };
    });
  const named = vsids.map((vsid) => {
    const found = all.find((mapping) => mapping.vsid.toString(16) === vsid.toLowerCase());
    if (!found) throw new UserError(`${vsid}: The segment does not exist.`);
    return found;
  });
  const chosen = (named.length ? named : all).filter((one) => passesFilters(one, categoryOf(one.segment), options));
  const sorted = new Survey(m, { ...options, sortseg: options.sortseg ?? options.sortentity });
  return ['', ...segmentRows(sorted, chosen, top)];
}
