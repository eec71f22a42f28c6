// The programs and file work that stand in for a real machine's, as arguments of `sim start`.
import { sum } from '../../base/numbers.ts';
import { formatSize, KB, MB } from '../../base/sizes.ts';
import type { Consumer } from '../../diagnosis/evidence.ts';
import { clamp, FILE_SHARE, HEAP_HOT, HEAP_ROUND, sizeOfPages } from './hardware.ts';
import type { Moment } from './moment.ts';

const MOST_NAMED = 12;

const rateOf = (pages: number): string => formatSize(clamp(Math.round(pages * 4), 4, 100 * MB) * KB);
export const asWord = (name: string): string =>
  name
    .replace(/[^\w.-]/g, '_')
    .replace(/^\W|^all$|^$/, '_')
    .slice(0, 28);

/** Where the cache pushes programs out, that is because its files are read again and again. */
export function fileWork({ rates }: Moment, memory: number, rereading: boolean): string[] {
  const { reads = 0, writes = 0 } = rates ?? {};
  const file = `size=${sizeOfPages(memory * FILE_SHARE)}`;
  const reader = rereading
    ? `file=/data/cached pattern=random threads=64 rate=${rateOf(2 * reads)}`
    : `${file} rate=${rateOf(reads)}`;
  return [
    ...(reads >= 1 ? [`reader name=reader ${reader}`] : []),
    ...(writes >= 1 ? [`writer name=writer ${file} rate=${rateOf(writes)}`] : []),
  ];
}

interface Part {
  name: string;
  pages: number;
  shared?: boolean;
  options: string;
}

/** Divides some pages among the largest consumers that fit, and gives the rest to one more. */
export function divided(pages: number, consumers: Consumer[], rest: string, options: string): Part[] {
  let left = pages;
  const named = consumers
    .splice(0)
    .sort((a, b) => b.size - a.size)
    .flatMap((consumer, index): Part[] => {
      const taken = Math.min(consumer.size, left);
      if (index >= MOST_NAMED || taken < Math.max(1, pages / 200)) {
        consumers.push(consumer);
        return [];
      }
      left -= taken;
      return [{ name: asWord(consumer.name), pages: taken, shared: consumer.shared, options }];
    });
  return left >= 1 ? [...named, { name: rest, pages: left, options }] : named;
}

export function heapLines(pinned: Part[], pageable: Part[], out: number, backed: number, pageIns: number): string[] {
  const all = sum(pageable.map(({ pages }) => pages));
  const names = new Set(['reader', 'writer']);
  const line = ({ name, pages, shared, options }: Part, rest: string): string => {
    let own = shared ? `${name}_shm` : name;
    for (let number = 2; names.has(own); number++) own = `${name}${number}`;
    names.add(own);
    return `heap name=${own} size=${sizeOfPages(pages)} warm=yes ${shared ? 'share=shm ' : ''}${options} ${rest}`
      .replace(/ +/g, ' ')
      .trim();
  };
  const use = ({ pages }: Part): string => {
    const onDisk = Object.entries({ paged: out, backed }).flatMap(([name, total]) =>
      total >= 1 ? `${name}=${sizeOfPages((total * pages) / all)}` : [],
    );
    // Touched evenly, the share that is paged out gives the page-ins that were seen.
    const touch =
      pageIns > 0
        ? `touch=${Math.ceil(Math.min(pages, (pageIns * pages) / Math.max(out, all / 100)))} threads=64`
        : `touch=${Math.round(pages / HEAP_ROUND)} hot=${100 * HEAP_HOT}%`;
    return [...onDisk, touch].join(' ');
  };
  return [...pinned.map((part) => line(part, '')), ...pageable.map((part) => line(part, use(part)))];
}
