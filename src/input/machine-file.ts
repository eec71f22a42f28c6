// A user's own machine file.
import { UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { stemOf } from '../base/paths.ts';
import { parseSize, parseSizeWithin } from '../base/sizes.ts';
import { checkSpec, editionOf, LEAST_MEMORY, type MachineSpec, MOST_MEMORY } from '../machine/spec.ts';
import { parseLaunchLine } from '../store/applications.ts';
import { readTunablesOf } from '../store/installation.ts';
import { type MachineFile, machineFileSchema } from '../store/machine-schema.ts';
import { builtInMachine, DEFAULT_MACHINE, withHardware } from '../store/machines.ts';
import { findTunable } from '../tunables/catalogue.ts';
import { checkApplication } from './application-file.ts';
import { readHostText } from './text-file.ts';
import { readYaml, type YamlFile } from './yaml-file.ts';

type Checker = YamlFile<unknown>['at'];

function checkTunables(spec: MachineSpec, at: Checker): void {
  for (const name of Object.keys(spec.tunables ?? {})) {
    at(['tunables', name], () => {
      const tunable = findTunable(editionOf(spec), name);
      if (!tunable) throw new UserError(`AIX ${spec.level} has no such tunable`);
      if (tunable.type === 'd' && String(spec.tunables?.[name]) !== tunable.default)
        throw new UserError(`AIX ${spec.level} keeps it at ${tunable.default}`);
    });
  }
  at(['tunables'], () => {
    const [problem] = readTunablesOf(spec).errors;
    if (problem) throw new UserError(problem.replace('\n', ': '));
  });
}

function checkDistinct(field: string, names: string[] | undefined, at: Checker): void {
  for (const [index, name] of names?.entries() ?? []) {
    at([field, index], () => {
      if (names?.indexOf(name) !== index) throw new UserError(`${name} is given twice`);
    });
  }
}

/** Fills in what a machine file leaves out, and checks what its shape cannot show. */
export function completeMachine(host: Host, name: string, file: MachineFile, at: Checker): MachineSpec {
  const { base: baseName, pagingSpace, ...fields } = file;
  at(['pagingSpace'], () => {
    if (pagingSpace && file.pagingSpaces) throw new UserError('give pagingSpace or pagingSpaces, not both');
  });
  checkDistinct(
    'pagingSpaces',
    file.pagingSpaces?.map((space) => space.name),
    at,
  );
  checkDistinct(
    'classes',
    file.classes?.map((wlmClass) => wlmClass.name),
    at,
  );
  checkDistinct(
    'files',
    file.files?.map(({ path }) => path),
    at,
  );
  const base = at(['base'], () => builtInMachine(host, baseName ?? DEFAULT_MACHINE));
  at(['memory'], () => parseSizeWithin(file.memory ?? base.memory, 'size', LEAST_MEMORY, MOST_MEMORY));
  const spec = { ...withHardware(base, file), description: undefined, name, ...fields };
  at([pagingSpace ? 'pagingSpace' : 'pagingSpaces'], () =>
    spec.pagingSpaces.map(({ size }) => parseSize(size, 'size')),
  );
  at([], () => checkSpec(spec));
  for (const [index, { size, cached }] of (file.files ?? []).entries()) {
    at(['files', index], () => [parseSize(size, 'size'), parseSize(cached ?? '0', 'cached')]);
  }
  for (const [kind, application] of Object.entries(file.applications ?? {}))
    checkApplication(application, (field, check) => at(['applications', kind, ...field], check));
  for (const [index, line] of (file.workloads ?? []).entries()) {
    at(['workloads', index], () => parseLaunchLine(host, spec, line));
  }
  checkTunables(spec, at);
  return spec;
}

export function readMachineFile(host: Host, path: string): MachineSpec {
  const { value, at } = readYaml(path, readHostText(host, path), machineFileSchema);
  return completeMachine(host, stemOf(path), value, at);
}
