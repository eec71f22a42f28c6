// The values that are worth trying for a tunable, and the commands that set them.
import { LARGE_PAGE_BYTES, PAGES_PER_LARGE_PAGE } from '../../base/sizes.ts';
import { catalogue, isStatic, isSupported, needsBoot, type Tunable } from '../../tunables/catalogue.ts';
import { type Change, completed } from '../../tunables/check.ts';
import { modellingOf } from '../../tunables/help.ts';
import { TUNING_COMMANDS } from '../../tunables/levels.ts';
import { defaultOf, evaluate, settingOf, type Tuning } from '../../tunables/values.ts';

export const changeableTunables = ({ level }: Tuning): Tunable[] =>
  catalogue(level).filter((one) => modellingOf(one) === 'modelled' && !isStatic(one) && isSupported(one));

/** A busy file system cannot be mounted again, so those of type M take a boot too. */
export const waitsForBoot = (tunable: Tunable): boolean => needsBoot(tunable) || tunable.type === 'M';

function scaleFor(tuning: Tuning, tunable: Tunable): number[] {
  const { name } = tunable;
  const least = Number(evaluate(tuning, tunable.min) ?? 0);
  const most = Number(evaluate(tuning, tunable.max) ?? Number.POSITIVE_INFINITY);
  const usual = Number(defaultOf(tuning, tunable));
  if (name.endsWith('_psize')) return [4096, 65536];
  if (name === 'lgpg_size') return [0, LARGE_PAGE_BYTES];
  if (name === 'lgpg_regions')
    return [0, 0.05, 0.1, 0.2, 0.4].map((share) => Math.floor((share * tuning.frames) / PAGES_PER_LARGE_PAGE));
  if (name.endsWith('%')) return [3, 5, 10, 20, 40, 60, 80, 90];
  if (most - least <= 8) return Array.from({ length: most - least + 1 }, (_, step) => least + step);
  if (usual <= 0) return [0, 2, 8, 32, 128, 512];
  const steps = [1 / 64, 1 / 16, 1 / 4, 1 / 2, 2, 4, 16].map((factor) => Math.round(usual * factor));
  return steps.map((value) => Math.min(most, Math.max(least, value)));
}

/** A few legal values over the tunable's useful range, in order, with its default and its present one. */
export function ladderOf(tuning: Tuning, tunable: Tunable): bigint[] {
  const values = [...scaleFor(tuning, tunable).map(BigInt), defaultOf(tuning, tunable), settingOf(tuning, tunable)];
  return [...new Set(values)].filter((value) => completed(tuning, [{ tunable, value }])).sort((a, b) => Number(a - b));
}

/** One command for each of vmo, ioo and schedo that has a change. They last over a boot if `permanent`. */
export function commandsFor(changes: readonly Change[], permanent: boolean): string[] {
  return TUNING_COMMANDS.flatMap((command) =>
    [false, true].flatMap((atBoot) => {
      const own = changes.filter(({ tunable }) => tunable.command === command && needsBoot(tunable) === atBoot);
      if (own.length === 0) return [];
      const asks = atBoot || own.some(({ tunable }) => tunable.visibility === 'restricted');
      const flags = permanent ? [atBoot ? '-r' : '-p', ...(asks ? ['-y'] : [])] : [];
      return [command, ...flags, ...own.map(({ tunable, value }) => `-o ${tunable.name}=${value}`)].join(' ');
    }),
  );
}
