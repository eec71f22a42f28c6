// FreeBSD's fault clustering: which pages are read along with the one that faulted.

import { UserError } from '../base/errors.ts';
import { largest, percent, sum } from '../base/numbers.ts';
import { parseCount } from '../base/sizes.ts';
import { charted, type Experiment, either, type LabHost, type Options } from './experiment.ts';
import { MOST_PAGES, readTrace } from './trace.ts';

const CLUSTER = 16;
const BEHIND = 8;
const AHEAD = 7;
const WIDEST_DRAWING = 64;
/** In a program's trace, code further apart than this belongs to another executable or library. */
const OBJECT_GAP = 512;

/** The first and last page that a fault would like to read. */
const STRATEGIES = {
  legacy: (page: number) => [page - BEHIND, page + AHEAD],
  aligned: (page: number) => [page - (page % CLUSTER), page - (page % CLUSTER) + CLUSTER - 1],
};
type Strategy = keyof typeof STRATEGIES;

/** A mapped file, and the order in which its pages are first accessed; later accesses cannot fault. */
export interface MappedObject {
  pages: number;
  accesses: number[];
}

export interface Clustering {
  faults: number;
  reads: number[];
  neverAccessed: number;
  superpages: number;
}

/** Also returns, for the last object, the number of the read that brought in each page, or 0. */
function runClustering(objects: MappedObject[], strategy: Strategy, superpage: number): [Clustering, Int32Array] {
  const result: Clustering = { faults: 0, reads: [], neverAccessed: 0, superpages: 0 };
  let readBy = new Int32Array(0);
  for (const { pages, accesses } of objects) {
    readBy = new Int32Array(pages);
    for (const page of accesses) {
      if (readBy[page]) continue;
      const [first, last] = STRATEGIES[strategy](page);
      let [from, to] = [page, page];
      // A read is one run of pages, so it stops at a resident page and at the object's ends.
      while (from > Math.max(first, 0) && !readBy[from - 1]) from--;
      while (to < Math.min(last, pages - 1) && !readBy[to + 1]) to++;
      readBy.fill(++result.faults, from, to + 1);
      result.reads.push(to - from + 1);
      result.neverAccessed += to - from + 1;
    }
    result.neverAccessed -= new Set(accesses).size;
    for (let start = 0; start + superpage <= pages; start += superpage) {
      result.superpages += Number(!readBy.subarray(start, start + superpage).includes(0));
    }
  }
  return [result, readBy];
}

/** Splits the addresses of a real program into its executable and libraries, each from its lowest page seen. */
function objectsOf(accesses: number[]): MappedObject[] {
  const objects: MappedObject[] = [];
  const homes = new Map<number, [MappedObject, offset: number]>();
  let [start, previous] = [0, Number.NEGATIVE_INFINITY];
  for (const page of accesses.toSorted((a, b) => a - b)) {
    if (page - previous > OBJECT_GAP) {
      objects.push({ pages: 0, accesses: [] });
      start = page;
    }
    const object = objects[objects.length - 1];
    object.pages = page - start + 1;
    homes.set(page, [object, page - start]);
    previous = page;
  }
  for (const page of accesses) {
    const [object, offset] = homes.get(page) ?? [];
    object?.accesses.push(offset ?? 0);
  }
  return objects;
}

async function tracedObjects(host: LabHost, path: string, pages: number | undefined): Promise<MappedObject[]> {
  const [fetched, others] = [new Set<number>(), new Set<number>()];
  await readTrace(host, path, (page, access) => {
    if (fetched.size + others.size >= MOST_PAGES) throw new UserError(`the limit is ${MOST_PAGES} different pages`);
    if (typeof page === 'bigint') throw new UserError('clusters are worked out for page numbers below 2^53');
    (access === 'fetch' ? fetched : others).add(page);
  });
  if (fetched.size > 0) return objectsOf([...fetched]);
  const accesses = [...others];
  const highest = largest(accesses);
  if (pages !== undefined && highest >= pages)
    throw new UserError(`${path}: page ${highest} is outside the object's ${pages} pages`);
  return pages !== undefined || highest < MOST_PAGES
    ? [{ pages: pages ?? highest + 1, accesses }]
    : objectsOf(accesses);
}

async function chosenObjects(options: Options, host: LabHost): Promise<MappedObject[]> {
  const size = (): number => options.get('pages', (text, what) => parseCount(text, what, 1, MOST_PAGES));
  if (either(options, 'trace', 'access'))
    return tracedObjects(host, options.get('trace', String), options.has('pages') ? size() : undefined);
  const pages = size();
  return [
    {
      pages,
      accesses: options.get('access', (list, what) =>
        list.split(',').map((text) => parseCount(text, what, 0, pages - 1)),
      ),
    },
  ];
}

const PUBLISHED: Record<string, [legacy: number, aligned: number]> = { '32: 4,28,16': [3, 2], '32: 8,24,16': [2, 2] };

export const cluster: Experiment = {
  values: ['pages', 'access', 'trace', 'superpage'],
  async run(options, host) {
    const superpage = options.get('superpage', (text, what) => parseCount(text, what, 1, 2 ** 20), '512');
    const objects = await chosenObjects(options, host);
    const runs = (['legacy', 'aligned'] as const).map(
      (name) => [name, ...runClustering(objects, name, superpage)] as const,
    );
    const [{ pages, accesses }] = objects;
    const published = pages === 32 ? PUBLISHED[`${pages}: ${accesses}`] : undefined;
    const rows = runs.map(([name, { faults, reads, neverAccessed, superpages }], index) => {
      const read = sum(reads);
      const unused = `${neverAccessed} (${percent(neverAccessed, read).toFixed(1)}%)`;
      return [name, faults, ...(published ? [published[index]] : []), read, unused, superpages];
    });
    const heading = ['', 'faults', ...(published ? ['published'] : []), 'pages read', 'never accessed', 'superpages'];
    const lines = charted(
      [heading, ...rows],
      runs.map(([, result]) => result.faults),
      12,
    );
    if (objects.length === 1 && pages <= WIDEST_DRAWING) {
      const draw = (label: string, cell: (page: number) => string): string =>
        label.padEnd(9) + Array.from({ length: pages }, (_, page) => cell(page)).join('');
      lines.push(
        '',
        'Each page shows the number of the read that brought it in.',
        draw('accessed', (page) => (accesses.includes(page) ? 'v' : ' ')).trimEnd(),
        ...runs.map(([name, , readBy]) =>
          draw(name, (page) => (readBy[page] ? (readBy[page] % 36).toString(36) : '.')),
        ),
      );
    }
    return { json: Object.fromEntries(runs.map(([name, result]) => [name, result])), lines };
  },
};
