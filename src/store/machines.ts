// Built-in machines, and the options that change them.

import { UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { formatSize, parseSize } from '../base/sizes.ts';
import { checkSpec, type MachineSpec } from '../machine/spec.ts';
import { resizedSrads } from '../machine/srads.ts';
import { findTunable } from '../tunables/catalogue.ts';
import type { LevelName } from '../tunables/levels.ts';
import { builtIn } from './built-in.ts';

export const DEFAULT_MACHINE = 'ibm-doc';

export interface Hardware {
  level?: LevelName;
  system?: MachineSpec['system'];
  memory?: string;
  expansion?: number;
  cpus?: number;
  pagingSpace?: string;
}

export const machineNames = (host: Host): string[] => [...builtIn(host, 'machines').keys()];

export function builtInMachine(host: Host, name: string): MachineSpec {
  const path = builtIn(host, 'machines').get(name);
  if (!path)
    throw new UserError(`there is no machine "${name}"; the built-in ones are ${machineNames(host).join(', ')}`);
  return JSON.parse(host.packaged.read(path));
}

const sameSize = (a: string, b: string): boolean => parseSize(a, '--memory') === parseSize(b, 'memory');

/** The kernel's size follows the level and the memory, and the pools follow the CPUs. */
export function withHardware(
  base: MachineSpec,
  { level, system, memory, expansion, cpus, pagingSpace }: Hardware,
): MachineSpec {
  const spec = { ...base, system: system ?? base.system };
  if (level && level !== base.level) {
    const kept = Object.entries(base.tunables ?? {}).filter(([name]) => findTunable(level, name));
    Object.assign(spec, { level, kernel: undefined, tunables: Object.fromEntries(kept) });
  }
  if (memory !== undefined && !sameSize(memory, base.memory))
    Object.assign(spec, { memory, kernel: undefined, sample: undefined });
  if (cpus !== undefined && cpus !== base.cpus) {
    const entitlement =
      base.entitlement && Math.max(0.05, Math.round((100 * base.entitlement * cpus) / base.cpus) / 100);
    Object.assign(spec, { cpus, pools: undefined, entitlement: entitlement && Math.min(256, entitlement) });
  }
  if (base.srads && (spec.memory !== base.memory || spec.cpus !== base.cpus))
    spec.srads = resizedSrads(base.srads, parseSize(spec.memory, '--memory'), spec.cpus);
  if (expansion !== undefined) spec.expansion = expansion;
  if (pagingSpace !== undefined) spec.pagingSpaces = [{ name: 'hd6', size: pagingSpace }];
  return spec;
}

/** Applies the command line's machine options, naming the option in any error. */
export function withOptions(base: MachineSpec, hardware: Hardware): MachineSpec {
  const spec = withHardware(base, hardware);
  checkSpec(spec, (field) => `--${field}`);
  return spec;
}

export const pagingSpaceOf = (spec: MachineSpec): string =>
  formatSize(spec.pagingSpaces.reduce((bytes, space) => bytes + parseSize(space.size, space.name), 0));

export function describeMachine(spec: MachineSpec): string {
  return `AIX ${spec.level}, ${spec.memory} memory${spec.expansion ? ` x${spec.expansion}` : ''}, ${spec.cpus} CPUs, ${pagingSpaceOf(spec)} paging space`;
}
