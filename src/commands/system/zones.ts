// Time zones, as TZ names them: by POSIX's rules, such as CST6CDT, or by place, such as Europe/Berlin.
import { UserError } from '../../base/errors.ts';

const HOUR = 3_600_000;
const NAME = '([A-Za-z]{3,}|<[-+\\w]+>)';
const TIME = '([-+]?\\d{1,3}(?::\\d\\d){0,2})';
const RULE = `,M(\\d\\d?\\.[1-5]\\.[0-6])(?:/${TIME})?`;
const POSIX = new RegExp(`^${NAME}${TIME}(?:${NAME}${TIME}?(?:${RULE}${RULE})?)?$`);

interface Local {
  /** Milliseconds ahead of UTC. */
  offset: number;
  name: string;
}

function milliseconds(time: string): number {
  const [hours, minutes = 0, seconds = 0] = time.split(':').map((part) => Math.abs(Number(part)));
  return (time.startsWith('-') ? -HOUR : HOUR) * (hours + minutes / 60 + seconds / 3600);
}

/** A rule is month.week.day, where week 5 is the last. */
function changeAt(year: number, rule: string, time: string): number {
  const [month, week, weekday] = rule.split('.').map(Number);
  const day = 1 + ((weekday - new Date(Date.UTC(year, month - 1)).getUTCDay() + 7) % 7) + 7 * (week - 1);
  const days = new Date(Date.UTC(year, month, 0)).getUTCDate();
  return Date.UTC(year, month - 1, day > days ? day - 7 : day) + milliseconds(time);
}

function byRules(date: Date, parts: string[]): Local {
  const [, name, behind, summerName, summerBehind, from = '3.2.0', fromTime = '2', to = '11.1.0', toTime = '2'] = parts;
  const offset = -milliseconds(behind);
  const summer = summerBehind ? -milliseconds(summerBehind) : offset + HOUR;
  const start = changeAt(date.getUTCFullYear(), from, fromTime) - offset;
  const end = changeAt(date.getUTCFullYear(), to, toTime) - summer;
  const isBetween = date.getTime() >= Math.min(start, end) && date.getTime() < Math.max(start, end);
  const isSummer = summerName !== undefined && isBetween === start < end;
  return { offset: isSummer ? summer : offset, name: (isSummer ? summerName : name).replace(/[<>]/g, '') };
}

function byPlace(date: Date, timeZone: string): Local {
  const named = (locale: string, timeZoneName: 'short' | 'longOffset'): string =>
    date.toLocaleTimeString(locale, { timeZone, timeZoneName }).replace(/.*\s/, '');
  const ahead = named('en-US', 'longOffset').slice(3) || '+00:00';
  // Each language knows the short names of its own part of the world.
  const names = ['en-US', 'en-GB', 'en-AU', 'en-IN'].map((locale) => named(locale, 'short'));
  const name = timeZone === 'GMT' ? timeZone : names.find((one) => !/\d/.test(one));
  return { offset: milliseconds(ahead), name: name ?? ahead.replace(/:(00)?/, '') };
}

export function inZone(date: Date, zone: string): Local {
  const parts = POSIX.exec(zone || 'UTC0');
  if (parts) return byRules(date, parts);
  try {
    return byPlace(date, zone.replace(/^:/, ''));
  } catch {
    throw new UserError(`TZ=${zone} is not a time zone that is known; try one such as CST6CDT or Europe/Berlin`);
  }
}
