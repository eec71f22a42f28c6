// Linux's mmap read-around, and the mmap_miss counter that should turn it off for sparse access.
import { UsageError } from '../base/errors.ts';
import { round } from '../base/numbers.ts';
import { below, seeded } from '../base/random.ts';
import { formatSize, GB, MB, PAGE, parseCount, parsePercent, parseSizeWithin } from '../base/sizes.ts';
import { breathe, charted, type Experiment } from './experiment.ts';

const KERNEL_BYTES = GB / 2;
const FAULT_AROUND = 16;
const MMAP_LOTSAMISS = 100;
const MOST_MISSES = 1000;
/** Pages that one variant may read, which bounds a run to about a minute. */
const MOST_WORK = 2 ** 32;

const RESIDENT = 1;
const MAPPED = 2;
const MARKED = 4;

export interface Patches {
  /** P1: only the faulting page counts as a hit. */
  faultingOnly: boolean;
  /** P2: a retry counts no hit. */
  skipRetry: boolean;
}

const VARIANTS: Record<string, Patches> = {
  baseline: { faultingOnly: false, skipRetry: false },
  p1: { faultingOnly: true, skipRetry: false },
  p2: { faultingOnly: false, skipRetry: true },
  p1p2: { faultingOnly: true, skipRetry: true },
};

class MappedFile {
  pagesRead = 0;
  private misses = 0;
  private readonly state: Uint8Array;
  /** Resident pages, as a ring in the order read. */
  private readonly cache: Int32Array;
  private next = 0;
  private readonly window: number;
  private readonly patches: Patches;

  constructor(pages: number, cachePages: number, window: number, patches: Patches) {
    this.state = new Uint8Array(pages);
    this.cache = new Int32Array(Math.min(pages, cachePages));
    this.window = window;
    this.patches = patches;
  }

  access(page: number): void {
    const { state } = this;
    for (let retry = false; !(state[page] & MAPPED); retry = true) {
      this.faultAround(page, retry);
      if (state[page] & MAPPED) return;
      if (state[page] & RESIDENT) this.readAhead(page);
      else this.readAround(page);
    }
  }

  private hit(count: number): void {
    this.misses = Math.max(0, this.misses - count);
  }

  private faultAround(page: number, retry: boolean): void {
    const { state, patches } = this;
    const start = page - (page % FAULT_AROUND);
    let mapped = 0;
    for (let near = start; near < start + FAULT_AROUND; near++) {
      if (state[near] !== RESIDENT) continue;
      state[near] |= MAPPED;
      mapped++;
    }
    if (!(retry && patches.skipRetry)) this.hit(patches.faultingOnly ? Number((state[page] & MAPPED) !== 0) : mapped);
  }

  /** The page carries the read-ahead mark: read the next window, from the first hole within a window's reach. */
  private readAhead(page: number): void {
    this.state[page] = RESIDENT | MAPPED;
    this.hit(1);
    let hole = page + 1;
    while (hole <= page + this.window && this.state[hole] & RESIDENT) hole++;
    if (hole <= page + this.window) this.read(hole, hole + this.window, hole);
  }

  private readAround(page: number): void {
    this.misses = Math.min(MOST_MISSES, this.misses + 1);
    const start = Math.max(0, page - (this.window >> 1));
    if (this.misses > MMAP_LOTSAMISS) this.read(page, page + 1, -1);
    else this.read(start, start + this.window, start + this.window - (this.window >> 2));
  }

  private read(from: number, to: number, mark: number): void {
    const { state, cache } = this;
    const end = Math.min(to, state.length);
    let { next, pagesRead } = this;
    for (let page = from; page < end; page++) {
      if (state[page] & RESIDENT) continue;
      if (pagesRead++ >= cache.length) state[cache[next]] = 0;
      cache[next] = page;
      next = next + 1 === cache.length ? 0 : next + 1;
      state[page] = page === mark ? RESIDENT | MARKED : RESIDENT;
    }
    this.next = next;
    this.pagesRead = pagesRead;
  }
}

