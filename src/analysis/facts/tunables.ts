// The tunables in force, and those that the next boot would change.
import type { Evidence } from '../../diagnosis/evidence.ts';
import { catalogue, isStatic, needsBoot } from '../../tunables/catalogue.ts';
import { modellingOf } from '../../tunables/help.ts';
import type { LevelName } from '../../tunables/levels.ts';
import { parseNotation } from '../../tunables/notation.ts';
import type { Capture } from '../read/capture.ts';
import { assume, type Fact, seen, workedOut } from './fact.ts';

/** Those that the level has and that can be set. */
export function tunablesOf(capture: Capture, level: Fact<LevelName>): Map<string, Fact<bigint>> {
  return new Map(
    catalogue(level.value).flatMap((tunable): [string, Fact<bigint>][] => {
      const { value, screen = '' } = capture.tunables.get(tunable.name) ?? {};
      if (value === undefined || isStatic(tunable)) return [];
      // njmon gives page counts, from which a percentage can only be estimated.
      if (value !== 'default' && screen === 'njmon')
        return [[tunable.name, assume(value, "percentages for the cache that are estimated from njmon's page counts")]];
      if (value !== 'default') return [[tunable.name, seen(value, screen)]];
      const usual = parseNotation(tunable.default);
      return usual === undefined ? [] : [[tunable.name, workedOut(usual, seen(value, screen), level)]];
    }),
  );
}

/** The kernel picks these itself at a boot, so their two columns differ on every machine. */
const SELF_SET = /^nps|psize$|^vmm_mpsize_support$|^mempools$/;

export function pendingOf(capture: Capture, level: LevelName): NonNullable<Evidence['pending']> {
  return catalogue(level).flatMap((tunable) => {
    const { name } = tunable;
    const [current, boot] = [capture.tunables.get(name)?.value, capture.bootValues.get(name)];
    if (typeof current !== 'bigint' || boot === undefined) return [];
    if (modellingOf(tunable) !== 'modelled' || SELF_SET.test(name)) return [];
    const [now, wanted] = [Number(current), Number(boot)];
    // A listing rounds large values.
    return Math.abs(now - wanted) > 0.01 * now ? { name, now, wanted, needsBoot: needsBoot(tunable) } : [];
  });
}
