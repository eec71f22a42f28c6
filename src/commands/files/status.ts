// touch and chmod: a file's time and mode.
import { UserError } from '../../base/errors.ts';
import type { Context } from '../command.ts';
import { exclusive, type Flags, misuse } from '../flags.ts';
import { dateOf, formatDate } from '../system/dates.ts';

const STAMP = /^(\d\d)??(\d\d)?(\d\d)(\d\d)(\d\d)(\d\d)(?:\.(\d\d))?$/;

/** The time that touch's flags ask for. */
export function timeAsked(context: Context, flags: Flags): number {
  exclusive(context, flags, 'r', 't');
  const [reference, stamp] = [flags.value('r'), flags.value('t')];
  if (reference !== undefined) return context.files.status(reference).modified;
  const now = dateOf(context);
  if (stamp === undefined) return now.getTime();
  const [, century, short, month, day, hour, minute, second = '00'] = STAMP.exec(stamp) ?? [];
  const year = short ? (century ?? (short < '69' ? '20' : '19')) + short : formatDate(now, '%Y');
  const wanted = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  const wall = Date.parse(`${wanted}Z`);
  const shown = (time: number): string => formatDate(Object.assign(new Date(time), { zone: now.zone }), '%FT%T');
  // The second round finds the offset that holds at that time.
  const time = [0, 1].reduce((guess) => guess + wall - Date.parse(`${shown(guess)}Z`), wall || 0);
  if (!(wall >= 0) || shown(time) !== wanted) throw misuse(context, `${stamp} is not a time: [[CC]YY]MMDDhhmm[.SS]`);
  return time;
}

const WHO: Record<string, number> = { u: 0o700, g: 0o070, o: 0o007, a: 0o777 };
const WHAT: Record<string, number> = { r: 0o444, w: 0o222, x: 0o111 };
/** What a clause that names nobody may change, under a umask of 022. */
const UNMASKED = 0o755;

const bitsOf = (letters: string, bits: Record<string, number>): number =>
  [...letters].reduce((all, letter) => all | bits[letter], 0);

export function changedMode(mode: number, change: string): number {
  if (/^0*[0-7]{1,3}$/.test(change)) return Number.parseInt(change, 8);
  let changed = mode;
  for (const clause of change.split(',')) {
    const [, who, actions] = /^([ugoa]*)((?:[-+=][rwx]*)+)$/.exec(clause) ?? [];
    if (!actions) throw new UserError(`the mode ${change} is not simulated; give three octal digits, or r, w and x`);
    for (const [, sign, what] of actions.matchAll(/([-+=])([rwx]*)/g)) {
      const bits = bitsOf(what, WHAT) & (bitsOf(who, WHO) || UNMASKED);
      if (sign === '=') changed &= ~bitsOf(who || 'a', WHO);
      changed = sign === '-' ? changed & ~bits : changed | bits;
    }
  }
  return changed;
}

export const modeLetters = (mode: number): string =>
  [...'rwxrwxrwx'].map((letter, index) => (mode & (0o400 >> index) ? letter : '-')).join('');
