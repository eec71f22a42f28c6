// Ranges and dependencies. The changes of one command are checked together.
import { LARGE_PAGE_BYTES, PAGES_PER_LARGE_PAGE } from '../base/sizes.ts';
import { findTunable, type Tunable } from './catalogue.ts';
import { evaluate, type Settings, settingOf, type Tuning } from './values.ts';

/** A new value for a tunable; undefined is its default. */
export interface Change {
  tunable: Tunable;
  value: bigint | undefined;
}

export interface Violation {
  name: string;
  value: bigint;
  rule: string;
  /** A further change that would satisfy the rule. */
  cure?: [name: string, value: bigint];
}

/** Pairs that must stay in order, and the room that a hint leaves between those that may not be equal. */
const ORDERED: readonly [low: string, high: string, gap?: bigint][] = [
  ['minfree', 'maxfree', 128n],
  ['maxclient%', 'maxperm%'],
  ['minperm%', 'maxclient%'],
  ['minperm%', 'maxperm%'],
  ['npsrpgmin', 'npsrpgmax', 1n],
  ['npsscrubmin', 'npsscrubmax', 1n],
  ['minpgahead', 'maxpgahead'],
  ['aio_minservers', 'aio_maxservers'],
  ['posix_aio_minservers', 'posix_aio_maxservers'],
];

const LARGE_PAGE = BigInt(LARGE_PAGE_BYTES);

export function applied(settings: Settings, changes: readonly Change[]): Settings {
  const next = { ...settings };
  for (const { tunable, value } of changes) {
    if (value === undefined) delete next[tunable.name];
    else next[tunable.name] = value;
  }
  return next;
}

function settingNamed(tuning: Tuning, name: string): bigint | undefined {
  const tunable = findTunable(tuning.level, name);
  return tunable && settingOf(tuning, tunable);
}

function outOfRange(tuning: Tuning, { tunable, value }: Change): Violation | undefined {
  if (value === undefined || value === evaluate(tuning, tunable.default)) return undefined;
  const min = evaluate(tuning, tunable.min) ?? value;
  const max = evaluate(tuning, tunable.max) ?? value;
  if (value >= min && value <= max) return undefined;
  const { name } = tunable;
  return { name, value, rule: `Value for tunable ${name} must be between ${min} and ${max}` };
}

function outOfOrder(tuning: Tuning, name: string, value: bigint): Violation | undefined {
  for (const [low, high, gap = 0n] of ORDERED) {
    if (name !== low && name !== high) continue;
    const other = name === low ? high : low;
    const limit = settingNamed(tuning, other);
    if (limit === undefined) continue;
    const room = name === low ? limit - value : value - limit;
    if (room >= (gap ? 1n : 0n)) continue;
    const relation = `${name === low ? 'less' : 'greater'} than${gap ? '' : ' or equal to'}`;
    const rule = `Value for tunable ${name} must be ${relation} ${limit}, value of tunable ${other}`;
    const under = value > 2n * gap ? value - gap : value / 2n;
    return { name, value, rule, cure: [other, name === low ? value + gap : under] };
  }
  return undefined;
}

function badPinning(before: Tuning, after: Tuning, name: string, value: bigint): Violation | undefined {
  const maxpin = Number(evaluate(after, '@maxpin'));
  if (name === 'maxpin%' && maxpin < after.pinned) {
    return { name, value, rule: `Value for tunable maxpin% must leave room for the ${after.pinned} pinned pages` };
  }
  if (name !== 'lgpg_regions' && name !== 'lgpg_size') return undefined;
  const regions = settingNamed(after, 'lgpg_regions') ?? 0n;
  const size = settingNamed(after, 'lgpg_size') ?? 0n;
  if ((size !== 0n || regions > 0n) && size !== LARGE_PAGE) {
    const rule = `Value for tunable lgpg_size must be ${LARGE_PAGE}, or 0 when lgpg_regions is 0`;
    return { name, value, rule, cure: ['lgpg_size', LARGE_PAGE] };
  }
  const added = Number(regions - (settingNamed(before, 'lgpg_regions') ?? 0n)) * PAGES_PER_LARGE_PAGE;
  if (added <= 0 || after.pinned + added <= maxpin) return undefined;
  return { name, value, rule: `Large pages are pinned, and only ${maxpin - after.pinned} more 4KB pages may be` };
}

/** The first rule that these changes break, if any. */
export function check(tuning: Tuning, changes: readonly Change[]): Violation | undefined {
  for (const change of changes) {
    const violation = outOfRange(tuning, change);
    if (violation) return violation;
  }
  const after = { ...tuning, settings: applied(tuning.settings, changes) };
  for (const { tunable } of changes) {
    const value = settingOf(after, tunable);
    const violation = outOfOrder(after, tunable.name, value) ?? badPinning(tuning, after, tunable.name, value);
    if (violation) return violation;
  }
  return undefined;
}

/** The changes, with whatever more their dependencies ask for; undefined if nothing would make them valid. */
export function completed(tuning: Tuning, changes: readonly Change[]): Change[] | undefined {
  const all = [...changes];
  for (let violation = check(tuning, all); violation; violation = check(tuning, all)) {
    const tunable = violation.cure && findTunable(tuning.level, violation.cure[0]);
    if (!tunable || all.some((change) => change.tunable === tunable)) return undefined;
    all.push({ tunable, value: violation.cure?.[1] });
  }
  return all;
}

export function describeViolation({ name, value, rule }: Violation): string {
  return `1485-111 Invalid value ${value} for tunable ${name}\n${rule}`;
}

export function parseValue(text: string): bigint | undefined {
  return /^[-+]?\d{1,30}$/.test(text) ? BigInt(text) : undefined;
}
