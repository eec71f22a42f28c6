// Which programs have stopped at a limit on their data, and which user at the limit on processes.
import { UserError } from '../../base/errors.ts';
import { PAGE, PAGES_PER_MB } from '../../base/sizes.ts';
import type { Consumer, DataStop, Evidence } from '../../diagnosis/evidence.ts';
import { type LoaderSettings, parseLdrCntrl, SEGMENT_BYTES } from '../../machine/processes/login.ts';
import type { Capture } from '../read/capture.ts';
import type { ProgramSeen, ProgramsSeen } from '../read/programs.ts';

const SEGMENT = SEGMENT_BYTES / PAGE;
/** What /etc/security/limits gives a user at first. */
const [DEFAULT_DATA, DEFAULT_RSS] = [128 * PAGES_PER_MB, 32 * PAGES_PER_MB];
/** A size counts the stack and the libraries' data too. */
const OVER = 2 * PAGES_PER_MB;

type Limit = Pick<DataStop, 'limit' | 'by' | 'doubt'>;
type Sized = ProgramSeen & { pid: number; name: string; size: number };

const finite = (pages?: number): number | undefined => (pages === Number.POSITIVE_INFINITY ? undefined : pages);

/** Options that the simulator refuses are no fault in a real machine's variable. */
function modelIn(text = ''): Omit<LoaderSettings, 'psizes'> {
  try {
    return parseLdrCntrl(
      text
        .split('@')
        .filter((part) => /^(MAXDATA=|DSA$)/.test(part))
        .join('@'),
    );
  } catch (error) {
    if (error instanceof UserError) return {};
    throw error;
  }
}

/** Its user's, and then the shell's, since it may have been started there. */
function ulimitsOf({ users, shell }: ProgramsSeen, { user }: ProgramSeen): (DataStop['ulimit'] & { user?: string })[] {
  const names =
    user === undefined ? [...users.keys()].sort((a, b) => Number(a === 'default') - Number(b === 'default')) : [user];
  const ofUsers = names.map((name) => {
    const { data, data_hard } = { ...users.get('default'), ...users.get(name) };
    const isKnown = name !== 'default' && (user !== undefined || names.filter((one) => one !== 'default').length === 1);
    return { soft: finite(data), hard: finite(data_hard), isOfUser: true, user: isKnown ? name : undefined };
  });
  const all = [...ofUsers, { soft: finite(shell.data), hard: finite(shell.data_hard), isOfUser: false }];
  return all.filter(({ soft, hard }) => (soft ?? hard) !== undefined);
}

/** The limits that it may be under, those that were seen first. */
function limitsOn(seen: ProgramsSeen, program: Sized, isReported: boolean): (Limit & Partial<DataStop>)[] {
  const { pid, size, bits, heapSegment, sharedSegments, rssLimit } = program;
  const ldrCntrl = program.ldrCntrl ?? seen.shell.ldrCntrl;
  const { maxdata: bytes = 0, dsa } = modelIn(ldrCntrl);
  const maxdata = bytes / PAGE;
  const ask = `svmon -P ${pid}; ps eww ${pid} | tr ' ' '\\n' | grep LDR_CNTRL; ulimit -a`;
  const doubt = (why: string): DataStop['doubt'] => ({ why, decidedBy: ask });
  const free = dsa && (maxdata === 0 || maxdata > 10 * SEGMENT) ? 13 : 11;
  const segments = Math.round(size / SEGMENT);
  const model = { maxdata, variables: ldrCntrl ? { LDR_CNTRL: ldrCntrl } : undefined };
  const mayBe32 = bits === 32 || (bits === undefined && isReported);
  const limits: (false | (Limit & Partial<DataStop>))[] = [
    maxdata > 0 && { ...model, by: 'MAXDATA', limit: maxdata },
    maxdata > 0 &&
      bits === 32 &&
      !!sharedSegments && { ...model, by: 'its shared memory', limit: (free - sharedSegments.size) * SEGMENT },
    ...ulimitsOf(seen, program).map(({ user = program.user, ...ulimit }) => {
      const limit = Math.min(ulimit.soft ?? Number.POSITIVE_INFINITY, ulimit.hard ?? Number.POSITIVE_INFINITY);
      return { ...model, by: 'ulimit -d' as const, limit, ulimit, user };
    }),
    mayBe32 &&
      (heapSegment ?? 2) === 2 && {
        by: 'its one data segment',
        limit: SEGMENT,
        doubt: bits ? undefined : doubt('But nothing here shows whether it is a 32-bit program.'),
      },
    mayBe32 &&
      segments > 0 &&
      segments <= 13 && {
        by: 'MAXDATA',
        limit: segments * SEGMENT,
        maxdata: segments * SEGMENT,
        doubt: doubt(
          'But its MAXDATA is not here. It comes from LDR_CNTRL, or from its file, where dump -ov shows it.',
        ),
      },
    size === DEFAULT_DATA &&
      program.user !== 'root' &&
      (seen.users.get(program.user ?? '')?.data ?? 0) > DEFAULT_DATA && {
        by: 'ulimit -d',
        limit: DEFAULT_DATA,
        doubt: doubt("That is AIX's default. Its user's limit is higher now, but it may have started before that."),
      },
    (rssLimit === DEFAULT_RSS || isReported) && {
      by: 'ulimit -d',
      limit: DEFAULT_DATA,
      doubt: doubt("That is AIX's default, but its own limit is not here."),
    },
  ];
  return limits.filter((limit) => limit !== false);
}

