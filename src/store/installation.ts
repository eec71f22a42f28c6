// What survives a boot: the hardware, the boot image and the text files.
import { tuningAtBoot } from '../machine/boot.ts';
import { editionOf, type MachineSpec } from '../machine/spec.ts';
import { findTunable, needsBoot } from '../tunables/catalogue.ts';
import { NEXTBOOT, nextbootSettings, type Reading, readTunablesFile } from '../tunables/files.ts';
import { editStanza } from '../tunables/stanza.ts';
import type { Tuning } from '../tunables/values.ts';

export interface FileStatus {
  /** Milliseconds since 1970. */
  modified: number;
  mode: number;
}

export interface Installation {
  spec: MachineSpec;
  /** The type B tunables, as the last bosboot found them. */
  bootImage: Record<string, string>;
  /** Text by absolute path. A path that ends in / is a folder. */
  files: Record<string, string>;
  /** By path, for the files that have been written, touched or given a mode. */
  statuses?: Record<string, Partial<FileStatus>>;
}

export function stamp(installation: Installation, path: string, status: Partial<FileStatus>): void {
  installation.statuses ??= {};
  installation.statuses[path] = { ...installation.statuses[path], ...status };
}

/** The tunables as its nextboot file asks for them. */
export function nextbootOf({ spec, files }: Installation): Tuning {
  const tuning = tuningAtBoot(spec, {});
  return { ...tuning, settings: nextbootSettings(tuning, files[NEXTBOOT] ?? '') };
}

/** What bosboot does: copies the type B tunables from nextboot into the boot image. */
export function buildBootImage(installation: Installation): void {
  const { level, settings } = nextbootOf(installation);
  const atBoot = Object.entries(settings).filter(([name]) => {
    const tunable = findTunable(level, name);
    return tunable && needsBoot(tunable);
  });
  installation.bootImage = Object.fromEntries(atBoot.map(([name, value]) => [name, String(value)]));
}

function nextbootText(spec: MachineSpec): string {
  const [level, tunables] = [editionOf(spec), spec.tunables ?? {}];
  let nextboot = 'vmo:\n';
  for (const [name, value] of Object.entries(tunables)) {
    const command = findTunable(level, name)?.command ?? 'vmo';
    nextboot = editStanza(nextboot, command, new Map([[name, String(value)]]));
  }
  return nextboot;
}

/** What a first boot would make of a machine file's tunables. */
export const readTunablesOf = (spec: MachineSpec): Reading =>
  readTunablesFile(tuningAtBoot(spec, {}), nextbootText(spec));

export function newInstallation(machine: MachineSpec): Installation {
  const { tunables: _, ...spec } = machine;
  const installation = { spec, bootImage: {}, files: { [NEXTBOOT]: nextbootText(machine) } };
  buildBootImage(installation);
  return installation;
}
