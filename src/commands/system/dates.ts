// Dates as AIX prints them, in the zone that TZ names, or else the host's.
import { lookup, right, twoDigits } from '../../base/text.ts';
import type { Context } from '../command.ts';
import { notSimulated } from '../flags.ts';
import { inZone } from './zones.ts';

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

type ZonedDate = Date & { zone?: string };
/** A date whose UTC fields are what the clock on the wall shows. */
type WallDate = Date & { real: ZonedDate };

const DAY = 86_400_000;

const dayOfYear = (date: Date): number => Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY);
/** Days before the year's first Sunday (0) or Monday (1) are in week 0. */
const weekFrom = (date: Date, first: number): string =>
  twoDigits(Math.floor((dayOfYear(date) + 7 - ((date.getUTCDay() + 7 - first) % 7)) / 7));
/** An ISO week belongs to the year of its Thursday. */
const isoWeek = (date: Date): string =>
  twoDigits(1 + Math.floor(dayOfYear(new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY)) / 7));

const FIELDS: Record<string, (date: WallDate) => string | number> = {
  a: (date) => DAYS[date.getUTCDay()].slice(0, 3),
  A: (date) => DAYS[date.getUTCDay()],
  b: (date) => MONTHS[date.getUTCMonth()].slice(0, 3),
  B: (date) => MONTHS[date.getUTCMonth()],
  d: (date) => twoDigits(date.getUTCDate()),
  D: (date) => expand(date, '%m/%d/%y'),
  e: (date) => right(date.getUTCDate(), 2),
  F: (date) => expand(date, '%Y-%m-%d'),
  H: (date) => twoDigits(date.getUTCHours()),
  I: (date) => twoDigits(date.getUTCHours() % 12 || 12),
  m: (date) => twoDigits(date.getUTCMonth() + 1),
  M: (date) => twoDigits(date.getUTCMinutes()),
  n: () => '\n',
  p: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
  c: (date) => expand(date, '%a %b %e %T %Y'),
  C: (date) => Math.floor(date.getUTCFullYear() / 100),
  h: (date) => expand(date, '%b'),
  j: (date) => String(1 + dayOfYear(date)).padStart(3, '0'),
  r: (date) => expand(date, '%I:%M:%S %p'),
  R: (date) => expand(date, '%H:%M'),
  t: () => '\t',
  u: (date) => date.getUTCDay() || 7,
  U: (date) => weekFrom(date, 0),
  V: isoWeek,
  w: (date) => date.getUTCDay(),
  W: (date) => weekFrom(date, 1),
  x: (date) => expand(date, '%D'),
  X: (date) => expand(date, '%T'),
  s: ({ real }) => Math.floor(real.getTime() / 1000),
  S: (date) => twoDigits(date.getUTCSeconds()),
  T: (date) => expand(date, '%H:%M:%S'),
  y: (date) => twoDigits(date.getUTCFullYear() % 100),
  Y: (date) => date.getUTCFullYear(),
  Z: ({ real }) =>
    real.zone === undefined
      ? real.toLocaleTimeString('en-US', { timeZoneName: 'short' }).replace(/.*\s/, '')
      : inZone(real, real.zone).name,
  '%': () => '%',
};

function expand(date: WallDate, format: string): string {
  return format.replace(/%(.?)/g, (whole, letter: string) => {
    const field = lookup(FIELDS, letter);
    if (!field) throw notSimulated(`the format ${whole}`);
    return String(field(date));
  });
}

export function formatDate(real: ZonedDate, format: string): string {
  const offset = real.zone === undefined ? -60_000 * real.getTimezoneOffset() : inZone(real, real.zone).offset;
  return expand(Object.assign(new Date(real.getTime() + offset), { real }), format);
}

export const inZoneOf = ({ shell }: Context, date: Date): ZonedDate =>
  Object.assign(date, { zone: shell.exported().get('TZ') });

/** The date as a command sees it, now or at a time since boot. */
export const dateOf = (context: Context, time?: number): ZonedDate => inZoneOf(context, context.partition.date(time));

export const clockTime = (date: Date): string => formatDate(date, '%T');
