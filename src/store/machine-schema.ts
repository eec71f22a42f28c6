import * as z from 'zod/mini';
import { type MachineSpec, MOST_CPUS, MOST_POOLS, SYSTEMS } from '../machine/spec.ts';
import { MOST_SRADS } from '../machine/srads.ts';
import { LEVEL_NAMES, levelNamedBy } from '../tunables/levels.ts';

const within = (least: number, most: number) => z.number().check(z.gte(least), z.lte(most));
const whole = (least: number, most: number) => z.int().check(z.gte(least), z.lte(most));
const name = z.string().check(z.regex(/^\w[\w.-]{0,31}$/, 'use up to 32 letters, digits, dots or dashes'));
/** YAML reads `level: 7.1` and `size: 4096` as numbers. */
const text = z.pipe(z.union([z.string(), z.number()]), z.transform(String));

export const applicationSchema = z.strictObject({
  description: z.optional(z.string()),
  options: z.optional(z.record(z.string(), z.string())),
  daemon: z.optional(z.boolean()),
  processes: z
    .array(
      z.strictObject({
        program: name,
        command: z.optional(z.string()),
        count: z.optional(z.string()),
        run: z.string(),
      }),
    )
    .check(z.minLength(1), z.maxLength(100)),
});

const machineFields = {
  name: z.string(),
  description: z.optional(z.string()),
  hostname: z.optional(name),
  level: z.pipe(z.pipe(text, z.transform(levelNamedBy)), z.enum(LEVEL_NAMES)),
  system: z.optional(z.enum(SYSTEMS)),
  mediumPages: z.optional(z.boolean()),
  memory: text,
  minMemory: z.optional(text),
  maxMemory: z.optional(text),
  expansion: z.optional(z.number()),
  cpus: z.int(),
  entitlement: z.optional(within(0.05, 256)),
  pools: z.optional(whole(1, MOST_POOLS)),
  srads: z.optional(
    z.array(z.strictObject({ memory: text, cpus: whole(0, MOST_CPUS) })).check(z.minLength(1), z.maxLength(MOST_SRADS)),
  ),
  kernel: z.optional(
    z.strictObject({
      lruable: whole(1, 2 ** 32),
      pinned: whole(0, 2 ** 32),
      pageable: whole(0, 2 ** 32),
      medium: z.optional(whole(0, 2 ** 32)),
      text: z.optional(whole(0, 2 ** 32)),
    }),
  ),
  pagingSpaces: z
    .array(
      z.strictObject({
        name,
        size: text,
        auto: z.optional(z.boolean()),
        checksum: z.optional(z.literal([0, 8, 16, 32] as number[])),
        disk: z.optional(z.string().check(z.regex(/^hdisk\d{1,3}$/, 'name a disk, such as hdisk0'))),
      }),
    )
    .check(z.maxLength(16)),
  cpuSpeed: z.optional(within(0.01, 100)),
  diskSpeed: z.optional(within(0.01, 100)),
  disks: z.optional(whole(1, 1024)),
  sample: z.optional(whole(1, 4096)),
  tunables: z.optional(z.record(z.string(), z.union([z.number(), z.string()]))),
  files: z.optional(
    z.array(
      z.strictObject({ path: z.string(), size: text, cached: z.optional(text), reread: z.optional(z.boolean()) }),
    ),
  ),
  killed: z.optional(z.array(name)),
  classes: z.optional(z.array(z.strictObject({ name, limit: within(1, 100) }))),
  attributes: z.optional(z.record(name, z.pipe(text, name))),
  mountOptions: z.optional(z.record(z.string(), z.array(name))),
  maxPartitions: z.optional(z.record(name, whole(1, 2 ** 31))),
  pbufs: z.optional(z.record(name, whole(1, 65_536))),
  partitions: z.optional(whole(1, 2 ** 24)),
  applications: z.optional(z.record(name, applicationSchema)),
  workloads: z.optional(z.array(z.string())),
  warmup: z.optional(within(0, 3600)),
  twin: z.optional(
    z.strictObject({ seen: z.array(z.string()), otherLevels: z.optional(z.array(z.enum(LEVEL_NAMES))) }),
  ),
};

export const machineSchema: z.ZodMiniType<MachineSpec> = z.strictObject(machineFields);

/** What a user writes: any fields, over those of a built-in machine. */
export const machineFileSchema = z.partial(z.strictObject({ ...machineFields, base: z.string(), pagingSpace: text }));
export type MachineFile = z.infer<typeof machineFileSchema>;
