import { UsageError } from '../base/errors.ts';
import { splitAssignment } from '../base/text.ts';
import { findTunable, isStatic } from './catalogue.ts';
import { applied, type Change, check, describeViolation, parseValue } from './check.ts';
import { LEVELS } from './levels.ts';
import type { Settings, Tuning } from './values.ts';

/** Reads the NAME=VALUE words of --set, and checks them together as `vmo` would. */
export function parseSettings(tuning: Tuning, words: string[]): Settings {
  const changes = words.map(splitAssignment).map(([name, text = '']): Change => {
    const tunable = findTunable(tuning.level, name);
    const value = parseValue(text);
    if (!tunable || isStatic(tunable))
      throw new UsageError(`--set: AIX ${LEVELS[tuning.level].name} has no tunable ${name} that can be set`);
    if (value === undefined) throw new UsageError(`--set: ${name} needs a whole number, as in ${name}=1`);
    return { tunable, value };
  });
  const violation = check(tuning, changes);
  if (violation) throw new UsageError(`--set: ${describeViolation(violation)}`);
  return applied(tuning.settings, changes);
}
