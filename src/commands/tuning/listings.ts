// The -a, -L, -x and -h screens of vmo, ioo and schedo.
import { largest } from '../../base/numbers.ts';
import { left, right, wrap } from '../../base/text.ts';
import { isStatic, type Tunable } from '../../tunables/catalogue.ts';
import { modellingOf, purposeOf } from '../../tunables/help.ts';
import { LEVELS } from '../../tunables/levels.ts';
import { formatNotation } from '../../tunables/notation.ts';
import { currentOf, defaultOf, evaluate, settingOf, type Tuning } from '../../tunables/values.ts';

export interface Views {
  current: Tuning;
  nextboot: Tuning;
}

const RULE = '-'.repeat(80);
const RESTRICTED = '##Restricted tunables';
const NAME_WIDTH = 26;

const LEGEND = [
  '',
  'n/a means parameter not supported by the current platform or kernel',
  '',
  'Parameter types:',
  '    S = Static: cannot be changed',
  '    D = Dynamic: can be freely changed',
  '    B = Bosboot: can only be changed using bosboot and reboot',
  '    R = Reboot: can only be changed during reboot',
  '    C = Connect: changes are only effective for future socket connections',
  '    M = Mount: changes are only effective for future mountings',
  '    I = Incremental: can only be incremented',
  '    d = deprecated: deprecated and cannot be changed',
  '',
  'Value conventions:',
  '    K = Kilo: 2^10       G = Giga: 2^30       P = Peta: 2^50      ',
  '    M = Mega: 2^20       T = Tera: 2^40       E = Exa: 2^60       ',
];

/** Current, default, reboot, minimum and maximum. */
function valuesOf({ current, nextboot }: Views, tunable: Tunable, notation: (value: bigint) => string): string[] {
  const format = (value: bigint): string => (tunable.unit === 'string' ? `"${value}"` : notation(value));
  const now = currentOf(current, tunable);
  const values = isStatic(tunable)
    ? [undefined, now, undefined, undefined]
    : [
        defaultOf(current, tunable),
        settingOf(nextboot, tunable),
        evaluate(current, tunable.min),
        evaluate(current, tunable.max),
      ];
  return [
    now === undefined ? 'n/a' : format(now),
    ...values.map((value) => (value === undefined ? '' : format(value))),
  ];
}

/** Each tunable's lines, with a divider before the first restricted one of a whole listing. */
function listed(
  tunables: Tunable[],
  whole: boolean,
  divider: string[],
  linesOf: (tunable: Tunable) => string[],
): string[] {
  const first = whole ? tunables.find((tunable) => tunable.visibility === 'restricted') : undefined;
  return tunables.flatMap((tunable) => [...(tunable === first ? divider : []), ...linesOf(tunable)]);
}

const columns = (name: string, values: string[], unit: string, type: string): string =>
  `${left(name, NAME_WIDTH)}${values.map((value) => `${left(value, 6)} `).join('')}${left(unit, 15)}${right(type, 4)}`;

export function characteristics(views: Views, tunables: Tunable[], whole: boolean): string[] {
  const rows = listed(tunables, whole, [RESTRICTED, RULE], (tunable) => {
    const ownLine = tunable.name.length >= NAME_WIDTH;
    const row = columns(
      ownLine ? '' : tunable.name,
      valuesOf(views, tunable, formatNotation),
      tunable.unit,
      tunable.type,
    );
    const empty = (whole && LEVELS[views.current.level].emptyRules?.[tunable.name]) || 0;
    const dependencies = tunable.dependencies.map((name) => `     ${name}`);
    return [...(ownLine ? [tunable.name] : []), row, ...dependencies, ...Array<string>(1 + empty).fill(RULE)];
  });
  const heading = columns('NAME', ['CUR', 'DEF', 'BOOT', 'MIN', 'MAX'], 'UNIT', 'TYPE');
  return [heading, '     DEPENDENCIES', RULE, ...rows, ...(whole ? LEGEND : [])];
}

export function spreadsheet(views: Views, tunables: Tunable[], whole: boolean): string[] {
  return listed(tunables, whole, [RESTRICTED], (tunable) => {
    const dependencies = tunable.dependencies.map((name) => `${name} `).join('');
    return [[tunable.name, ...valuesOf(views, tunable, String), tunable.unit, tunable.type, dependencies].join(',')];
  });
}

/** `scope` is the -p or -r flag, if any. With -p, a value that the next boot would change shows as NONE. */
export function assignments(views: Views, tunables: Tunable[], whole: boolean, scope: string): string[] {
  const width = largest(tunables.map((tunable) => tunable.name.length));
  return listed(tunables, whole, [RESTRICTED], (tunable) => {
    const [now, , next] = valuesOf(views, tunable, String);
    const differs = !isStatic(tunable) && settingOf(views.current, tunable) !== settingOf(views.nextboot, tunable);
    const value = scope === 'r' ? next : scope === 'p' && differs ? 'NONE' : now;
    return [`${right(tunable.name, width)} = ${value}`];
  });
}

const TYPE_NAMES: Record<string, string> = {
  S: 'Static',
  D: 'Dynamic',
  B: 'Bosboot',
  R: 'Reboot',
  M: 'Mount',
  d: 'Deprecated',
};
const EFFECTS = {
  modelled: 'Modelled: the machine behaves differently when it changes.',
  derived: 'Worked out from the machine.',
  stored: 'Stored but not modelled: changing it has no effect on the machine.',
};

export function helpFor(views: Views, tunable: Tunable): string[] {
  const [now, byDefault, , min, max] = valuesOf(views, tunable, String);
  const values = [
    isStatic(tunable) ? `Value: ${now}` : `Default: ${byDefault}`,
    min && `Range: ${min} - ${max}`,
    `Type: ${TYPE_NAMES[tunable.type]}${tunable.visibility === 'restricted' ? ', restricted' : ''}`,
    tunable.unit && `Unit: ${tunable.unit}`,
  ];
  const indent = ' '.repeat(8);
  return [
    `Help for tunable ${tunable.name}:`,
    'Purpose:',
    ...wrap(purposeOf(tunable), indent),
    'Values:',
    ...values.filter(Boolean).map((line) => indent + line),
    'Tuning:',
    indent + EFFECTS[modellingOf(tunable)],
  ];
}
