// The one place that reconciles what was read, checks it, and fills its gaps. All that judges a machine starts here.
import type { Host } from '../../base/host.ts';
import { BUFFER_POOLS, type Consumer, type Evidence } from '../../diagnosis/evidence.ts';
import type { LevelName } from '../../tunables/levels.ts';
import type { Capture, PagingSpaceRow, Rows } from '../read/capture.ts';
import { readCapture, shortName } from '../read/read.ts';
import { missingColumns } from '../read/recordings/nmon-columns.ts';
import { consumersOf, sharedPagedOutIn } from './consumers.ts';
import { Day, whenOf } from './day.ts';
import { assumptionsIn, type Fact, seen } from './fact.ts';
import { conflictsIn, dropImpossible, type Figures, figuresIn, tooLarge } from './figures.ts';
import { type Growth, growthIn } from './growth.ts';
import { levelOf } from './level.ts';
import { crowdedIn, dataStopsIn, limitsSeenIn } from './limits.ts';
import { type LaterChange, laterChanges, pendingOf, tunablesOf } from './tunables.ts';

export interface Facts extends Pick<Evidence, 'blocked' | 'pending' | 'sinceBoot' | 'cappedClass' | 'expanded'> {
  host?: string;
  /** The one name in a log's prompts. A prompt can say anything, so files are not grouped by it. */
  promptHost?: string;
  recognised: string[];
  level: Fact<LevelName>;
  otherLevels: LevelName[];
  /** Those of the screens. A recording's own are in `day`. */
  figures: Figures;
  tunables: Map<string, Fact<bigint>>;
  changes: LaterChange[];
  /** The screens may be of different machines, so nothing that rests on two of them is certain. */
  mayBeMixed: boolean;
  pinnable?: number;
  srads: Capture['srads'];
  pagingSpaces: Map<string, PagingSpaceRow>;
  /** WLM's hard limits on memory that are in force, in percent, by class. */
  limits: Map<string, number>;
  rows?: Rows;
  day: Day;
  /** The files have a recording, whether or not any of it could be used. */
  isRecorded: boolean;
  /** Its "blocked" counters were read only once. */
  blockedOnce: boolean;
  /** A second, between readings of vmstat -s that have their times. */
  freeFrameWaits?: number;
  kills: NonNullable<Evidence['kills']>;
  limitsMet: Pick<Evidence, 'messages' | 'dataStops' | 'crowded' | 'limitsSeen'>;
  consumers: Consumer[];
  sharedPagedOut: number;
  growth: Growth[];
  /** Each program's size in a recording, by the snapshot's index. */
  programs: Capture['top']['programs'];
  assumed: string[];
  /** What contradicts itself or could not be read. Health is not certain beside these. */
  conflicts: string[];
  /** What was left out of a recording, and what happened to the machine meanwhile. */
  losses: string[];
}

function blockedOf({ counters, counterRates }: Capture): Evidence['blocked'] {
  const over = (growth: (pool: (typeof BUFFER_POOLS)[number]) => number) =>
    Object.fromEntries(BUFFER_POOLS.map((pool) => [pool, Math.max(0, growth(pool))]));
  if (BUFFER_POOLS.some((pool) => counterRates.get(pool)))
    return { counts: over((pool) => counterRates.get(pool) ?? 0), period: 'each second' };
  const counts = over((pool) => (counters.get(pool)?.last ?? 0) - (counters.get(pool)?.first ?? 0));
  return { counts, period: 'between the first reading and the last' };
}

function waitsOf({ counters, counterRates }: Capture): number | undefined {
  const { first = 0, last = 0, firstAt = 0, lastAt = 0 } = counters.get('freeFrameWaits') ?? {};
  return firstAt > 0 && lastAt > firstAt && last >= first
    ? (last - first) / (lastAt - firstAt)
    : counterRates.get('freeFrameWaits');
}

/** A zero in vmstat -s holds only until it was read, so it yields to any row that shows otherwise. */
function sinceBootOf({ counters, vmstat }: Capture, day: Day): Evidence['sinceBoot'] {
  const [pagingOuts, scanned] = [counters.get('pagingOuts')?.last, counters.get('scanned')?.last];
  if (pagingOuts === undefined) return undefined;
  if (pagingOuts > 0 && scanned !== 0) return { pagingOuts, scanned };
  let [hasPaged, hasScanned] = [day.leftOut.paging > 0, false];
  for (const rows of [vmstat ? [vmstat] : [], day.intervals()])
    for (const { po, fr = 0, sr = 0 } of rows) {
      hasPaged ||= po > 0;
      hasScanned ||= fr > 0 || sr > 0;
    }
  if (hasPaged && pagingOuts === 0) return undefined;
  return { pagingOuts, scanned: hasScanned && scanned === 0 ? undefined : scanned };
}

function limitsOf({ classes, wlmActive }: Capture): Pick<Facts, 'limits' | 'cappedClass'> {
  const limited = [...classes].flatMap(([name, { limit = 100, used }]) =>
    limit < 100 && (wlmActive ?? used !== undefined) ? { name, limit, used } : [],
  );
  // wlmstat prints whole percentages, and lrud holds a class a little below its limit.
  const full = limited.find(({ name, limit, used = 0 }) => used >= 0.9 * limit - 1 && /^\w+$/.test(name));
  return {
    limits: new Map(limited.map(({ name, limit }) => [name, limit])),
    cappedClass: full && { name: full.name, limit: full.limit },
  };
}

