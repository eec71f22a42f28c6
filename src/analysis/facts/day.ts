// A recording's intervals, each checked against its own sums, and what one pass over them shows.

import { PAGING, WORTH_TELLING } from '../../diagnosis/thresholds.ts';
import type { Field, Recording } from '../read/recordings/recording.ts';
import { MOST_RATE } from '../read/screens/vmstat.ts';

/** Without one of these a snapshot says too little to be kept. */
const NEEDED: readonly Field[] = ['day', 'second', 'process', 'system', 'numperm', 'free', 'pi', 'po'];
const RATES = ['pgin', 'pgout', 'pi', 'po', 'fr', 'sr', 'readch', 'user'] as const;
const SIZES = [
  'pagingSpace',
  'avm',
  'available',
  'mediumFree',
  'mediumInuse',
  'mediumPinned',
  'mediumVirtual',
  'largePool',
  'largeInuse',
] as const;
/** nmon reads its sections one after another, so on a busy machine they miss 100% by a little. */
const MOST_PERCENT = 103;
/** A longer recording is checked again on each pass, so that it stays small. */
const MOST_KEPT = 20_000;

/** Sizes are in pages, and percentages are of the interval's own `memory`. */
export interface Interval
  extends Record<(typeof RATES)[number] | 'comp' | 'system' | 'numperm' | 'pinned' | 'free' | 'memory', number>,
    Partial<Record<(typeof SIZES)[number] | 'pagingUsed', number>> {
  /** The recording machine's wall clock, in seconds, read as if it were UTC. */
  at: number;
  /** Its snapshot's place in the recording. */
  index: number;
  /** It is the first after a reboot. */
  rebooted: boolean;
}

export const timeOf = (at: number): string => new Date(at * 1000).toISOString().slice(0, 19);
export const whenOf = (at: number): string => `at ${timeOf(at).replace('T', ' ')}`;
export const pagesOf = (interval: Interval, share: 'comp' | 'system' | 'numperm' | 'pinned'): number =>
  (interval[share] * interval.memory) / 100;
export const isOtherSize = (a: number, b: number): boolean => Math.abs(a - b) > (WORTH_TELLING / 4) * a;

/** What the intervals that cannot be used still show. */
interface LeftOut {
  /** How many of them paged, and the one that paged most. */
  paging: number;
  worst?: { pi: number; po: number; at: number; pagingSpace?: number; pagingUsed?: number };
  /** The most computational memory in any, in percent. */
  comp: number;
}

interface Tally {
  leftOut: LeftOut;
  incomplete: number;
  impossible: number;
  overflowed: Set<Field>;
}

const tenths = (value: number): number => Math.round(value * 10) / 10;

function isPossible({ comp, system, numperm, pinned, free, memory }: Interval): boolean {
  const shares = [comp - system, system, numperm, pinned];
  const taken = comp + numperm + (100 * free) / memory;
  return (
    memory > 0 &&
    free >= 0 &&
    free <= memory &&
    shares.every((one) => one >= 0 && one <= 100) &&
    comp <= 100 &&
    taken <= MOST_PERCENT
  );
}

function salvage(leftOut: LeftOut, given: (field: Field) => number): void {
  const [po, pi, space, spare] = (['po', 'pi', 'pagingSpace', 'pagingFree'] as const).map(given);
  const comp = given('process') + given('system');
  if (comp <= 100) leftOut.comp = Math.max(leftOut.comp, comp);
  if (!(po >= PAGING && po < MOST_RATE)) return;
  leftOut.paging++;
  if (po <= (leftOut.worst?.po ?? 0)) return;
  const sizes = space > 0 && spare >= 0 && spare <= space ? { pagingSpace: space, pagingUsed: space - spare } : {};
  leftOut.worst = { po, pi: pi >= 0 && pi < MOST_RATE ? pi : 0, at: given('day') * 86_400 + given('second'), ...sizes };
}

