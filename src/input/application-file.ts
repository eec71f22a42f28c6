// A user's own application, in a file of its own or within a machine file.

import { messageOf } from '../base/errors.ts';
import { membersOf } from '../machine/applications.ts';
import type { Application } from '../machine/spec.ts';
import { applicationSchema } from '../store/machine-schema.ts';
import { readYaml, type YamlFile } from './yaml-file.ts';

/** A value that any option could have, to check a line whose real value comes only with `sim start`. */
const STAND_INS = ['1G', '1', 'yes', '4K', '/data/a'];

export function checkApplication(application: Application, at: YamlFile<unknown>['at']): void {
  const options = Object.entries(application.options ?? {});
  const valuesWith = (standIn: string) =>
    new Map([
      ['name', 'a'],
      ...options.map(([name, value]) => [name, value === 'required' ? standIn : value] as const),
    ]);
  const hasOneRequired = options.filter(([, value]) => value === 'required').length <= 1;
  for (const [index, entry] of application.processes.entries()) {
    const failures = STAND_INS.flatMap((standIn) => {
      try {
        membersOf(entry, valuesWith(standIn));
        return [];
      } catch (error) {
        return [error];
      }
    });
    // With several required options, no one stand-in need suit them all; a fault that each shows alike is the line's own.
    const alike = new Set(failures.map(messageOf)).size === 1;
    at(['processes', index, 'run'], () => {
      if (failures.length === STAND_INS.length && (hasOneRequired || alike)) throw failures[0];
    });
  }
}

export function readApplication(path: string, text: string): Application {
  const { value, at } = readYaml(path, text, applicationSchema);
  checkApplication(value, at);
  return value;
}
