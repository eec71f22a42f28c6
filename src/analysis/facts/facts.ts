// From what was read to what is taken to be so. Whatever has to be assumed is written down for the user.
import { describePages } from '../../base/sizes.ts';
import type { Activity, Evidence } from '../../diagnosis/evidence.ts';
import { PAGING } from '../../diagnosis/paging-rules.ts';
import { catalogue, findTunable, isStatic } from '../../tunables/catalogue.ts';
import { LEVEL_NAMES, type LevelName } from '../../tunables/levels.ts';
import type { Capture } from '../read/capture.ts';
import { missingColumns } from '../read/recordings/nmon.ts';
import { type Interval, timeOf } from '../read/recordings/recording.ts';
import { consumersOf } from './consumers.ts';

/** With the defaults of 6.1 and later, a machine whose programs fit does not page. */
function pagesBesideCache({ vmstat, facts }: Capture): boolean {
  const [avm, memory] = [facts.get('avm'), facts.get('memory')];
  return !!vmstat && !!avm && !!memory && vmstat.po >= PAGING && avm < 0.9 * memory && vmstat.free < 0.03 * memory;
}

/** The level that lists most of the tunables seen and, among equals, whose defaults they are nearest. */
function guessLevel(capture: Capture): LevelName {
  const names = capture.tunables.keys();
  const score = (level: LevelName): number => {
    const listed = names.filter((name) => (findTunable(level, name)?.visibility ?? 'hidden') !== 'hidden');
    const atDefault = listed.filter((name) => String(capture.tunables.get(name)) === findTunable(level, name)?.default);
    return 1000 * listed.length + atDefault.length;
  };
  const lacksModernLine =
    capture.recognised.has('vmstat -v') &&
    capture.blocked.size > 0 &&
    !capture.modern &&
    capture.tunables.get('minperm%') !== 3n;
  const older: LevelName[] =
    lacksModernLine || (names.length === 0 && pagesBesideCache(capture))
      ? ['5.3']
      : ['7.1', '6.1', '5.3', ...LEVEL_NAMES];
  const preferred: LevelName[] = capture.modern ? ['7.1', '6.1'] : older;
  return preferred.reduce((best, level) => (score(level) > score(best) ? level : best));
}

export function levelOf(capture: Capture, assumed: string[]): LevelName {
  assumed.push(...capture.assumed);
  if (capture.recording.hasOverflows) assumed.push('the figure before it, wherever nmon wrote -1');
  if (capture.level) return capture.level;
  const level = guessLevel(capture);
  assumed.push(`AIX ${level}, since no level is given (oslevel -s would say)`);
  return level;
}

/** The values that the level has and that can be set. */
export function settingsOf(capture: Capture, level: LevelName): [name: string, value: bigint][] {
  return catalogue(level).flatMap((tunable): [string, bigint][] => {
    const value = capture.tunables.get(tunable.name);
    return typeof value === 'bigint' && !isStatic(tunable) ? [[tunable.name, value]] : [];
  });
}

function most(capture: Capture, measure: (interval: Interval) => number): Interval | undefined {
  let best: Interval | undefined;
  for (const interval of capture.recording.intervals()) if (!best || measure(interval) > measure(best)) best = interval;
  return best;
}

/** The interval that paged most or, where none did, the one with most computational memory. */
const worstInterval = (capture: Capture): Interval | undefined =>
  most(capture, ({ po, comp }) => (po >= PAGING ? 100 + po : comp));
export const busiestInterval = (capture: Capture): Interval | undefined =>
  most(capture, ({ pgin, pgout }) => pgin + pgout);

function blockedOf({ blocked, blockedRates }: Capture): Evidence['blocked'] {
  if (blockedRates && Object.values(blockedRates).some((rate) => rate > 0))
    return { counts: blockedRates, period: 'each second' };
  const counts = [...blocked].map(([pool, [first, last]]) => [pool, last - first]);
  return { counts: Object.fromEntries(counts), period: 'between the first reading and the last' };
}

