import { UserError } from '../../base/errors.ts';
import { left, lines, right } from '../../base/text.ts';
import type { ErrorLogEntry } from '../../machine/state.ts';
import type { LogEntry } from '../../partition/boot-log.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Command, Context } from '../command.ts';
import { parseCall } from '../flags.ts';
import { dateOf, formatDate } from '../system/dates.ts';
import { hostnameOf, MACHINE_ID } from '../system/identity.ts';
import { TEMPLATES } from './error-templates.ts';

function detailData({ program, pid, blocks }: ErrorLogEntry): string[] {
  return [
    ...['', 'Detail Data', 'PROGRAM', program, "USER'S PROCESS ID:", right(pid, 22)],
    ...["PROGRAM'S PAGING SPACE USE IN 1KB BLOCKS", right(blocks * 4, 12)],
  ];
}

function details(context: Context, entry: LogEntry, sequence: number): string[] {
  const template = TEMPLATES[entry.label];
  const field = (name: string, value: string | number): string => `${left(`${name}:`, 17)}${value}`;
  return [
    '-'.repeat(75),
    field('LABEL', entry.label),
    field('IDENTIFIER', template.id),
    '',
    field('Date/Time', formatDate(dateOf(context, entry.time), '%a %b %e %T %Z %Y')),
    field('Sequence Number', sequence),
    field('Machine Id', MACHINE_ID),
    field('Node Id', hostnameOf(context.m.spec)),
    field('Class', template.class),
    field('Type', template.type),
    ...(LEVELS[context.m.spec.level].restrictedTunables ? [field('WPAR', 'Global')] : []),
    field('Resource Name', left(template.resource, 16)),
    ...['', 'Description', template.description],
    ...template.sections.flatMap((section) => ['', ...section]),
    ...('pid' in entry ? detailData(entry) : []),
  ];
}

function yearFirst(stamp: string | undefined): string | undefined {
  if (stamp !== undefined && !/^\d{10}$/.test(stamp)) throw new UserError(`${stamp} is not a date as mmddhhmmyy.`);
  return stamp && stamp.slice(8) + stamp.slice(0, 8);
}

export const errpt: Command = {
  name: 'errpt',
  folder: '/usr/bin',
  synopsis: ['[-a] [-j|-k Identifiers] [-J|-K Labels] [-d Classes] [-T Types]', ' [-N Resources] [-s Start] [-e End]'],
  summary: 'show the error log, newest first',
  manual:
    'The log gets an entry for each process that is killed for want of paging space, and on a full system a few for each boot. -a gives the details.',
  async run(context) {
    const flags = parseCall(context, 'aAj:J:k:K:d:T:N:s:e:', 'cDFgiIlmnPRStyz@');
    const allows = (flag: string, word: string): boolean =>
      flags.value(flag)?.toUpperCase().split(',').includes(word) ?? true;
    const log = context.partition.errorLog;
    const isWanted = ({ label, time }: LogEntry): boolean => {
      const { id, type, resource, class: kind } = TEMPLATES[label];
      const stamp = formatDate(dateOf(context, time), '%y%m%d%H%M');
      const excluded = (flags.has('K') && allows('K', label)) || (flags.has('k') && allows('k', id));
      const fields = { J: label, j: id, d: kind, T: type, N: resource.toUpperCase() };
      const inTime = stamp >= (yearFirst(flags.value('s')) ?? stamp) && stamp <= (yearFirst(flags.value('e')) ?? stamp);
      return inTime && !excluded && Object.entries(fields).every(([flag, word]) => allows(flag, word));
    };
    const entries = log.filter(isWanted).reverse();
    if (flags.has('a') || flags.has('A'))
      return context.out(lines(entries.flatMap((entry) => details(context, entry, log.indexOf(entry) + 1))));
    const rows = entries.map(({ label, time }) => {
      const stamp = formatDate(dateOf(context, time), '%m%d%H%M%y');
      const { id, type, resource, description, class: kind } = TEMPLATES[label];
      return `${id}   ${stamp} ${type[0]} ${kind} ${left(resource, 14)} ${description}`;
    });
    return context.out(lines(rows.length ? ['IDENTIFIER TIMESTAMP  T C RESOURCE_NAME  DESCRIPTION', ...rows] : []));
  },
};
