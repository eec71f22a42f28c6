// What survives a boot: the hardware, the boot image and the text files.
import { tuningAtBoot } from '../machine/boot.ts';
import type { MachineSpec } from '../machine/spec.ts';
import { findTunable, needsBoot } from '../tunables/catalogue.ts';
import { NEXTBOOT, nextbootSettings } from '../tunables/files.ts';
import { editStanza } from '../tunables/stanza.ts';

export interface Installation {
  spec: MachineSpec;
  /** The type B tunables, as the last bosboot found them. */
  bootImage: Record<string, string>;
  /** Text by absolute path. A path that ends in / is a folder. */
  files: Record<string, string>;
}

/** What bosboot does: copies the type B tunables from nextboot into the boot image. */
export function buildBootImage(installation: Installation): void {
  const { spec, files } = installation;
  const settings = Object.entries(nextbootSettings(tuningAtBoot(spec, {}), files[NEXTBOOT] ?? ''));
  const atBoot = settings.filter(([name]) => {
    const tunable = findTunable(spec.level, name);
    return tunable && needsBoot(tunable);
  });
  installation.bootImage = Object.fromEntries(atBoot.map(([name, value]) => [name, String(value)]));
}

export function newInstallation({ tunables = {}, ...spec }: MachineSpec): Installation {
  let nextboot = 'vmo:\n';
  for (const [name, value] of Object.entries(tunables)) {
    const command = findTunable(spec.level, name)?.command ?? 'vmo';
    nextboot = editStanza(nextboot, command, new Map([[name, String(value)]]));
  }
  const installation = { spec, bootImage: {}, files: { [NEXTBOOT]: nextboot } };
  buildBootImage(installation);
  return installation;
}
