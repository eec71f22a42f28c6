// The evidence of a simulated machine: only what AIX's own commands could show of it.

import { PAGE, PAGES_PER_LARGE_PAGE, PAGES_PER_MB } from '../base/sizes.ts';
import { inRealPages } from '../machine/counters.ts';
import { memoryFigures, pageSizeFigures, type Rates, ratesSince } from '../machine/figures.ts';
import { bytesOf, processSizes, sharedSegments, untouchedFrames } from '../machine/memory/extents.ts';
import { cachePages } from '../machine/memory/kernel-caches.ts';
import { userProcesses } from '../machine/processes/lifecycle.ts';
import type { Process } from '../machine/processes/process.ts';
import { sharedMemoryId } from '../machine/processes/shared-memory.ts';
import { TWIN } from '../machine/spec.ts';
import type { Machine } from '../machine/state.ts';
import { SECOND } from '../machine/timers.ts';
import { largePagePool, largePagesInUse, tuningOf } from '../machine/tuning.ts';
import { catalogue, needsBoot } from '../tunables/catalogue.ts';
import { defaultOf, settingOf, type Tuning } from '../tunables/values.ts';
import { BASES, type Consumer, type Evidence } from './evidence.ts';
import { sradsOf } from './observed-srads.ts';
import type { Period } from './period.ts';
import { describeSeconds } from './process-rules.ts';

const KILLS_MATTER = 3600 * SECOND;
const LEAST_GROWTH_STEPS = 3;
/** A heap that has lately had more frames than this allocated and not yet touched is filling what it asked for. */
const SLACK = 4096;

/** The tunables in nextboot, and those that the boot image holds. */
export interface BootPlans {
  nextboot: Tuning;
  bootImage: Record<string, string>;
}

function growthOf(m: Machine, process: Process, size: number): Consumer['growth'] {
  const seen = m.history.flatMap(({ time, sizes }) =>
    sizes.has(process.pid) ? { time, size: sizes.get(process.pid) ?? 0 } : [],
  );
  const stalled = seen.findLastIndex((one, index) => index > 0 && one.size <= seen[index - 1].size);
  const run = seen.slice(Math.max(0, stalled));
  const last = run[run.length - 1];
  const untouched = [untouchedFrames(process), ...m.history.map((one) => one.untouched.get(process.pid) ?? 0)];
  const isFilling = Math.max(...untouched) > SLACK;
  const hasStopped = last && m.time - last.time > 3 * SECOND && size <= last.size;
  if (run.length < LEAST_GROWTH_STEPS || hasStopped || isFilling) return undefined;
  const seconds = (m.time - run[0].time) / SECOND;
  return { rate: (size - run[0].size) / 4 / seconds, seconds };
}

function consumersOf(m: Machine): Consumer[] {
  const processes = userProcesses(m);
  const own = processes.map((process): Consumer => {
    const { size, residentData } = processSizes(m, process);
    const { name, pid } = process;
    return {
      name:
        process.workload?.pid === pid && process.workload.name !== name ? `${name} of ${process.workload.name}` : name,
      pid,
      size: size / 4,
      limit: process.space.dataLimit / PAGE,
      pagedOut: (size - residentData) / 4,
      growth: growthOf(m, process, size),
    };
  });
  const shared = sharedSegments(m).map((segment): Consumer => {
    const owner = processes.find(({ segments }) => segments.includes(segment));
    const pagedOut = ((segment.virtual - segment.resident) << segment.psize.shift) * m.scale;
    return {
      name: `${owner?.name ?? m.sharedMemory.get(segment)?.creator.name} of ${m.sharedMemory.get(segment)?.workload}`,
      shared: true,
      unattached: segment.attached === 0 ? [sharedMemoryId(segment)] : undefined,
      size: bytesOf(m, segment) / PAGE,
      pagedOut,
    };
  });
  return [...own, ...shared];
}

