// ipcs and ipcrm. Only shared memory is simulated, so there are no message queues or semaphores to list.

import { fill } from '../../base/picture.ts';
import { lines, printable } from '../../base/text.ts';
import { bytesOf, extentsOf } from '../../machine/memory/extents.ts';
import type { Segment } from '../../machine/memory/types.ts';
import type { SharedMemory } from '../../machine/processes/process.ts';
import { removeSharedMemory, sharedMemoryId } from '../../machine/processes/shared-memory.ts';
import { groupOf, ownerOf } from '../../partition/users.ts';
import type { Command, Context } from '../command.ts';
import { misuse, parseCall } from '../flags.ts';
import { clockTime, dateOf, formatDate } from '../system/dates.ts';

/** Once removed it is private, and nobody can find it by its key. */
const keyOf = ({ id }: Segment, { removed }: SharedMemory): number =>
  removed ? 0xffffffff : Math.imul(id + 1, 0x9e3779b1) >>> 0;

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

function cellsOf(context: Context, segment: Segment, shared: SharedMemory): Record<string, (string | number)[]> {
  const { creator, removed } = shared;
  const owner = [ownerOf(creator), groupOf(creator)];
  const { m } = context;
  const time = (at?: number): string =>
    at === undefined ? 'no-entry' : clockTime(dateOf(context, at)).replace(/^0/, '');
  const key = `0x${keyOf(segment, shared).toString(16).padStart(8, '0')}`;
  return {
    '': ['m', sharedMemoryId(segment), key, `${removed ? 'D' : '-'}-rw-rw----`, ...owner],
    c: owner,
    o: [segment.attached],
    b: [bytesOf(m, segment)],
    p: [creator.pid, shared.lastPid],
    t: [shared.attachedAt, shared.detachedAt, shared.createdAt].map(time),
  };
}

export const ipcrm: Command = {
  name: 'ipcrm',
  folder: '/usr/bin',
  synopsis: ['[-m SharedMemoryID] [-M SharedMemoryKey]...'],
  summary: 'remove shared memory',
  manual: 'Memory that is still attached is marked D, and goes with its last process.',
  async run(context) {
    const { m, user } = context;
    const { tokens } = parseCall(context, 'm:M:', 'qQsSr@');
    if (tokens.length === 0) throw misuse(context, 'The -m or -M flag is required.');
    let status = 0;
    for (const { flag, value = '' } of tokens) {
      const found = [...m.sharedMemory].find(([segment, shared]) =>
        flag === 'm'
          ? sharedMemoryId(segment) === Number(value)
          : !shared.removed && keyOf(segment, shared) === Number(value),
      );
      if (found && (user === 'root' || user === ownerOf(found[1].creator))) removeSharedMemory(m, ...found);
      else {
        const problem = found ? ': Operation not permitted.' : ' was not found.';
        await context.err(`ipcrm: ${flag === 'm' ? 'shmid' : 'shmkey'}(${printable(value)})${problem}\n`);
        status = 1;
      }
    }
    return status;
  },
};

export const ipcs: Command = {
  name: 'ipcs',
  folder: '/usr/bin',
  synopsis: ['[-mqs] [-abcopt] [-S [-1]]'],
  summary: 'list shared memory',
  manual:
    '-b adds the size, -o the processes attached, -c the creator, -p process IDs, -t times, and -a all of them. -S adds the segment IDs that `svmon -S` takes; its Pin column shows whether the memory is pinned.',
  async run(context) {
    const flags = parseCall(context, 'mqsabcoptS1', 'CNPrTX@');
    const all = !FACILITIES.some(({ flag }) => flags.has(flag));
    const report = FACILITIES.filter(({ flag }) => all || flags.has(flag)).flatMap(({ flag, title, groups }, index) => {
      const shown = [...COMMON, ...groups].filter(([letter]) => !letter || flags.has(letter) || flags.has('a'));
      const rows = (flag === 'm' ? [...context.m.sharedMemory] : []).flatMap(([segment, shared]) => {
        const cells = cellsOf(context, segment, shared);
        const row = shown.map(([letter, picture]) => fill(picture, ...cells[letter])).join('');
        const vsids = extentsOf(context.m, segment).map(({ vsid }) => `0x${vsid.toString(16)}`);
        if (flags.has('S') && flags.has('1')) return [`${row} ${vsids.join(' ')}`];
        return flags.has('S') ? [row, '', 'SID :', vsids.join(' '), ''] : [row];
      });
      const ownHeading = index === 0 || shown.length > 1;
      return [...(ownHeading ? [shown.map(([, , headings]) => headings).join('')] : []), title, ...rows];
    });
    const now = formatDate(dateOf(context), '%a %b %e %T %Z %Y');
    await context.out(lines([`IPC status from /dev/mem as of ${now}`, ...report]));
  },
};