function spreadOf({ recording }: Capture): NonNullable<Activity['spread']> {
  const spread = { paging: 0, all: 0 };
  for (const { po } of recording.intervals()) {
    spread.all++;
    spread.paging += Number(po >= PAGING);
  }
  return spread;
}

/** What was left out of a recording, and why. */
export function lossesIn(capture: Capture): string[] {
  const { begun } = capture.recording;
  const missing = begun > 0 ? missingColumns(capture) : [];
  const dropped = begun - spreadOf(capture).all;
  return [
    missing.length > 0 && `The recording lacks ${missing.join(', ')}.`,
    dropped > 0 && `${dropped} of its ${begun} intervals ${dropped === 1 ? 'is' : 'are'} incomplete, and left out.`,
  ].filter((loss) => typeof loss === 'string');
}

export function evidenceFrom(capture: Capture, assumed: string[]): Evidence {
  const level = levelOf(capture, assumed);
  const facts = Object.fromEntries(capture.facts.keys().map((name) => [name, capture.facts.get(name)]));
  const tunables = Object.fromEntries(settingsOf(capture, level).map(([name, value]) => [name, Number(value)]));
  if (!['vmo -a', 'vmo -L', 'vmo -x', 'tunables file'].some((form) => capture.recognised.has(form))) {
    assumed.push('default values for the tunables that are not shown');
  }
  const evidence: Evidence = {
    ...facts,
    level,
    tunables,
    blocked: blockedOf(capture),
    kills: [...capture.kills.values()].reverse(),
    consumers: consumersOf(capture),
  };
  const worst = worstInterval(capture);
  const { memory, pagingSpace } = evidence;
  const { vmstat } = capture;
  if (worst && memory && !(vmstat && vmstat.po > worst.po)) {
    const file = (worst.numperm * memory) / 100;
    const leastFree = most(capture, ({ free }) => -free)?.free;
    const fullest = most(capture, ({ pagingFree }) => -pagingFree)?.pagingFree ?? 0;
    return {
      ...evidence,
      free: worst.free,
      pinned: (worst.pinned * memory) / 100,
      file,
      client: evidence.client === undefined ? file : (file * evidence.client) / Math.max(1, evidence.file ?? 0),
      avm: undefined,
      mediumFree: worst.mediumFree,
      pagingUsed:
        pagingSpace === undefined || !capture.recording.fields.has('pagingFree')
          ? undefined
          : Math.max(0, pagingSpace - fullest),
      activity: {
        ...worst,
        fi: worst.pgin - worst.pi,
        spread: spreadOf(capture),
        leastFree,
        when: `at ${timeOf(worst.at).replace('T', ' ')}`,
      },
    };
  }
  return vmstat ? { ...evidence, free: vmstat.free, activity: vmstat } : evidence;
}

/** What to collect, where the files are too thin to judge by. */
export function gapsIn(capture: Capture, evidence: Evidence): string[] {
  const counted = [...capture.blocked.values()];
  return [
    (!evidence.activity || evidence.activity.lone) &&
      'vmstat -I 5 60, or an nmon recording, taken while the machine is slow: there are no rates over an interval here',
    (evidence.memory === undefined || evidence.file === undefined) && 'vmstat -v, to see how memory is divided',
    capture.tunables.keys().length < 10 && 'vmo -a and ioo -a (with -F from AIX 6.1)',
    evidence.pagingSpace === undefined && 'lsps -s',
    counted.some(([first]) => first > 0) &&
      counted.every(([first, last]) => first === last) &&
      'vmstat -v again, some minutes later: its "blocked" counters run from boot, so only their growth means anything',
  ].filter((gap) => typeof gap === 'string');
}

export function headline(capture: Capture, { level, memory }: Pick<Evidence, 'level' | 'memory'>): string {
  return [capture.host, `AIX ${level}`, memory && describePages(memory)].filter(Boolean).join(', ');
}
