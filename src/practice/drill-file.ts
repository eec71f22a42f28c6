// The drill file format. docs/extending.md describes it for trainers.

import * as z from 'zod/mini';
import { UsageError, UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { stemOf } from '../base/paths.ts';
import { below, seeded } from '../base/random.ts';
import { parseSize } from '../base/sizes.ts';
import { FINDING_IDS } from '../diagnosis/certainty.ts';
import { completeMachine } from '../input/machine-file.ts';
import { readHostText } from '../input/text-file.ts';
import { type FieldPath, readYaml, type YamlFile } from '../input/yaml-file.ts';
import type { MachineSpec } from '../machine/spec.ts';
import { parseScript } from '../shell/syntax.ts';
import { builtIn } from '../store/built-in.ts';
import { machineFileSchema } from '../store/machine-schema.ts';
import { goalSchema } from './goal.ts';
import { drawIncident } from './incidents.ts';

const seconds = (least: number) => z.number().check(z.gte(least), z.lte(3600));
const fix = z.strictObject({ commands: z.string(), why: z.string() });

const schema = z.strictObject({
  title: z.string(),
  difficulty: z._default(z.enum(['easy', 'medium', 'hard']), 'medium'),
  ticket: z.string(),
  vary: z._default(z.record(z.string(), z.tuple([z.int(), z.int()])), {}),
  machine: machineFileSchema,
  budget: z.optional(
    z.strictObject({
      memory: z._default(z.union([z.string(), z.number()]), 0),
      reboots: z._default(z.int().check(z.gte(0)), 0),
      stop: z._default(z.array(z.string()), []),
      noRestart: z._default(z.array(z.string()), []),
      tuning: z._default(z.boolean(), true),
      changes: z.optional(z.int().check(z.gte(0))),
      par: z.optional(z.int().check(z.gte(0))),
    }),
  ),
  setup: z._default(z.string(), ''),
  hints: z._default(z.array(z.string()), []),
  cause: z.optional(z.array(z.enum(FINDING_IDS))),
  solution: fix,
  cures: z._default(z.array(z.string()), []),
  wrong: z.optional(fix),
  check: z.strictObject({
    reboot: z._default(z.boolean(), false),
    settle: z._default(seconds(0), 120),
    /** For the untouched machine, which is as a rule sick already, and need not wait for a cure to work. */
    settleBefore: z.optional(seconds(0)),
    seconds: z._default(seconds(1), 60),
    goals: z._default(z.array(goalSchema), []),
    tolerates: z._default(z.array(z.string()), []),
    mustRun: z.record(z.string(), z.number().check(z.gte(0), z.lte(100))),
  }),
});

type DrillFile = z.infer<typeof schema>;

export interface Drill extends Omit<DrillFile, 'machine'> {
  /** What a pass is recorded under: a built-in drill's name, or a file's full path. */
  id: string;
  machine: MachineSpec;
  error: YamlFile<unknown>['error'];
}

/** Puts each drawn number in place of its {name}, in every text of the file. */
function filledIn<T>(value: T, numbers: Map<string, number>): T {
  const fill = (text: string): string =>
    text.replace(/(?<!\$)\{(\w+)\}/g, (whole, name) => String(numbers.get(name) ?? whole));
  return JSON.parse(JSON.stringify(value), (_, item) => (typeof item === 'string' ? fill(item) : item));
}

export function readDrill(host: Host, nameOrPath: string, seed: number): Drill {
  const known = builtIn(host, 'drills').get(nameOrPath);
  if (nameOrPath === 'random')
    return parseDrill(host, 'random', 'random', JSON.stringify(drawIncident(seed).drill), seed);
  const id = known ? nameOrPath : host.files.find(nameOrPath);
  if (id === undefined)
    throw new UsageError(`there is no drill or file "${nameOrPath}"; aixsim drill list shows the drills`);
  const text = known ? host.packaged.read(known) : readHostText(host, nameOrPath);
  return parseDrill(host, id, known ?? nameOrPath, text, seed);
}

export function parseDrill(host: Host, id: string, path: string, text: string, seed: number): Drill {
  const { value, at, error } = readYaml(path, text, schema);
  const random = seeded(seed);
  const numbers = Object.entries(value.vary).map(([name, [least, most]]): [string, number] => {
    if (most < least) throw error(['vary', name], 'the lower number comes first');
    return [name, least + below(random, most - least + 1)];
  });
  const file = filledIn(value, new Map(numbers));
  const within = <R>(field: FieldPath, check: () => R): R => at(['machine', ...field], check);
  at(['setup'], () => parseScript(file.setup));
  at(['solution', 'commands'], () => parseScript(file.solution.commands));
  for (const [index, { figure, of, atMost, atLeast }] of file.check.goals.entries()) {
    at(['check', 'goals', index], () => {
      if (atMost === undefined && atLeast === undefined) throw new UserError('a goal needs atMost or atLeast');
      if ((of !== undefined) !== (figure === 'mean' || figure === 'p95'))
        throw new UserError('mean and p95, and only those, need "of": the name of a workload');
    });
  }
  at(['budget', 'memory'], () => parseSize(String(file.budget?.memory ?? 0), 'memory'));
  // A file without a budget was written for the bare system, and its goals were set there.
  const system = file.budget ? 'full' : 'bare';
  const machine = completeMachine(host, stemOf(path).replace(/^\d+-/, ''), { system, ...file.machine }, within);
  const changes = file.budget?.changes;
  const par = file.budget?.par ?? changes;
  at(['budget', 'par'], () => {
    if ((par ?? 0) > (changes ?? par ?? 0)) throw new UserError('par is more than the changes allowed');
  });
  return { ...file, budget: file.budget && { ...file.budget, par }, id, machine, error };
}

export const builtInDrills = (host: Host): Drill[] =>
  [...builtIn(host, 'drills').keys()].map((name) => readDrill(host, name, 1));
