// The intervals of an nmon recording, held as columns of numbers so that a long one stays small.
import { UserError } from '../../../base/errors.ts';

const MOST_INTERVALS = 1_500_000;
const BLOCK = 1024;

/**
 * Percentages are of all memory; sizes are 4 KB pages; the PAGE fields and `readch` are pages a second; `day`
 * counts from 1970, `second` from midnight, and `uptime` is seconds. A counter that overflowed is negative.
 */
const FIELDS = [
  'day',
  'second',
  'process',
  'system',
  'numperm',
  'pinned',
  'free',
  'pagingFree',
  'pgin',
  'pgout',
  'pi',
  'po',
  'fr',
  'sr',
  'readch',
  'mediumFree',
  'user',
  'cpuSystem',
  'cpuWait',
  'memory',
  'pagingSpace',
  'avm',
  'available',
  'mediumInuse',
  'mediumPinned',
  'mediumVirtual',
  'largePool',
  'largeInuse',
  'uptime',
] as const;
/** Without one of these an interval says too little to be kept. The rest then read 0. */
const NEEDED: readonly Field[] = ['day', 'second', 'process', 'system', 'numperm', 'free', 'pi', 'po'];
export type Field = (typeof FIELDS)[number];
const COLUMN = Object.fromEntries(FIELDS.map((field, column) => [field, column])) as Record<Field, number>;

const OVERFLOWED = [2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1];

/** A figure in a field's unit, or -1 for what a counter shows when it has overflowed. */
export const scaled = (value: number, factor: number): number =>
  value < 0 || value > 2 ** 48 || OVERFLOWED.includes(value) ? -1 : value * factor;

export class Recording {
  /** One more than the highest snapshot number seen. */
  length = 0;
  interval: number | undefined;
  /** Those that any interval has. */
  readonly fields = new Set<Field>();
  private readonly blocks = new Map<number, Float32Array>();

  set(index: number, field: Field, value: number): void {
    if (index >= MOST_INTERVALS) throw new UserError(`the limit is ${MOST_INTERVALS} intervals`);
    const key = Math.floor(index / BLOCK);
    let block = this.blocks.get(key);
    if (!block) {
      block = new Float32Array(BLOCK * FIELDS.length).fill(Number.NaN);
      this.blocks.set(key, block);
    }
    if (!Number.isNaN(value)) this.fields.add(field);
    block[(index % BLOCK) * FIELDS.length + COLUMN[field]] = value;
    this.length = Math.max(this.length, index + 1);
  }

  /** NaN where the file gave nothing. */
  get(index: number, field: Field): number {
    return this.blocks.get(Math.floor(index / BLOCK))?.[(index % BLOCK) * FIELDS.length + COLUMN[field]] ?? Number.NaN;
  }

  /** The recording machine's wall clock, in seconds. NaN where the snapshot has no time. */
  timeAt(index: number): number {
    return this.get(index, 'day') * 86_400 + this.get(index, 'second');
  }

  /** How many snapshots were begun, whole or not. */
  get begun(): number {
    let count = 0;
    for (let index = 0; index < this.length; index++)
      count += Number(NEEDED.some((field) => !Number.isNaN(this.get(index, field))));
    return count;
  }
}