function pendingIn(tuning: Tuning, { nextboot, bootImage }: BootPlans): Evidence['pending'] {
  return catalogue(tuning.level)
    .filter(needsBoot)
    .flatMap((tunable) => {
      const [now, wanted] = [tuning, nextboot].map((one) => Number(settingOf(one, tunable)));
      const inBootImage = Number(bootImage[tunable.name] ?? defaultOf(tuning, tunable)) === wanted;
      return now === wanted ? [] : { name: tunable.name, now, wanted, needsBoot: true, inBootImage };
    });
}

/** What a twin's files did not show. One stored before that was kept has shown nothing. A value set since is known. */
function madeUpIn(
  { spec, settings }: Machine,
  { level }: Tuning,
): Pick<Evidence, 'guessed' | 'isReal' | 'otherLevels'> {
  if (!spec.twin && spec.name !== TWIN) return {};
  const { seen = [], otherLevels } = spec.twin ?? {};
  const tunables = catalogue(level).flatMap(({ name }) => (name in settings ? [] : name));
  return {
    isReal: true,
    otherLevels,
    guessed: new Set([...BASES, ...tunables].filter((name) => !seen.includes(name))),
  };
}

/** Waits and blocked I/Os come in bursts, such as syncd's, so they are judged over a minute or more. */
function ratesOfBursts(m: Machine, recent: Rates): Rates {
  const from = m.history.findLast(({ time }) => m.time - time >= 60 * SECOND);
  return from ? ratesSince(m, { time: from.time, counters: inRealPages(from.counters, m.scale) }) : recent;
}

export function observed(m: Machine, { rates, means, isSteady, retuned }: Period, boot: BootPlans): Evidence {
  const tuning = tuningOf(m);
  const figures = memoryFigures(m);
  const values = catalogue(tuning.level).map((tunable) => [tunable.name, Number(settingOf(tuning, tunable))]);
  const bursts = ratesOfBursts(m, rates);
  const kills = m.errorLog.filter(({ time }) => m.time - time < KILLS_MATTER);
  const { pagingIns: pi, pagingOuts: po, stolen: fr, scanned: sr, fileIns: fi } = rates;
  const isShortList = m.limits.minfree * m.scale < 500;
  const waits = isShortList || bursts.freeFrameWaits < rates.freeFrameWaits ? bursts : rates;
  // Paging blocks for psbufs, and a cure for the paging must not be followed by a minute of warnings.
  const blocked = bursts.noPsbuf > 0 ? rates : bursts;
  const longer = (own: Rates): string => (own === rates ? '' : ` over the last ${describeSeconds(own.seconds)}`);
  return {
    ...figures,
    client: figures.client + figures.compressed,
    ...(isSteady ? means : {}),
    memory: figures.memory - figures.stolen,
    level: tuning.level,
    expanded: m.expansion !== undefined,
    trueMemory: m.memoryFrames,
    kernelCaches: cachePages(m, 'inode') + cachePages(m, 'metadata'),
    ...madeUpIn(m, tuning),
    growable: m.spec.twin ? undefined : { name: m.pagingSpaces[0].name, partition: 64 * PAGES_PER_MB },
    cpus: m.spec.cpus,
    pools: m.small.pools.length,
    srads: sradsOf(m),
    mediumFree: 16 * pageSizeFigures(m, m.medium).free,
    largeUnused: (largePagePool(m) - largePagesInUse(m)) * PAGES_PER_LARGE_PAGE,
    consumers: consumersOf(m),
    kills: kills.map(({ program, time }) => ({ program, when: `${describeSeconds((m.time - time) / SECOND)} ago` })),
    pending: pendingIn(tuning, boot),
    cappedClass: m.classes.find(({ cap }) => cap.count >= 0.95 * cap.stop),
    tunables: Object.fromEntries(values),
    blocked: { counts: blocked, period: `each second${longer(blocked)}` },
    justRetuned: retuned === 'at end',
    activity: {
      pi,
      po,
      fr,
      sr,
      fi,
      busy: rates.user + rates.system,
      wait: rates.wait,
      freeFrameWaits: waits.freeFrameWaits,
      waitsPeriod: longer(waits),
      freeThen: m.freeAtPageOut * m.scale,
      scansPerSteal: bursts.scanned / Math.max(1, bursts.stolen),
    },
  };
}
