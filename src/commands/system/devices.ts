// The partition's hardware, as far as commands name it. Only its memory, processors and disks do anything.

import { twoDigits } from '../../base/text.ts';
import { smtOf, virtualCpus } from '../../machine/devices/cores.ts';
import { namedDisksOf } from '../../machine/devices/disk.ts';
import type { MachineSpec } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import type { LevelName } from '../../tunables/levels.ts';

export const FIRMWARE = 'IBM,aixsim_1';
export const CLOCK_MHZ = 3500;

const PROCESSORS: Record<LevelName, number> = { '5.2': 4, '5.3': 6, '6.1': 7, '7.1': 7, '7.2': 8, '7.3': 9 };
export const generationOf = ({ level }: MachineSpec): number => PROCESSORS[level];
export const processorType = (spec: MachineSpec): string => `PowerPC_POWER${generationOf(spec)}`;

export interface Device {
  name: string;
  kind: string;
  location: string;
  description: string;
}

export function devicesOf(m: Machine): Device[] {
  const device = (name: string, kind: string, description: string, location = ''): Device => ({
    name,
    kind,
    location,
    description,
  });
  const processors = Array.from({ length: virtualCpus(m.spec) }, (_, index) => index * smtOf(m.spec));
  return [
    device('L2cache0', 'memory', 'L2 Cache'),
    device('en0', 'if', 'Standard Ethernet Network Interface'),
    device('ent0', 'adapter', 'Virtual I/O Ethernet Adapter (l-lan)'),
    ...namedDisksOf(m).map(({ name }) => device(name, 'disk', 'Virtual SCSI Disk Drive')),
    device('mem0', 'memory', 'Memory'),
    ...processors.map((number) => device(`proc${number}`, 'processor', 'Processor', `00-${twoDigits(number)}`)),
    device('sys0', 'sys', 'System Object'),
    device('vscsi0', 'adapter', 'Virtual SCSI Client Adapter'),
  ];
}
