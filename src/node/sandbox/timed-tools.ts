// ls, find, stat and touch, for when the machine's clock has left the host's.
import { twoDigits } from '../../base/text.ts';
import { readDrift } from './drift.ts';
import { runHostTool } from './host-tool.ts';

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const HALF_A_YEAR = 182.5 * DAY;

const seconds = (time: number): string => `@${(time / 1000).toFixed(3)}`;

function ls(args: string[]): number {
  const { toMachine, now } = readDrift();
  const shown = (time: number): string => {
    const date = new Date(time);
    const [, month, day, year] = date.toDateString().split(' ');
    const clock = `${twoDigits(date.getHours())}:${twoDigits(date.getMinutes())}`;
    return `${month} ${day} ${Math.abs(now - time) < HALF_A_YEAR ? clock : `${year} `}`;
  };
  // No file's name has a slash in it.
  return runHostTool('ls', ['--time-style=+//%s.%N//', ...args], (text) =>
    text.replace(/\/\/(-?\d+\.\d{9})\/\//g, (_, host) => shown(toMachine(host * 1000))),
  );
}

/** Each test of a file's age becomes one of its date. */
function find(args: string[]): number {
  const { toHost, now } = readDrift();
  const words: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const test = /^-([acm])(min|time) ([+-]?)(\d+(?:\.\d+)?)$/.exec(`${args[index]} ${args[index + 1]}`);
    if (!test) {
      words.push(args[index]);
      continue;
    }
    index++;
    const [, which, unit, sign, count] = test;
    const younger = (age: number): string[] => [
      `-newer${which}t`,
      seconds(toHost(now - age * (unit === 'min' ? MINUTE : DAY))),
    ];
    // Minutes are rounded up, and days down.
    const most = Number(count) + Number(unit === 'time');
    if (sign === '-') words.push(...younger(Number(count)));
    else words.push('(', ...(sign ? ['!', ...younger(most)] : [...younger(most), '!', ...younger(most - 1)]), ')');
  }
  return runHostTool('find', words);
}

/** Converts the seconds and the full dates that it prints. */
function stat(args: string[]): number {
  const { toMachine } = readDrift();
  const marked = args.map((word) =>
    word.replace(/%%|%[XYZW]/g, (field) => (field === '%%' ? field : `//%.3${field[1]}//`)),
  );
  const full = (host: string): string => {
    const date = new Date(toMachine(Date.parse(host)));
    return new Date(date.getTime() - date.getTimezoneOffset() * MINUTE)
      .toISOString()
      .replace('T', ' ')
      .replace('Z', '000000');
  };
  return runHostTool('stat', marked, (text) =>
    text
      .replace(/\/\/(-?\d+)[.,](\d{3})\/\//g, (_, whole, part) =>
        String(Math.floor(toMachine(Number(whole + part)) / 1000)),
      )
      .replace(/\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{9}/g, full),
  );
}

function touch(args: string[]): number {
  const { toHost, now } = readDrift();
  const at = args.findIndex((word) => /^-[acfm]*t/.test(word));
  const [, flags = '', joined = ''] = /^-([acfm]*)t(.*)/.exec(args[at] ?? '') ?? [];
  const fields = /^(\d\d)??(\d\d)?(\d\d)(\d\d)(\d\d)(\d\d)(?:\.(\d\d))?$/.exec(joined || args[at + 1]);
  if (at < 0 || !fields) return runHostTool('touch', args);
  const [century, short, month, day, hour, minute, second] = fields.slice(1).map(Number);
  const year = fields[2] ? (century || (short < 69 ? 20 : 19)) * 100 + short : new Date(now).getFullYear();
  const date = new Date(year, month - 1, day, hour, minute, second || 0);
  // The host's touch says what is wrong with a date.
  if (date.getMonth() !== month - 1 || date.getDate() !== day || minute > 59) return runHostTool('touch', args);
  return runHostTool('touch', args.toSpliced(at, joined ? 1 : 2, `-${flags}d`, seconds(toHost(date.getTime()))));
}

export const TIMED_TOOLS: Record<string, (args: string[]) => number> = { ls, find, stat, touch };
