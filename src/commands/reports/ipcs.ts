// ipcs. Only shared memory is simulated, so there are no message queues or semaphores to list.

import { fill } from '../../base/picture.ts';
import { lines } from '../../base/text.ts';
import { bytesOf, extentsOf, sharedSegments } from '../../machine/memory/extents.ts';
import type { Segment } from '../../machine/memory/types.ts';
import type { Process } from '../../machine/processes/process.ts';
import { groupName, userName } from '../../partition/users.ts';
import type { Command, Context } from '../command.ts';
import { parseCall } from '../flags.ts';
import { clockTime, formatDate } from '../system/dates.ts';

export const sharedMemoryId = ({ id }: Segment): number => 1_048_576 + id;

/** The flag that adds some columns, their picture, and their headings. */
type Group = [flag: string, picture: string, headings: string];

const COMMON: Group[] = [
  ['', '< >>>>>>>>> <<<<<<<<<< <<<<<<<<<<< >>>>>>>> >>>>>>>>', 'T        ID     KEY        MODE       OWNER    GROUP'],
  ['c', ' >>>>>>>> >>>>>>>>', '  CREATOR   CGROUP'],
];
const FACILITIES: { flag: string; title: string; groups: Group[] }[] = [
  {
    flag: 'q',
    title: 'Message Queues:',
    groups: [
      ['o', '', ' CBYTES  QNUM'],
      ['b', '', ' QBYTES'],
      ['p', '', ' LSPID LRPID'],
      ['t', '', '   STIME    RTIME    CTIME '],
    ],
  },
  {
    flag: 'm',
    title: 'Shared Memory:',
    groups: [
      ['o', ' >>>>>>', ' NATTCH'],
      ['b', ' >>>>>>>>>', '     SEGSZ'],
      ['p', ' >>>>> >>>>>', '  CPID  LPID'],
      ['t', ' >>>>>>>> >>>>>>>> >>>>>>>>', '   ATIME    DTIME    CTIME '],
    ],
  },
  {
    flag: 's',
    title: 'Semaphores:',
    groups: [
      ['b', '', ' NSEMS'],
      ['t', '', '   OTIME    CTIME '],
    ],
  },
];

function cellsOf({ m, partition }: Context, segment: Segment): Record<string, (string | number)[]> {
  const users = m.processes.filter(({ segments }) => segments.includes(segment));
  const [creator, last] = [users[0], users.at(-1) ?? users[0]];
  const owner = [userName(creator.uid), groupName(creator.uid)];
  const key = `0x${(Math.imul(segment.id + 1, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0')}`;
  const time = ({ startedAt }: Process): string => clockTime(partition.date(startedAt)).replace(/^0/, '');
  return {
    '': ['m', sharedMemoryId(segment), key, '--rw-rw----', ...owner],
    c: owner,
    o: [segment.attached],
    b: [bytesOf(m, segment)],
    p: [creator.pid, last.pid],
    t: [time(last), 'no-entry', time(creator)],
  };
}

export const ipcs: Command = {
  name: 'ipcs',
  folder: '/usr/bin',
  synopsis: ['[-mqs] [-abcopt] [-S]'],
  summary: 'list shared memory',
  manual:
    '-b adds the size, -o the processes attached, -c the creator, -p process IDs, -t times, and -a all of them. -S adds the segment IDs that `svmon -S` takes.',
  async run(context) {
    const flags = parseCall(context, 'mqsabcoptS', 'CNPrTX1@');
    const all = !FACILITIES.some(({ flag }) => flags.has(flag));
    const report = FACILITIES.filter(({ flag }) => all || flags.has(flag)).flatMap(({ flag, title, groups }, index) => {
      const shown = [...COMMON, ...groups].filter(([letter]) => !letter || flags.has(letter) || flags.has('a'));
      const rows = (flag === 'm' ? sharedSegments(context.m) : []).flatMap((segment) => {
        const cells = cellsOf(context, segment);
        const row = shown.map(([letter, picture]) => fill(picture, ...cells[letter])).join('');
        const vsids = extentsOf(context.m, segment).map(({ vsid }) => `0x${vsid.toString(16)}`);
        return flags.has('S') ? [row, '', 'SID :', vsids.join(' '), ''] : [row];
      });
      const ownHeading = index === 0 || shown.length > 1;
      return [...(ownHeading ? [shown.map(([, , headings]) => headings).join('')] : []), title, ...rows];
    });
    const now = formatDate(context.partition.date(), '%a %b %e %T %Z %Y');
    await context.out(lines([`IPC status from /dev/mem as of ${now}`, ...report]));
  },
};