/** GiB read in the patch's own benchmark, with 8G of memory, 8M of read-ahead and 1% accessed. */
export const PUBLISHED: Record<string, Record<string, number>> = {
  '20G random': { baseline: 223.377, p1: 223.268, p2: 223.257, p1p2: 1.01 },
  '20G stride:1021': { baseline: 204.214, p1p2: 204.208 },
  '20G stride:2053': { baseline: 409.584, p1: 409.584, p2: 15.722, p1p2: 0.97 },
  '20G stride:4099': { baseline: 406.452, p1p2: 0.975 },
  '20G sequential': { baseline: 0.212, p1: 0.212, p2: 0.212, p1p2: 0.212 },
  '4G random': { baseline: 3.987, p1p2: 0.98 },
  '4G stride:1021': { baseline: 4.002, p1p2: 4.002 },
  '4G stride:2053': { baseline: 3.991, p1p2: 0.811 },
  '4G stride:4099': { baseline: 4.001, p1p2: 0.819 },
  '4G sequential': { baseline: 0.056, p1p2: 0.056 },
};

/** The stride in pages; undefined is random. */
function parseStride(text: string, what: string): number | undefined {
  if (text === 'random' || text === 'sequential') return text === 'random' ? undefined : 1;
  if (!text.startsWith('stride:')) throw new UsageError(`${what}: "${text}" is not random, sequential or stride:N`);
  return parseCount(text.slice('stride:'.length), what, 1, 2 ** 26);
}

export const mmapMiss: Experiment = {
  values: ['file', 'pattern', 'memory', 'read-ahead', 'touch'],
  async run(options, host) {
    const size = (name: string, least: number, most: number, fallback?: string): number =>
      options.get(name, (text, what) => parseSizeWithin(text, what, least, most), fallback);
    const [file, memory, readAhead] = [
      size('file', PAGE, 256 * GB),
      size('memory', GB, 1024 * GB, '8G'),
      size('read-ahead', PAGE, 128 * MB, '8M'),
    ];
    const stride = options.get('pattern', parseStride);
    const touch = options.get('touch', (text, what) => parsePercent(text, what, 0.0001), '1%');
    const [pages, cachePages, window] = [file, memory - KERNEL_BYTES, readAhead].map((bytes) =>
      Math.floor(bytes / PAGE),
    );
    const accesses = Math.max(1, Math.floor(pages * touch));
    if (stride !== 1 && pages > cachePages && accesses * window > MOST_WORK) {
      throw new UsageError(
        `that could read more than the limit of ${formatSize(MOST_WORK * PAGE)}; lower --touch or --read-ahead`,
      );
    }
    const results: Record<string, { gibRead: number }> = {};
    for (const [variant, [name, patches]] of Object.entries(VARIANTS).entries()) {
      const mapped = new MappedFile(pages, cachePages, window, patches);
      const random = seeded(options.seed);
      for (let index = 0, page = 0; index < accesses; index++, page = (page + (stride ?? 0)) % pages) {
        mapped.access(stride === undefined ? below(random, pages) : page);
        if (index % 2048 === 0) await breathe(host, 'mmap-miss', (variant + index / accesses) / 4);
      }
      results[name] = { gibRead: round((mapped.pagesRead * PAGE) / GB, 6) };
    }
    const asPublished = memory === 8 * GB && readAhead === 8 * MB && touch === 0.01;
    const published = asPublished ? PUBLISHED[`${formatSize(file)} ${options.get('pattern', String)}`] : undefined;
    const rows = Object.entries(results).map(([name, { gibRead }]) => [
      name,
      gibRead.toFixed(3),
      ...(published ? [published[name]?.toFixed(3) ?? '-'] : []),
    ]);
    const chart = charted(
      [['', 'GiB read', ...(published ? ['published'] : [])], ...rows],
      Object.values(results).map(({ gibRead }) => gibRead),
      40,
    );
    return {
      json: results,
      lines: [
        `${accesses} accesses to a file of ${formatSize(file)}, with ${formatSize(memory)} of memory`,
        '',
        ...chart,
      ],
    };
  },
};
