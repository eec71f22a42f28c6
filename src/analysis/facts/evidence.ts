// The facts as the diagnosis takes them.
import { percent } from '../../base/numbers.ts';
import type { Activity, Evidence } from '../../diagnosis/evidence.ts';
import { LASTING, PAGING } from '../../diagnosis/thresholds.ts';
import { type Day, type Interval, pagesOf, whenOf } from './day.ts';
import { isKnown } from './fact.ts';
import type { Facts } from './facts.ts';
import { riseAtEnd } from './need.ts';

export type Sizes = Omit<Evidence, 'level' | 'tunables'> &
  Partial<Record<'available' | 'mediumPinned' | 'mediumVirtual' | 'mediumInuse' | 'largePool', number>>;

const unused = (pool?: number, inUse?: number): number | undefined =>
  pool === undefined || inUse === undefined ? undefined : Math.max(0, pool - inUse);

/** The sizes that the screens show. */
export function onScreens({ figures }: Facts): Sizes {
  const values = Object.fromEntries(Object.entries(figures).map(([name, fact]) => [name, fact?.value]));
  return { ...values, largeUnused: unused(values.largePool, values.largeInuse) };
}

/** The sizes at one interval. Of the screens, only what does not change from hour to hour is kept. */
export function atInterval(facts: Facts, interval: Interval): Sizes {
  const { cpus, pools, lruable, memory = interval.memory, client, file: cached } = onScreens(facts);
  const { free, avm, available, pagingSpace, pagingUsed, mediumFree, mediumInuse, mediumPinned, mediumVirtual } =
    interval;
  const file = pagesOf(interval, 'numperm');
  return {
    ...{
      cpus,
      pools,
      free,
      avm,
      available,
      pagingSpace,
      pagingUsed,
      mediumFree,
      mediumInuse,
      mediumPinned,
      mediumVirtual,
    },
    memory: interval.memory,
    lruable: lruable && Math.round((lruable * interval.memory) / memory),
    pinned: pagesOf(interval, 'pinned'),
    file,
    client: client === undefined ? file : Math.min(file, cached ? (file * client) / cached : client),
    largePool: interval.largePool,
    largeUnused: unused(interval.largePool, interval.largeInuse),
  };
}

function growableOf({ pagingSpaces, figures }: Facts): Evidence['growable'] {
  const name = [...pagingSpaces].find(
    ([own, { active, group }]) => active && group === 'rootvg' && /^\w+$/.test(own),
  )?.[0];
  return name && figures.partition?.value ? { name, partition: figures.partition.value } : undefined;
}

/** A fall of fewer percentage points than this leaves paging space as full as it was. */
const LEAST_FALL = 5;

function pagingPeakOf({ fullest, last }: Day): Evidence['pagingPeak'] {
  const [peak, fullAtEnd] = [fullest, last].map((one) =>
    one?.pagingUsed === undefined ? Number.NaN : percent(one.pagingUsed, one.pagingSpace ?? 0),
  );
  return fullest && peak - fullAtEnd >= LEAST_FALL ? { when: whenOf(fullest.at), fullAtEnd } : undefined;
}

/** Paging has stopped once it has stayed away for longer than it ever paused, and nothing else shows it. */
function stopOf({ day, rows }: Facts): Activity['stopped'] {
  if (!day.last || day.paging === 0 || day.leftOut.paging > 0 || (rows?.po ?? 0) >= PAGING) return undefined;
  let [lastAt, quiet, longestPause] = [Number.NaN, 0, 0];
  for (const { at, po, pi } of day.intervals()) {
    if (po < PAGING && !(po >= 1 && pi >= PAGING)) quiet++;
    else [longestPause, lastAt, quiet] = [Number.isNaN(lastAt) ? 0 : Math.max(longestPause, quiet), at, 0];
  }
  const seconds = day.last.at - lastAt;
  return quiet >= LASTING && quiet > longestPause && seconds > 0
    ? { when: whenOf(lastAt), seconds, pi: day.last.pi }
    : undefined;
}

export function evidenceOf(facts: Facts): Evidence {
  const { day, rows, freeFrameWaits, blocked, kills, consumers, pending, sinceBoot, cappedClass, expanded } = facts;
  const guesses = [...facts.tunables].flatMap(([name, fact]) => (isKnown(fact) ? [] : name));
  const guessed = new Set(isKnown(facts.level) ? guesses : ['level', ...guesses]);
  const always = {
    ...{ blocked, kills, consumers, pending, sinceBoot, cappedClass, expanded, guessed },
    ...facts.limitsMet,
    isReal: true,
    trueMemory: facts.figures.trueMemory?.value,
    deficit: facts.figures.deficit?.value,
    kernelCaches: facts.figures.kernelCaches?.value,
    srads: facts.srads,
    sharedPagedOut: facts.sharedPagedOut,
    level: facts.level.value,
    otherLevels: facts.otherLevels,
    tunables: Object.fromEntries([...facts.tunables].map(([name, { value }]) => [name, Number(value)])),
    growable: growableOf(facts),
    memoryChanges: day.changes.map(({ from, to, at }) => ({ from, to, when: whenOf(at) })),
  };
  const { worst, fullest, leftOut } = day;
  if (leftOut.worst && day.paging === 0 && leftOut.worst.po > (rows?.po ?? 0)) {
    // The sizes of other times would explain nothing.
    const { pi, po, at, ...sizes } = leftOut.worst;
    const spread = { paging: leftOut.paging, all: day.count + day.incomplete + day.impossible };
    const when = Math.abs(at) < 2 ** 33 ? whenOf(at) : undefined;
    return { ...always, ...sizes, activity: { pi, po, spread, when } };
  }
  if (worst && !(rows && rows.po > worst.po)) {
    const spread = { paging: day.paging, all: day.count };
    const fi = worst.pgin - worst.pi;
    return {
      ...atInterval(facts, worst),
      ...always,
      pagingSpace: fullest?.pagingSpace ?? facts.figures.pagingSpace?.value,
      pagingUsed: fullest?.pagingUsed ?? facts.figures.pagingUsed?.value,
      pagingPeak: pagingPeakOf(day),
      isGrowing: day.paging > 0 && riseAtEnd(day) !== undefined,
      activity: {
        ...worst,
        fi,
        spread,
        freeFrameWaits,
        leastFree: day.leastFree,
        when: whenOf(worst.at),
        stopped: stopOf(facts),
      },
    };
  }
  const sizes = onScreens(facts);
  if (!rows) return { ...sizes, ...always };
  if (rows.lone || rows.takenFor) guessed.add('rates');
  if (rows.takenFor && sizes.avm === undefined) guessed.add('use');
  return {
    ...sizes,
    ...always,
    avm: rows.avm ?? sizes.avm,
    free: rows.free ?? sizes.free,
    activity: { ...rows, freeFrameWaits },
  };
}
