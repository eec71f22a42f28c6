// Segment rows: svmon -S, and the detail under a process, a command, a user or a class.

import { UserError } from '../../base/errors.ts';
import { fill } from '../../base/picture.ts';
import { PAGES_IN, type Usage } from '../../machine/memory/extents.ts';
import type { SegmentUse } from '../../machine/memory/types.ts';
import { sharedMemoryId } from '../../machine/processes/shared-memory.ts';
import { affinityLines } from './affinity.ts';
import { inUnit, isBroad, type Options, SORT_KEYS } from './options.ts';
import { addressRange, usageIn } from './pages.ts';
import { categoryOf, type Mapping, passesFilters, Survey, typeOf } from './survey.ts';

const HEADING = '    Vsid      Esid Type Description              PSize  Inuse   Pin Pgsp Virtual';
const SEGMENT = '>>>>>>>> >>>>>>>>> <<<< ^^^^^^^^^^^^^^^^^^^^^^^^^^^ >> >>>>>> >>>>> >>>> >>>>>>>';
/** What a format of 160 columns adds to the description. */
const BROADER = 40;
const INDENT = ' '.repeat(19);
const TYPE_WORDS = { working: 'work', persistent: 'pers', client: 'clnt' };

/** In a 32-bit process, and in a 64-bit one if that differs. Scripts find a heap by these words, so it has them in both. */
const DESCRIPTIONS: Record<SegmentUse, [string, string?]> = {
  kernel: ['kernel segment'],
  'kernel heap': ['kernel heap'],
  'compressed pool': ['compressed pool'],
  file: [''],
  code: ['code,'],
  private: ['process private'],
  heap: ['working storage'],
  shared: ['shared memory segment', 'default shmat/mmap'],
  'library text': ['shared library text'],
  'library data': ['shared library data'],
};

function owners(survey: Survey, { segment }: Mapping): string {
  const pids = survey.usersOf(segment).map(({ pid }) => pid);
  if (categoryOf(segment) === 'kernel') return 'System segment';
  if (segment.use === 'library text') return 'Shared library text segment';
  if (pids.length === 0) return segment.use === 'shared' ? 'Unattached shared memory segment' : 'Unused segment';
  return survey.options.pidlist === 'number' ? `pid number: ${pids.length}` : `pid(s)=${pids.join(', ')}`;
}

/** A program's file is known if it was started by its path. */
function pathOf(survey: Survey, { segment }: Mapping): string | undefined {
  if (segment.use !== 'code') return survey.m.files.find((file) => file.segment === segment)?.path;
  const paths = survey.usersOf(segment).map(({ command }) => command.split(' ')[0]);
  return paths.find((path) => path.startsWith('/'));
}

function notes(survey: Survey, mapping: Mapping): string[] {
  const { filename, range, pidlist = 'off' } = survey.options;
  const sources = survey.options.mapping === 'on' && mapping.sources;
  const extent = range === 'on' && addressRange(survey, mapping);
  return [
    filename === 'on' && pathOf(survey, mapping),
    sources && `source(s)=${sources.map((vsid) => vsid.toString(16)).join(', ')}`,
    extent && `Addr Range: ${extent}`,
    pidlist !== 'off' && owners(survey, mapping),
  ].flatMap((note) => (note ? INDENT + note : []));
}

function describe({ segment, wide, sources, isSource }: Mapping, options: Options): string {
  if (sources) return `maps ${sources.length} source(s)`;
  if (segment.use === 'shared' && options.shmid === 'on') return `shmat/mmap shmid:${sharedMemoryId(segment)}`;
  if (isSource) return 'mmap source';
  const words = (wide && DESCRIPTIONS[segment.use][1]) || DESCRIPTIONS[segment.use][0];
  return segment.fileSystem ? `${words}${segment.fileSystem.device}:${4096 + segment.id}` : words;
}

function rowsOf(mapping: Mapping, options: Options): string[] {
  const { segment, vsid, esid, psize, sources } = mapping;
  const picture = isBroad(options) ? SEGMENT.replace('^', '^'.repeat(1 + BROADER)) : SEGMENT;
  const figures = (letter: typeof psize, usage: Usage): string[] => {
    const cells = SORT_KEYS.map((name) => inUnit(usage[name], options, PAGES_IN[letter]));
    return [letter, ...(segment.fileSystem || sources ? [...cells.slice(0, 2), '-', '-'] : cells)];
  };
  const type = sources ? 'mmap' : TYPE_WORDS[typeOf(segment)];
  const names = [vsid.toString(16), esid < 0 ? '-' : esid.toString(16), type, describe(mapping, options)];
  if (psize !== 'sm' || options.mpss !== 'on') return [fill(picture, ...names, ...figures(psize, mapping))];
  return [
    fill(picture, ...names, ...figures('s', usageIn('s', [mapping]))),
    fill(picture, '', '', '', '', ...figures('m', usageIn('m', [mapping]))),
  ];
}

export function segmentRows(survey: Survey, mappings: Mapping[], top = mappings.length): string[] {
  const { options } = survey;
  const key = options.sortseg ?? 'inuse';
  const rows = mappings
    .toSorted((a, b) => b[key] - a[key])
    .slice(0, top)
    .flatMap((mapping) => [
      ...rowsOf(mapping, options),
      ...notes(survey, mapping),
      ...(options.affinity === 'detail' ? affinityLines(survey, [mapping]) : []),
    ]);
  return [isBroad(options) ? HEADING.replace('PSize', `${' '.repeat(BROADER)}PSize`) : HEADING, ...rows];
}

/** Those named, or all of them. */
export function findSegments(survey: Survey, vsids: string[]): Mapping[] {
  const all = survey.everySegment();
  if (vsids.length === 0) return all;
  return vsids.map((vsid) => {
    const found = all.find((mapping) => mapping.vsid.toString(16) === vsid.toLowerCase());
    if (!found) throw new UserError(`${vsid}: The segment does not exist.`);
    return found;
  });
}

export function segmentReport({ m, options }: Survey, vsids: string[], top: number): string[] {
  const survey = new Survey(m, {
    ...options,
    sortseg: options.sortseg ?? options.sortentity,
    affinity: options.affinity === 'on' ? 'detail' : options.affinity,
  });
  const chosen = findSegments(survey, vsids).filter((one) => passesFilters(one, categoryOf(one.segment), options));
  return ['', ...segmentRows(survey, chosen, top)];
}
