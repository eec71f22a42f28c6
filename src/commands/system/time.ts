import { twoDigits } from '../../base/text.ts';
import { timeUp } from '../../machine/system/uptime.ts';
import { SECOND } from '../../machine/timers.ts';
import type { Command } from '../command.ts';
import { notSimulated, parseCall } from '../flags.ts';
import { dateOf, formatDate } from './dates.ts';

export const date: Command = {
  name: 'date',
  folder: '/usr/bin',
  synopsis: ['[-u] [+Format]'],
  summary: "show the machine's date and time",
  async run(context) {
    const flags = parseCall(context, 'u', 'an', 0, 1);
    const [format = '+%a %b %e %T %Z %Y'] = flags.operands;
    if (!format.startsWith('+')) throw notSimulated('setting the date');
    const now = Object.assign(dateOf(context), flags.has('u') && { zone: 'UTC0' });
    await context.out(`${formatDate(now, format.slice(1))}\n`);
  },
};

export const uptime: Command = {
  name: 'uptime',
  folder: '/usr/bin',
  synopsis: [''],
  summary: 'show the time since boot, and the load averages',
  async run(context) {
    parseCall(context, '');
    const minutes = Math.floor(timeUp(context.m) / SECOND / 60);
    const days = Math.floor(minutes / 1440);
    const hours = Math.floor(minutes / 60) % 24;
    const rest = hours
      ? `${String(hours).padStart(3)}:${twoDigits(minutes % 60)}`
      : `${minutes % 60} min${minutes % 60 === 1 ? '' : 's'}`;
    const up = `${days ? `${days} day${days > 1 ? 's' : ''}, ` : ''}${rest}`;
    const load = context.m.loadAverage.map((average) => average.toFixed(2)).join(', ');
    await context.out(`  ${formatDate(dateOf(context), '%I:%M%p')}   up ${up},  1 user,  load average: ${load}\n`);
  },
};
