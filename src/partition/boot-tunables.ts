// What a boot makes of /etc/tunables/nextboot and the boot image.
import { tuningAtBoot } from '../machine/boot.ts';
import { editionOf } from '../machine/spec.ts';
import type { Installation } from '../store/installation.ts';
import { catalogue, needsBoot } from '../tunables/catalogue.ts';
import { applied } from '../tunables/check.ts';
import { NEXTBOOT, readTunablesFile } from '../tunables/files.ts';
import { type Settings, settingOf } from '../tunables/values.ts';

export interface BootPlan {
  settings: Settings;
  /** The lines of lastboot.log. */
  log: string[];
}

export function planBoot({ spec, bootImage, files }: Installation): BootPlan {
  const image = Object.fromEntries(Object.entries(bootImage).map(([name, value]) => [name, BigInt(value)]));
  const defaults = { ...tuningAtBoot(spec, image), settings: {} };
  const { changes, warnings, errors } = readTunablesFile(defaults, files[NEXTBOOT] ?? '');
  const asked = { ...defaults, settings: applied({}, changes) };
  const settings = {
    ...applied(
      {},
      changes.filter(({ tunable }) => !needsBoot(tunable)),
    ),
    ...image,
  };
  const log = ['Restoring tunable values from /etc/tunables/nextboot', ...warnings, ...errors];
  for (const tunable of catalogue(editionOf(spec))) {
    const value = settingOf({ ...defaults, settings }, tunable);
    const wanted = settingOf(asked, tunable);
    if (tunable.name in settings) log.push(`Setting ${tunable.name} to ${value}`);
    if (needsBoot(tunable) && wanted !== value) {
      log.push(`Warning: ${tunable.name} stays ${value}, not ${wanted}: bosboot has not been run since the change`);
    }
  }
  return { settings, log };
}
