// The applications that a machine can start: its own, and those in profiles/applications/.

import { UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { lookup } from '../base/text.ts';
import { launchApplication } from '../machine/applications.ts';
import { parseWorkload, WORKLOAD_KINDS } from '../machine/behaviours/behaviours.ts';
import { type Launch, launchOf } from '../machine/processes/launch.ts';
import type { Application, MachineSpec } from '../machine/spec.ts';
import { builtIn } from './built-in.ts';

export const applicationNames = (host: Host, spec: MachineSpec): string[] => [
  ...new Set([...builtIn(host, 'applications').keys(), ...Object.keys(spec.applications ?? {})]),
];

export function findApplication(host: Host, spec: MachineSpec, name: string): Application | undefined {
  const path = builtIn(host, 'applications').get(name);
  return lookup(spec.applications ?? {}, name) ?? (path && JSON.parse(host.packaged.read(path)));
}

/** The words of `sim start`. */
export function parseLaunch(host: Host, spec: MachineSpec, [kind = '', ...words]: readonly string[]): Launch {
  if (WORKLOAD_KINDS.includes(kind)) return launchOf(parseWorkload([kind, ...words]));
  const application = findApplication(host, spec, kind);
  if (application) return launchApplication(kind, application, words);
  throw new UserError(
    `workload: "${kind}" is not one of ${[...WORKLOAD_KINDS, ...applicationNames(host, spec)].join(', ')}`,
  );
}

/** A line of a machine file's workloads. */
export const parseLaunchLine = (host: Host, spec: MachineSpec, line: string): Launch =>
  parseLaunch(host, spec, line.trim().split(/\s+/));
