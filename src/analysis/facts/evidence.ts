// The facts as the diagnosis takes them.
import type { Activity, Evidence } from '../../diagnosis/evidence.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import { type Interval, timeOf } from '../read/recordings/recording.ts';
import type { Facts } from './facts.ts';

function most(facts: Facts, measure: (interval: Interval) => number): Interval | undefined {
  let best: Interval | undefined;
  for (const interval of facts.recording.intervals()) if (!best || measure(interval) > measure(best)) best = interval;
  return best;
}

/** The interval that paged most or, where none did, the one with most computational memory. */
const worstInterval = (facts: Facts): Interval | undefined =>
  most(facts, ({ po, comp }) => (po >= PAGING ? 100 + po : comp));
export const busiestInterval = (facts: Facts): Interval | undefined => most(facts, ({ pgin, pgout }) => pgin + pgout);

function spreadOf({ recording }: Facts): NonNullable<Activity['spread']> {
  const spread = { paging: 0, all: 0 };
  for (const { po } of recording.intervals()) {
    spread.all++;
    spread.paging += Number(po >= PAGING);
  }
  return spread;
}

export function evidenceOf(facts: Facts): Evidence {
  const figures = Object.entries(facts.figures).map(([name, { value }]) => [name, value]);
  const tunables = Object.fromEntries([...facts.tunables].map(([name, { value }]) => [name, Number(value)]));
  const { blocked, kills, consumers } = facts;
  const evidence: Evidence = {
    ...Object.fromEntries(figures),
    level: facts.level.value,
    tunables,
    blocked,
    kills,
    consumers,
  };
  const worst = worstInterval(facts);
  const { memory, pagingSpace } = evidence;
  const { rows: vmstat } = facts;
  if (worst && memory && !(vmstat && vmstat.po > worst.po)) {
    const file = (worst.numperm * memory) / 100;
    const leastFree = most(facts, ({ free }) => -free)?.free;
    const fullest = most(facts, ({ pagingFree }) => -pagingFree)?.pagingFree ?? 0;
    return {
      ...evidence,
      free: worst.free,
      pinned: (worst.pinned * memory) / 100,
      file,
      client: evidence.client === undefined ? file : (file * evidence.client) / Math.max(1, evidence.file ?? 0),
      avm: undefined,
      mediumFree: worst.mediumFree,
      pagingUsed:
        pagingSpace === undefined || !facts.recording.fields.has('pagingFree')
          ? undefined
          : Math.max(0, pagingSpace - fullest),
      activity: {
        ...worst,
        fi: worst.pgin - worst.pi,
        spread: spreadOf(facts),
        leastFree,
        when: `at ${timeOf(worst.at).replace('T', ' ')}`,
      },
    };
  }
  return vmstat ? { ...evidence, free: vmstat.free, activity: { fr: 0, sr: 0, ...vmstat } } : evidence;
}
