// The intervals of an nmon recording, held as columns of numbers so that a long one stays small.
import { UserError } from '../base/errors.ts';

const MOST_INTERVALS = 1_500_000;
const BLOCK = 1024;

/** Percentages are of all memory; the PAGE fields are rates; `day` counts from 1970 and `second` from midnight. */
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
] as const;
export type Field = (typeof FIELDS)[number];
const COLUMN = Object.fromEntries(FIELDS.map((field, column) => [field, column])) as Record<Field, number>;

export interface Interval extends Record<Exclude<Field, 'day' | 'second' | 'process' | 'system'>, number> {
  /** The recording machine's wall clock, in seconds, read as if it were UTC. */
  at: number;
  comp: number;
}

export const timeOf = (at: number): string => new Date(at * 1000).toISOString().slice(0, 19);

export class Recording {
  /** One more than the highest snapshot number seen. */
  length = 0;
  interval: number | undefined;
  /** nmon writes -1 for a counter that overflowed. The figure before it then stands in. */
  hasOverflows = false;
  private readonly blocks = new Map<number, Float32Array>();

  set(index: number, field: Field, value: number): void {
    if (index >= MOST_INTERVALS) throw new UserError(`the limit is ${MOST_INTERVALS} intervals`);
    const key = Math.floor(index / BLOCK);
    const block = this.blocks.get(key) ?? new Float32Array(BLOCK * FIELDS.length).fill(Number.NaN);
    this.blocks.set(key, block);
    const overflowed = value < 0 && field !== 'day';
    this.hasOverflows ||= overflowed;
    block[(index % BLOCK) * FIELDS.length + COLUMN[field]] = overflowed ? this.get(index - 1, field) || 0 : value;
    this.length = Math.max(this.length, index + 1);
  }

  /** NaN where the file gave nothing. */
  get(index: number, field: Field): number {
    return this.blocks.get(Math.floor(index / BLOCK))?.[(index % BLOCK) * FIELDS.length + COLUMN[field]] ?? Number.NaN;
  }

  /** The whole intervals, in the order recorded. One that was cut off is left out. */
  *intervals(): Generator<Interval> {
    for (let index = 0; index < this.length; index++) {
      const value = (field: Field): number => Math.round(this.get(index, field) * 10) / 10;
      const interval = {
        at: this.get(index, 'day') * 86_400 + this.get(index, 'second'),
        comp: Math.round((value('process') + value('system')) * 10) / 10,
        numperm: value('numperm'),
        pinned: value('pinned'),
        free: Math.round(this.get(index, 'free')),
        pagingFree: Math.round(this.get(index, 'pagingFree')),
        pgin: value('pgin'),
        pgout: value('pgout'),
        pi: value('pi'),
        po: value('po'),
        fr: value('fr'),
        sr: value('sr'),
      };
      if (Object.values(interval).every(Number.isFinite)) yield interval;
    }
  }
}
