// From the command line's options to a booted partition.
import { UsageError, UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { parseSize } from '../base/sizes.ts';
import type { MachineSpec } from '../machine/spec.ts';
import { type Installation, newInstallation } from '../store/installation.ts';
import {
  builtInMachine,
  DEFAULT_MACHINE,
  type Hardware,
  machineNames,
  pagingSpaceOf,
  withOptions,
} from '../store/machines.ts';
import { DEFAULT_PROFILE, findProfile, writeProfile } from '../store/profiles.ts';
import { Partition, storable } from './partition.ts';

export interface MachineOptions extends Hardware {
  profile?: string;
  machine?: string;
  seed?: number;
}

async function namedMachine(host: Host, name: string): Promise<MachineSpec> {
  if (machineNames(host).includes(name) || !(host.files.find(name) || /[/.]/.test(name)))
    return builtInMachine(host, name);
  return (await import('../input/machine-file.ts')).readMachineFile(host, name);
}

async function specFrom(host: Host, options: MachineOptions): Promise<MachineSpec> {
  try {
    return withOptions(await namedMachine(host, options.machine ?? DEFAULT_MACHINE), options);
  } catch (error) {
    throw error instanceof UserError ? new UsageError(error.message) : error;
  }
}

async function checkAgreement(
  host: Host,
  profile: string,
  { spec }: Installation,
  options: MachineOptions,
): Promise<void> {
  const asked = await specFrom(host, options);
  const bytes = (size: string): number => parseSize(size, 'size');
  const comparisons: [option: string, given: unknown, agrees: boolean, stored: unknown][] = [
    ['machine', options.machine, asked.name === spec.name, spec.name],
    ['level', options.level, asked.level === spec.level, spec.level],
    ['system', options.system, (asked.system ?? 'full') === (spec.system ?? 'full'), spec.system ?? 'full'],
    ['memory', options.memory, bytes(asked.memory) === bytes(spec.memory), spec.memory],
    ['expansion', options.expansion, asked.expansion === spec.expansion, spec.expansion ?? 'none'],
    ['cpus', options.cpus, asked.cpus === spec.cpus, spec.cpus],
    ['paging-space', options.pagingSpace, pagingSpaceOf(asked) === pagingSpaceOf(spec), pagingSpaceOf(spec)],
  ];
  for (const [option, given, agrees, stored] of comparisons) {
    if (given === undefined || agrees) continue;
    throw new UsageError(`--${option} ${given} contradicts the profile "${profile}", which has ${stored}`);
  }
}

const describesMachine = ({ machine, level, system, memory, expansion, cpus, pagingSpace }: MachineOptions): boolean =>
  [machine, level, system, memory, expansion, cpus, pagingSpace].some((option) => option !== undefined);

export async function temporaryPartition(host: Host, options: MachineOptions): Promise<Partition> {
  return Partition.boot(host, newInstallation(await specFrom(host, options)), options.seed ?? 1);
}

/** Machine options without a profile give a temporary machine. A profile is created on first use. */
export async function openPartition(host: Host, options: MachineOptions): Promise<Partition> {
  if (options.profile === undefined && describesMachine(options)) return temporaryPartition(host, options);
  const profile = options.profile ?? DEFAULT_PROFILE;
  let installation = findProfile(host, profile);
  if (!installation) {
    // Booted before it is stored, so that a machine that cannot boot leaves no profile.
    const partition = await temporaryPartition(host, options);
    const fresh = storable(partition.installation);
    await writeProfile(host, profile, (stored) => {
      installation = stored;
      return stored ?? fresh;
    });
    if (!installation) return Object.assign(partition, { profile });
  }
  if (describesMachine(options)) await checkAgreement(host, profile, installation, options);
  return Object.assign(await Partition.boot(host, installation, options.seed ?? 1), { profile });
}
