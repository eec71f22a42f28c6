// What the columns of nmon's sections mean.
import { PAGE, PAGES_PER_LARGE_PAGE, PAGES_PER_MB } from '../../../base/sizes.ts';
import type { Capture, Figure } from '../capture.ts';
import type { Field } from './recording.ts';

const BY_PAGE_SIZE =
  'numframes,numfrb,numclient,numcompress,numperm,numvpages,minfree,maxfree,numpout,numremote,numwseguse,numpseguse,numclseguse,numwsegpin';

/** Each section's columns after the tag, as AIX writes them unless its heading says otherwise. */
export const HEADINGS = new Map(
  Object.entries({
    MEM: 'Real Free %,Virtual free %,Real free(MB),Virtual free(MB),Real total(MB),Virtual total(MB)',
    MEMNEW: 'Process%,FScache%,System%,Free%,Pinned%,User%',
    MEMUSE: '%numperm,%minperm,%maxperm,minfree,maxfree,%numclient,%maxclient,lruable pages',
    MEMAME: '',
    PAGE: 'faults,pgin,pgout,pgsin,pgsout,reclaims,scans,cycles',
    CPU_ALL: 'User%,Sys%,Wait%,Idle%',
    FILE: 'iget,namei,dirblk,readch,writech,ttyrawch,ttycanch,ttyoutch',
    LARGEPAGE: 'Freepages,Usedpages,Pages,HighWater,SizeMB',
    MEMPAGES4KB: BY_PAGE_SIZE,
    MEMPAGES64KB: BY_PAGE_SIZE,
    MEMPAGES16MB: BY_PAGE_SIZE,
    TOP: '%CPU,%Usr,%Sys,Threads,Size,ResText,ResData,CharIO,%RAM,Paging,Command',
  }).map(([section, columns]) => [section, columns ? columns.split(',') : []]),
);

export type Meaning = [Field, factor: number];
const meanings = (columns: Record<string, Meaning>): Map<string, Meaning> => new Map(Object.entries(columns));

/** The findings rest on these. */
const MAIN = meanings({
  'Real free(MB)': ['free', PAGES_PER_MB],
  'Virtual free(MB)': ['pagingFree', PAGES_PER_MB],
  'Process%': ['process', 1],
  'System%': ['system', 1],
  'Pinned%': ['pinned', 1],
  'FScache%': ['numperm', 1],
  pgin: ['pgin', 1],
  pgout: ['pgout', 1],
  pgsin: ['pi', 1],
  pgsout: ['po', 1],
  reclaims: ['fr', 1],
  scans: ['sr', 1],
});
const TOTALS = meanings({
  'Real total(MB)': ['memory', PAGES_PER_MB],
  'Virtual total(MB)': ['pagingSpace', PAGES_PER_MB],
});
/** These sections use the names of others' columns for something else. */
export const OWN_COLUMNS = new Map(
  Object.entries({
    CPU_ALL: meanings({ 'User%': ['user', 1], 'Sys%': ['cpuSystem', 1], 'Wait%': ['cpuWait', 1] }),
    FILE: meanings({ readch: ['readch', 1 / PAGE] }),
    LARGEPAGE: meanings({
      Pages: ['largePool', PAGES_PER_LARGE_PAGE],
      Usedpages: ['largeInuse', PAGES_PER_LARGE_PAGE],
    }),
    // The larger pages' share is added when the recording ends.
    MEMPAGES4KB: meanings({ numvpages: ['avm', 1] }),
    MEMPAGES64KB: meanings({
      numfrb: ['mediumFree', 16],
      numvpages: ['mediumVirtual', 16],
      numwseguse: ['mediumInuse', 16],
      numwsegpin: ['mediumPinned', 16],
    }),
    MEMPAGES16MB: meanings({
      numframes: ['largePool', PAGES_PER_LARGE_PAGE],
      numwseguse: ['largeInuse', PAGES_PER_LARGE_PAGE],
    }),
  }),
);

export function meaningOf(section: string, name: string): Meaning | undefined {
  const own = OWN_COLUMNS.get(section);
  return own ? own.get(name) : (MAIN.get(name) ?? TOTALS.get(name));
}

export const SIZES = new Map<string, [Figure, factor: number]>([
  ['Real total(MB)', ['memory', PAGES_PER_MB]],
  ['Virtual total(MB)', ['pagingSpace', PAGES_PER_MB]],
  ['lruable pages', ['lruable', 1]],
]);

/** Undefined unless the line is a heading. Early versions leave out some separators, so known names are parted. */
export function columnsIn(section: string, cells: string[]): string[] | undefined {
  const known = (HEADINGS.get(section) ?? []).toSorted((a, b) => b.length - a.length);
  const parted = (cell: string): string[] | undefined => {
    if (!cell) return [];
    const name = known.find((one) => cell.startsWith(one));
    const rest = name && parted(cell.slice(name.length).trimStart());
    return name && rest ? [name, ...rest] : undefined;
  };
  const columns = cells.slice(1, cells.findLastIndex(Boolean) + 1).flatMap((cell) => (cell && parted(cell)) || cell);
  const isHeading = columns.some((name) => meaningOf(section, name) || /^%numperm$|true mem/i.test(name));
  return isHeading ? columns : undefined;
}

/** The columns that the findings rest on, by the names that the file would have for them. */
export function missingColumns({ recording }: Capture): string[] {
  return [
    ...(recording.fields.has('day') ? [] : ['ZZZZ with a date that can be read']),
    ...[...MAIN].filter(([, [field]]) => !recording.fields.has(field)).map(([name]) => name),
  ];
}

/** Where MEMUSE has no lruable pages, its limits are shares of all memory, and so a little below their settings. */
export function settingBehind(share: number): number {
  return [3, 20, 80, 90].find((usual) => share >= 0.92 * usual && share <= usual) ?? Math.round(share / 0.965);
}
