// The changes that `sim tune` can try.
import { splitAssignment } from '../../base/text.ts';
import { REBOOT } from '../../diagnosis/boot-rules.ts';
import type { Finding } from '../../diagnosis/evidence.ts';
import { findTunable, type Tunable } from '../../tunables/catalogue.ts';
import { applied, type Change, completed, parseValue } from '../../tunables/check.ts';
import { defaultOf, settingOf, type Tuning } from '../../tunables/values.ts';
import { changeableTunables, commandsFor, ladderOf, waitsForBoot } from './settings.ts';

export interface Move {
  changes: Change[];
  /** A finding's commands that set no tunable, such as chps. */
  others: string[];
}

export const STAY: Move = { changes: [], others: [] };

const moveOf = (changes: Change[]): Move => ({ changes, others: [] });

export const boots = ({ changes }: Move): boolean => changes.some(({ tunable }) => waitsForBoot(tunable));

export const commandsOf = (move: Move): string[] => [
  ...commandsFor(move.changes, true),
  ...move.others,
  ...(boots(move) ? [REBOOT] : []),
];

/** The moves together, with what their dependencies ask for; later ones win. Undefined if that is not legal. */
export function joined(tuning: Tuning, ...moves: Move[]): Move | undefined {
  const asked = new Map(moves.flatMap(({ changes }) => changes).map((change) => [change.tunable, change]));
  const real = [...asked.values()].filter(({ tunable, value }) => value !== settingOf(tuning, tunable));
  const changes = completed(tuning, real)?.sort((a, b) => (a.tunable.name < b.tunable.name ? -1 : 1));
  return changes && { changes, others: [...new Set(moves.flatMap(({ others }) => others))] };
}

export const partsOf = ({ changes, others }: Move): Move[] => [
  ...changes.map((change) => moveOf([change])),
  ...others.map((command) => ({ changes: [], others: [command] })),
];

/** Tunables that act on one thing, and so are moved together first. */
const FAMILIES = [
  /^nps|^rpg|^scrub|^defps|^low_ps|^nokill/,
  /^v_(?!pinshm)/,
  /pgahead|ReadAhead/,
  /RandomWrite|randwrt|WriteBehind|numclust/,
  /pbuf|fsbufs|Buffer/,
  /free$|lrubucket/,
  /pin|lgpg/,
  /^max(perm|client)%/,
  /psize/,
  /memp/,
];

function byFamily(changes: Change[]): Move[] {
  const keyOf = ({ tunable: { name } }: Change) => FAMILIES.find((family) => family.test(name)) ?? name;
  return [...new Set(changes.map(keyOf))].map((key) => moveOf(changes.filter((change) => keyOf(change) === key)));
}

/** Back to the defaults: all at once, a family at a time, and one at a time. */
export function restorations(tuning: Tuning): Move[] {
  const off = changeableTunables(tuning)
    .map((tunable) => ({ tunable, value: defaultOf(tuning, tunable) }))
    .filter(({ tunable, value }) => value !== settingOf(tuning, tunable));
  const live = off.filter(({ tunable }) => !waitsForBoot(tunable));
  return [moveOf(live), moveOf(off), ...byFamily(off), ...partsOf(moveOf(off))];
}

function moveFrom({ level }: Tuning, commands: string[]): Move {
  const sets = (command: string): boolean => /^(vmo|ioo|schedo) /.test(command);
  const words = commands.filter(sets).flatMap((command) => command.split(' '));
  const changes = words.map(splitAssignment).flatMap(([name, text = '']) => {
    const [tunable, value] = [findTunable(level, name), parseValue(text)];
    return tunable && value !== undefined ? [{ tunable, value }] : [];
  });
  return { changes, others: commands.filter((command) => !sets(command) && !/^(shutdown|bosboot)/.test(command)) };
}

/** Each finding's cure, and each part of those alone. */
export function cures(tuning: Tuning, findings: Finding[]): Move[] {
  const moves = findings.filter(({ id }) => id !== 'leak').map(({ commands }) => moveFrom(tuning, commands));
  return [...moves, ...moves.flatMap(partsOf)];
}

/** Two rungs up or down the tunable's ladder, or to its end. */
function stepOf(tuning: Tuning, tunable: Tunable, direction: number): Change[] {
  const ladder = ladderOf(tuning, tunable);
  const at = ladder.indexOf(settingOf(tuning, tunable));
  const to = Math.max(0, Math.min(ladder.length - 1, at + 2 * direction));
  return to === at || ladder.length === 0 ? [] : [{ tunable, value: ladder[to] }];
}

const after = (tuning: Tuning, move: Move): Tuning => ({ ...tuning, settings: applied(tuning.settings, move.changes) });

/** From where `from` leaves the machine: every other tunable down, and up, by families. */
export function steps(tuning: Tuning, from: Move, atBoot: boolean): Move[] {
  const rest = changeableTunables(tuning).filter(
    (one) => waitsForBoot(one) === atBoot && !from.changes.some(({ tunable }) => tunable === one),
  );
  const now = after(tuning, from);
  return [-1, 1].flatMap((direction) => byFamily(rest.flatMap((tunable) => stepOf(now, tunable, direction))));
}

/** The move's tunables, each taken further the way that it went. */
export function further(tuning: Tuning, move: Move): Move[] {
  const now = after(tuning, move);
  const changes = move.changes.flatMap(({ tunable }) =>
    stepOf(now, tunable, settingOf(now, tunable) > settingOf(tuning, tunable) ? 1 : -1),
  );
  return [moveOf(changes), ...partsOf(moveOf(changes))];
}
