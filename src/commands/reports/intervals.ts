// What the sampling commands share: the interval and count, and the CPU columns.
import { UserError } from '../../base/errors.ts';
import { PAGES_PER_MB, parseCount } from '../../base/sizes.ts';
import { virtualCpus } from '../../machine/devices/cores.ts';
import type { Rates } from '../../machine/figures.ts';
import type { MachineSpec } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import { reservedFrames } from '../../machine/tuning.ts';
import type { Context } from '../command.ts';
import { misuse } from '../flags.ts';

export interface Sampling {
  /** Undefined for one report that covers the time since boot. */
  interval: number | undefined;
  count: number;
}

export function parseSampling(context: Context, [interval, count, extra]: string[]): Sampling {
  if (extra !== undefined) throw misuse(context, `Unexpected parameter: ${extra}`);
  if (interval === undefined) return { interval, count: 1 };
  return {
    interval: parseCount(interval, 'interval', 1, 86_400),
    count: count === undefined ? Number.POSITIVE_INFINITY : parseCount(count, 'count', 1, 2 ** 31 - 1),
  };
}

/** Prints a report for each interval, from the readings at its two ends. */
export async function sample<T>(
  context: Context,
  { interval, count }: Sampling,
  read: () => T,
  report: (earlier: T | undefined, later: T) => string,
  firstSinceBoot = false,
): Promise<void> {
  let earlier: T | undefined = interval === undefined || firstSinceBoot ? undefined : read();
  for (let row = 0; row < count; row++) {
    if (earlier !== undefined) await context.sleep(interval ?? 0);
    const later = read();
    await context.out(report(earlier, later));
    earlier = later;
  }
}

export const entitlementWord = (spec: MachineSpec): string =>
  spec.entitlement ? ` ent=${spec.entitlement.toFixed(2)}` : '';

export const trueMemoryWord = (m: Machine): string => ` tmem=${Math.floor(m.memoryFrames / PAGES_PER_MB)}MB`;

/** AIX 5 counts a pool of large pages as in use and pinned, but not as virtual or working storage. */
export const largePagesApart = (m: Machine): number =>
  m.spec.level.startsWith('5') ? reservedFrames(m, 'lgpg') * m.scale : 0;

export function requireExpansion(m: Machine): void {
  if (!m.expansion) throw new UserError('Active Memory Expansion is not enabled; sim expansion FACTOR turns it on.');
}

export interface CpuUse extends Pick<Rates, 'user' | 'system' | 'idle' | 'wait'> {
  /** Physical processors consumed, and that as a percentage of the entitlement. */
  physical: number;
  entitled: number;
}

/** On shared processors the percentages are of the entitlement, or of what was consumed when that is more. */
export function cpuUse(rates: Rates, spec: MachineSpec): CpuUse {
  const busy = rates.user + rates.system;
  const cores = virtualCpus(spec);
  // Work is counted when it is placed, so an interval can be given a little of the next one's.
  const physical = Math.min(cores, Math.max(rates.physicalTime / SECOND, (busy / 100) * cores));
  if (!spec.entitlement) return { ...rates, physical, entitled: (100 * physical) / cores };
  const stretch = cores / Math.max(spec.entitlement, physical);
  const spare = Math.max(0, 100 - busy * stretch);
  const wait = busy < 100 ? (spare * rates.wait) / (100 - busy) : 0;
  const entitled = (100 * physical) / spec.entitlement;
  return { user: rates.user * stretch, system: rates.system * stretch, idle: spare - wait, wait, physical, entitled };
}