function strangersIn({ hosts, oslevels }: Capture): string[] {
  const names = [...new Set([...hosts].map(shortName))];
  return [
    ...(names.length > 1 ? [`Some lines begin with ${names.join(' and some with ')}`] : []),
    ...(oslevels.size > 1 ? [`oslevel gives both ${[...oslevels].join(' and ')}`] : []),
  ].map((sign) => `${sign}, so they may be of different machines.`);
}

function lossesIn(capture: Capture, { count, incomplete, impossible, reboots, leftOut }: Day): string[] {
  const all = count + incomplete + impossible;
  const missing = all > 0 ? missingColumns(capture) : [];
  const some = (number: number): string => `${number} of its ${all} intervals ${number === 1 ? 'is' : 'are'}`;
  return [
    missing.length > 0 && `The recording lacks ${missing.join(', ')}.`,
    incomplete > 0 && `${some(incomplete)} incomplete, and left out.`,
    impossible > 0 && `${some(impossible)} left out, with sizes that do not fit in its memory.`,
    leftOut.worst &&
      `It paged in ${leftOut.paging} of those left out, at up to ${Math.round(leftOut.worst.po)} a second.`,
    reboots.length > 0 && `It was rebooted before the snapshot ${reboots.slice(-3).map(whenOf).join(', and ')}.`,
  ].filter((loss) => typeof loss === 'string');
}

export function factsOf(capture: Capture): Facts {
  const figures = figuresIn(capture);
  const day = new Day(capture.recording, { memory: figures.memory?.value, pagingSpace: figures.pagingSpace?.value });
  if (day.last && (day.changes.length > 0 || !figures.memory)) {
    // The screens are of one size or another, and what counts is the size that it has now.
    const { lruable, memory, cpus, entitlement, pools, pagingSpace, partition, trueMemory } = figures;
    const share = lruable && memory && lruable.value / memory.value;
    for (const name of Object.keys(figures)) delete figures[name as keyof Figures];
    Object.assign(figures, { cpus, entitlement, pools, pagingSpace, partition, trueMemory });
    figures.memory = seen(day.last.memory, 'the recording');
    if (share && share > 0.8 && share <= 1)
      figures.lruable = { ...lruable, value: Math.floor(share * day.last.memory) };
  }
  const impossible = dropImpossible(figures);
  const memory = figures.memory?.value;
  const wrongRows = tooLarge('the free list in the rows of vmstat', capture.vmstat?.free ?? 0, memory ?? Number.NaN);
  const { level, otherLevels } = levelOf(capture, figures);
  const strangers = strangersIn(capture);
  const mixed = [...strangers, ...conflictsIn(capture, day)];
  const changes = strangers.length > 0 ? [] : laterChanges(capture, level.value);
  const tunables = tunablesOf(capture, level, changes);
  const blockedCounts = BUFFER_POOLS.flatMap((pool) => capture.counters.get(pool) ?? []);
  const pinnable = capture.tunables.get('pinnable_frames')?.value;
  const overflowed = [...day.overflowed];
  return {
    host: capture.host,
    promptHost: strangers.length > 0 ? undefined : [...capture.hosts][0],
    recognised: [...capture.recognised].sort(),
    level,
    otherLevels,
    figures,
    expanded: capture.expanded,
    tunables,
    changes,
    mayBeMixed: mixed.length > 0,
    pending: pendingOf(capture, level.value),
    pinnable: typeof pinnable === 'bigint' ? Number(pinnable) : undefined,
    srads: capture.srads,
    pagingSpaces: capture.pagingSpaces,
    ...limitsOf(capture),
    rows: wrongRows ? undefined : capture.vmstat,
    day,
    isRecorded: day.count + day.incomplete + day.impossible > 0,
    sinceBoot: sinceBootOf(capture, day),
    blocked: blockedOf(capture),
    blockedOnce: blockedCounts.some(({ first }) => first > 0) && blockedCounts.every(({ steps }) => steps === 0),
    freeFrameWaits: waitsOf(capture),
    kills: [...capture.kills.values()].reverse(),
    limitsMet: {
      limitsSeen: limitsSeenIn(capture),
      messages: [...capture.messages.values()],
      dataStops: dataStopsIn(capture),
      crowded: crowdedIn(capture),
    },
    consumers: consumersOf(capture, day, memory),
    sharedPagedOut: sharedPagedOutIn(capture),
    growth: growthIn(capture.top, day),
    programs: capture.top.programs,
    assumed: [
      ...capture.takenAs,
      ...(overflowed.length > 0 ? [`the figure before it, wherever ${overflowed.join(' or ')} overflowed`] : []),
      ...(capture.vmstat?.takenFor ? [`that rows with no heading are those of ${capture.vmstat.takenFor}`] : []),
      ...assumptionsIn([level, ...tunables.values()]),
    ],
    conflicts: [...capture.unread, ...mixed, ...impossible, ...(wrongRows ? [wrongRows] : [])],
    losses: lossesIn(capture, day),
  };
}

export type FactsReader = (paths: string[]) => Promise<Facts>;

export const factsFrom =
  (host: Host): FactsReader =>
  async (paths) =>
    factsOf(await readCapture(host, paths));
