// The tunables in force, and those that the next boot would change.
import type { Evidence } from '../../diagnosis/evidence.ts';
import { catalogue, isStatic, needsBoot } from '../../tunables/catalogue.ts';
import { modellingOf } from '../../tunables/help.ts';
import type { LevelName } from '../../tunables/levels.ts';
import { parseNotation } from '../../tunables/notation.ts';
import { type Capture, LAST_BOOT, type Setting } from '../read/capture.ts';
import { assume, type Fact, seen, workedOut } from './fact.ts';

export interface LaterChange {
  name: string;
  from?: Setting;
  to: Setting['value'];
  /** There are rows from after it too. */
  wasMeasured: boolean;
}

/** What was changed after the rates that the machine is judged by. */
export function laterChanges({ changes, vmstat, vmstatRows, tunables }: Capture, level: LevelName): LaterChange[] {
  const later = changes.filter(({ after }) => after === vmstat);
  return catalogue(level).flatMap((tunable) => {
    const { name } = tunable;
    const [first, to] = [later.find((change) => change.name === name), tunables.get(name)?.value];
    if (!first || to === undefined || to === first.from?.value) return [];
    if (isStatic(tunable) || modellingOf(tunable) !== 'modelled') return [];
    return { name, from: first.from, to, wasMeasured: vmstatRows > first.rowsBefore + 1 };
  });
}

export function describeChange({ name, from, to }: LaterChange): string {
  const old = from && from.rank > LAST_BOOT ? ` from ${from.value}` : '';
  return `${name} was changed${old} to ${to} after the rates that are judged here.`;
}

const STORED = 'that the values stored for a boot are those in force, which only vmo -a and ioo -a show';

/** As they were at the time of the rates. Those that the level has and that can be set. */
export function tunablesOf(
  capture: Capture,
  level: Fact<LevelName>,
  changes: LaterChange[],
): Map<string, Fact<bigint>> {
  return new Map(
    catalogue(level.value).flatMap((tunable): [string, Fact<bigint>][] => {
      const change = changes.find(({ name }) => name === tunable.name);
      const { value, screen = '', rank = 0 } = (change ? change.from : capture.tunables.get(tunable.name)) ?? {};
      if (value === undefined || isStatic(tunable)) return [];
      // njmon gives page counts, from which a percentage can only be estimated.
      if (value !== 'default' && screen === 'njmon')
        return [[tunable.name, assume(value, "percentages for the cache that are estimated from njmon's page counts")]];
      const shown = <T>(one: T): Fact<T> => (rank > LAST_BOOT ? seen(one, screen) : assume(one, STORED));
      if (value !== 'default') return [[tunable.name, shown(value)]];
      const usual = parseNotation(tunable.default);
      return usual === undefined ? [] : [[tunable.name, workedOut(usual, shown(value), level)]];
    }),
  );
}

/** The kernel picks these itself at a boot, so their two columns differ on every machine. */
const SELF_SET = /^nps|psize$|^vmm_mpsize_support$|^mempools$/;

export function pendingOf(capture: Capture, level: LevelName): NonNullable<Evidence['pending']> {
  return catalogue(level).flatMap((tunable) => {
    const { name } = tunable;
    const [{ value: current, rank = 0 } = {}, boot] = [capture.tunables.get(name), capture.bootValues.get(name)];
    if (typeof current !== 'bigint' || rank <= LAST_BOOT || boot === undefined) return [];
    if (modellingOf(tunable) !== 'modelled' || SELF_SET.test(name)) return [];
    const [now, wanted] = [Number(current), Number(boot)];
    // A listing rounds large values.
    return Math.abs(now - wanted) > 0.01 * now ? { name, now, wanted, needsBoot: needsBoot(tunable) } : [];
  });
}
