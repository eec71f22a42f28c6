// Dates as AIX prints them, in the host's time zone.
import { lookup, right, twoDigits } from '../../base/text.ts';
import { notSimulated } from '../flags.ts';

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

const FIELDS: Record<string, (date: Date) => string | number> = {
  a: (date) => DAYS[date.getDay()].slice(0, 3),
  A: (date) => DAYS[date.getDay()],
  b: (date) => MONTHS[date.getMonth()].slice(0, 3),
  B: (date) => MONTHS[date.getMonth()],
  d: (date) => twoDigits(date.getDate()),
  D: (date) => formatDate(date, '%m/%d/%y'),
  e: (date) => right(date.getDate(), 2),
  F: (date) => formatDate(date, '%Y-%m-%d'),
  H: (date) => twoDigits(date.getHours()),
  I: (date) => twoDigits(date.getHours() % 12 || 12),
  m: (date) => twoDigits(date.getMonth() + 1),
  M: (date) => twoDigits(date.getMinutes()),
  n: () => '\n',
  p: (date) => (date.getHours() < 12 ? 'AM' : 'PM'),
  s: (date) => Math.floor(date.getTime() / 1000),
  S: (date) => twoDigits(date.getSeconds()),
  T: (date) => formatDate(date, '%H:%M:%S'),
  y: (date) => twoDigits(date.getFullYear() % 100),
  Y: (date) => date.getFullYear(),
  Z: (date) => date.toLocaleTimeString('en-US', { timeZoneName: 'short' }).replace(/.*\s/, ''),
  '%': () => '%',
};

export function formatDate(date: Date, format: string): string {
  return format.replace(/%(.?)/g, (whole, letter: string) => {
    const field = lookup(FIELDS, letter);
    if (!field) throw notSimulated(`the format ${whole}`);
    return String(field(date));
  });
}

export const clockTime = (date: Date): string => formatDate(date, '%T');