function* checked(recording: Recording, usual: Fallbacks, tally?: Tally): Generator<Interval> {
  const before: Partial<Record<Field, number>> = {};
  let [lastAt, lastUptime, rebooted] = [Number.NaN, Number.NaN, false];
  for (let index = 0; index < recording.length; index++) {
    const given = (field: Field): number => recording.get(index, field);
    const lacking = NEEDED.filter((field) => Number.isNaN(given(field))).length;
    if (tally && lacking > 0 && lacking < NEEDED.length) {
      tally.incomplete++;
      salvage(tally.leftOut, given);
    }
    if (lacking > 0) continue;
    const known = (field: Field): number | undefined => {
      const value = given(field);
      if (value >= 0 && value < 2 ** 40) before[field] = value;
      else if (!Number.isNaN(value)) tally?.overflowed.add(field);
      return before[field];
    };
    const interval = {
      index,
      at: given('day') * 86_400 + given('second'),
      memory: Math.round(known('memory') ?? usual.memory ?? 0),
      comp: tenths(given('process') + given('system')),
      system: tenths(given('system')),
      numperm: tenths(given('numperm')),
      pinned: tenths(known('pinned') ?? 0),
      free: Math.round(given('free')),
    } as Interval;
    for (const field of RATES) interval[field] = tenths(known(field) ?? 0);
    for (const field of SIZES) {
      const pages = known(field);
      const isBounded = field !== 'pagingSpace' && field !== 'avm' && field !== 'mediumVirtual';
      if (pages !== undefined && !(isBounded && pages > interval.memory)) interval[field] = Math.round(pages);
    }

    const [space = usual.pagingSpace, spare] = [interval.pagingSpace, known('pagingFree')];
    if (space && spare !== undefined && spare <= 1.001 * space) {
      interval.pagingSpace = space;
      interval.pagingUsed = Math.max(0, Math.round(space - spare));
    }
    // Uptime may have whole minutes only.
    const uptime = given('uptime') >= 0 ? given('uptime') : Number.NaN;
    rebooted ||= uptime + 120 < interval.at - lastAt || uptime + 120 < lastUptime;
    [lastAt, lastUptime] = [interval.at, Number.isNaN(uptime) ? lastUptime : uptime];
    if (!isPossible(interval) || !Number.isFinite(interval.at) || Math.abs(interval.at) > 2 ** 33) {
      if (tally) {
        tally.impossible++;
        salvage(tally.leftOut, given);
      }
      continue;
    }
    interval.rebooted = rebooted;
    rebooted = false;
    yield interval;
  }
}

/** From the recording's screens, for snapshots that give no size of their own. */
interface Fallbacks {
  memory?: number;
  pagingSpace?: number;
}

export class Day implements Tally {
  incomplete = 0;
  impossible = 0;
  readonly leftOut: LeftOut = { paging: 0, comp: 0 };
  readonly overflowed = new Set<Field>();
  count = 0;
  /** How many intervals paged. */
  paging = 0;
  /** Seconds from one snapshot to the next, as it was asked for. */
  readonly every: number | undefined;
  readonly fields: ReadonlySet<Field>;
  first: Interval | undefined;
  last: Interval | undefined;
  /** The one that paged most or, where none did, the fullest since memory last changed. */
  worst: Interval | undefined;
  /** The one with most paging space in use, as a share of it. */
  fullest: Interval | undefined;
  leastFree = Number.POSITIVE_INFINITY;
  readonly changes: { from: number; to: number; at: number }[] = [];
  readonly reboots: number[] = [];
  /** In the order recorded. */
  readonly intervals: () => Iterable<Interval>;
  private readonly recording: Recording;

  constructor(recording: Recording, usual: Fallbacks) {
    [this.recording, this.every, this.fields] = [recording, recording.interval, recording.fields];
    const kept: Interval[] | undefined = recording.length <= MOST_KEPT ? [] : undefined;
    for (const interval of checked(recording, usual, this)) {
      kept?.push(interval);
      this.add(interval);
    }
    this.intervals = () => kept ?? checked(recording, usual);
  }

  /** Percentages of the CPUs' time, where the snapshot has them and they add up. Only a report asks, so no pass pays. */
  cpuAt({ index }: Interval): { user: number; system: number; wait: number } | undefined {
    const user = this.recording.get(index, 'user');
    const system = this.recording.get(index, 'cpuSystem');
    const wait = this.recording.get(index, 'cpuWait');
    return Math.min(user, system, wait) >= 0 && user + system + wait <= MOST_PERCENT
      ? { user, system, wait }
      : undefined;
  }

  private add(interval: Interval): void {
    const { at, memory, po } = interval;
    const from = this.changes.at(-1)?.to ?? this.first?.memory ?? memory;
    const hasChanged = isOtherSize(from, memory);
    if (hasChanged) this.changes.push({ from, to: memory, at });
    if (interval.rebooted) this.reboots.push(at);
    const badness = (one: Interval): number => (one.po >= PAGING ? 100 + one.po : one.comp);
    if (!this.worst || badness(interval) > badness(this.worst) || (hasChanged && this.paging === 0))
      this.worst = interval;
    const used = (one?: Interval): number => (one?.pagingUsed ?? -1) / (one?.pagingSpace ?? 1);
    if (used(interval) > used(this.fullest)) this.fullest = interval;
    this.leastFree = Math.min(this.leastFree, interval.free);
    this.first ??= interval;
    this.last = interval;
    this.count++;
    this.paging += Number(po >= PAGING);
  }
}
