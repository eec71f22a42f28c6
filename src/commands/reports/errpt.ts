import { UserError } from '../../base/errors.ts';
import { left, lines, right } from '../../base/text.ts';
import type { ErrorLogEntry } from '../../machine/state.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Command, Context } from '../command.ts';
import { parseCall } from '../flags.ts';
import { formatDate } from '../system/dates.ts';
import { hostnameOf, MACHINE_ID } from '../system/identity.ts';

const TEMPLATES = {
  PGSP_KILL: { id: 'C5C09FFA', description: 'SOFTWARE PROGRAM ABNORMALLY TERMINATED' },
  PGSP_ASSERT: { id: '00000000', description: 'SYSTEM HALTED: OUT OF PAGING SPACE' },
};

function details(context: Context, entry: ErrorLogEntry, sequence: number): string[] {
  const { id, description } = TEMPLATES[entry.label];
  const field = (name: string, value: string | number): string => `${left(`${name}:`, 17)}${value}`;
  return [
    '-'.repeat(75),
    field('LABEL', entry.label),
    field('IDENTIFIER', id),
    '',
    field('Date/Time', formatDate(context.partition.date(entry.time), '%a %b %e %T %Z %Y')),
    field('Sequence Number', sequence),
    field('Machine Id', MACHINE_ID),
    field('Node Id', hostnameOf(context.m.spec)),
    field('Class', 'S'),
    field('Type', 'PERM'),
    ...(LEVELS[context.m.spec.level].restrictedTunables ? [field('WPAR', 'Global')] : []),
    field('Resource Name', left('SYSVMM', 16)),
    ...['', 'Description', description],
    ...['', 'Probable Causes', 'SYSTEM RUNNING OUT OF PAGING SPACE'],
    ...['', 'Failure Causes', 'INSUFFICIENT PAGING SPACE DEFINED FOR THE SYSTEM'],
    'PROGRAM USING EXCESSIVE AMOUNT OF PAGING SPACE',
    ...['', '\tRecommended Actions', '\tDEFINE ADDITIONAL PAGING SPACE'],
    '\tREDUCE PAGING SPACE REQUIREMENTS OF PROGRAM(S)',
    ...['', 'Detail Data', 'PROGRAM', entry.program, "USER'S PROCESS ID:", right(entry.pid, 22)],
    ...["PROGRAM'S PAGING SPACE USE IN 1KB BLOCKS", right(entry.blocks * 4, 12)],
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
  manual: 'The log gets an entry for each process that is killed for want of paging space. -a gives the details.',
  async run(context) {
    const flags = parseCall(context, 'aAj:J:k:K:d:T:N:s:e:', 'cDFgiIlmnPRStyz@');
    const allows = (flag: string, word: string): boolean =>
      flags.value(flag)?.toUpperCase().split(',').includes(word) ?? true;
    const log = context.partition.errorLog;
    const isWanted = ({ label, time }: ErrorLogEntry): boolean => {
      const { id } = TEMPLATES[label];
      const stamp = formatDate(context.partition.date(time), '%y%m%d%H%M');
      const excluded = (flags.has('K') && allows('K', label)) || (flags.has('k') && allows('k', id));
      const fields = { J: label, j: id, d: 'S', T: 'PERM', N: 'SYSVMM' };
      const inTime = stamp >= (yearFirst(flags.value('s')) ?? stamp) && stamp <= (yearFirst(flags.value('e')) ?? stamp);
      return inTime && !excluded && Object.entries(fields).every(([flag, word]) => allows(flag, word));
    };
    const entries = log.filter(isWanted).reverse();
    if (flags.has('a') || flags.has('A'))
      return context.out(lines(entries.flatMap((entry) => details(context, entry, log.indexOf(entry) + 1))));
    const rows = entries.map(({ label, time }) => {
      const stamp = formatDate(context.partition.date(time), '%m%d%H%M%y');
      return `${TEMPLATES[label].id}   ${stamp} P S SYSVMM         ${TEMPLATES[label].description}`;
    });
    return context.out(lines(rows.length ? ['IDENTIFIER TIMESTAMP  T C RESOURCE_NAME  DESCRIPTION', ...rows] : []));
  },
};
