// What `sim sweep NAME=VALUE,…` asks for: the values, checked, and how a copy gets each.
import { UserError } from '../../base/errors.ts';
import { formatSize, MB, PAGE, parseSizeWithin } from '../../base/sizes.ts';
import { WORTH_TELLING } from '../../diagnosis/thresholds.ts';
import { memoryFigures } from '../../machine/figures.ts';
import { checkGrowth, withMemory } from '../../machine/reconfigure.ts';
import {
  checkMemoryLimits,
  checkSpec,
  hasFullSystem,
  LEAST_MEMORY,
  type MachineSpec,
  MOST_MEMORY,
} from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { withHardware } from '../../store/machines.ts';
import { findTunable, isStatic, isSupported, type Tunable } from '../../tunables/catalogue.ts';
import { applied, check, completed, describeViolation, parseValue } from '../../tunables/check.ts';
import { modellingOf } from '../../tunables/help.ts';
import { settingOf, type Tuning } from '../../tunables/values.ts';
import { commandsFor, ladderOf, waitsForBoot } from './settings.ts';
import type { Boot } from './trial.ts';

export interface Point {
  value: number;
  label: string;
  /** The tunables that had to move with it. */
  moved: Record<string, number>;
  commands: string[];
  /** What the copy becomes. */
  machine: Omit<Boot, 'warmup'>;
}

export interface Sweep {
  points: Point[];
  present: Point;
  /** If one copy is booted all are, so that they can be compared. */
  boots: boolean;
}

function passes(test: () => void): boolean {
  try {
    test();
    return true;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** The kernel follows the memory, unless its size was stated or the system would become another kind. */
function resized(spec: MachineSpec, bytes: number): MachineSpec {
  const scaled = withHardware(spec, { memory: formatSize(bytes) });
  const keepsKernel = spec.kernel || hasFullSystem(scaled) !== hasFullSystem(spec);
  return keepsKernel ? withMemory(spec, bytes) : scaled;
}

function memorySweep(m: Machine, words: string[] | undefined): Sweep {
  const now = m.memoryFrames * PAGE;
  const fits = (bytes: number): boolean => passes(() => checkSpec(resized(m.spec, bytes)));
  const around = Math.max(now, memoryFigures(m).avm * PAGE);
  const step = Math.max(MB, 2 ** Math.floor(Math.log2(around / 8)));
  const usual = [0.5, 0.75, 0.875, 1, 1.125, 1.25, 1.5, 2].map((factor) => Math.round((factor * around) / step) * step);
  const sizes =
    words?.map((word) => parseSizeWithin(word, 'memory', LEAST_MEMORY, MOST_MEMORY)) ??
    [...new Set([now, ...usual])].filter(fits).sort((a, b) => a - b);
  const pointAt = (bytes: number): Point => {
    const label = formatSize(bytes);
    checkMemoryLimits(m.spec, bytes, 'memory');
    if (!fits(bytes)) throw new UserError(`memory: this machine's kernel does not fit in ${label}`);
    const commands = bytes === now ? [] : [`sim memory ${label}`];
    const spec = bytes === now ? m.spec : resized(m.spec, bytes);
    return { value: bytes, label, moved: {}, commands, machine: { spec, settings: m.settings } };
  };
  // What is paged out takes minutes to come back, and would hide what a size is worth.
  const { avm, working } = memoryFigures(m);
  const hasPagedOut = avm - working > WORTH_TELLING * m.memoryFrames;
  const boots = hasPagedOut || sizes.some((bytes) => bytes !== now && !passes(() => checkGrowth(m, bytes)));
  return { points: sizes.map(pointAt), present: pointAt(now), boots };
}

function sweepable(tuning: Tuning, name: string): Tunable {
  const { level } = tuning;
  const tunable = findTunable(level, name);
  if (!tunable) throw new UserError(`"${name}" is neither memory nor a tunable of this level; vmo -a lists some`);
  if (isStatic(tunable)) {
    const instead = findTunable(level, `${name}%`) ? `; sweep ${name}% instead` : '';
    throw new UserError(`${name} is ${tunable.type === 'd' ? 'deprecated' : 'static'} and cannot be changed${instead}`);
  }
  if (modellingOf(tunable) !== 'modelled' || !isSupported(tunable, tuning))
    throw new UserError(`${name} is stored but not modelled, so every value would give the same figures`);
  return tunable;
}

function tunableSweep(m: Machine, name: string, words: string[] | undefined): Sweep {
  const tuning = tuningOf(m);
  const tunable = sweepable(tuning, name);
  const now = settingOf(tuning, tunable);
  const parse = (word: string): bigint => {
    const value = parseValue(word);
    if (value === undefined) throw new UserError(`${name}: "${word}" is not a whole number`);
    return value;
  };
  const pointAt = (value: bigint): Point => {
    const asked = value === now ? [] : [{ tunable, value }];
    const violation = check(tuning, asked);
    const changes = completed(tuning, asked) ?? [];
    if (violation && changes.length === 0) throw new UserError(describeViolation(violation));
    return {
      value: Number(value),
      label: String(value),
      moved: Object.fromEntries(changes.slice(1).map((change) => [change.tunable.name, Number(change.value)])),
      commands: commandsFor(changes, false),
      machine: { spec: m.spec, settings: applied(m.settings, changes) },
    };
  };
  const values = words?.map(parse) ?? ladderOf(tuning, tunable);
  return { points: values.map(pointAt), present: pointAt(now), boots: waitsForBoot(tunable) };
}

export const sweepOf = (m: Machine, name: string, words: string[] | undefined): Sweep =>
  name === 'memory' ? memorySweep(m, words) : tunableSweep(m, name, words);