function sizedIn({ programs, consumers, sizes }: Capture): Sized[] {
  const isGrowing = (pid: number): boolean => {
    const { steps = 0, rises } = sizes.get(`ps v ${pid}`) ?? sizes.get(`svmon -P ${pid}`) ?? {};
    return steps > 0 && rises === steps;
  };
  return [...programs.byPid].flatMap(([pid, program]) => {
    const listed: Partial<Consumer> = consumers.get(String(pid)) ?? {};
    const size = Math.max(program.data ?? 0, listed.withShared ? 0 : (listed.size ?? 0));
    const name = listed.name ?? program.name;
    return size > 0 && name && !isGrowing(pid) ? { ...program, pid, name, size } : [];
  });
}

/** Some messages say how much the program had, which with a limit just above it is enough. */
function stopsReported({ messages, programs }: Capture): DataStop[] {
  return [...messages.values()].flatMap(({ kind, text }) => {
    const [, bytes] = /(?:after a total of|total sbrk\(\) is) (\d+) bytes/.exec(text) ?? [];
    if (kind !== 'data' || !bytes) return [];
    const name = /([\w+.-]+): out of memory/i.exec(text)?.[1] ?? 'The program';
    const size = Number(bytes) / PAGE;
    const wanted = size + Number(/(?:allocating|request for) (\d+) bytes/.exec(text)?.[1] ?? 0) / PAGE;
    const found = limitsOn(programs, { pid: 0, name, size }, false).find(
      ({ limit, doubt }) => !doubt && wanted >= 0.9 * limit && size <= limit + OVER,
    );
    return found ? { name, size, ...found } : [];
  });
}

export function limitsSeenIn({ programs: { shell, users, maxuproc } }: Capture): Evidence['limitsSeen'] {
  const named = [...users].filter(([name]) => name !== 'default' || users.size === 1).map(([, limits]) => limits);
  const limits = (shell.data === undefined ? named : [shell]).flatMap(({ data }) => data ?? []);
  // Of several users, nothing says which ran the program.
  return { data: new Set(limits).size === 1 ? limits[0] : undefined, maxuproc, hasLdrCntrl: !!shell.ldrCntrl };
}

export function dataStopsIn(capture: Capture): DataStop[] {
  const isReported = [...capture.messages.values()].some(({ kind }) => ['data', 'thread', 'load'].includes(kind));
  const listed = sizedIn(capture).flatMap((program) => {
    const { pid, name, size, bits, user, sharedSegments } = program;
    const isWithin = (limit: number, share: number): boolean => size >= share * limit && size <= limit + OVER;
    const limits = limitsOn(capture.programs, program, isReported);
    // The request that failed may have been large, but without a message a size merely near a limit may be chance.
    const found = limits.find(({ limit, doubt }) => isWithin(limit, isReported ? 0.9 : doubt ? 0.985 : 0.97));
    if (!found) return [];
    const isClose = isReported || isWithin(found.limit, 0.985);
    const chance = {
      why: 'But it may be that large by chance, if it reports no error.',
      decidedBy: `svmon -P ${pid} -i 60 3`,
    };
    return {
      pid,
      name,
      size,
      bits,
      user,
      hasShared: !!sharedSegments,
      ...found,
      doubt: found.doubt ?? (isClose ? undefined : chance),
    };
  });
  return [...listed, ...stopsReported(capture)];
}

export function crowdedIn({ programs: { counts, maxuproc }, messages }: Capture): Evidence['crowded'] {
  const [user, processes] = [...counts].filter(([name]) => name !== 'root').sort(([, a], [, b]) => b - a)[0] ?? ['', 0];
  const isReported = [...messages.values()].some(({ kind }) => kind === 'processes');
  return maxuproc && processes >= (isReported ? 0.8 : 0.95) * maxuproc ? { user, processes, maxuproc } : undefined;
}
