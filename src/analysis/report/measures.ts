// What each chart of a recording takes from an interval.
import { PAGES_PER_MB } from '../../base/sizes.ts';
import { type Day, type Interval, pagesOf } from '../facts/day.ts';
import type { Look, Unit } from './data.ts';
import type { Values } from './thinning.ts';

export interface Measure {
  title: string;
  unit: Unit;
  /** The looks of its series, by label, from the bottom up. */
  areas?: Record<string, Look>;
  lines?: Record<string, Look>;
  of(interval: Interval, day: Day): Values;
}

export const megabytes = (pages: number | undefined): number | undefined =>
  pages === undefined ? undefined : pages / PAGES_PER_MB;

export const UNSPLIT = 'Kernel and programs';
export const UNACCOUNTED = 'Not accounted for';

/** nmon reads its figures one after another, so they can add up to a little more than there is. The cache gives way. */
function divisionOf(one: Interval): Values {
  const [comp, kernel] = [pagesOf(one, 'comp'), pagesOf(one, 'system')];
  const free = Math.min(one.free, one.memory - comp);
  const cache = Math.min(pagesOf(one, 'numperm'), one.memory - comp - free);
  return {
    // The kernel is never nothing, so a recording that says so has counted it with the programs.
    [kernel > 0 ? 'Programs' : UNSPLIT]: megabytes(comp - kernel),
    Kernel: megabytes(kernel),
    'File cache': megabytes(cache),
    Free: megabytes(free),
    [UNACCOUNTED]: megabytes(one.memory - comp - free - cache),
    Size: megabytes(one.memory),
  };
}

export const MEASURES = {
  memory: {
    title: 'Memory',
    unit: 'MB',
    areas: {
      Kernel: 'kernel',
      Programs: 'programs',
      [UNSPLIT]: 'programs',
      'File cache': 'cache',
      [UNACCOUNTED]: 'other',
      Free: 'free',
    },
    lines: { Size: 'limit' },
    of: divisionOf,
  },
  paging: {
    title: 'Paging, in pages a second',
    unit: 'pages/s',
    areas: { 'Paged out': 'out' },
    lines: { 'Paged in': 'in' },
    of: ({ po, pi }) => ({ 'Paged out': po, 'Paged in': pi }),
  },
  shares: {
    title: 'Share of memory that programs and the kernel hold',
    unit: '%',
    areas: { [UNSPLIT]: 'programs' },
    lines: { Pinned: 'in' },
    of: ({ comp, pinned }) => ({ [UNSPLIT]: comp, Pinned: pinned || undefined }),
  },
  cache: {
    title: 'Share of memory that the file cache holds',
    unit: '%',
    areas: { 'File cache': 'cache' },
    lines: { Free: 'in' },
    of: ({ numperm, free, memory }) => ({ 'File cache': numperm, Free: (100 * free) / memory }),
  },
  free: {
    title: 'Free memory',
    unit: 'MB',
    areas: { Free: 'free' },
    lines: { 'Free in 64 KB pages': 'in' },
    of: ({ free, mediumFree }) => ({ Free: megabytes(free), 'Free in 64 KB pages': megabytes(mediumFree) }),
  },
  scanning: {
    title: 'Page replacement, in pages a second',
    unit: 'pages/s',
    lines: { Scanned: 'line-0', Freed: 'line-1' },
    of: ({ sr, fr }) => ({ Scanned: sr, Freed: fr }),
  },
  files: {
    title: 'File I/O, in pages a second',
    unit: 'pages/s',
    lines: { Read: 'line-0', Written: 'line-1' },
    of: ({ pgin, pgout, pi, po }) => ({ Read: Math.max(0, pgin - pi), Written: Math.max(0, pgout - po) }),
  },
  space: {
    title: 'Paging space',
    unit: 'MB',
    areas: { 'In use': 'out' },
    lines: { Size: 'limit' },
    of: ({ pagingUsed, pagingSpace }) => ({ 'In use': megabytes(pagingUsed), Size: megabytes(pagingSpace) }),
  },
  cpu: {
    title: 'CPU time',
    unit: '%',
    areas: { System: 'kernel', User: 'programs', 'Waiting for I/O': 'cache' },
    of(interval, day) {
      const cpu = day.cpuAt(interval);
      return { User: cpu?.user, System: cpu?.system, 'Waiting for I/O': cpu?.wait };
    },
  },
} satisfies Record<string, Measure>;

export type ChartName = keyof typeof MEASURES | 'programs';
