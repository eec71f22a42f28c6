// The one place that reconciles what was read, checks it, and fills its gaps. All that judges a machine starts here.
import type { Consumer, Evidence } from '../../diagnosis/evidence.ts';
import { catalogue, isStatic } from '../../tunables/catalogue.ts';
import type { LevelName } from '../../tunables/levels.ts';
import type { Capture, Rows } from '../read/capture.ts';
import { missingColumns } from '../read/recordings/nmon-columns.ts';
import type { Recording } from '../read/recordings/recording.ts';
import { consumersOf, type Growth, growthIn } from './consumers.ts';
import { assumptionsIn, type Fact, seen } from './fact.ts';
import { conflictsIn, type Figures, figuresIn } from './figures.ts';
import { levelOf } from './level.ts';

export interface Facts {
  host?: string;
  recognised: string[];
  level: Fact<LevelName>;
  figures: Figures;
  /** Those that the level has and that can be set. */
  tunables: Map<string, Fact<bigint>>;
  tunablesSeen: number;
  pinnable?: number;
  rows?: Rows;
  recording: Recording;
  blocked: Evidence['blocked'];
  /** Its "blocked" counters were read only once. */
  blockedOnce: boolean;
  kills: NonNullable<Evidence['kills']>;
  consumers: Consumer[];
  growth: Growth[];
  assumed: string[];
  conflicts: string[];
  /** What was left out of a recording, and why. */
  losses: string[];
}

function tunablesOf(capture: Capture, level: LevelName): Facts['tunables'] {
  return new Map(
    catalogue(level).flatMap((tunable): [string, Fact<bigint>][] => {
      const { value, screen = '' } = capture.tunables.get(tunable.name) ?? {};
      return typeof value === 'bigint' && !isStatic(tunable) ? [[tunable.name, seen(value, screen)]] : [];
    }),
  );
}

function blockedOf({ counters, counterRates }: Capture): Evidence['blocked'] {
  if ([...counterRates.values()].some((rate) => rate > 0))
    return { counts: Object.fromEntries(counterRates), period: 'each second' };
  const counts = [...counters].map(([pool, { first, last }]) => [pool, last - first]);
  return { counts: Object.fromEntries(counts), period: 'between the first reading and the last' };
}

function lossesIn(capture: Capture): string[] {
  const { begun } = capture.recording;
  const missing = begun > 0 ? missingColumns(capture) : [];
  let whole = 0;
  for (const _ of capture.recording.intervals()) whole++;
  const dropped = begun - whole;
  return [
    missing.length > 0 && `The recording lacks ${missing.join(', ')}.`,
    dropped > 0 && `${dropped} of its ${begun} intervals ${dropped === 1 ? 'is' : 'are'} incomplete, and left out.`,
  ].filter((loss) => typeof loss === 'string');
}

export function factsOf(capture: Capture): Facts {
  const figures = figuresIn(capture);
  const level = levelOf(capture, figures);
  const counted = [...capture.counters.values()];
  const pinnable = capture.tunables.get('pinnable_frames')?.value;
  return {
    host: capture.host,
    recognised: [...capture.recognised].sort(),
    level,
    figures,
    tunables: tunablesOf(capture, level.value),
    tunablesSeen: capture.tunables.size,
    pinnable: typeof pinnable === 'bigint' ? Number(pinnable) : undefined,
    rows: capture.vmstat,
    recording: capture.recording,
    blocked: blockedOf(capture),
    blockedOnce: counted.some(({ first }) => first > 0) && counted.every(({ first, last }) => first === last),
    kills: [...capture.kills.values()].reverse(),
    consumers: consumersOf(capture, figures.memory?.value),
    growth: growthIn(capture, figures.memory?.value ?? 0),
    assumed: [
      ...capture.takenAs,
      ...(capture.recording.hasOverflows ? ['the figure before it, wherever nmon wrote -1'] : []),
      ...assumptionsIn([level]),
    ],
    conflicts: [...capture.unread, ...conflictsIn(capture)],
    losses: lossesIn(capture),
  };
}
